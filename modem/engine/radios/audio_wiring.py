"""Gives each radio port the audio that the settings describe."""

from collections.abc import Callable, Collection
from dataclasses import replace

from modem.devices.audio_path import AudioPath, Replay
from modem.devices.sound.interface import Format
from modem.devices.sound.output import OutputPath
from modem.devices.sound.path import CardPath
from modem.devices.sound.spec import AudioSpec, CardSpec, FileSpec, LiveSpec, parse_audio_spec
from modem.devices.sound.system import SoundSystem
from modem.engine.options import Wanted
from modem.engine.radios.radio_port import RadioPort
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.model import Settings

_OPENING_SECONDS = 10
_HURRIED_BUFFER_SHARE = 0.4


class AudioWiring:
    def __init__(
        self, settings: Settings, ports: Pair[RadioPort], on_audio: Callable[[], None]
    ) -> None:
        self.sound = SoundSystem(on_audio)
        self._settings, self._ports = settings, ports
        self._specs: dict[Port, AudioSpec | None] = {}
        self._wired: object = None

    def follow_settings(self) -> None:
        settings = self._settings
        wanted = (settings.audio, settings.audio_buffer, settings.dte, self._ports.hf.hurry)
        if wanted != self._wired:
            self._wire()
            self._wired = wanted

    def insist(self, required: Collection[Wanted]) -> None:
        for port in Port:
            if ("audio", port) not in required:
                continue
            audio, problem = self._ports[port].audio, self._ports[port].misconfigured.get("audio")
            if isinstance(audio, OutputPath) and audio.interface:
                audio.interface.tried.wait(_OPENING_SECONDS)
                problem = audio.interface.mistake
            if problem:
                raise problem

    def _wire(self) -> None:
        specs: dict[Port, AudioSpec | None] = {}
        mistakes = {}
        for port in (Port.VHF, Port.HF):
            try:
                spec = parse_audio_spec(self._settings.audio[port])
                self._check_source(spec, specs.get(Port.VHF))
                specs[port] = _sharing(spec, specs.get(Port.VHF))
            except AllmodeError as error:
                specs[port], mistakes[port] = None, error
        self.sound.want(self._formats(specs))
        changed = [
            port for port, spec in specs.items() if not spec or spec != self._specs.get(port)
        ]
        for port in changed:  # first, since the other port may be taking over its source
            self._ports[port].audio.close()
        for port in changed:
            radio_port = self._ports[port]
            radio_port.forget_trouble("audio")
            radio_port.rewired = True
            try:
                radio_port.audio = self._path(specs[port])
            except AllmodeError as error:
                radio_port.audio, mistakes[port], specs[port] = AudioPath(), error, None
        for port, spec in specs.items():
            self._follow_interface(self._ports[port], _card_of(spec))
        for port, mistake in mistakes.items():
            self._ports[port].misconfigured["audio"] = mistake
        self._specs = specs

    def _check_source(self, spec: AudioSpec | None, other: AudioSpec | None) -> None:
        if not isinstance(spec, LiveSpec):
            return
        if spec.source is None and self._settings.dte.lower() == "stdio":
            raise AllmodeError(
                "Standard input cannot be both the audio and the DTE",
                "Take the audio from pipe:PATH or udp:PORT, or give another --dte than stdio.",
            )
        if isinstance(other, LiveSpec) and other.source == spec.source:
            raise AllmodeError(
                f"Both ports take their audio from {spec.source or 'standard input'}",
                "Give each a pipe or a UDP port of its own.",
            )

    def _formats(self, specs: dict[Port, AudioSpec | None]) -> dict[str, Format]:
        formats = {}
        for port, spec in specs.items():
            if card := _card_of(spec):
                share = _HURRIED_BUFFER_SHARE if self._ports[port].hurry else 1
                formats[card.name] = Format(
                    channels=1 if card.side is None else 2,
                    buffer=self._settings.audio_buffer / 1000 * share,
                    listens=any(
                        isinstance(s, CardSpec) and s.name == card.name for s in specs.values()
                    ),
                )
        return formats

    def _follow_interface(self, port: RadioPort, card: CardSpec | None) -> None:
        """A new buffer means a new interface. The path stays, since an SDR may be writing to it."""
        if card and isinstance(port.audio, OutputPath):
            interface = self.sound.interfaces[card.name]
            port.rewired |= interface is not port.audio.interface
            port.audio.interface = interface

    def _path(self, spec: AudioSpec | None) -> AudioPath:
        interfaces = self.sound.interfaces
        match spec:
            case CardSpec(name, side):
                return CardPath(interfaces[name], side)
            case FileSpec():
                return Replay(spec)
            case LiveSpec(source, rate, card):
                from modem.devices.sound.feeds import open_feed
                from modem.devices.sound.live import LivePath

                output, side = (interfaces[card.name], card.side) if card else (None, None)
                return LivePath(open_feed(source), rate, output, side)
        return AudioPath()


def _card_of(spec: AudioSpec | None) -> CardSpec | None:
    return (
        spec.output if isinstance(spec, LiveSpec) else spec if isinstance(spec, CardSpec) else None
    )


def _sharing(spec: AudioSpec | None, other: AudioSpec | None) -> AudioSpec | None:
    """Two ports can be on one card only if each has a side."""
    card, taken = _card_of(spec), _card_of(other)
    if not card or not taken or card.name.casefold() != taken.name.casefold():
        return spec
    if {card.side, taken.side} != {0, 1}:
        raise AllmodeError(
            f"Both ports are on the sound card {card.name!r}",
            f"Give each a side, as in {card.name}:left and {card.name}:right.",
        )
    card = replace(card, name=taken.name)
    return replace(spec, output=card) if isinstance(spec, LiveSpec) else card
