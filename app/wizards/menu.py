"""The menu of wizards, in which those of the modes are gathered by what they are for."""

from app.aims import Aim
from app.dialogs.base import OPENS, Item, Menu
from app.ui import Ui
from app.wizards.registry import MODE_WIZARDS, WIZARDS, open_wizard
from modem.declaration import Wizard

_UNDECIDED = {
    Aim.DEVICES: "For Modbus, DNP3, a GPS, a scale or another device",
    Aim.PEOPLE: "By who is at the other end",
}


async def choose_from_menu(ui: Ui) -> None:
    chosen = None
    while chosen := await ui.ask(Menu("Wizards", _first_menu(), current=chosen)):
        wish = await ui.ask(_menu_for(chosen)) if isinstance(chosen, Aim) else chosen
        if isinstance(wish, Aim):
            from app.wizards.chooser import begin_with

            await begin_with(ui, wish)
            return
        if wish:
            await open_wizard(ui, wish)
            return


def _menu_for(aim: Aim) -> Menu:
    """Gives a wizard's name, or the aim itself if the operator wants help in choosing."""
    undecided = [Item(aim, "Help me choose", _UNDECIDED[aim])] if aim in _UNDECIDED else []
    return Menu(aim, [*undecided, *map(_item, MODE_WIZARDS[aim])], escape="back")


def _first_menu() -> list[Item]:
    gathered = {
        each: Item(aim, f"{aim} {OPENS}", _modes(wizards))
        for aim, wizards in MODE_WIZARDS.items()
        for each in wizards
    }
    return list(dict.fromkeys(gathered.get(each) or _item(each) for each in WIZARDS))


def _modes(wizards: list[Wizard]) -> str:
    """A title's last word is its mode, so that VHF packet and HF packet are named once."""
    names = ", ".join(dict.fromkeys(wizard.title.split()[-1] for wizard in wizards))
    return names[0].upper() + names[1:]


def _item(wizard: Wizard) -> Item:
    return Item(wizard.name, wizard.title, wizard.summary)
