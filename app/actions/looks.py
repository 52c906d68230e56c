"""Actions on how the screen looks."""

from app.actions.registry import Panes, action
from app.aims import Aim
from app.dialogs.base import Item, Menu

_PACES = (
    Item("NORMAL", "Normal", "under 60 kB of terminal output a second"),
    Item("SLOW", "Slow", "under 8 kB a second, for a slow link"),
    Item("OFF", "Off", "the bargraph and the figures alone"),
)


@action(Aim.SCREEN, "Theme", "Choose the colours")
async def choose_theme(ui: Panes) -> None:
    items = [Item(each.name, each.name.title(), each.summary) for each in ui.palettes.values()]
    if name := await ui.ask(Menu("Theme", items, current=ui.palette.name)):
        if ui.screen.app.no_color:
            ui.tell("NO_COLOR is set, so colours stay off", "Start without it to see the theme.")
        ui.bridge.set("theme", name)


@action(Aim.SCREEN, "Waterfall speed", "Draw less over a slow link, or turn the waterfall off")
async def choose_pace(ui: Panes) -> None:
    current = ui.bridge.snapshot.settings["waterfall"]
    if pace := await ui.ask(Menu("Waterfall speed", _PACES, current=current)):
        ui.bridge.set("waterfall", pace)


@action(Aim.SCREEN, "Clear the terminal", "Empty the conversation on show")
def clear_terminal(ui: Panes) -> None:
    ui.terminal.clear()


@action(Aim.ANY, "Command palette", "Find any action by name", "ctrl+p", "Menu")
async def open_palette(ui: Panes) -> None:
    from app.actions.palette import PaletteDialog

    if name := await ui.ask(PaletteDialog()):
        ui.action_do(name)
