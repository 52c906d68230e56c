"""A border whose top and bottom edges carry text, and plain containers."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.style import Style
from textual.widget import Widget

from app.ui import Part
from app.widgets.spans import Line, first_that_fits, key_hints

_CORNERS_WIDTH = 6


class SideBySide(Horizontal):
    BLANK = True  # it has nothing of its own to draw, and saying so spares each refresh the work


class Stacked(Vertical):
    BLANK = True


class Frame(Vertical, Part):
    def __init__(self, *children: Widget, **options: Any) -> None:
        self._strips: list[Strip] = []
        self._rendered_at: Size | None = None
        super().__init__(*children, **options)
        self._title: Line = ()
        self._foot: Sequence[Line] = ()

    def set_title(self, line: Line) -> None:
        if line != self._title:
            self._title = line
            self._draw_edges()

    def set_foot(self, *lines: Line) -> None:
        """The first of these that fits is shown."""
        if lines != self._foot:
            self._foot = lines
            self._draw_edges()

    def set_keys(self, keys: Iterable[tuple[str, str]]) -> None:
        """The last keys give way if there is no room."""
        keys = list(keys)
        self.set_foot(*(key_hints(keys[:count]) for count in range(len(keys), 0, -1)))

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, lambda _: self._draw_edges())
        self._draw_edges()

    def on_resize(self) -> None:
        self._draw_edges()

    def refresh(self, *regions: Region, **options: bool) -> Self:
        self._rendered_at = None
        return super().refresh(*regions, **options)

    def notify_style_update(self) -> None:
        self._rendered_at = None
        super().notify_style_update()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual asks whenever a child is drawn, and would work out the titles' styles again."""
        if self._rendered_at != (size := self.region.size):
            self._strips, self._rendered_at = super().render_lines(size.region), size
        return [strip.crop(*crop.column_span) for strip in self._strips[crop.y : crop.bottom]]

    def _draw_edges(self) -> None:
        if self.is_attached:
            foot = first_that_fits(self._foot, self.outer_size.width - _CORNERS_WIDTH)
            self.border_title, self.border_subtitle = map(self._content, (self._title, foot))

    def _content(self, line: Line) -> Content | None:
        style = self.ui.palette.style
        parts = [(text, Style.from_rich_style(style(f"foreground {ink}"))) for text, ink in line]
        return Content.assemble(*parts) if parts else None
