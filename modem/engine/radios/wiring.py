"""The real devices of both radio ports, kept as the settings describe them."""

from collections.abc import Callable, Collection

from modem.declaration import Ability
from modem.engine.options import Wanted
from modem.engine.radios.audio_wiring import AudioWiring
from modem.engine.radios.base import RadioIO
from modem.engine.radios.line_wiring import LineWiring
from modem.engine.radios.radio_port import RadioPort, in_arq_contact
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.model import Settings
from modem.station import Station


class Wiring(RadioIO):
    """Devices in `required` must open now; the others are waited for."""

    def __init__(
        self, settings: Settings, on_audio: Callable[[], None], required: Collection[Wanted] = ()
    ) -> None:
        self.ports = Pair(*map(RadioPort, Port))
        self._settings = settings
        self._audio = AudioWiring(settings, self.ports, on_audio)
        self._lines = LineWiring(settings, self.ports)
        try:
            self._follow_settings()
            self._lines.insist(required)
            self._audio.insist(required)
        except BaseException:
            self.close()
            raise

    def step(self, station: Station) -> bool:
        if not station.radios.vhf.transmitter.keyed:  # it may be on the card that is reopened
            self.ports.hf.hurry = station.radios.hf.mode.has(Ability.ARQ)
        self._follow_settings()
        more = [port.step(station) for port in self.ports]
        self._lines.tell_refusals(station.emit)
        self._audio.sound.sending = any(
            r.transmitter.busy and not in_arq_contact(r) for r in station.radios
        )
        self.finished = all(port.audio.finished for port in self.ports)
        return any(more)

    def status(self) -> Pair[PortStatus]:
        settings = self._settings
        statuses = map(RadioPort.status, self.ports, settings.audio, settings.ptt)
        return Pair(*map(self._lines.with_dial, Port, statuses))

    def move_dial(self, port: Port, hertz: int, *, relative: bool) -> None:
        self._lines.move_dial(port, hertz, relative=relative)

    def problem(self, port: Port) -> AllmodeError | None:
        self._follow_settings()
        for keyer in self.ports[port].keyers.values():
            keyer.tried.wait(0.05)
        return self.ports[port].problem

    def hold_off(self, held: bool) -> None:
        for port in self.ports:
            port.held_off = held
            port.unkey()
        self._lines.wait_unkeyed()

    def close(self) -> None:
        for port in self.ports:
            port.held_off = True
            port.audio.close()
        self._lines.close()
        self._audio.sound.close()

    def _follow_settings(self) -> None:
        self._audio.follow_settings()
        self._lines.follow_settings()
