"""The real devices of both radio ports, kept as the settings describe them."""

from collections.abc import Callable, Collection

from modem.declaration import Ability
from modem.devices.audio_path import AudioPath, Replay
from modem.devices.keying.line import Unresponsive
from modem.devices.sound.path import CardPath
from modem.devices.sound.spec import CardSpec, FileSpec, parse_audio_spec
from modem.devices.sound.system import SoundSystem
from modem.engine.options import Wanted
from modem.engine.radios.base import RadioIO
from modem.engine.radios.line_wiring import LineWiring
from modem.engine.radios.radio_port import RadioPort, in_arq_contact
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.model import Settings
from modem.station import Station

_OPENING_SECONDS = 10
_HURRIED_BUFFER_SHARE = 0.4


class Wiring(RadioIO):
    """Devices in `required` must open now; the others are waited for."""

    def __init__(
        self, settings: Settings, on_audio: Callable[[], None], required: Collection[Wanted] = ()
    ) -> None:
        self.ports = Pair(*map(RadioPort, Port))
        self._settings = settings
        self._sound = SoundSystem(on_audio)
        self._lines = LineWiring(settings, self.ports)
        self._audio_specs: dict[Port, CardSpec | FileSpec | None] = {}
        self._wired: object = None
        try:
            self._follow_settings()
            self._insist(required)
        except BaseException:
            self.close()
            raise

    def step(self, station: Station) -> bool:
        if not station.radios.vhf.transmitter.keyed:  # it may be on the card that is reopened
            self.ports.hf.hurry = station.radios.hf.mode.has(Ability.ARQ)
        self._follow_settings()
        more = [port.step(station) for port in self.ports]
        self._lines.tell_refusals(station.emit)
        self._sound.sending = any(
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
        self._sound.close()

    def _follow_settings(self) -> None:
        settings = self._settings
        audio = (settings.audio, settings.audio_buffer, self.ports.hf.hurry)
        if audio != self._wired:
            self._wire_audio()
            self._wired = audio
        self._lines.follow_settings()

    def _wire_audio(self) -> None:
        specs: dict[Port, CardSpec | FileSpec | None] = {}
        mistakes = {}
        for port in (Port.VHF, Port.HF):
            try:
                specs[port] = _sharing(parse_audio_spec(self._settings.audio[port]), specs)
            except AllmodeError as error:
                specs[port], mistakes[port] = None, error
        buffer = self._settings.audio_buffer / 1000
        buffers = {False: buffer, True: buffer * _HURRIED_BUFFER_SHARE}
        self._sound.want(
            {
                spec.name: (1 if spec.side is None else 2, buffers[self.ports[port].hurry])
                for port, spec in specs.items()
                if isinstance(spec, CardSpec)
            }
        )
        for port, spec in specs.items():
            radio_port, old = self.ports[port], self.ports[port].audio
            moved = isinstance(old, CardPath) and old.socket not in self._sound.sockets.values()
            if moved or not spec or spec != self._audio_specs.get(port):
                old.close()
                radio_port.forget_trouble("audio")
                radio_port.rewired = True
                try:
                    radio_port.audio = self._path(spec)
                except AllmodeError as error:
                    radio_port.audio, mistakes[port], specs[port] = AudioPath(), error, None
            if port in mistakes:
                radio_port.misconfigured["audio"] = mistakes[port]
        self._audio_specs = specs

    def _path(self, spec: CardSpec | FileSpec | None) -> AudioPath:
        if isinstance(spec, CardSpec):
            return CardPath(self._sound.sockets[spec.name], spec.side)
        return Replay(spec) if spec else AudioPath()

    def _insist(self, required: Collection[Wanted]) -> None:
        self._lines.insist(required)
        for port in Port:
            if ("audio", port) not in required:
                continue
            audio, problem = self.ports[port].audio, self.ports[port].misconfigured.get("audio")
            if isinstance(audio, CardPath):
                audio.socket.tried.wait(_OPENING_SECONDS)
                problem = audio.socket.problem
            if problem and not isinstance(problem, Unresponsive):
                raise problem


def _sharing(
    spec: CardSpec | FileSpec | None, others: dict[Port, CardSpec | FileSpec | None]
) -> CardSpec | FileSpec | None:
    """Two ports can be on one card only if each has a side."""
    for other in others.values():
        if not isinstance(spec, CardSpec) or not isinstance(other, CardSpec):
            continue
        if spec.name.casefold() == other.name.casefold():
            if {spec.side, other.side} != {0, 1}:
                raise AllmodeError(
                    f"Both ports are on the sound card {spec.name!r}",
                    f"Give each a side, as in {spec.name}:left and {spec.name}:right.",
                )
            return CardSpec(other.name, spec.side)
    return spec
