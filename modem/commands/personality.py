"""A personality has every command, and lets its own manual win where names clash."""

from functools import cache

from modem.commands import lookup
from modem.commands.command import Action, Command
from modem.commands.console import Console
from modem.commands.lookup import NAMES as NAMES
from modem.commands.lookup import Personality
from modem.commands.tables.kam import KAM, KWM
from modem.commands.tables.pk232 import PK232
from modem.errors import AllmodeError


def _display(console: Console, argument: str) -> None:
    lookup.display(console, personality(console.settings.personality), argument)


def _help(console: Console, argument: str) -> None:
    lookup.explain(console, personality(console.settings.personality), argument)


def _about_commands(help_spelling: str) -> tuple[Command, ...]:
    return (
        Action(
            "DISPlay", "Show the parameters, one class of them, or one", _display, "[class or name]"
        ),
        Action(help_spelling, "List the commands, or explain one", _help, "[command]"),
    )


@cache
def personality(name: str) -> Personality:
    kam = (*KAM, *_about_commands("HELp"))
    match name.upper():
        case "KAM":
            return Personality("KAM", [kam], (*KWM, *PK232), personality)
        case "KWM":
            return Personality("KWM", [KWM, kam], PK232, personality)
        case "PK232":
            own = (*PK232, *_about_commands("Help"))
            return Personality("PK232", [own], (*KWM, *KAM), personality)
    raise AllmodeError(f"There is no personality {name!r}", "Use kam, kwm or pk232.")
