"""Moving pictures that keep within a budget of terminal output."""

from time import monotonic
from typing import ClassVar

from app.widgets.painted import Painted
from app.widgets.spans import Line

BYTES_PER_SECOND = {"NORMAL": 50_000, "SLOW": 4_000, "OFF": 2_000}
_TRUE_COLOUR_CODE_BYTES, _SHORT_CODE_BYTES = 19, 10
_SPAN_BYTES, _LINE_BYTES = 6, 16


class Paced(Painted):
    share: ClassVar[float]  # of the budget

    def __init__(self) -> None:
        super().__init__()
        self._next_drawing = 0.0

    def offer(self, pace: str) -> None:
        """Redraw, unless the last drawing has used up the budget until now."""
        if (now := monotonic()) >= self._next_drawing and self.showing:
            before = self._lines
            self.redraw()
            changed = (new for y, new in enumerate(self._lines) if [new] != before[y : y + 1])
            seconds = sum(map(self._cost, changed)) / (self.share * BYTES_PER_SECOND[pace])
            self._next_drawing = max(self._next_drawing, now - 0.2) + seconds

    def _cost(self, line: Line) -> int:
        true_colour = self.app.console.color_system == "truecolor" and not self.ui.palette.ansi
        code = _TRUE_COLOUR_CODE_BYTES if true_colour else _SHORT_CODE_BYTES
        colours = sum(1 if ink.startswith("on ") else 2 for _, ink in line)
        wide = sum(len(text.encode()) - len(text) for text, _ in line)
        return _LINE_BYTES + self.size.width + wide + code * (colours + 2) + _SPAN_BYTES * len(line)
