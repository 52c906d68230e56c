"""Moving pictures that keep within a budget of terminal output."""

from functools import lru_cache
from time import monotonic
from typing import ClassVar

from app.widgets.painted import Painted
from app.widgets.spans import Line, Span, text_of

BYTES_PER_SECOND = {"NORMAL": 50_000, "SLOW": 4_000, "OFF": 2_000}
_TRUE_COLOUR_CODE_BYTES, _SHORT_CODE_BYTES = 19, 10
_SPAN_BYTES, _LINE_BYTES = 6, 16


class Paced(Painted):
    share: ClassVar[float]  # of the budget

    def __init__(self) -> None:
        super().__init__()
        self._next_drawing = 0.0
        self._drawn_from: object = None

    def source(self) -> object:
        """All that `paint` shows, if that is quicker to compare than to paint."""
        return object()

    def offer(self, pace: str) -> None:
        """Redraw, unless the last drawing has used up the budget until now."""
        now, source = monotonic(), self.source()
        if now >= self._next_drawing and source != self._drawn_from and self.showing:
            before, self._drawn_from = self._lines, source
            self.redraw()
            changed = [new for y, new in enumerate(self._lines) if [new] != before[y : y + 1]]
            seconds = self._bytes(changed) / (self.share * BYTES_PER_SECOND[pace])
            self._next_drawing = max(self._next_drawing, now - 0.2) + seconds

    def _bytes(self, lines: list[Line]) -> int:
        if not lines:
            return 0
        true_colour = self.app.console.color_system == "truecolor" and not self.ui.palette.ansi
        code = _TRUE_COLOUR_CODE_BYTES if true_colour else _SHORT_CODE_BYTES
        each = _LINE_BYTES + self.size.width + 2 * code
        return sum(each + _span_bytes(tuple(line), code) for line in lines)


@lru_cache(128)  # a waterfall's rows come again
def _span_bytes(line: tuple[Span, ...], code: int) -> int:
    text = text_of(line)
    colours = sum(1 if ink.startswith("on ") else 2 for _, ink in line)
    return len(text.encode()) - len(text) + code * colours + _SPAN_BYTES * len(line)
