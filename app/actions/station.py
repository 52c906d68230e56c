"""Actions on the station as a whole."""

import asyncio
from functools import partial

from app.actions.registry import Panes, action, declare
from app.aims import Aim
from app.dialogs.base import Item, Menu
from app.dialogs.status import status_dialog
from app.tuning.requests import enter_mode
from app.wizards.menu import choose_from_menu
from app.wizards.registry import WIZARDS, aim_of, open_wizard
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.mode_table import MODES
from modem.ports import Port

_PERSONALITIES = (
    Item("KAM", "KAM", "Kantronics KAM: two radios; PERM saves your changes"),
    Item("KWM", "KWM", "Kantronics KWM: serial data by radio; saves at once"),
    Item("PK232", "PK-232", "AEA PK-232: saves at once"),
)
_USES = {
    Ability.PACKET: "Contacts",
    Ability.KEYBOARD: "Contacts",
    Ability.SERIAL_DATA: "Devices",
    Ability.TEST_TONES: "Test",
}


@action(Aim.ANY, "Help", "Search the guide, the keys and every command", "f1", "Help")
async def show_help(ui: Panes) -> None:
    from app.actions.help import HelpDialog

    await ui.ask(HelpDialog(ui.terminal.entry.command.strip().partition(" ")[0]))


@action(Aim.SET_UP, "Wizards", "Set up a radio or a mode step by step", "f2", "Wizards")
async def choose_wizard(ui: Panes) -> None:
    await choose_from_menu(ui)


@action(Aim.MODE, "Mode", "Choose what the HF or the VHF radio does", "f3", "Mode")
async def choose_mode(ui: Panes) -> None:
    ports = ui.bridge.snapshot.ports
    items = [
        Item(
            (port, name),
            f"{'●' if ports[port].mode == name else ' '} {title}",
            summary,
            group=_use_of(name),
        )
        for port, name, title, summary in _MODES
    ]
    port = ui.tuning.port
    if chosen := await ui.ask(Menu("Mode", items, current=(port, ports[port].mode))):
        _enter_mode(chosen[0], chosen[1], ui)


@action(Aim.ANY, "Stop transmitting", "Unkey both radios at once", "escape", "Stop TX")
def stop_transmitting(ui: Panes) -> None:
    ui.stop_transmitting()
    ui.arrange("")


@action(
    Aim.ANY,
    "Command",
    "Back to cmd:, or begin a soft switch in a keyboard mode",
    "ctrl+c",
    "Command",
)
def command(ui: Panes) -> None:
    if not ui.terminal.display:
        ui.arrange("")
    ui.terminal.entry.interrupt()
    ui.terminal.entry.focus()


@action(Aim.ANY, "Quit", "Unkey and leave; asks about unsaved settings", "ctrl+q", "Quit")
async def leave(ui: Panes) -> None:
    if not ui.engine.failure and (unsaved := ui.engine.settings.unsaved):
        choices = (
            Item("save", "Save and quit", "the same as PERM", "s"),
            Item("discard", "Quit without saving", "", "q"),
            Item(None, "Stay", "", "c"),
        )
        names = ", ".join(name.upper() for name in unsaved[:8]) + "…" * (len(unsaved) > 8)
        menu = Menu("Unsaved settings", choices, text=f"Changed since the last PERM: {names}")
        if not (answer := await ui.ask(menu)):
            return
        if answer == "save":
            await ui.bridge.ask(lambda station: station.save_settings())
    ui.exit()


@action(Aim.SET_UP, "Save settings", "Keep the settings in force for the next start, as PERM does")
async def save_settings(ui: Panes) -> None:
    await ui.bridge.ask(lambda station: station.save_settings())
    ui.tell("Settings saved", severity="information")


@action(Aim.SET_UP, "Personality", "Speak the commands of the KAM, the KWM or the PK-232")
async def choose_personality(ui: Panes) -> None:
    menu = Menu("Personality", _PERSONALITIES, current=ui.bridge.snapshot.personality)
    if name := await ui.ask(menu):
        ui.bridge.execute(f"PERSONALITY {name}")


@action(Aim.PRACTICE, "Practice band on or off", "Simulated stations in place of the radios")
async def toggle_practice(ui: Panes) -> None:
    try:
        await asyncio.wrap_future(ui.engine.set_practice(not ui.engine.status.practice))
    except AllmodeError as error:
        ui.tell(error.cause, error.remedy)


@action(Aim.PRACTICE, "Practice far end", "Choose a fault for LINKTEST to find")
async def choose_practice_fault(ui: Panes) -> None:
    from app.dialogs.far_end import choose_fault

    await choose_fault(ui)


@action(
    Aim.SET_UP, "Calibrate", "Send test tones, and measure the level and balance of those received"
)
async def calibrate(ui: Panes) -> None:
    from app.tuning.calibrate import CalibrateDialog

    await ui.ask(CalibrateDialog(ui.tuning.port))


@action(Aim.SET_UP, "Station status", "Sound cards, PTT lines, faults, and who is attached")
async def show_status(ui: Panes) -> None:
    await ui.ask(status_dialog(ui.bridge.snapshot, ui.engine.home))


@action(Aim.PEOPLE, "Disconnect", "End the connection on the stream in use")
def disconnect(ui: Panes) -> None:
    ui.bridge.execute("DISCONNECT")


def _use_of(name: str) -> str:
    return next((use for ability, use in _USES.items() if MODES[name].has(ability)), "Listen")


def _enter_mode(port: Port, name: str, ui: Panes) -> None:
    ui.tuning.show_port(port)
    if MODES[name].has(Ability.TEST_TONES):
        ui.action_do("calibrate")
    else:
        ui.in_turn(lambda session: enter_mode(session, port, name))


_MODES = [
    (port, name, f"{port.name:3} {name.upper()}", entry.summary)
    for port in Port
    for name, entry in MODES.items()
    if port in entry.ports
]
for _port, _name, _title, _summary in _MODES:
    _words = " ".join(_title.split())
    _enter = partial(_enter_mode, _port, _name)
    declare(Aim.MODE, f"mode {_words}", f"Mode: {_words}", _summary, _enter)
for _wizard in WIZARDS:
    _open = partial(open_wizard, name=_wizard.name)
    _title = f"Wizard: {_wizard.title}"
    declare(aim_of(_wizard), f"wizard {_wizard.name}", _title, _wizard.summary, _open)
