"""Runs one line typed at `cmd:`."""

import re

from modem.commands.command import Command, Refusal, UnknownCommand
from modem.commands.console import Console
from modem.commands.personality import personality
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.settings.kinds import BadValue

PROMPT = "cmd:"
LONGEST_LINE = 255
_LINE = re.compile(r"\s*([0-9A-Za-z:]*)\s*(.*?)[ \t]*", re.DOTALL)
_COMPLAINTS = {"syntax": "EH?", "range": "Value out of range", "extra": "Input ignored"}


def split(line: str) -> tuple[str, str, int]:
    """A line's command word, its argument, and the column at which that starts."""
    match = _LINE.fullmatch(line)
    assert match
    return match[1], match[2], match.start(2)


def execute(console: Console, line: str) -> None:
    """Raises `AllmodeError`; a `BadValue` has the column of the mistake in the line."""
    if len(line) > LONGEST_LINE:
        remedy = f"Keep it within {LONGEST_LINE} characters."
        raise BadValue("The line is too long", remedy, LONGEST_LINE, "range")
    word, argument, column = split("HELP" if line.strip() == "?" else line)
    if not word and not argument:
        return
    command = _find(console, word, argument)
    console.last_set = ""
    if not command:
        cause = f"There is no command {word or argument!r}"
        raise UnknownCommand(cause, "HELP lists them.", len(line) - len(line.lstrip()))
    try:
        command.run(console, argument)
    except BadValue as error:
        error.column += column
        raise


def complaint(error: AllmodeError) -> list[str]:
    """The unit's answer to a mistake, with `$` under its place in the line after the prompt."""
    if isinstance(error, BadValue):
        return [" " * (len(PROMPT) + error.column) + "$", _COMPLAINTS[error.problem]]
    return error.lines if isinstance(error, Refusal) else [str(error)]


def _find(console: Console, word: str, argument: str) -> Command | None:
    # K is KAMPORT on the first KAM and CONVERS on every later unit. Programs send it after UNPROTO.
    serial_data = console.station.radios.vhf.mode.has(Ability.SERIAL_DATA)
    as_kwm = serial_data or console.settings.personality == "KWM"
    means_convers = as_kwm or console.last_set == "UNPROTO"
    if word.upper() == "K" and not argument and means_convers:
        word = "CONVERS"
    return personality(console.settings.personality).find(word)
