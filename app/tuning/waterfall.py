"""The spectrum now, its history, and the scale beneath them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np
from rich.style import Style
from textual import events
from textual.message import Message

from app.tuning.paced import Paced
from app.tuning.view import Sweep, TuningView
from app.widgets.spans import Line, Span, centred, wrapped

_EIGHTHS = " ▁▂▃▄▅▆▇█"
_SPLIT_CELLS_WIDER_THAN_HZ = 24
_TICKS_HZ = (50, 100, 200, 500, 1000, 2000, 5000)
_COLUMNS_PER_TICK = 7


@dataclass
class Pointed(Message):
    """A frequency was clicked."""

    hertz: float


class Spectral(Paced):
    """Has frequency from left to right."""

    def __init__(self) -> None:
        super().__init__()
        self.view = TuningView()

    def on_click(self, event: events.Click) -> None:
        self.post_message(Pointed(self.view.window.hertz(event.x, self.size.width)))


class Trace(Spectral):
    share = 0.13

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if not self.view.sweeps:
            return []
        eighths = (
            np.rint(self.view.sweeps[0].levels(self.view.window, width) * (8 * height - 1)) + 1
        )
        rows = (eighths - np.arange(8 * height - 8, -1, -8)[:, None]).clip(0, 8).astype(np.uint8)
        return [[(row.tobytes().decode().translate(_EIGHTHS), "secondary")] for row in rows]


class Waterfall(Spectral):
    share = 0.57

    def __init__(self) -> None:
        super().__init__()
        self.placeholder = ""  # shown instead, when there is nothing to draw
        self._drawn: dict[tuple[object, ...], Line] = {}

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if self.placeholder:
            lines = [centred(line, width) for line in wrapped([(self.placeholder, "muted")], width)]
            return [*[()] * ((height - len(lines)) // 2), *lines]
        look = (self.view.window, width, self.ui.palette.name)
        self._drawn = {
            (sweep, look): self._drawn.get((sweep, look)) or self._row(sweep, width)
            for sweep in islice(self.view.sweeps, height)
        }
        blank = [] if self.ui.palette.characters else [(" " * width, self._ink(0, 0))]
        return [*self._drawn.values(), *[blank] * (height - len(self._drawn))]

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self.call_later(self.redraw)

    def _style(self, ink: str) -> Style:
        # Without the widget's own text colour, a run of one shade costs half as many bytes.
        return self.ui.palette.style(ink) if ink.startswith("on ") else super()._style(ink)

    def _row(self, sweep: Sweep, width: int) -> Line:
        palette, window = self.ui.palette, self.view.window
        split = not palette.characters and window.span / width > _SPLIT_CELLS_WIDER_THAN_HZ
        levels = sweep.levels(window, width * (1 + split))
        shades = (levels * (len(palette.shades) - 0.01)).astype(int).tolist()
        cells = zip(shades[:: 1 + split], shades[split :: 1 + split], strict=True)
        return [self._run(*pair, len(list(run))) for pair, run in groupby(cells)]

    def _run(self, left: int, right: int, count: int) -> Span:
        palette = self.ui.palette
        if palette.characters:
            return palette.characters[left] * count, palette.shades[left]
        return (" " if left == right else "▌") * count, self._ink(left, right)

    def _ink(self, left: int, right: int) -> str:
        shades = self.ui.palette.shades
        return f"on {shades[right]}" if left == right else f"{shades[left]} on {shades[right]}"


class Scale(Spectral):
    """Frequencies in Hz, each beginning at its tick, and the tone markers over them."""

    share = 0.05

    def source(self) -> object:
        return self.view.window, self.view.reading.tones

    def paint(self, width: int, height: int) -> Sequence[Line]:
        window, cells = self.view.window, [(" ", "")] * width

        def put(column: int, text: str, ink: str) -> None:
            for place, character in enumerate(text, column):
                if 0 <= place < width:
                    cells[place] = character, ink

        markers = self._markers(width)
        taken = {start + n for start, text in markers for n in range(len(text) + 1)}
        step = next(
            (hz for hz in _TICKS_HZ if hz / window.span * width >= _COLUMNS_PER_TICK), _TICKS_HZ[-1]
        )
        for hertz in range(-int(-window.low // step) * step, int(window.high), step):
            column, label = window.column(hertz, width), f"╵{hertz}"
            if column + len(label) <= width and taken.isdisjoint(
                range(column, column + len(label) + 1)
            ):
                put(column, label, "muted")
        for start, text in markers:
            put(start, text, "warning bold")
        runs = groupby(cells, key=lambda cell: cell[1])
        return [[("".join(character for character, _ in run), ink) for ink, run in runs]]

    def _markers(self, width: int) -> list[tuple[int, str]]:
        tones = self.view.reading.tones
        columns = [self.view.window.column(tone, width) for tone in tones]
        if len(tones) < 2:
            return [(column, "▲") for column in columns]
        (low, low_name), (high, high_name) = sorted(zip(columns, "MS", strict=True))
        return [(low - 1, f"{low_name}▲"), (high, f"▲{high_name}")]
