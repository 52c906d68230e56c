"""How a port's audio is written on the command line and in the settings."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from modem.devices.address import Address
from modem.devices.resample import checked_rate
from modem.dsp.audio import RATE
from modem.errors import AllmodeError

_SIDES = {"left": 0, "right": 1}
_LIVE = re.compile(r"(stdin|pipe:[^+]*?|udp:[^+]*?)\s*(?:@([^+/\\]*?))?\s*(?:\+(.*))?", re.I | re.S)


@dataclass(frozen=True)
class CardSpec:
    name: str  # or an input's and an output's with + between
    side: int | None = None


@dataclass(frozen=True)
class FileSpec:
    path: str
    side: int | None = None


@dataclass(frozen=True)
class LiveSpec:
    """Samples from another program, such as an SDR's receiver."""

    source: Path | Address | None  # a pipe, a UDP port, or standard input
    rate: int = RATE
    output: CardSpec | None = None


AudioSpec = CardSpec | FileSpec | LiveSpec


def parse_audio_spec(text: str) -> AudioSpec | None:
    text = text.strip()
    if text.lower() in ("", "none"):
        return None
    if live := _LIVE.fullmatch(text):
        return _live_spec(*live.groups())
    name, side = _with_side(text)
    if not name.lower().startswith("file:"):
        return CardSpec(name, side)
    if name[5:] in ("", "-"):
        raise AllmodeError(f"{text!r} names no file", "Write file:PATH, or stdin for live audio.")
    return FileSpec(name[5:], side)


def names_stdin(text: str) -> bool:
    live = _LIVE.fullmatch(text.strip())
    return bool(live and live[1].lower() == "stdin")


def _with_side(text: str) -> tuple[str, int | None]:
    name, _, last = text.rpartition(":")
    side = _SIDES.get(last.lower()) if name.lower() not in ("", "file") else None
    return (text if side is None else name), side


def _live_spec(source: str, rate: str | None, card: str | None) -> LiveSpec:
    if rate is not None and not re.fullmatch("[0-9]{1,9}", rate):
        raise AllmodeError(f"{rate!r} is not a sample rate", f"Give it in Hz: {source}@24000.")
    if card is not None and not card.strip():
        raise AllmodeError(f"No sound card follows {source}+", "Name one, or leave out the +.")
    kind, _, place = source.partition(":")
    where: Path | Address | None = None
    if kind.lower() == "pipe":
        if not place:
            raise AllmodeError("'pipe:' names no pipe", "Write pipe:PATH.")
        where = Path(os.path.expanduser(place))
    elif kind.lower() == "udp":
        try:
            where = Address.parse(place)
        except AllmodeError as error:
            raise AllmodeError(f"{place!r} is not a UDP port", error.remedy) from None
    output = CardSpec(*_with_side(card.strip())) if card else None
    return LiveSpec(where, checked_rate(int(rate or RATE)), output)
