"""Every wizard, by name. A wizard's module is imported when it is opened."""

from app.ui import Ui
from modem.declaration import Ability, Wizard, load
from modem.errors import AllmodeError
from modem.mode_table import MODES

# A wizard that has no guide names a coroutine that runs it. Serial data comes first.
_MODES = sorted(MODES.values(), key=lambda mode: not mode.has(Ability.SERIAL_DATA))
WIZARDS = (
    Wizard("chooser", "Choose a mode", "Say what you want to connect", "chooser:begin"),
    Wizard("first-run", "Set up a radio", "Call sign, sound card and keying", "first_run:begin"),
    *(each._replace(guide=f"guides.{each.guide}") for mode in _MODES for each in mode.wizards),
    Wizard("load", "Load a settings file", "Run the commands saved by a wizard", "load:begin"),
)


def entry(name: str) -> Wizard:
    for each in WIZARDS:
        if each.name == name:
            return each
    names = ", ".join(each.name for each in WIZARDS)
    raise AllmodeError(f"There is no wizard {name!r}", f"Use one of {names}.")


def source_of(name: str) -> object:
    return load("app.wizards", entry(name).guide)


async def open_wizard(ui: Ui, name: str) -> None:
    source = source_of(name)
    if isinstance(source, type):
        from app.wizards.mode_wizard import mode_wizard

        await ui.ask(mode_wizard(ui.engine, entry(name).title, source))
    elif callable(source):
        await source(ui)
