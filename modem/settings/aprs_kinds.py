"""The kinds of value for APRS beacons, digipeating and gating."""

import re
from contextlib import suppress
from typing import NamedTuple

from modem.settings.compound import split_words
from modem.settings.kinds import BadValue, Choice, Kind, Number, abbreviates

HIDDEN = "(hidden)"
SYMBOLS = {
    "HOUSE": "/-",
    "CAR": "/>",
    "WALKER": "/[",
    "BICYCLE": "/b",
    "TRUCK": "/k",
    "BOAT": "/Y",
    "BALLOON": "/O",
    "DIGIPEATER": "/#",
    "FILLIN": "1#",
    "IGATE": "I&",
    "RXGATE": "R&",
}


class Rate(NamedTuple):
    """A beacon every so many minutes, or by movement for one who travels at `km_h`."""

    minutes: int = 0
    km_h: int = 0

    def __str__(self) -> str:
        if self.km_h:
            return f"SMART {self.km_h}"
        return f"EVERY {self.minutes}" if self.minutes else "OFF"


class Rating(Kind[Rate]):
    syntax = "OFF, EVERY and minutes, or SMART and your usual speed in km/h"
    words = ("OFF", "EVERY", "SMART")

    def parse(self, text: str, current: Rate) -> Rate:
        word, _, number = ("", "", text) if text[:1].isdigit() else text.partition(" ")
        column = len(text) - len(number)
        if abbreviates(word, "OFf") and not number:
            return Rate()
        if abbreviates(word, "Smart"):
            return Rate(km_h=Number(3, 1000).parse_at(number or "100", column, 0))
        if number and abbreviates(word or "EVERY", "Every"):
            return Rate(minutes=Number(0, 1440).parse_at(number, column, 0))
        raise self.not_understood(text)


class Symbol(Kind[str]):
    syntax = "a name such as HOUSE or CAR, or a table and a code such as /-"
    words = tuple(SYMBOLS)

    def parse(self, text: str, current: str = "") -> str:
        symbol = SYMBOLS.get(text.upper(), text)
        if not re.fullmatch(r"[/\\0-9A-Z][!-{}]", symbol):
            raise self.not_understood(text)
        return symbol

    def show(self, value: str) -> str:
        return next((name for name, symbol in SYMBOLS.items() if symbol == value), value)


class FloodRule(NamedTuple):
    name: str = ""
    seconds: int = 30  # for which a copy is not relayed again
    signing: str = ""


class Flooding(Kind[FloodRule]):
    """The KPC's form. What is left out is kept."""

    def __init__(self, signings: tuple[str, ...] = ()) -> None:
        self.words = signings
        choice = f", and {Choice(*signings).syntax}" if signings else ""
        self.syntax = f"up to 5 letters or NONE, seconds to ignore copies{choice}"

    def parse(self, text: str, current: FloodRule) -> FloodRule:
        (name, _), *rest = split_words(text.upper()) or [("", 0)]
        if name in ("", "%", "NONE", "OFF", "DISABLED"):
            name = ""
        elif not re.fullmatch("[A-Z][A-Z0-9]{0,4}", name):
            raise self.not_understood(name)
        rule = current._replace(name=name)
        for word, column in rest:
            if word in self.words:
                rule = rule._replace(signing=word)
            else:
                rule = rule._replace(seconds=Number().parse_at(word, column, 0))
        return rule

    def show(self, value: FloodRule) -> str:
        return f"{value.name or 'NONE'},{value.seconds},{value.signing}".rstrip(",")


class Server(Kind[str]):
    syntax = "HOST:PORT, or % for none"

    def parse(self, text: str, current: str = "") -> str:
        if text.upper() in ("", "%", "NONE"):
            return ""
        match = re.fullmatch(r"(?:\[[\w:.%]+\]|[\w.-]{1,253}):([0-9]{1,5})", text, re.ASCII)
        if not (match and 0 < int(match[1]) < 1 << 16):
            raise self.not_understood(text)
        return text


class Passcode(int):
    """It prints as a number only on purpose, so that no trace of a crash shows it."""

    def __repr__(self) -> str:
        return HIDDEN


class PasscodeKind(Kind[Passcode | None]):
    syntax = "0 to 32767, or % for none"

    def parse(self, text: str, current: Passcode | None = None) -> Passcode | None:
        if text in ("", "%", "-1"):  # other programs write -1 for none
            return None
        if text == HIDDEN:  # a captured DISPLAY may be played back
            return current
        with suppress(BadValue):  # which would quote it
            return Passcode(Number(0, 32767).parse(text))
        raise BadValue("That is not a passcode", f"Give {self.syntax}.")

    def show(self, value: Passcode | None) -> str:
        return "" if value is None else HIDDEN

    def stored(self, value: Passcode | None) -> int | str:
        return "" if value is None else int(value)
