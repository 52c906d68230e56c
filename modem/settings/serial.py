"""Kinds of value that belong to the serial port."""

import re
from typing import NamedTuple

from modem.settings.compound import split_words
from modem.settings.kinds import BadValue, Choice, Kind, Number, abbreviates

USUAL_BAUD = 1200
ODD, EVEN, MARK, SPACE, UNTOUCHED = range(5)  # the values of the KAM's PARITY


class SerialSettings(NamedTuple):
    """A `baud` of 0 asks for autobaud. `parity` is N, E or O, as pyserial has it."""

    baud: int = 0
    parity: str = "N"
    bits: int = 8
    stops: int = 1

    def __str__(self) -> str:
        return ",".join(map(str, self))

    @property
    def character_seconds(self) -> float:
        return (1 + self.bits + (self.parity != "N") + self.stops) / (self.baud or USUAL_BAUD)


class SerialFormat(Kind[SerialSettings]):
    """Up to four fields with commas between; an empty field keeps its value."""

    def __init__(self, *speeds: int) -> None:
        self.fields: tuple[Kind, ...] = (
            Number(only=speeds),
            Choice("None", "Even", "Odd"),
            Number(7, 8),
            Number(1, 2),
        )
        self.syntax = "baud,parity,bits,stops as in 9600,N,8,1; an empty field is kept"

    def parse(self, text: str, current: SerialSettings) -> SerialSettings:
        values: list = list(current)
        column = 0
        for place, field in enumerate(text.split(",")):
            if place == len(self.fields):
                raise self.not_understood(field, column)
            if field.strip():
                values[place] = self.fields[place].parse_at(field, column, values[place])
            column += len(field) + 1
        baud, parity, bits, stops = values
        return SerialSettings(baud, parity[0], bits, stops)


class GpsPortSettings(NamedTuple):
    baud: int = 0
    inverted: bool = False  # kept for old scripts: a UART cannot be told to invert
    checked: bool = True
    device: str = ""


class GpsPortKind(Kind[GpsPortSettings]):
    """The KPC's words, and the device that stands for its second port. What is left out is kept."""

    syntax = "speed, then NORMAL or INVERT, CHECKSUM or NOCHECK, and a device such as /dev/ttyACM0"
    words = ("NORMAL", "INVERT", "CHECKSUM", "NOCHECK")
    _SPEED = Number(only=(0, 300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200))

    def parse(self, text: str, current: GpsPortSettings) -> GpsPortSettings:
        for word, column in split_words(text):
            if word.isdigit():
                current = current._replace(baud=self._SPEED.parse_at(word, column, 0))
            elif abbreviates(word, "NORmal") or abbreviates(word, "Invert"):
                current = current._replace(inverted=abbreviates(word, "Invert"))
            elif abbreviates(word, "Checksum") or abbreviates(word, "NOCheck"):
                current = current._replace(checked=abbreviates(word, "Checksum"))
            elif re.fullmatch(r"/.+|(?i:COM)[0-9]+", word):
                current = current._replace(device=word)
            else:
                raise self.not_understood(word, column)
        return current

    def show(self, value: GpsPortSettings) -> str:
        polarity = "INVERT" if value.inverted else "NORMAL"
        check = "CHECKSUM" if value.checked else "NOCHECK"
        return f"{value.baud} {polarity} {check} {value.device}".rstrip()


class Seconds(Kind[float]):
    """A time to the nearest tenth of a second, or of another unit."""

    def __init__(self, high: int, unit: str = "seconds") -> None:
        self.high = high
        self.syntax = f"0 to {high} {unit}"

    def parse(self, text: str, current: float = 0) -> float:
        if not re.fullmatch(r"[0-9]{1,6}(\.[0-9])?", text):
            raise self.not_understood(text)
        if float(text) > self.high:
            raise BadValue(f"{text} is out of range", f"Give {self.syntax}.", problem="range")
        return float(text)

    def show(self, value: float) -> str:
        return f"{value:g}"

    def stored(self, value: float) -> int | str:
        return int(value) if value == int(value) else self.show(value)


class Characters(Kind[tuple[int, ...]]):
    """A few character codes; 0 stands for none."""

    def __init__(self, most: int, high: int) -> None:
        self.most = most
        self.code = Number(0, high, form="${:02X}")
        self.syntax = f"up to {most} codes from {self.code.syntax}"

    def parse(self, text: str, current: tuple[int, ...] = ()) -> tuple[int, ...]:
        words = split_words(text)
        if len(words) > self.most:
            remedy = f"Give {self.syntax}."
            raise BadValue("The list is too long", remedy, words[self.most][1], "range")
        return tuple(filter(None, (self.code.parse_at(*word, 0) for word in words)))

    def show(self, value: tuple[int, ...]) -> str:
        return ",".join(map(self.code.show, value or (0,)))
