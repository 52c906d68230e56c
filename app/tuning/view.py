"""The stretch of audio in view, and the spectra that have been seen."""

from collections import deque
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from modem.dsp.tuning.meter import Reading

Levels = NDArray[np.floating]

ZOOMS = (1, 2, 4, 8)
MOST_ROWS = 100
_VOICE_HZ, _BASEBAND_HZ = (200.0, 3200.0), (0.0, 9000.0)
_HIGHEST_TONE_HZ = 4200.0
_READINGS_PER_ROW = 2
_ABOVE_NOISE_DB, _LEAST_RANGE_DB, _MOST_RANGE_DB = 1.0, 18.0, 50.0
_QUIETEST_DB = -110.0
_SETTLING = 0.15
_SHARPNESS = 1.3  # keeps the skirts of a strong signal dark


class Window(NamedTuple):
    low: float
    high: float

    @property
    def span(self) -> float:
        return self.high - self.low

    def column(self, hertz: float, width: int) -> int:
        return int((hertz - self.low) / self.span * width // 1)

    def hertz(self, column: int, width: int) -> float:
        return self.low + (column + 0.5) * self.span / width


@dataclass(frozen=True, eq=False)
class Sweep:
    """One row of the waterfall, with the contrast that suited it."""

    number: int
    power: Levels
    hz_per_bin: float
    floor_db: float
    range_db: float

    def levels(self, window: Window, count: int) -> Levels:
        """From 0 for noise to 1 for the strongest, in this many equal steps of frequency."""
        step = window.span / count / self.hz_per_bin
        edges = window.low / self.hz_per_bin + 0.5 + step * np.arange(count + 1)
        total = np.concatenate([[0], self.power[: int(edges[-1]) + 1].cumsum(dtype=float)])
        below = np.interp(edges, np.arange(len(total)), total)
        level_db = 10 * np.log10((below[1:] - below[:-1]) / step + 1e-14)
        return ((level_db - self.floor_db) / self.range_db).clip(0, 1) ** _SHARPNESS


class TuningView:
    def __init__(self) -> None:
        self.reading = Reading()
        self.sweeps: deque[Sweep] = deque(maxlen=MOST_ROWS)  # newest first
        self.window = Window(*_VOICE_HZ)
        self.zoom = ZOOMS[0]
        self.automatic_contrast = True
        self._numbers = count()
        self._power: Levels | None = None
        self._readings = 0
        self._floor_db: float | None = None
        self._range_db = _LEAST_RANGE_DB

    def take(self, reading: Reading, *, sending: bool, whole_row: bool = False) -> None:
        """The waterfall stands still while we send, for the receiver is muted.

        With `whole_row`, the reading stands for as long a time as a row does.
        """
        is_new, self.reading = reading.sample != self.reading.sample, reading
        self._frame()
        if is_new and not sending and len(reading.spectrum):
            power = 10 ** (reading.spectrum / 10)
            before = power if self._power is None or whole_row else self._power
            self._power = 0.35 * before + 0.65 * power
            self._readings += 1
            if whole_row or self._readings >= _READINGS_PER_ROW:
                self._readings = 0
                self._add_sweep(self._power)

    def zoom_by(self, steps: int) -> None:
        self.zoom = ZOOMS[min(max(ZOOMS.index(self.zoom) + steps, 0), len(ZOOMS) - 1)]
        self._frame()

    def _whole(self) -> Window:
        if not (tones := self.reading.tones):
            return Window(*_BASEBAND_HZ)
        inside = _VOICE_HZ[0] < min(tones) and max(tones) < _VOICE_HZ[1]
        return Window(*_VOICE_HZ) if inside else Window(0.0, _HIGHEST_TONE_HZ)

    def _frame(self) -> None:
        """A zoomed window moves only when the markers would leave it."""
        whole, window = self._whole(), self.window
        tones = self.reading.tones or (whole.low,)
        span = min(max(whole.span / self.zoom, 1.25 * (max(tones) - min(tones))), whole.span)
        margin = span / 20
        holds = window.low + margin < min(tones) and max(tones) < window.high - margin
        if not (holds and abs(window.span - span) < 1):
            low = min(max((min(tones) + max(tones) - span) / 2, whole.low), whole.high - span)
            self.window = Window(low, low + span)

    def _add_sweep(self, power: Levels) -> None:
        hz_per_bin = self.reading.hz_per_bin
        band = power[slice(*(round(edge / hz_per_bin) for edge in self._whole()))]
        ranks = [round(share * (len(band) - 1)) for share in (0.4, 0.997)]
        noise_db, peak_db = (10 * np.log10(np.sort(band)[ranks] + 1e-14)).tolist()
        floor = max(noise_db + _ABOVE_NOISE_DB, peak_db - _MOST_RANGE_DB, _QUIETEST_DB)
        if self._floor_db is None or self.automatic_contrast:
            before = floor if self._floor_db is None else self._floor_db
            step = floor - before
            self._floor_db = before + (step if abs(step) > 10 else 3 * _SETTLING * step)
            wanted = max(peak_db - self._floor_db, _LEAST_RANGE_DB)
            self._range_db = max(wanted, self._range_db + _SETTLING * (wanted - self._range_db))
        sweep = Sweep(next(self._numbers), power, hz_per_bin, self._floor_db, self._range_db)
        self.sweeps.appendleft(sweep)
