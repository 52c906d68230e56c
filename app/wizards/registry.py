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
    Wizard("aprs", "APRS", "Watch, send your position, message, digipeat or gate", "aprs:begin"),
    Wizard("programs", "Attach a program", "Pat, Xastir, LinBPQ and others", "programs:begin"),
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


async def open_wizard(ui: Ui, name: str, speaks: str = "") -> None:
    """`speaks` is the serial device's protocol, if that is known."""
    from app.wizards.radio_offer import RADIO_FIRST, RADIO_NEXT

    source, wish = source_of(name), None
    if isinstance(source, type):
        from app.wizards.mode_wizard import mode_wizard

        wish = await ui.ask(mode_wizard(ui.engine, entry(name).title, source, speaks))
    elif callable(source):
        wish = await source(ui)
    if wish in (RADIO_FIRST, RADIO_NEXT):
        await open_wizard(ui, "first-run")
    if wish == RADIO_FIRST:
        await open_wizard(ui, name, speaks)
