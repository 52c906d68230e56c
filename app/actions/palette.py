"""The command palette: every action, by name."""

from collections.abc import Iterable

from textual.binding import Binding
from textual.widget import Widget

from app.actions.registry import ACTIONS
from app.dialogs.base import Item
from app.dialogs.search import Matches, SearchDialog
from app.widgets.painted import Caption
from app.widgets.spans import Line, spread, wrapped


class Actions(Matches):
    def __init__(self) -> None:
        super().__init__()
        self.explanation = Caption(classes="explanation")

    def row(self, item: Item, width: int) -> Line:
        return spread(
            [(f" {item.title}", "")], [(f"{ACTIONS[item.value].key_name} ", "primary")], width
        )

    def moved(self) -> None:
        note = self.current.note if self.current else ""
        self.explanation.say(*wrapped([(f" {note}", "accent")], self.size.width))


class PaletteDialog(SearchDialog):
    """Gives the name of an action."""

    keys = (("↑↓", "move"), ("Enter", "do it"), ("Esc", "cancel"))
    BINDINGS = [Binding("pageup", "move(-10)"), Binding("pagedown", "move(10)")]

    def __init__(self) -> None:
        actions = sorted(ACTIONS.values(), key=lambda each: (not each.key, len(each.key), each.key))
        items = [Item(each.name, each.title, each.help) for each in actions if each.key != "ctrl+p"]
        self._actions = Actions()
        super().__init__("Every action", items, self._actions)

    def contents(self) -> Iterable[Widget]:
        return self.search, self._actions, self._actions.explanation
