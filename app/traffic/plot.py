"""A plan of the land around one place, true in bearing and distance, drawn in Braille dots."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from math import ceil, cos, hypot, radians, sin, tau

from rich.cells import cell_len

from app.widgets.spans import Line, Span
from modem.codes.place import Place

RING_STEPS_KM = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000)

_BRAILLE, _DOTS = 0x2800, ((1, 8), (2, 16), (4, 32), (64, 128))
_RINGS, _RING_INK = 4, "faint"
_ROWS_FOR_TWO_RINGS = 12
_MARGIN_DOTS = 2


class Plot:
    """A cell is two dots wide and four high, which makes a dot square."""

    def __init__(self, width: int, height: int, centre: Place, ring_km: float) -> None:
        self._width, self._height, self._centre, self.ring_km = width, height, centre, ring_km
        self._middle = (width // 2 * 2 + 0.5, (height - 1) // 2 * 4 + 1.5)
        rings_upward = 2 if height >= _ROWS_FOR_TWO_RINGS else 1
        self._ring_dots = max(self._middle[1] - _MARGIN_DOTS / 2, 4) / rings_upward
        self._dots: dict[tuple[int, int], tuple[int, str]] = {}
        self._text: dict[tuple[int, int], Span] = {}

    @classmethod
    def holding(cls, width: int, height: int, centre: Place, places: Sequence[Place]) -> "Plot":
        """At the largest scale that shows them all."""
        for ring_km in RING_STEPS_KM[RING_STEPS_KM.index(1) :]:
            if all(map((plot := cls(width, height, centre, ring_km)).shows, places)):
                break
        return plot

    def shows(self, place: Place) -> bool:
        return self._is_inside(*_cell(*self._dot(place)))

    def draw_rings(self) -> None:
        x, y = self._middle
        for ring in range(1, _RINGS + 1):
            radius = ring * self._ring_dots
            count = 4 * ceil(tau * radius / 8)  # every other dot, and alike in each quarter
            for step in range(count):
                angle = tau * step / count
                self._set(x + radius * sin(angle), y + radius * cos(angle), _RING_INK)

    def label_rings(self) -> None:
        """After the stations, whose names matter more."""
        x, y = self._middle
        self._write(_cell(x, y)[0], 0, "N", "muted bold")
        self._write(0, self._height - 1, f"rings {self.ring_km:g} km", "muted")
        for ring in range(1, _RINGS + 1):
            text = f"{ring * self.ring_km:g}"
            for side in (1, -1):
                column, row = _cell(x + side * ring * self._ring_dots, y)
                if self._write(column - len(text) // 2, row, text, "muted"):
                    break

    def draw_trail(self, places: Iterable[Place], ink: str) -> None:
        longest = 4 * (self._width + self._height)
        for (x, y), (to_x, to_y) in pairwise(map(self._dot, dict.fromkeys(places))):
            steps = min(ceil(hypot(to_x - x, to_y - y)), longest)
            for step in range(steps):
                self._set(x + (to_x - x) * step / steps, y + (to_y - y) * step / steps, ink)

    def mark(self, place: Place, sign: str, ink: str) -> None:
        """The first to take a cell keeps it."""
        if self._is_inside(*(cell := _cell(*self._dot(place)))):
            self._text.setdefault(cell, (sign, ink))

    def name(self, place: Place, text: str, ink: str) -> None:
        """Beside its mark if there is room, and clear of trails if it can be."""
        column, row = _cell(*self._dot(place))
        if cell_len(text) != len(text) or not self._is_inside(column, row):
            return
        left, over = column - len(text) - 1, column - len(text) // 2
        spots = ((column + 2, row), (left, row), (over, row - 1), (over, row + 1))
        for start, line in sorted(spots, key=lambda spot: self._hides_trail(spot, len(text))):
            if self._write(start, line, text, ink):
                return

    def lines(self) -> list[Line]:
        rows = ([self._at(x, y) for x in range(self._width)] for y in range(self._height))
        runs = (groupby(row, key=lambda span: span[1]) for row in rows)
        return [[("".join(text for text, _ in run), ink) for ink, run in row] for row in runs]

    def _dot(self, place: Place) -> tuple[float, float]:
        length = self._centre.distance_km(place) / self.ring_km * self._ring_dots
        bearing = radians(self._centre.bearing(place))
        return self._middle[0] + length * sin(bearing), self._middle[1] - length * cos(bearing)

    def _hides_trail(self, start: tuple[int, int], length: int) -> bool:
        column, row = start
        cells = (self._dots.get((x, row)) for x in range(column - 1, column + length + 1))
        return any(cell and cell[1] != _RING_INK for cell in cells)

    def _is_inside(self, column: int, row: int) -> bool:
        return 0 <= column < self._width and 0 <= row < self._height

    def _set(self, x: float, y: float, ink: str) -> None:
        """A cell has one ink, so a trail wipes the ring that it crosses."""
        bits, old_ink = self._dots.get(cell := _cell(x, y), (0, ink))
        self._dots[cell] = (bits * (old_ink == ink) | _DOTS[round(y) % 4][round(x) % 2], ink)

    def _write(self, column: int, row: int, text: str, ink: str) -> bool:
        cells = [(x, row) for x in range(column - 1, column + len(text) + 1)]
        is_free = all(self._text.get(cell, (" ",))[0] == " " for cell in cells)
        if not (is_free and self._is_inside(*cells[1]) and self._is_inside(*cells[-2])):
            return False
        spans = [(" ", ""), *((character, ink) for character in text), (" ", "")]
        self._text.update(zip(cells, spans, strict=True))
        return True

    def _at(self, x: int, y: int) -> Span:
        bits, ink = self._dots.get((x, y), (0, ""))
        return self._text.get((x, y)) or (chr(_BRAILLE + bits) if bits else " ", ink)


def _cell(x: float, y: float) -> tuple[int, int]:
    return round(x) // 2, round(y) // 4
