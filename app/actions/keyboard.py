"""Actions of the keyboard modes: RTTY, ASCII, CW, PSK and AMTOR."""

from functools import partial
from typing import TYPE_CHECKING

from app.actions.logbook import their_call
from app.actions.registry import Panes, action, declare
from app.aims import Aim
from app.dialogs.base import Item, Menu
from app.macros import Expanded
from modem.commands.console import InputMode
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.ports import Port
from modem.station import Station

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

_TONE_SWITCHES = (
    Item("S", "Shift", "the next of 170, 425, 850 and MARK/SPACE", "s"),
    Item("I", "Invert", "swap mark and space when the text is gibberish", "i"),
)
_SWITCHES = (
    Item("R", "Receive at once", "unsent text goes on waiting", "r"),
    Item("X", "Leave the mode", "HF goes back to packet", "x"),
)


@action(Aim.PEOPLE, "Transmit", "Key the HF radio and send the type-ahead", "f7")
def transmit(ui: Panes) -> None:
    def key_up(session: "ScreenSession") -> None:
        session.soft_switch("T")
        # From `cmd:`, what is typed next would else be a command, with the transmitter on.
        if getattr(session.station.radios.hf.mode, "can_send", False):
            session.enter(InputMode.KEYBOARD)

    ui.in_turn(key_up)
    ui.terminal.entry.focus()


@action(Aim.PEOPLE, "Receive", "Stop once the type-ahead has been sent", "f8")
def receive(ui: Panes) -> None:
    _switch("E", ui)


@action(Aim.PEOPLE, "Macros", "Send or edit a stored CQ, reply or sign-off", "f9")
async def macros(ui: Panes) -> None:
    from app.dialogs.macros import MacroDialog

    if macro := await ui.ask(MacroDialog(ui.bridge.snapshot.mycall, their_call(ui))):
        ui.in_turn(lambda session: _send(session, macro))


@action(Aim.PEOPLE, "Speed, shift and invert", "Change the signal of a keyboard mode", "f10")
async def change_signal(ui: Panes) -> None:
    speeds = await ui.bridge.ask(_speeds)
    if speeds is not None:
        hf = ui.bridge.snapshot.ports.hf
        items = _SWITCHES if hf.has(Ability.ONE_TONE) else _TONE_SWITCHES + _SWITCHES
        if letter := await ui.ask(Menu(hf.status.label, [*items, *speeds])):
            _switch(letter, ui)


@action(Aim.PEOPLE, "Clear the type-ahead", "Throw away text that has not been sent")
def clear_type_ahead(ui: Panes) -> None:
    def clear(session: "ScreenSession") -> None:
        from modem.modes.keyboard import KeyboardMode

        session.station.mode(Port.HF, KeyboardMode).clear()

    ui.in_turn(clear)


def _speeds(station: Station) -> list[Item]:
    mode = station.radios.hf.mode
    if mode.has(Ability.PACKET) or mode.has(Ability.TEST_TONES):
        raise AllmodeError("HF is not in a keyboard mode", "Choose one with F3.")
    return [Item(str(digit), speed, key=str(digit)) for digit, speed in mode.speed_keys.items()]


def _switch(letter: str, ui: Panes) -> None:
    ui.in_turn(lambda session: session.soft_switch(letter))


def _send(session: "ScreenSession", macro: Expanded) -> None:
    if session.state.mode is InputMode.CONVERS:
        for line in macro.text.strip("\n").split("\n"):
            session.line(line)
        return
    if session.station.radios.hf.mode.has(Ability.PACKET):
        raise AllmodeError("There is nowhere to send it", "Connect, or choose a mode with F3.")
    session.type_text(macro.text)
    for letter in "T" * macro.transmit + "E" * macro.then_receive:
        session.soft_switch(letter)


for _item in _TONE_SWITCHES + _SWITCHES:
    _help = _item.note[0].upper() + _item.note[1:]
    declare(Aim.PEOPLE, f"switch {_item.key}", _item.title, _help, partial(_switch, _item.value))
