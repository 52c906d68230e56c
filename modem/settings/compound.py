"""Kinds of value with several parts: calls, paths, lists and intervals."""

import re
from typing import NamedTuple

from modem.codes.callsign import MAX_DIGIPEATERS, Call, Route
from modem.errors import AllmodeError
from modem.settings.kinds import FLAG, BadValue, Choice, Kind, Number, abbreviates

_CLEARS = ("", "%", "&", "NONE")


def split_words(text: str) -> list[tuple[str, int]]:
    """The words between spaces and commas, each with its column."""
    return [(match[0], match.start()) for match in re.finditer(r"[^\s,]+", text)]


def call_at(word: str, column: int) -> Call:
    try:
        return Call.parse(word)
    except AllmodeError as error:
        raise BadValue(error.cause, error.remedy, column) from None


def _too_many(most: int, column: int) -> BadValue:
    return BadValue("The list is too long", f"Give at most {most}.", column, "range")


class OneCall(Kind[Call | None]):
    syntax = "a call sign such as N0CALL-7"

    def parse(self, text: str, current: Call | None = None) -> Call | None:
        return None if text.upper() in _CLEARS else call_at(text, 0)

    def show(self, value: Call | None) -> str:
        return str(value or "")


class Calls(Kind[tuple[Call, ...]]):
    words = ("NONE",)

    def __init__(self, most: int) -> None:
        self.most = most
        self.syntax = f"up to {most} call signs with commas between, or NONE"

    def parse(self, text: str, current: tuple[Call, ...] = ()) -> tuple[Call, ...]:
        calls: list[Call] = []
        for word, column in [] if text.upper() in _CLEARS else split_words(text):
            if calls and not text[:column].rstrip().endswith(","):
                remedy = "Put a comma between call signs."
                raise BadValue(f"{word!r} follows no comma", remedy, column, "extra", tuple(calls))
            if len(calls) == self.most:
                raise _too_many(self.most, column)
            calls.append(call_at(word, column))
        return tuple(calls)

    def show(self, value: tuple[Call, ...]) -> str:
        return ",".join(map(str, value)) or "NONE"


SwitchedList = tuple[bool, tuple[Call, ...]]


class SwitchedCalls(Kind[SwitchedList]):
    syntax = "ON or OFF, then call signs with commas between, +CALL, -CALL or NONE"
    words = FLAG.words

    def __init__(self, most: int) -> None:
        self.calls = Calls(most)

    def parse(self, text: str, current: SwitchedList) -> SwitchedList:
        (on, calls), column = current, 0
        first, *rest = split_words(text) or [("", 0)]
        try:
            on, column = FLAG.parse(first[0], on), rest[0][1] if rest else len(text)
        except BadValue:
            if first[0].isalpha() and not rest and first[0].upper() != "NONE":
                raise  # more likely a misspelt switch than a call sign
        if (listed := text[column:]).startswith(("+", "-")):
            call = call_at(listed[1:], column + 1)
            kept = [each for each in calls if each != call] + [call] * listed.startswith("+")
            return on, self.calls.parse(",".join(map(str, kept)))
        try:
            return on, self.calls.parse_at(listed, column, calls) if listed else calls
        except BadValue as error:
            error.value = on, error.value
            raise

    def show(self, value: SwitchedList) -> str:
        return f"{FLAG.show(value[0])} {self.calls.show(value[1])}"


class Path(Kind[Route | None]):
    syntax = "CALL, or CALL VIA DIGI1,DIGI2"
    words = ("VIA",)

    def parse(self, text: str, current: Route | None = None) -> Route | None:
        words = split_words(text)
        if text.upper() in _CLEARS or not words:
            return None
        destination = call_at(*words[0])
        if len(words) > 1 and not abbreviates(words[1][0], "Via"):
            raise self.not_understood(*words[1])
        if len(words) == 2:
            raise self.not_understood("", len(text))
        if len(words) > 2 + MAX_DIGIPEATERS:
            raise _too_many(MAX_DIGIPEATERS, words[2 + MAX_DIGIPEATERS][1])
        return Route(destination, tuple(call_at(*word) for word in words[2:]))

    def show(self, value: Route | None) -> str:
        return str(value or "NONE")


class Interval(NamedTuple):
    """Repeating (EVERY), or once activity has stopped (AFTER)."""

    every: bool
    steps: int

    def __str__(self) -> str:
        return f"{'EVERY' if self.every else 'AFTER'} {self.steps}"


class Timing(Kind[Interval]):
    words = ("EVERY", "AFTER")

    def __init__(self, high: int = 255) -> None:
        self.steps = Number(0, high)
        self.syntax = f"EVERY or AFTER, then {self.steps.syntax}"

    def parse(self, text: str, current: Interval) -> Interval:
        start = re.match(r"([A-Za-z]*)\s*", text)
        assert start
        every = Choice("Every", "After").parse(start[1]) == "EVERY" if start[1] else current.every
        try:
            return Interval(every, self.steps.parse(text[start.end() :]))
        except BadValue as error:
            error.column += start.end()
            raise


class Selection(NamedTuple):
    """Only the items named, or with `exclude` all but those."""

    exclude: bool
    items: tuple[str, ...] = ()

    def allows(self, item: object) -> bool:
        return (str(item) in self.items) != self.exclude

    def __str__(self) -> str:
        if not self.items:
            return "ALL" if self.exclude else "NONE"
        return f"{'NO' if self.exclude else 'YES'} {','.join(self.items)}"


EVERYTHING = Selection(exclude=True)
NOTHING = Selection(exclude=False)


class Selector(Kind[Selection]):
    """ALL, NONE, or YES or NO with call signs or single letters."""

    words = ("ALL", "NONE", "YES", "NO")

    def __init__(self, most: int, *, letters: bool = False, cleared: Selection = NOTHING) -> None:
        self.most = most
        self.letters = letters
        self.cleared = cleared
        self.syntax = (
            f"ALL, NONE, or YES or NO and up to {most} {'letters' if letters else 'calls'}"
        )

    def parse(self, text: str, current: Selection = NOTHING) -> Selection:
        if text.upper() in ("%", "&", "OFF"):
            return self.cleared
        (first, _), *rest = split_words(text) or [("", 0)]
        if not rest and first.upper() in ("ALL", "NONE"):
            return EVERYTHING if first.upper() == "ALL" else NOTHING
        if not rest or not (abbreviates(first, "Yes") or abbreviates(first, "No")):
            raise self.not_understood(first)
        if len(rest) > self.most:
            raise _too_many(self.most, rest[self.most][1])
        return Selection(abbreviates(first, "No"), tuple(self._item(*word) for word in rest))

    def _item(self, word: str, column: int) -> str:
        if not self.letters:
            return str(call_at(word, column))
        if not re.fullmatch("[A-Za-z]", word):
            raise self.not_understood(word, column)
        return word.upper()


CALL = OneCall()
PATH = Path()
