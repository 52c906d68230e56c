"""A list with a cursor, which draws only the rows in view."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from textual import events
from textual.binding import Binding

from app.widgets.painted import Painted
from app.widgets.spans import Line, fitted, wrapped

T = TypeVar("T")
_FAR = 1_000_000


class Rows(Painted, Generic[T], can_focus=True):
    """A subclass gives `row`, and keeps `items` up to date."""

    BINDINGS = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "turn_page(-1)"),
        Binding("pagedown", "turn_page(1)"),
        Binding("home", f"move(-{_FAR})"),
        Binding("end", f"move({_FAR})"),
        Binding("enter", "choose"),
    ]
    marks_cursor = False  # even without the focus

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[T] = ()
        self.cursor = 0
        self._top = 0
        self._heading_rows = 0

    def row(self, item: T, width: int) -> Line:
        raise NotImplementedError

    def heading(self, width: int) -> Line:
        return ()

    def when_empty(self) -> str:
        return ""

    def chosen(self, item: T) -> None:
        """Enter was pressed on it, or it was clicked."""

    def moved(self) -> None:
        """The operator has moved the cursor."""

    @property
    def current(self) -> T | None:
        return self.items[min(self.cursor, len(self.items) - 1)] if self.items else None

    def show(self, items: Sequence[T]) -> None:
        if items != self.items:
            self.items = items
            self.redraw()

    def action_move(self, rows: int) -> None:
        self.cursor = max(min(self.cursor + rows, len(self.items) - 1), 0)
        self.moved()
        self.redraw()

    def action_turn_page(self, pages: int) -> None:
        self.action_move(pages * max(self.size.height - 1, 1))

    def action_choose(self) -> None:
        if (item := self.current) is not None:
            self.chosen(item)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-1)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(1)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and 0 <= (row := offset.y - self._heading_rows) < len(self.items):
            self.action_move(self._top + row - self.cursor)
            self.action_choose()

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if not self.items:
            return wrapped([(self.when_empty(), "muted")], width)
        lines = [heading] if height > 2 and (heading := self.heading(width)) else []
        self._heading_rows = len(lines)
        room, count = height - len(lines), len(self.items)
        self.cursor = min(self.cursor, count - 1)
        self._top = max(min(self._top, self.cursor, count - room), self.cursor - room + 1, 0)
        for place in range(self._top, min(self._top + room, count)):
            line = self.row(self.items[place], width)
            if place == self.cursor and (self.has_focus or self.marks_cursor):
                line = [(text, "primary reverse") for text, _ in fitted(line, width)]
            lines.append(line)
        return lines
