"""One picture as it arrives. Its greys are kept, so it can be cut into lines afresh."""

import numpy as np

from modem.dsp.fax.seam import edge_after_late_start, edge_after_phasing
from modem.dsp.fax.signal import GREY_RATE, line_length, line_pixels
from modem.dsp.fax.slant import line_rate_error

MOST_SECONDS = 40 * 60

_SLANT_CHECKS = (32, 64, 128, 256, 512)  # numbers of lines
_SLANT_PIXELS = 1024
_LEAST_MOVE = 0.005  # of a line
_MOST_MISSING = 0.05  # of a first line that is still shown


class Picture:
    def __init__(self, lines_per_minute: int, ioc: int) -> None:
        self.lines_per_minute = lines_per_minute
        self.ioc = ioc
        self.period = float(line_length(lines_per_minute))  # greys in a line
        self.origin = 0.0  # the grey at which the first line begins
        self.black, self.white = 0.0, 1.0
        self.begins_at_pulse = False  # phasing lines have set the origin
        self.phased = False  # phasing lines have measured the period well
        self.revision = 0  # changes when rows already given out are no longer right
        self._greys = np.zeros(GREY_RATE * MOST_SECONDS, np.float16)
        self._count = 0
        self._checked_lines = 0
        self._seeks_edge = True
        self._moved = 0.0

    @property
    def width(self) -> int:
        return line_pixels(self.ioc)

    @property
    def lines(self) -> int:
        return max(0, int((self._count - self.origin) / self.period))

    @property
    def clock_error_ppm(self) -> float:
        return (line_length(self.lines_per_minute) / self.period - 1) * 1e6

    @property
    def full(self) -> bool:
        return self._count == len(self._greys)

    def add(self, greys: np.ndarray) -> None:
        greys = greys[: len(self._greys) - self._count]
        self._greys[self._count : self._count + len(greys)] = greys
        self._count += len(greys)
        if any(self._checked_lines < check <= self.lines for check in _SLANT_CHECKS):
            self.straighten()

    def drop(self, greys: int, least_lines: int = 0) -> None:
        """Take off the end, which was not part of the picture; a line nearly whole is kept."""
        lines = max(round((self._count - greys - self.origin) / self.period), least_lines)
        self._count = min(self._count, max(0, int(self.origin + lines * self.period) + 1))

    def shift(self, share: float) -> None:
        """Begin each line later by this share of its length, and leave the seam there."""
        self._seeks_edge = False
        self._move_seam(share)

    def straighten(self) -> None:
        """Take out the slant, and cut the lines at the chart's edge."""
        self._checked_lines = self.lines
        if self.lines < _SLANT_CHECKS[0]:
            return
        if not self.phased and (error := line_rate_error(self._survey())):
            self.period *= 1 + error
            self.revision += 1
        if self._seeks_edge:
            rows = ((self._survey() - self.black) / (self.white - self.black)).clip(0, 1)
            if self.begins_at_pulse:
                as_phased = np.roll(rows, round(self._moved * _SLANT_PIXELS))
                share = edge_after_phasing(as_phased) - self._moved
            else:
                share = (edge_after_late_start(rows) + 0.5) % 1 - 0.5
            if abs(share) > _LEAST_MOVE:
                self._move_seam(share)

    def rows(self, first: int = 0, most: int | None = None) -> np.ndarray:
        """The whole lines from `first` on, as greys from 0 to 255."""
        rows = np.empty((len(range(first, self.lines)[:most]), self.width), np.uint8)
        for index, row in enumerate(rows):
            greys = self._sample(first + index, 1, self.width)[0]
            row[:] = np.rint(255 * ((greys - self.black) / (self.white - self.black)).clip(0, 1))
        return rows

    def _move_seam(self, share: float) -> None:
        early = _MOST_MISSING * self.period
        self.origin = (self.origin + share * self.period + early) % self.period - early
        self._moved += share
        self.revision += 1

    def _survey(self) -> np.ndarray:
        return self._sample(0, min(self.lines, _SLANT_CHECKS[-1]), _SLANT_PIXELS)

    def _sample(self, first: int, count: int, width: int) -> np.ndarray:
        pixels = np.arange(first * width, (first + count) * width) + 0.5
        places = self.origin + pixels * self.period / width - 0.5
        low = max(int(places[0]), 0)
        greys = self._greys[low : int(places[-1]) + 2]
        return np.interp(places - low, np.arange(len(greys)), greys).reshape(count, width)
