"""The two sorts of command: parameters, which hold a value, and actions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from modem.commands.console import Console, home_port
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.kinds import FLAG, BadValue, Kind, Number, shortest
from modem.settings.model import Settings
from modem.settings.parameter import both

NOT_WHILE_CONNECTED = "Not while connected"
NEED_MYCALL = "Enter Proper MYCALL"
NEED_MYSELCAL = "Enter Proper MYSelcal"
CANNOT_CONNECT = "Can't CONNECT"
CANNOT_DISCONNECT = "Can't DISCONNECT"
CANNOT_RECONNECT = "Can't RECONNECT"


class Refusal(AllmodeError):
    """A command that is understood but not allowed now. Programs match on its exact `cause`."""

    def __init__(self, cause: str, remedy: str, *sequel: str) -> None:
        super().__init__(cause, remedy)
        self.lines = [cause, *sequel]  # as the unit prints it


class UnknownCommand(BadValue):
    pass


@dataclass(frozen=True)
class Command:
    """`spelling` has the shortest abbreviation in capitals."""

    spelling: str
    help: str

    @cached_property
    def name(self) -> str:
        return self.spelling.upper()

    @cached_property
    def shortest(self) -> str:
        return shortest(self.spelling)

    @property
    def syntax(self) -> str:
        raise NotImplementedError

    def run(self, console: Console, argument: str) -> None:
        """A `BadValue` counts its column from the start of the argument."""
        raise NotImplementedError


@dataclass(frozen=True)
class Action(Command):
    perform: Callable[..., None]  # given the console, and the argument if there is a `form` for one
    form: str = ""

    @property
    def syntax(self) -> str:
        return self.form

    def run(self, console: Console, argument: str) -> None:
        if self.form:
            self.perform(console, argument)
        elif argument:
            raise BadValue(f"{self.name} takes no value", f"Type {self.name} alone.")
        else:
            self.perform(console)


@dataclass(frozen=True)
class Numbered(Command):
    """Several like parameters under one name, told apart by a number from 1."""

    members: Sequence["Parameter"]

    @property
    def syntax(self) -> str:
        return f"1 to {len(self.members)}, then {self.members[0].syntax}"

    def run(self, console: Console, argument: str) -> None:
        number, _, rest = argument.partition(" ")
        if not number:
            for member in self.members:
                member.run(console, "")
            return
        member = self.members[Number(1, len(self.members)).parse(number) - 1]
        try:
            member.run(console, rest.lstrip(" "))
        except BadValue as error:
            error.column += len(argument) - len(rest.lstrip(" "))
            raise


def slow_modem_only(settings: Settings) -> bool:
    """A KWM with only port 1: the VHF radio's value then stands left of the slash."""
    return settings.behaviour.maxusers_picks_modem and not settings.maxusers.vhf


def _no_check(console: Console, value: Any) -> None:
    pass


@dataclass(frozen=True)
class Parameter(Command):
    """A view of the settings in one manual's units. With `per_port` its value is a `Pair`."""

    kind: Kind[Any]
    classes: str  # the letters of its DISPLAY classes
    read: Callable[[Settings], Any]
    write: Callable[[Settings, Any], None]
    per_port: bool = False
    one_radio: bool = False  # shows only the radio in use, as a PK-232 would
    by_modem: bool = True  # in a KWM, the sides of the slash are its two modems
    no_effect: bool = False
    check: Callable[[Console, Any], None] = _no_check  # may refuse a new value
    after_change: Callable[[Console], None] | None = None

    @property
    def syntax(self) -> str:
        both_radios = self.per_port and not self.one_radio
        return self.kind.syntax + ("; HF/VHF" if both_radios else "")

    def show(self, settings: Settings) -> str:
        value = self.read(settings)
        if not self.per_port:
            return self.kind.show(value)
        if self.one_radio:
            return self.kind.show(value[home_port(settings)])
        return "/".join(self.kind.show(value[port]) for port in self._sides(settings))

    def run(self, console: Console, argument: str) -> None:
        if not argument:
            console.say(f"{self.name} {self.show(console.settings)}".rstrip())
            return
        try:
            value = self.parse(argument, console.settings)
        except BadValue as error:
            if error.problem == "extra":
                self._change(console, error.value)
            raise
        self._change(console, value)

    def parse(self, text: str, settings: Settings) -> Any:
        current = self.read(settings)
        hf, slash, vhf = text.partition("/")
        if not self.per_port:
            # Later firmware has some of our switches once for each radio.
            doubled = self.kind.words == FLAG.words and hf.upper() == vhf.upper()
            return self.kind.parse(hf if doubled else text, current)
        if not slash:
            return Pair(*(self.kind.parse(text, value) for value in current))
        if text == "/":
            raise self.kind.not_understood("", 1)
        # A lone value on the right is always the VHF radio's, as stored scripts expect.
        left, right = self._sides(settings) if hf.strip() else Port
        for port, side, column in ((left, hf, 0), (right, vhf, len(hf) + 1)):
            if side.strip():
                current = current.on(port, self.kind.parse_at(side, column, current[port]))
        return current

    def _sides(self, settings: Settings) -> tuple[Port, Port]:
        swapped = self.by_modem and slow_modem_only(settings)
        return (Port.VHF, Port.HF) if swapped else (Port.HF, Port.VHF)

    def _change(self, console: Console, value: Any) -> None:
        settings = console.settings
        if self.per_port and not isinstance(value, Pair):
            value = both(value)
        changed = value != self.read(settings)
        if changed:
            self.check(console, value)
        was = self.show(settings)
        self.write(settings, value)
        console.last_set = self.name
        console.say(f"was {was}".rstrip())
        if changed and self.after_change:
            self.after_change(console)
