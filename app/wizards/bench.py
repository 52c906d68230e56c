"""The bench test: simulated stations that exchange real audio over a noisy channel."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from modem import SimulatedChannel, run_script
from modem.dsp.audio import Effort
from modem.events import Event, TextReceived
from modem.ports import Port
from modem.settings.model import Settings
from modem.station import Listener, Station

E = TypeVar("E", bound=Event)

SNR_DB = 25
_STEPS_BETWEEN_REPORTS = 4


class GaveUp(Exception):
    """What was waited for did not come."""


@dataclass(frozen=True)
class Report:
    seconds: float = 0.0
    # For each station, its name and a byte for each block of audio: 1 if it was transmitting.
    keyed: tuple[tuple[str, bytes], ...] = ()
    sent: bytes = b""
    received: bytes = b""
    round_trip: float | None = None
    passed: bool | None = None  # None while it runs
    verdict: str = ""


class Log(Listener):
    def __init__(self, station: Station) -> None:
        self._events: list[Event] = []
        station.attach(self)

    def on_event(self, event: Event) -> None:
        self._events.append(event)

    def of(self, kind: type[E]) -> list[E]:
        return [event for event in self._events if isinstance(event, kind)]

    @property
    def text(self) -> str:
        return "".join(event.text for event in self.of(TextReceived))


class Bench:
    """`show` is called as the test goes; it may pause, and it may raise to stop the test."""

    def __init__(
        self, port: Port, in_force: Mapping[str, Any], show: Callable[[Report], None]
    ) -> None:
        self.report = Report()
        self.incoming: Callable[[], bytes] = bytes
        self._port = port
        self._in_force = in_force
        self._show = show
        self._channel = SimulatedChannel(snr_db=SNR_DB)
        self._keyed: list[tuple[str, bytearray]] = []
        self._sent_at = 0.0

    def near(self, script: str) -> Station:
        """A copy of the operator's station, after these commands."""
        return self._add("You", Settings(self._in_force), script)

    def far(self, name: str, script: str) -> Station:
        """A new station, after these commands. Stations are added in their order on the ground."""
        return self._add(name, Settings(), script)

    def relays(self, path: str) -> None:
        for call in filter(None, path.split(",")):
            speed = self._channel.stations[0].settings
            same = ("personality", "maxusers", "hbaud", "mark", "space", "txdelay")
            self._add(
                call, Settings({name: speed.in_force[name] for name in same}), f"MYCALL {call}"
            )

    def begin(self, sent: bytes, incoming: Callable[[], bytes]) -> None:
        """Start the clock. `incoming` gives all that has come back so far."""
        self._channel.chain()
        self._sent_at, self.incoming = self._channel.now, incoming
        self.report = replace(self.report, sent=sent)

    def wait(self, condition: Callable[[], object], seconds: float, otherwise: str) -> None:
        deadline = self._channel.now + seconds
        while not condition():
            if self._channel.now > deadline:
                raise GaveUp(otherwise)
            self._step()

    def stop_clock(self) -> None:
        self.report = replace(self.report, round_trip=self._channel.now - self._sent_at)

    def conclude(self, passed: bool, verdict: str) -> None:
        self.report = replace(self.report, passed=passed, verdict=verdict)

    def run(self, trial: Callable[["Bench"], None]) -> Report:
        try:
            trial(self)
        except GaveUp as reason:
            self.conclude(False, str(reason))
        return self._latest()

    def _add(self, name: str, settings: Settings, script: str) -> Station:
        station = Station(settings, seed=len(self._keyed), effort=Effort.MEDIUM)
        self._channel.add(station, self._port)
        self._keyed.append((name, bytearray()))
        run_script(station, script)
        station.deliver_events()
        return station

    def _step(self) -> None:
        self._channel.step()
        for antenna, (_, keyed) in zip(self._channel.antennas, self._keyed, strict=True):
            keyed.append(antenna.sending is not None)
        if len(keyed) % _STEPS_BETWEEN_REPORTS == 0:
            self._show(self._latest())

    def _latest(self) -> Report:
        return replace(
            self.report,
            seconds=self._channel.now,
            keyed=tuple((name, bytes(keyed)) for name, keyed in self._keyed),
            received=self.incoming(),
        )
