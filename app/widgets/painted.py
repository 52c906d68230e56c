"""A widget that draws its own lines, and sends the terminal only those that changed."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from rich.segment import Segment
from rich.style import Style
from textual.cache import LRUCache
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from app.ui import Part
from app.widgets.spans import Line, fitted, text_of


class Painted(Widget, Part):
    """A subclass gives `paint`, and calls `redraw` when its answer may have changed."""

    ALLOW_SELECT = False

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._lines: Sequence[Line] = ()
        self._inks: dict[str, Style] = {}
        self._strips: LRUCache[tuple[object, ...], Strip] = LRUCache(1)
        self._due = False

    def paint(self, width: int, height: int) -> Sequence[Line]:
        raise NotImplementedError

    @property
    def showing(self) -> bool:
        return self.is_attached and self.screen.is_active and bool(self.size.area)

    @property
    def text(self) -> str:
        """What is drawn now."""
        return "\n".join(text_of(line).rstrip() for line in self._lines)

    def redraw_soon(self) -> None:
        """Once, however often it is asked for in the meantime."""
        if not self._due:
            self._due = self.call_later(self.redraw)

    def redraw(self) -> None:
        self._due = False
        if self.is_attached and (size := self.size).area:
            before, self._lines = self._lines, self.paint(*size)
            pairs = enumerate(zip_longest(before, self._lines))
            if changed := [Region(0, y, size.width, 1) for y, (old, new) in pairs if old != new]:
                self.refresh(*changed)

    def on_resize(self) -> None:
        self.redraw()

    def on_show(self) -> None:
        self.redraw()

    def on_focus(self) -> None:
        self.call_next(self.redraw)

    def on_blur(self) -> None:
        self.call_next(self.redraw)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._inks.clear()
        self._strips.clear()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Without a border or padding, a line that has only moved need not be rendered again."""
        size = self.size
        if size != self.outer_size:
            return super().render_lines(crop)
        self._strips.grow(2 * size.height)
        return [self._strip(y, size.width).crop(*crop.column_span) for y in crop.line_range]

    def _strip(self, y: int, width: int) -> Strip:
        key = (width, *self._line_at(y))
        if (strip := self._strips.get(key)) is None:
            strip = self.render_line(y)
            for each in self.get_line_filters():
                strip = strip.apply_filter(each, self.background_colors[1])
            self._strips[key] = strip
        return strip

    def _line_at(self, y: int) -> Line:
        return self._lines[y] if y < len(self._lines) else ()

    def render_line(self, y: int) -> Strip:
        width = self.size.width
        line = fitted(self._line_at(y), width)
        return Strip([Segment(text, self._style(ink)) for text, ink in line if text], width)

    def _style(self, ink: str) -> Style:
        if ink not in self._inks:
            self._inks[ink] = self.rich_style + self.ui.palette.style(ink)
        return self._inks[ink]


class Caption(Painted):
    """Lines that are given to it."""

    DEFAULT_CSS = "Caption { height: 1; }"

    def __init__(self, *lines: Line, **options: Any) -> None:
        super().__init__(**options)
        self._given = lines

    def say(self, *lines: Line) -> None:
        if lines != self._given:
            self._given = lines
            self.redraw()

    def paint(self, width: int, height: int) -> Sequence[Line]:
        return self._given
