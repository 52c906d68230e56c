"""The frame that dialogs share, and the two simplest of them."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from rich.cells import cell_len
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Static

from app.text import literal, neutral
from app.ui import Part
from app.widgets.frame import Frame
from app.widgets.rows import Rows
from app.widgets.scrollback import Page
from app.widgets.spans import Definition, Line, Span, wrapped

T = TypeVar("T")
_NARROWEST_PAGE = 76
OPENS = "▸"  # after an item that leads to more


class Dialog(ModalScreen[T | None], Part):
    """Gives None if it is closed with Esc."""

    BINDINGS = [Binding("escape", "dismiss(None)")]
    DEFAULT_CLASSES = "dialog"
    keys: Sequence[tuple[str, str]] = (("Esc", "close"),)

    def __init__(self, heading: str, classes: str = "") -> None:
        super().__init__()
        self.heading = heading
        self.add_class(*classes.split())

    def contents(self) -> Iterable[Widget]:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        frame = Frame(*self.contents())
        frame.set_title([(neutral(self.heading), "primary bold")])
        frame.set_keys(self.keys)
        yield frame

    def complain(self, text: str) -> None:
        """Show a mistake in the dialog's `Complaint`."""
        complaint = self.query_one(Complaint)
        complaint.update(literal(text))
        complaint.display = bool(text)


class Complaint(Static):
    pass


class Field(Vertical):
    """A label beside an input."""

    def __init__(self, label: str, entry: Widget) -> None:
        super().__init__(Static(literal(label)), entry)


class Item(NamedTuple):
    value: Any
    title: str
    note: str = ""
    key: str = ""  # chooses it at once
    group: str = ""


class Choices(Rows[Item]):
    marks_cursor = True

    def __init__(self, items: Sequence[Item], current: object = None) -> None:
        super().__init__()
        self.items = items
        self.cursor = next((n for n, item in enumerate(items) if item.value == current), 0)

    def row(self, item: Item, width: int) -> Line:
        gap = max(cell_len(each.title) for each in self.items) - cell_len(item.title) + 2
        key = f" {item.key.upper():1}" * any(each.key for each in self.items)
        title = f" {item.title}{' ' * gap}"
        return [self._group(item), (key, "primary bold"), (title, "bold"), (item.note, "muted")]

    def _group(self, item: Item) -> Span:
        """Its name stands beside the first of its items."""
        width, place = max(len(each.group) for each in self.items), self.items.index(item)
        is_first = not place or self.items[place - 1].group != item.group
        return f" {item.group * is_first:{width}} " if width else "", "accent"

    def chosen(self, item: Item) -> None:
        self.screen.dismiss(item.value)

    def on_key(self, event: events.Key) -> None:
        for item in self.items:
            if item.key and item.key == event.key.lower():
                event.stop()
                self.chosen(item)


class Menu(Dialog[Any]):
    """Gives the value of the item that is chosen."""

    def __init__(
        self,
        heading: str,
        items: Sequence[Item],
        *,
        text: str = "",
        current: object = None,
        escape: str = "cancel",
    ) -> None:
        super().__init__(heading)
        self.keys = (("↑↓", "move"), ("Enter", "choose"), ("Esc", escape))
        self._text, self._choices = text, Choices(items, current)
        self._choices.styles.height = len(items)

    def contents(self) -> Iterable[Widget]:
        if self._text:
            yield Static(literal(self._text), classes="lead")
        yield self._choices


class Reader(Dialog[Any]):
    """Something to read."""

    keys: Sequence[tuple[str, str]] = (("↑↓", "scroll"), ("Esc", "close"))
    BINDINGS = [Binding("enter", "dismiss(None)")]

    def __init__(self, heading: str, lines: Sequence[Line]) -> None:
        super().__init__(heading, "wide")
        self._lines = lines

    def contents(self) -> Iterable[Widget]:
        page = Page(self._lines)
        page.styles.height = sum(len(wrapped(line, _NARROWEST_PAGE)) for line in self._lines)
        yield page


def facts(pairs: Iterable[tuple[str, str]]) -> list[Line]:
    """Names with their values beside them; those without a value are left out."""
    return [Definition(name, neutral(value), "muted") for name, value in pairs if value]


def paragraph(text: str | bytes, ink: str = "") -> list[Line]:
    return [[(line, ink)] for line in neutral(text, lines=True).rstrip("\n").split("\n")]
