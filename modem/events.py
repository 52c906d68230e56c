"""What a station tells the world. Events of one mode alone are declared beside that mode."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from modem.ports import Port


@dataclass(frozen=True)
class Event:
    """Events are immutable, so they can cross from the engine's thread to any other."""


@dataclass(frozen=True)
class Notice(Event):
    """Something the operator should know, and what to do about it."""

    text: str
    remedy: str = ""
    severity: Literal["information", "warning", "error"] = "warning"


@dataclass(frozen=True)
class ModeChanged(Event):
    port: Port
    name: str


@dataclass(frozen=True)
class SettingChanged(Event):
    name: str


@dataclass(frozen=True)
class Restarted(Event):
    """A soft reset, or with `power_cycle` the same as switching off and on."""

    power_cycle: bool


@dataclass(frozen=True)
class TextReceived(Event):
    """Running text from a keyboard mode. Lines end in a line feed.

    `data` has it as it came, with the sender's own line ends and eight-bit codes. `text` is empty
    when they add nothing to read, as the second of two carriage returns does not.
    """

    port: Port
    text: str
    data: bytes = field(default=b"", compare=False)


@dataclass(frozen=True)
class TextSent(Event):
    """Characters that have just left the transmitter. In ASCII, `data` has the eight-bit codes."""

    port: Port
    text: str
    data: bytes = field(default=b"", compare=False)


@dataclass(frozen=True)
class DataReceived(Event):
    """Bytes that go to the serial port untouched."""

    port: Port
    data: bytes


@dataclass(frozen=True)
class DataSent(Event):
    port: Port
    data: bytes


@dataclass(frozen=True)
class SaveSettings(Event):
    """Write these parameters, and no others, to the settings file."""

    values: Mapping[str, object]
    keep_backup: bool = False


@dataclass(frozen=True)
class SaveFile(Event):
    """Write a file under the station's home. The path never holds text from the air."""

    path: str
    content: bytes
    append: bool = False
