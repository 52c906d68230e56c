"""How a PTT or key line is written on the command line and in the settings."""

import re
from dataclasses import dataclass

from modem.devices.address import Address
from modem.errors import AllmodeError

_RIGCTLD_PORT, _FLRIG_PORT = 4532, 12345
_USUAL_GPIO = 3
_FORMS = (
    "Use rts:PORT, dtr:PORT, -rts:PORT (inverted), rts+dtr:PORT, rigctld:HOST:PORT, "
    "rigctld-data:HOST:PORT, flrig:HOST:PORT, cm108:DEVICE, gpio:CHIP:LINE or vox."
)


@dataclass(frozen=True)
class SerialSpec:
    device: str
    pins: tuple[tuple[str, bool], ...]  # each with the level that keys


@dataclass(frozen=True)
class RigctldSpec:
    address: Address
    data_input: bool = False  # send from the rear or USB audio, not from the microphone


@dataclass(frozen=True)
class FlrigSpec:
    address: Address


@dataclass(frozen=True)
class Cm108Spec:
    device: str
    gpio: int
    keyed_level: bool


@dataclass(frozen=True)
class GpioSpec:
    chip: str
    line: int | str  # its number on the chip, or its name
    keyed_level: bool


RigSpec = RigctldSpec | FlrigSpec
LineSpec = SerialSpec | RigSpec | Cm108Spec | GpioSpec


def parse_line_spec(text: str) -> LineSpec | None:
    """None means that there is no line, as with VOX."""
    kind, _, rest = text.strip().partition(":")
    kind = kind.lower().replace("!", "-")
    if kind in ("", "none", "vox") and not rest:
        return None
    if kind in ("rigctld", "rigctld-data"):
        return RigctldSpec(_address(rest, _RIGCTLD_PORT), kind != "rigctld")
    if kind == "flrig":
        return FlrigSpec(_address(rest, _FLRIG_PORT))
    if kind in ("gpio", "-gpio") and (match := re.fullmatch(r"(.+):(\w+)", rest, re.A)):
        line = int(match[2]) if match[2].isdigit() else match[2]
        return GpioSpec(match[1], line, kind == "gpio")
    if kind in ("cm108", "-cm108") and (match := re.fullmatch(r"(.+?)(?::([1-8]))?", rest)):
        return Cm108Spec(match[1], int(match[2] or _USUAL_GPIO), kind == "cm108")
    if rest and re.fullmatch(r"[+-]?(rts((\+-?|-)dtr)?|dtr((\+-?|-)rts)?)", kind):
        pins = re.findall(r"(-?)(rts|dtr)", kind)
        return SerialSpec(rest, tuple((pin, not minus) for minus, pin in pins))
    raise AllmodeError(f"{text!r} is no way to key a transmitter", _FORMS)


def _address(text: str, usual_port: int) -> Address:
    has_port = re.search(r"(^|:)[0-9]+$", text)
    return Address.parse(text if has_port else f"{text}:{usual_port}")
