"""The command palette: every action, by what it is for or by name."""

from collections.abc import Iterable

from textual.binding import Binding
from textual.widget import Widget

from app.actions.registry import ACTIONS
from app.aims import Aim
from app.dialogs.base import OPENS, Item
from app.dialogs.search import Matches, SearchDialog, matching
from app.widgets.frame import Frame
from app.widgets.painted import Caption
from app.widgets.spans import Line, spread, wrapped

_HEADING = "Every action"
_NAMED_IN_A_GROUP = 6


class Actions(Matches):
    def __init__(self) -> None:
        super().__init__()
        self.explanation = Caption(classes="explanation")

    def row(self, item: Item, width: int) -> Line:
        if isinstance(item.value, Aim):
            return [(f" {item.title} ", "bold"), (OPENS, "primary")]
        key = ACTIONS[item.value].key_name
        return spread([(f" {item.title}", "")], [(f"{key} ", "primary")], width)

    def moved(self) -> None:
        note = self.current.note if self.current else ""
        self.explanation.say(*wrapped([(note, "accent")], self.size.width))

    def chosen(self, item: Item) -> None:
        if isinstance(item.value, Aim):
            self.query_ancestor(PaletteDialog).open_group(item.value)
        else:
            super().chosen(item)


class PaletteDialog(SearchDialog):
    """Gives the name of an action. A search looks in every group."""

    BINDINGS = [
        Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"),
        Binding("escape", "back"),
    ]

    def __init__(self) -> None:
        actions = sorted(ACTIONS.values(), key=lambda each: (not each.key, len(each.key), each.key))
        items = [
            Item(each.name, each.title, each.help, group=each.aim)
            for each in actions
            if each.key != "ctrl+p"
        ]
        self._actions, self._group = Actions(), Aim.ANY
        super().__init__(_HEADING, items, self._actions)

    def contents(self) -> Iterable[Widget]:
        return self.search, self._actions, self._actions.explanation

    def listed(self, query: str) -> list[Item]:
        group = Aim.ANY if query else self._group
        frame = self.query_one(Frame)
        frame.set_title([(group or _HEADING, "primary bold")])
        frame.set_keys(
            (("↑↓", "move"), ("Enter", "choose"), ("Esc", "back" if group else "cancel"))
        )
        if query:
            return matching(self.items, query)
        if group:
            return self._within(group)
        first, *rest = self._within(Aim.ANY)
        return [first, *(Item(aim, aim, self._sample(aim)) for aim in Aim if aim), *rest]

    def open_group(self, aim: Aim) -> None:
        self._group = aim
        self.on_input_changed()

    def action_back(self) -> None:
        left = self._group
        if self.search.value or not left:
            self.dismiss(None)
            return
        self.open_group(Aim.ANY)
        self.action_move([item.value for item in self.matches.items].index(left))

    def _within(self, aim: Aim) -> list[Item]:
        return [item for item in self.items if item.group == aim]

    def _sample(self, aim: Aim) -> str:
        titles = [item.title for item in self._within(aim)]
        return " · ".join(titles[:_NAMED_IN_A_GROUP]) + " …" * (len(titles) > _NAMED_IN_A_GROUP)
