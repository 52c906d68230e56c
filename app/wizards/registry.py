"""Every wizard, by name. A wizard's module is imported when it is opened."""

from app.aims import Aim
from app.ui import Ui
from modem.declaration import Ability, ModeDeclaration, Wizard, load
from modem.errors import AllmodeError
from modem.mode_table import MODES


def _purpose(mode: ModeDeclaration) -> Aim:
    if mode.has(Ability.SERIAL_DATA):
        return Aim.DEVICES
    return Aim.PEOPLE if mode.has(Ability.PACKET) or mode.has(Ability.KEYBOARD) else Aim.BROADCASTS


MODE_WIZARDS = {
    aim: [
        each._replace(guide=f"guides.{each.guide}")
        for mode in MODES.values()
        for each in mode.wizards
        if _purpose(mode) is aim
    ]
    for aim in (Aim.DEVICES, Aim.PEOPLE, Aim.BROADCASTS)
}
# A wizard that has no guide names a coroutine that runs it.
WIZARDS = (
    Wizard("chooser", "Choose a mode", "Not sure? Answer a question or two", "chooser:begin"),
    Wizard("first-run", "Set up a radio", "Call sign, sound card and keying", "first_run:begin"),
    *(each for wizards in MODE_WIZARDS.values() for each in wizards),
    Wizard("aprs", "APRS", "Map, messages, beacon, digipeater, iGate", "aprs:begin"),
    Wizard(
        "programs",
        "Attach a program",
        "Pat for Winlink, Xastir, LinBPQ and others",
        "programs:begin",
    ),
    Wizard("load", "Load a settings file", "Run the commands saved by a wizard", "load:begin"),
)


def entry(name: str) -> Wizard:
    for each in WIZARDS:
        if each.name == name:
            return each
    names = ", ".join(each.name for each in WIZARDS)
    raise AllmodeError(f"There is no wizard {name!r}", f"Use one of {names}.")


def aim_of(wizard: Wizard) -> Aim:
    other = Aim.APRS if wizard.name == "aprs" else Aim.SET_UP
    return next((aim for aim, wizards in MODE_WIZARDS.items() if wizard in wizards), other)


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
