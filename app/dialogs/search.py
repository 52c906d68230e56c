"""A list that narrows as words are typed: the heart of the help and of the command palette."""

from collections.abc import Sequence
from typing import Any

from textual.binding import Binding
from textual.widgets import Input

from app.dialogs.base import Choices, Dialog, Item


def matching(items: Sequence[Item], query: str) -> list[Item]:
    """Those that hold every word; those whose titles begin with it, or hold it, come first."""
    query = query.strip().lower()

    def rank(item: Item) -> tuple[bool, ...]:
        title = item.title.lower()
        in_title = all(word in title for word in query.split())
        return title != query, not title.startswith(query), query not in title, not in_title

    def holds(item: Item) -> bool:
        return all(word in f"{item.title} {item.note}".lower() for word in query.split())

    return sorted(filter(holds, items), key=rank)


class Matches(Choices, can_focus=False):
    def __init__(self) -> None:
        super().__init__(())

    def when_empty(self) -> str:
        return " Nothing matches. Try fewer words."


class SearchDialog(Dialog[Any]):
    BINDINGS = [Binding("up", "move(-1)"), Binding("down", "move(1)")]

    def __init__(self, heading: str, items: Sequence[Item], matches: Matches, query: str = ""):
        super().__init__(heading, "wide tall")
        self.items, self.matches = items, matches
        self.search = Input(query, placeholder="Type to search", compact=True, classes="lead")

    def on_mount(self) -> None:
        self.on_input_changed()

    def listed(self, query: str) -> list[Item]:
        return matching(self.items, query)

    def on_input_changed(self) -> None:
        self.matches.items = self.listed(self.search.value.strip())
        self.matches.action_move(-self.matches.cursor)

    def on_input_submitted(self) -> None:
        self.matches.action_choose()

    def action_move(self, rows: int) -> None:
        self.matches.action_move(rows)
