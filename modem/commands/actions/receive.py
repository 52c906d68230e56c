"""Help for the receiver."""

from modem.commands.actions.modes import hf_mode, opmode
from modem.commands.console import Console
from modem.declaration import Ability
from modem.events import Event
from modem.modes.identify import SignalIdentified, accept_finding, identify_signal
from modem.modes.radio import Radio
from modem.settings.kinds import Number
from modem.signals.finding import LISTEN_SECONDS
from modem.station import Listener, Station


def justify(console: Console, argument: str) -> None:
    half_inches = Number(0, 25).parse(argument)
    hf_mode(console.station, Ability.PICTURES).justify(half_inches)


def lock(console: Console) -> None:
    mode = hf_mode(console.station, Ability.TEXT, Ability.PICTURES)
    if mode.has(Ability.PICTURES):
        mode.lock()
    else:
        mode.force_letters()


def figures(console: Console) -> None:
    hf_mode(console.station, Ability.TEXT).force_figures()


def _listening_radio(station: Station) -> Radio:
    return station.radios.hf if station.radios.hf.has_audio else station.radios.vhf


class _Analysis(Listener):
    """Listens for a while, and then tells the console what it was."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._due: float | None = console.station.clock.now + LISTEN_SECONDS

    def tick(self) -> None:
        station = self._console.station
        if self._due is not None and station.clock.now >= self._due:
            self._due = None
            identify_signal(_listening_radio(station))

    def on_event(self, event: Event) -> None:
        if isinstance(event, SignalIdentified) and self._due is None:
            self._console.station.detach(self)
            self._console.say(f"{event.finding}" + "; OK changes to it" * bool(event.finding.mode))


def identify(console: Console) -> None:
    station = console.station
    for earlier in station.attached(_Analysis):
        station.detach(earlier)
    station.attach(_Analysis(console))
    console.say(f"Listening to {_listening_radio(station).port.name} for {LISTEN_SECONDS} seconds")


def accept_signal(console: Console) -> None:
    accept_finding(_listening_radio(console.station))
    opmode(console)
