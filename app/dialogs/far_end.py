"""Chooses what is wrong with the path to the practice band's far end."""

from app.dialogs.base import Item, Menu
from app.ui import Ui
from modem.modes.linktest.events import PRACTICE_CALL, Verdict

_FAULTS = {
    Verdict.GOOD: "Nothing is wrong",
    Verdict.NO_ANSWER: "Its receiver is dead",
    Verdict.ONE_WAY: "It calls you, but cannot hear you",
    Verdict.TOO_QUIET: "Your signal is weak there",
    Verdict.DISTORTED: "Your audio is overdriven",
    Verdict.KEY_UP: "Your radio takes 350 ms to key",
}


async def choose_fault(ui: Ui) -> None:
    if not (band := ui.engine.band):
        ui.tell("Only the practice band has faults to choose", "Press Ctrl-P and type practice.")
        return
    items = [Item(fault, fault.value.capitalize(), note) for fault, note in _FAULTS.items()]
    text = f"Choose a fault, and see what LINKTEST {PRACTICE_CALL} makes of it."
    if fault := await ui.ask(
        Menu("Practice far end", items, text=text, current=band.far_end.fault)
    ):
        ui.bridge.run(lambda _: setattr(band.far_end, "fault", fault))
