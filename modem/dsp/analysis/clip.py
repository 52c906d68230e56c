"""A few seconds of unknown audio, transformed once so that any slice of its band is cheap."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view

from modem.dsp.audio import RATE, Samples, silence
from modem.dsp.baseband import Complex
from modem.dsp.static import without_clicks
from modem.dsp.window import Reals

LOW_RATE = 9600
TINY = 1e-20

_WIDE_STEP_HZ = 10


class Clip:
    """All but `occupied_band` work at LOW_RATE, which costs a tenth as much."""

    def __init__(self, audio: Samples) -> None:
        self.audio = audio
        self.seconds = len(audio) / RATE
        self._period = int(np.ceil(self.seconds)) or 1  # whole seconds keep the transforms quick
        self._clean = without_clicks(np.concatenate([audio, silence(0.001)], dtype=np.float32))
        thinned: Samples = soxr.resample(self._clean, RATE, LOW_RATE)
        self._thinned = thinned[: int(self.seconds * LOW_RATE)]

    def filtered(
        self, hertz: float, reach_hz: float, rate: float, response: Callable[[Reals], Reals]
    ) -> Complex:
        """The band about `hertz`, sampled `rate` times a second and not moved in frequency.

        `response` gives the gain from -1 to 1 of the reach. A full-scale tone has magnitude 1.
        """
        low, high = (round((hertz + side * reach_hz) * self._period) for side in (-1, 1))
        bins = np.arange(max(low, 1), min(high, len(self._spectrum)))
        folded = np.zeros(round(rate * self._period), np.complex128)
        gains = response((bins / self._period - hertz) / reach_hz)
        folded[bins % len(folded)] = self._spectrum[bins] * gains
        return np.fft.ifft(folded)[: int(rate * self.seconds)] * (2 * rate / LOW_RATE)

    def spectrogram(self, length: int, step: int, size: int) -> Reals:
        """Magnitudes by time and frequency; the arguments are in samples at LOW_RATE."""
        audio = np.pad(self._thinned, (0, max(length - len(self._thinned), 0)))
        frames = sliding_window_view(audio, length)[::step] * np.hanning(length).astype(np.float32)
        return np.abs(np.fft.rfft(frames, size))

    def occupied_band(self, share: float) -> tuple[float, float]:
        """The frequencies between which this share of the power lies."""
        power = self._power_below
        ends = power[-1] * (0.5 + np.array([-share, share]) / 2)
        low, high = np.searchsorted(power, ends) * _WIDE_STEP_HZ
        return float(low), float(high)

    @cached_property
    def _spectrum(self) -> Complex:
        return np.fft.rfft(self._thinned, self._period * LOW_RATE)

    @cached_property
    def _power_below(self) -> Reals:
        length = RATE // _WIDE_STEP_HZ
        frames = np.pad(self._clean, (0, -len(self._clean) % length)).reshape(-1, length)
        spectra = np.fft.rfft(frames * np.hanning(length).astype(np.float32))
        return np.cumsum((np.abs(spectra) ** 2).sum(axis=0), dtype=float)


def moving_average(values: np.ndarray, length: float) -> np.ndarray:
    """Centred, along the first axis."""
    count = max(1, round(length))
    margins = [(count // 2 + 1, count - count // 2 - 1)] + [(0, 0)] * (values.ndim - 1)
    total = np.cumsum(np.pad(values, margins, "edge"), axis=0, dtype=np.result_type(values, float))
    return (total[count:] - total[:-count]) / count


def nearby(values: Reals, reach: int) -> Reals:
    """A row for each place, of the values within `reach` of it."""
    return sliding_window_view(np.pad(values, reach, "edge"), 2 * reach + 1)


def recent_peak(levels: Reals, piece: int, reach: int) -> Reals:
    """The highest level within `reach` pieces of each place, which follows fading."""
    pieces = np.pad(levels, (0, -len(levels) % piece)).reshape(-1, piece).max(axis=1)
    return np.repeat(nearby(pieces, reach).max(axis=1), piece)[: len(levels)]


def autocorrelation(values: Reals) -> Reals:
    """1 at no lag, as far as half the length. Long lags are scaled up for their short overlap."""
    count = len(values)
    spectrum = np.fft.rfft(values - values.mean(), 1 << (count * 3 // 2).bit_length())
    sums = np.fft.irfft(np.abs(spectrum) ** 2)[: count // 2]
    return sums / (sums[0] + TINY) * count / (count - np.arange(len(sums)))


def best_run(evidence: Reals) -> slice:
    """The neighbouring items that have the most evidence between them."""
    totals = np.concatenate([[0], np.cumsum(evidence)])
    stop = int((totals - np.minimum.accumulate(totals)).argmax())
    return slice(int(totals[: stop + 1].argmin()), stop)
