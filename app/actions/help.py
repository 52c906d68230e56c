"""Searchable help: the guide, the keys and the commands of the personality in use."""

from collections.abc import Iterable, Iterator
from importlib.resources import files

from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget

from app.actions.registry import ACTIONS
from app.dialogs.base import Item, facts, paragraph
from app.dialogs.search import Matches, SearchDialog
from app.widgets.scrollback import Page
from app.widgets.spans import Definition, Line, text_of
from modem.commands.catalog import entries


class Topics(Matches):
    def __init__(self) -> None:
        super().__init__()
        self.page = Page()
        self.page.can_focus = False

    def row(self, item: Item, width: int) -> Line:
        return [(f" {item.title}", "") if item.value else (item.title, "accent bold")]

    def action_move(self, rows: int) -> None:
        """Past a heading."""
        super().action_move(rows)
        if self.current and not self.current.value:
            super().action_move(1 if rows > 0 else -1)

    def moved(self) -> None:
        item = self.current
        self.page.show([[(item.title, "primary bold")], [], *item.value] if item else [])

    def chosen(self, item: Item) -> None:
        self.page.action_turn_page(1)


class HelpDialog(SearchDialog):
    keys = (("↑↓", "topic"), ("PgUp PgDn", "read on"), ("Esc", "close"))
    BINDINGS = [Binding("pageup", "turn_page(-1)"), Binding("pagedown", "turn_page(1)")]

    def __init__(self, query: str = "") -> None:
        self._topics = Topics()
        super().__init__("Help", (), self._topics, query)

    def contents(self) -> Iterable[Widget]:
        first, *guide = _guide()
        commands = _commands(self.ui.bridge.snapshot.personality)
        topics = [first, _keys(), *guide, ("Commands", []), *commands]
        self.items = [Item(lines, title, " ".join(map(text_of, lines))) for title, lines in topics]
        return self.search, Horizontal(self._topics, self._topics.page)

    def listed(self, query: str) -> list[Item]:
        return [item for item in super().listed(query) if item.value or not query]

    def action_turn_page(self, pages: int) -> None:
        self._topics.page.action_turn_page(pages)


def _guide() -> Iterator[tuple[str, list[Line]]]:
    """In guide.txt, `# ` begins a topic and ` :: ` parts a term from its meaning.

    A topic with no text is a heading for those after it.
    """
    text = files("app").joinpath("guide.txt").read_text("utf-8")
    for topic in f"\n{text}".split("\n# ")[1:]:
        title, *lines = topic.strip().split("\n")
        yield (
            title,
            [_term(*line.split(" :: ")) if " :: " in line else [(line, "")] for line in lines],
        )


def _keys() -> tuple[str, list[Line]]:
    keyed = sorted(
        (each for each in ACTIONS.values() if each.key), key=lambda x: (len(x.key), x.key)
    )
    lines = [_term(each.key_name, each.help) for each in keyed]
    return "Keys", [*lines, _term("Tab", "The next pane"), [], [("^ means Ctrl.", "muted")]]


def _commands(personality: str) -> Iterator[tuple[str, list[Line]]]:
    for entry in sorted(entries(personality), key=lambda each: each.name):
        details = (
            ("Takes", entry.syntax),
            ("Default", entry.default),
            ("Shortest", entry.shortest),
            ("Group", entry.group),
        )
        yield entry.name, [*paragraph(entry.help), [], *facts(details)]


def _term(term: str, meaning: str) -> Line:
    return Definition(term, meaning, "accent bold")
