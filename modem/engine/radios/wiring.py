"""The real devices of both radio ports, kept as the settings describe them."""

import time
from collections.abc import Callable, Collection

from modem.devices.audio_path import AudioPath, Replay
from modem.devices.keying.keyer import Keyer
from modem.devices.keying.line import Unresponsive
from modem.devices.keying.lines import LineMaker, check_free
from modem.devices.keying.spec import LineSpec, RigctldSpec, parse_line_spec
from modem.devices.sound.path import CardPath
from modem.devices.sound.spec import CardSpec, FileSpec, parse_audio_spec
from modem.devices.sound.system import SoundSystem
from modem.engine.options import Wanted
from modem.engine.radios.base import RadioIO
from modem.engine.radios.radio_port import RadioPort, in_arq_contact
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.model import Settings
from modem.station import Station

_OPENING_SECONDS = 10
_UNKEYING_SECONDS = 2.5
_HURRIED_BUFFER_SHARE = 0.4
_LINES: tuple[tuple[Port, str, Wanted], ...] = (
    (Port.VHF, "ptt", ("ptt", Port.VHF)),
    (Port.HF, "ptt", ("ptt", Port.HF)),
    (Port.HF, "key", ("keyline", None)),
)


class Wiring(RadioIO):
    """Devices in `required` must open now; the others are waited for."""

    def __init__(
        self, settings: Settings, on_audio: Callable[[], None], required: Collection[Wanted] = ()
    ) -> None:
        self.ports = Pair(*map(RadioPort, Port))
        self._settings = settings
        self._sound = SoundSystem(on_audio)
        self._maker = LineMaker()
        self._audio_specs: dict[Port, CardSpec | FileSpec | None] = {}
        self._line_specs: dict[tuple[Port, str], LineSpec | None] = {}
        self._wired: tuple[object, object] = (None, None)
        self._retired: list[Keyer] = []
        try:
            self._follow_settings()
            self._insist(required)
        except BaseException:
            self.close()
            raise

    def step(self, station: Station) -> bool:
        if not station.radios.vhf.transmitter.keyed:  # it may be on the card that is reopened
            self.ports.hf.hurry = station.radios.hf.mode.name == "amtor"
        self._follow_settings()
        more = [port.step(station) for port in self.ports]
        self._sound.sending = any(
            r.transmitter.busy and not in_arq_contact(r) for r in station.radios
        )
        self.finished = all(port.audio.finished for port in self.ports)
        return any(more)

    def status(self) -> Pair[PortStatus]:
        settings = self._settings
        return Pair(*map(RadioPort.status, self.ports, settings.audio, settings.ptt))

    def problem(self, port: Port) -> AllmodeError | None:
        self._follow_settings()
        for keyer in self.ports[port].keyers.values():
            keyer.tried.wait(0.05)
        return self.ports[port].problem

    def hold_off(self, held: bool) -> None:
        for port in self.ports:
            port.held_off = held
            port.unkey()
        deadline = time.monotonic() + _UNKEYING_SECONDS
        while any(keyer.keyed for keyer in self._keyers()) and time.monotonic() < deadline:
            time.sleep(0.005)

    def close(self) -> None:
        for port in self.ports:
            port.held_off = True
            port.audio.close()
        for keyer in self._keyers():
            keyer.close()
        for keyer in self._keyers():
            keyer.wait_closed(_UNKEYING_SECONDS)
        self._sound.close()

    def _keyers(self) -> list[Keyer]:
        return [*self._retired, *(k for port in self.ports for k in list(port.keyers.values()))]

    def _follow_settings(self) -> None:
        settings = self._settings
        audio = (settings.audio, settings.audio_buffer, self.ports.hf.hurry)
        lines = (settings.ptt, settings.keyline)
        if audio != self._wired[0]:
            self._wire_audio()
        if lines != self._wired[1]:
            self._wire_lines()
        self._wired = (audio, lines)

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

    def _wire_lines(self) -> None:
        taken: dict[str, LineSpec] = {}
        fresh = []
        self._retired = [keyer for keyer in self._retired if keyer.keyed]
        for port, part, _ in _LINES:
            radio_port = self.ports[port]
            name = f"{port.name} {'PTT' if part == 'ptt' else 'key line'}"
            text = self._settings.ptt[port] if part == "ptt" else self._settings.keyline
            radio_port.forget_trouble(part)
            try:
                spec = parse_line_spec(text)
                if part == "key" and isinstance(spec, RigctldSpec):
                    raise AllmodeError("rigctld is too slow for a key line", "Use a serial pin.")
                if spec:
                    check_free(name, spec, taken)
                    taken[name] = spec
            except AllmodeError as error:
                spec, radio_port.misconfigured[part] = None, error
            if spec != self._line_specs.get((port, part)):
                self._line_specs[port, part] = spec
                radio_port.rewired = True
                if old := radio_port.keyers.pop(part, None):
                    old.close()
                    self._retired.append(old)
                if spec:
                    fresh.append((radio_port, part, self._maker.make(spec)))
        # Only now is it known at which level each pin of a shared serial port rests.
        for radio_port, part, line in fresh:
            radio_port.keyers[part] = Keyer(line)

    def _insist(self, required: Collection[Wanted]) -> None:
        for port, part, wanted in (*_LINES, *((port, "audio", ("audio", port)) for port in Port)):
            if wanted not in required:
                continue
            radio_port = self.ports[port]
            problem = radio_port.misconfigured.get(part)
            card = radio_port.audio.socket if isinstance(radio_port.audio, CardPath) else None
            if device := card if part == "audio" else radio_port.keyers.get(part):
                device.tried.wait(_OPENING_SECONDS)
                problem = device.problem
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
