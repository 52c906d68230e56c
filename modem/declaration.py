"""The terms in which a mode is declared. Code is named as "module:name", and imported on use."""

from collections.abc import Mapping
from enum import Flag, auto
from importlib import import_module
from typing import Any, NamedTuple

from modem.ports import Port


class Ability(Flag):
    PACKET = auto()  # AX.25 streams
    TEXT = auto()  # prints running text; without KEYBOARD it only listens
    KEYBOARD = auto()  # sends what is typed
    PICTURES = auto()
    SERIAL_DATA = auto()  # carries a device's bytes
    TEST_TONES = auto()
    BURSTS = auto()  # short, with data waiting behind them that a fault should not cost
    ARQ = auto()  # has contacts on a strict cycle, which repeat what was lost
    SYNCHRONOUS = auto()  # locks on to a signal
    ONE_TONE = auto()  # no shift to choose or invert
    MORSE = auto()
    FULL_ASCII = auto()  # control characters are part of its text
    MESSAGES = auto()  # gathers numbered bulletins
    CHANNELS = auto()  # several texts share the signal
    POLLING = auto()
    UNFRAMED = auto()  # bytes go out as they come, keyed by RTS, with no flow control


class Codec(NamedTuple):
    """For files. The module in `modem.signals` has `decoder` and `encode`."""

    name: str
    module: str
    options: str  # the signal options that it uses
    identified: bool = True  # by `trial`, in the module of the same name in `signals.trials`


class Wizard(NamedTuple):
    name: str
    title: str
    summary: str
    guide: str  # in the screen's folder of guides


class Spot(NamedTuple):
    """A practice signal. With the dial at `dial_hz`, it lies around `pitch_hz`."""

    title: str
    dial_hz: int
    pitch_hz: int
    source: str  # in `modem.practice`; takes the mode's name and a seed
    advice: str  # what to do once it is on tune
    mode: str = ""


class ModeDeclaration(NamedTuple):
    source: str  # its class in `modem.modes`
    ports: tuple[Port, ...]
    summary: str
    abilities: Ability
    codecs: tuple[Codec, ...] = ()
    wizards: tuple[Wizard, ...] = ()
    practice: Spot | None = None
    crowd: tuple[tuple[int, int], ...] = ()  # its stations in the crowded stretch: pitch, dB
    command: str = ""  # its spelling, if no manual's table has the mode
    speed: tuple[str, int, int] | None = None  # the option that its command takes, and the range
    opmode: str = ""  # what OPMODE calls it, if not its name
    monitors: str = ""  # the mode to whose contacts it listens
    warm_up: Mapping[str, Any] | None = None  # signal options, if silence leaves code uncompiled

    def has(self, ability: Ability) -> bool:
        return ability in self.abilities


def load(package: str, source: str) -> Any:
    module, name = source.split(":")
    return getattr(import_module(f"{package}.{module}"), name)
