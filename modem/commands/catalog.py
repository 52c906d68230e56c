"""The commands as data, for completion, hints and help. Pure, and so safe on any thread."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from modem.commands.command import Command, Parameter
from modem.commands.interpreter import split
from modem.commands.lookup import CLASSES, default, description
from modem.commands.personality import Personality
from modem.commands.personality import personality as table_of
from modem.settings.aprs_kinds import HIDDEN
from modem.settings.kinds import shortest
from modem.settings.model import PARAMETERS, Settings

_GROUP_NAMES = {
    "ASYNC": "Serial port",
    "XT": "Keyboard modes",
    "RTTY": "Keyboard modes",
    "ID": "Identity",
}


class Entry(NamedTuple):
    name: str
    shortest: str
    syntax: str
    help: str
    group: str
    default: str = ""


@cache
def entries(personality: str) -> Sequence[Entry]:
    table = table_of(personality)
    return tuple(_entry(table, command) for command in table.commands)


def complete(line: str, personality: str) -> list[str]:
    """Whole lines that this one could become, the likeliest first."""
    table = table_of(personality)
    word, argument, column = split(line)
    meant = table.find(word)
    if not argument and not line[-1:].isspace():
        found = [each for each in table.commands if word and each.name.startswith(word.upper())]
        found.sort(key=lambda each: (each is not meant, not table.owns(each)))
        return [each.name for each in found]
    words: Sequence[str] = ()
    if isinstance(meant, Parameter):
        words = meant.kind.words
    elif meant and meant.name in ("HELP", "DISPLAY") and argument:
        words = [each.name for each in table.commands]
    start = max(column, line.rfind(" ") + 1, line.rfind("/") + 1)
    return [line[:start] + each for each in words if each.startswith(line[start:].upper())]


def hint(line: str, personality: str, in_force: Mapping[str, Any]) -> str:
    """One line about the command being typed, with its present value; empty if there is none."""
    table = table_of(personality)
    word = split(line)[0]
    command = table.find(word) or table.find(next(iter(complete(word, personality)), ""))
    if not command:
        return ""
    value = command.show(Settings(in_force)) if isinstance(command, Parameter) else ""
    parts = (command.name, description(command), value and f"({value})", command.syntax)
    return "  ".join(filter(None, parts))


def without_secret(line: str) -> str:
    """A command line as it may be shown or remembered, even if its command was mistyped."""
    names = "|".join(shortest(each.spelling) for each in PARAMETERS.values() if each.secret)
    return re.sub(rf"(?i)^(\W*(?:\w+:|\w *)?(?:{names})[a-z]*+)\s*\S.*", rf"\1 {HIDDEN}", line)


def _entry(table: Personality, command: Command) -> Entry:
    group, usual = "Actions", ""
    if isinstance(command, Parameter):
        name = CLASSES.get(command.classes[0], "OTHER")
        group, usual = _GROUP_NAMES.get(name, name.title()), default(command, table.name)
    return Entry(
        command.name,
        shortest(table.spelling(command)),
        command.syntax,
        description(command),
        group,
        usual,
    )
