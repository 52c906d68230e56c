"""Running text of bounded length, and a view of its end."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from textual.binding import Binding

from app.text import neutral
from app.widgets.painted import Painted
from app.widgets.spans import Line, Span, spread, wrapped

MOST_LINES = 2000
LONGEST_LINE = 1000
_WHEEL_LINES = 3


class Transcript:
    """All text is neutralised on its way in."""

    def __init__(self) -> None:
        self.lines: deque[list[Span]] = deque(maxlen=MOST_LINES)
        self.begun = 0  # lines ever begun, which keeps a reader's place as old ones go
        self._open = False

    def write(self, text: str, ink: str = "") -> None:
        """Go on from where the text stopped."""
        *ended, rest = neutral(text, lines=True).split("\n")
        for part in ended:
            self._extend(part, ink)
            self._open = False
        if rest:
            self._extend(rest, ink)

    def say(self, text: str, ink: str = "") -> None:
        """Lines of their own."""
        self.end_line()
        self.write(text.removesuffix("\n") + "\n", ink)

    def end_line(self) -> None:
        self._open = False

    def clear(self) -> None:
        self.lines.clear()
        self._open = False

    def _extend(self, text: str, ink: str) -> None:
        while True:
            if not self._open:
                self.lines.append([])
                self.begun += 1
                self._open = True
            line = self.lines[-1]
            room = LONGEST_LINE - sum(len(part) for part, _ in line)
            part, text = text[:room], text[room:]
            if line and line[-1][1] == ink:
                part = line.pop()[0] + part
            line.append((part, ink))
            if not text:
                return
            self._open = False


class Scrollback(Painted):
    """Follows the end of a transcript until it is scrolled back."""

    def __init__(self, transcript: Transcript | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.transcript = transcript or Transcript()
        self._held: tuple[int, int] | None = None  # the last line in view, and its rows below view

    def show(self, transcript: Transcript) -> None:
        if transcript is not self.transcript:
            self.transcript, self._held = transcript, None
        self.redraw()

    def show_end(self) -> None:
        self._held = None
        self.redraw()

    def turn_page(self, pages: int) -> None:
        self.move(pages * max(self.size.height - 2, 1))

    def move(self, rows: int) -> None:
        places = [place for place, _ in self._rows(self.size.width, None)]
        now = places.index(self._held) if self._held in places else len(places) * bool(self._held)
        back = min(now - rows, len(places) - self.size.height + 1)
        self._held = places[back] if back > 0 and len(places) > self.size.height else None
        self.redraw()

    def on_mouse_scroll_up(self) -> None:
        self.move(-_WHEEL_LINES)

    def on_mouse_scroll_down(self) -> None:
        self.move(_WHEEL_LINES)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        count = height - bool(self._held)
        rows = [row for _, row in islice(self._rows(width, self._held), count)][::-1]
        if self._held and not rows:
            self._held = None
            return self.paint(width, height)
        if self._held:
            rows.append(spread([], [(" ↓ newer text below: PgDn ", "warning reverse")], width))
        return rows

    def _rows(
        self, width: int, last: tuple[int, int] | None
    ) -> Iterator[tuple[tuple[int, int], Line]]:
        """Rows with their places, going back from `last`."""
        last = last or (self.transcript.begun, 0)
        lines = islice(reversed(self.transcript.lines), self.transcript.begun - last[0], None)
        for back, line in enumerate(lines):
            for below, row in enumerate(reversed(wrapped(list(line), width))):
                if back or below >= last[1]:
                    yield (last[0] - back, below), row


class Page(Painted, can_focus=True):
    """Fixed text, read from the top."""

    BINDINGS = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "turn_page(-1)"),
        Binding("pagedown,space", "turn_page(1)"),
    ]

    def __init__(self, lines: Sequence[Line] = (), **options: Any) -> None:
        super().__init__(**options)
        self._text, self._top = lines, 0

    def show(self, lines: Sequence[Line]) -> None:
        self._text, self._top = lines, 0
        self.redraw()

    def action_move(self, rows: int) -> None:
        self._top += rows
        self.redraw()

    def action_turn_page(self, pages: int) -> None:
        self.action_move(pages * max(self.size.height - 2, 1))

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-_WHEEL_LINES)

    def on_mouse_scroll_down(self) -> None:
        self.action_move(_WHEEL_LINES)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        rows = [row for line in self._text for row in wrapped(line, width)]
        self._top = max(min(self._top, len(rows) - height), 0)
        shown = rows[self._top : self._top + height]
        if self._top + height < len(rows):
            shown[-1] = spread([], [("↓ more: PgDn", "warning")], width)
        return shown
