"""Follows the phasing lines to their end, and learns from them how to cut the picture."""

from collections import deque

import numpy as np

from modem.dsp.fax.patterns import Pulse, find_pulse, in_line
from modem.dsp.fax.picture import Picture
from modem.dsp.fax.signal import line_length

_MISSES_TO_END = 5
_LINES_TO_TRUST = 16
_MOST_PULSES = 240
_OUTLIER_GREYS = 3


class Phasing:
    def __init__(self, lines_per_minute: int) -> None:
        """The greys that are added must begin with a pulse."""
        self._lines_per_minute = lines_per_minute
        self._length = line_length(lines_per_minute)
        self._margin = self._length // 50  # so that no picture is read along with the last line
        self._greys = np.zeros(self._margin, np.float32)
        self._first = -self._margin  # the place in the stream of self._greys
        self._expected = 0
        self._line = 0
        self._misses = 0
        self._pulses: deque[tuple[int, Pulse]] = deque(maxlen=_MOST_PULSES)

    @property
    def ended(self) -> bool:
        return self._misses >= _MISSES_TO_END

    def add(self, greys: np.ndarray) -> None:
        self._greys = np.concatenate([self._greys, greys])
        while not self.ended:
            begin = self._expected - self._margin - self._first
            line = self._greys[begin : begin + self._length]
            if len(line) < self._length:
                return
            self._misses += 1
            pulse = find_pulse(line)
            if pulse and in_line(pulse.start - self._margin, self._length):
                self._expected += pulse.start - self._margin
                self._pulses.append((self._line, pulse._replace(start=self._expected)))
                self._misses = 0
                self._greys, self._first = self._greys[begin:], self._first + begin
            self._line += 1
            self._expected += self._length

    def picture(self, ioc: int) -> Picture:
        """The picture that began after the last pulse, with the greys that have come since."""
        picture = Picture(self._lines_per_minute, ioc)
        if len(self._pulses) > 2:
            lines = np.array([line for line, _ in self._pulses])
            starts, levels, backgrounds = np.array([pulse for _, pulse in self._pulses]).T
            period, origin = _straight_line(lines, starts)
            picture.period, picture.begins_at_pulse = period, True
            picture.origin = origin + (lines[-1] + 1) * period - self._first
            picture.phased = len(lines) >= _LINES_TO_TRUST
            picture.black, picture.white = sorted([np.median(levels), np.median(backgrounds)])
        skipped = max(int(picture.origin), 0)
        picture.origin -= skipped
        picture.add(self._greys[skipped:])
        return picture


def _straight_line(lines: np.ndarray, starts: np.ndarray) -> tuple[float, float]:
    errors = np.abs(starts - np.polyval(np.polyfit(lines, starts, 1), lines))
    near = errors <= max(_OUTLIER_GREYS, 2 * float(np.median(errors)))
    slope, intercept = np.polyfit(lines[near], starts[near], 1)
    return float(slope), float(intercept)
