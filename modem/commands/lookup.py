"""Looks up a personality's commands: for the interpreter, for DISPLAY and for HELP."""

import textwrap
from collections.abc import Callable, Iterator, Sequence

from modem.commands.actions.link import link_state_line
from modem.commands.command import Command, Parameter, UnknownCommand
from modem.commands.console import Console
from modem.commands.tables.added import ADDED
from modem.settings.behaviour import BEHAVIOURS
from modem.settings.kinds import BadValue
from modem.settings.model import Settings

NAMES = tuple(BEHAVIOURS)
CLASSES = {
    "A": "ASYNC",
    "C": "CHARACTER",
    "F": "FAX",
    "I": "ID",
    "L": "LINK",
    "M": "MONITOR",
    "R": "RTTY",
    "T": "TIMING",
    "X": "XT",
    "O": "OTHER",
}
_EVERY_CLASS = "Z"
_SAME_CLASS = {"R": "RX", "X": "RX"}
_NAME_WIDTH = 8
_LINE_WIDTH = 76
_BEFORE_LINK_STATE = "AX25L2V2"


class Personality:
    def __init__(
        self,
        name: str,
        own: Sequence[Sequence[Command]],
        others: Sequence[Command],
        named: Callable[[str], "Personality"],
    ) -> None:
        """`own` is its manual, in tables of which the earlier win."""
        self.name, self._named = name, named
        self._by_word: dict[str, Command] = {}
        for table in (*own, ADDED, others):
            self._add(table)
        reachable = [command for word, command in self._by_word.items() if word == command.name]
        self.commands = sorted(reachable, key=lambda command: command.name)
        self._own_names = {command.name for table in own for command in table}

    def find(self, word: str) -> Command | None:
        """The command that a word stands for. `PK232:XMIT` asks another personality."""
        manual, colon, word = word.upper().rpartition(":")
        if colon:
            return self._named(manual).find(word) if manual in NAMES else None
        return self._by_word.get(word)

    def owns(self, command: Command) -> bool:
        return command.name in self._own_names

    def spelling(self, command: Command) -> str:
        """The command's name with capitals for as much as must be typed here."""
        word = next(word for word in _words(command) if self._by_word[word] is command)
        return word + command.name[len(word) :].lower()

    @property
    def parameters(self) -> list[Parameter]:
        return [command for command in self.commands if isinstance(command, Parameter)]

    def _add(self, table: Sequence[Command]) -> None:
        for command in table:
            self._by_word.setdefault(command.name, command)
        for command in sorted(table, key=lambda command: -len(command.shortest)):
            if self._by_word[command.name] is command:
                for word in _words(command):
                    self._by_word.setdefault(word, command)


def _words(command: Command) -> Iterator[str]:
    return (command.name[:end] for end in range(len(command.shortest), len(command.name) + 1))


def display(console: Console, personality: Personality, argument: str) -> None:
    word = argument.upper() or _EVERY_CLASS
    letter = word[0] if word == _EVERY_CLASS or CLASSES.get(word[0], "").startswith(word) else ""
    named = personality.find(word)
    if isinstance(named, Parameter) and not (letter and word in (letter, CLASSES.get(letter))):
        named.run(console, "")
        return
    if not letter:
        raise BadValue(
            f"{argument!r} is no class or parameter", f"Give one of {' '.join(CLASSES)}."
        )
    for parameter in personality.parameters:
        if _is_in_class(parameter, letter, personality):
            console.say(
                f"{parameter.name[:_NAME_WIDTH]} {parameter.show(console.settings)}".rstrip()
            )
            if parameter.name == _BEFORE_LINK_STATE:
                console.say(link_state_line(console))


def _is_in_class(parameter: Parameter, letter: str, personality: Personality) -> bool:
    """The classes are the manual's own; whatever it does not list is in class O."""
    if personality.owns(parameter):
        letters = _SAME_CLASS.get(letter, letter)
        return letter == _EVERY_CLASS or any(each in parameter.classes for each in letters)
    return letter == "O" or (letter == "F" and letter in parameter.classes)


def explain(console: Console, personality: Personality, argument: str) -> None:
    if not argument:
        _list_commands(console, personality)
        return
    command = personality.find(argument)
    if not command:
        raise UnknownCommand(f"There is no command {argument!r}", "HELP alone lists them.")
    console.say(f"{personality.spelling(command)} {command.syntax}".rstrip())
    for line in textwrap.wrap(description(command), _LINE_WIDTH):
        console.say(line)
    if isinstance(command, Parameter):
        console.say(f"Default: {default(command, personality.name) or 'empty'}")


def description(command: Command) -> str:
    idle = isinstance(command, Parameter) and command.no_effect
    return command.help + (" (stored, but has no effect)" if idle else "")


def default(parameter: Parameter, personality: str) -> str:
    return parameter.show(Settings({"personality": personality}))


def _list_commands(console: Console, personality: Personality) -> None:
    for own in (True, False):
        if not own:
            console.say("Also:")
        names = (each.name for each in personality.commands if personality.owns(each) == own)
        for line in textwrap.wrap(" ".join(names), _LINE_WIDTH):
            console.say(line)
    console.say("HELP and a name explains that command.")
