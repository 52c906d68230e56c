"""Demodulates a signal's two tones at any speed, and measures the speed and the tones."""

from functools import cached_property, lru_cache

import numpy as np

from modem.dsp.analysis.clip import TINY, Clip, autocorrelation, moving_average, nearby, recent_peak
from modem.dsp.analysis.survey import Signal
from modem.dsp.window import Reals

TICKS = 8  # in a bit

# A filter's speed, and the range of speeds that is sought through it.
_SPEED_RANGES = ((64, 35, 80), (128, 80, 160), (256, 160, 330))
_SPEEDS_IN_RANGE = 140
_BITS_COMPARED = 4
_FADING_PIECE_BITS, _FADING_PIECES = 4, 6
_MOST_IMBALANCE = 4.0
_LEAST_SHIFT_IN_BAUDS = 0.35


class Keying:
    """Each tone's level at every tick, through filters that are matched to one bit."""

    def __init__(self, clip: Clip, low_hz: float, high_hz: float, baud: float) -> None:
        self.low_hz, self.high_hz, self.baud = low_hz, high_hz, baud
        self._clip = clip
        self._outputs = [clip.filtered(hz, baud, TICKS * baud, np.sinc) for hz in (low_hz, high_hz)]
        leak = np.sinc(min((high_hz - low_hz) / baud, 1))
        low, high = self._outputs
        sizes = np.abs(low - leak * high), np.abs(high - leak * low)
        # The tones may be unequal, and may fade apart.
        peaks = [recent_peak(size, _FADING_PIECE_BITS * TICKS, _FADING_PIECES) for size in sizes]
        stronger = np.maximum(*peaks)
        least = np.maximum(stronger / _MOST_IMBALANCE, stronger.max() / 100) + TINY
        lower, upper = (s / np.maximum(peak, least) for s, peak in zip(sizes, peaks, strict=True))
        self.difference: Reals = lower - upper
        self.total: Reals = lower + upper
        self._loudness = np.maximum(*sizes)

    @property
    def is_possible(self) -> bool:
        """Whether the shift is wide enough for the speed."""
        return self.high_hz - self.low_hz >= _LEAST_SHIFT_IN_BAUDS * self.baud

    @cached_property
    def mostly_low(self) -> bool:
        """Whether the lower tone has the greater share of the time while both are being keyed."""
        signs = np.sign(self.difference)
        is_keyed = np.abs(moving_average(signs, 14 * TICKS)) < 0.6
        is_loud = self._loudness > np.percentile(self._loudness, 90) / 3
        return bool(signs[is_keyed & is_loud].sum() > 0)

    def retuned(self) -> "Keying":
        """With each tone where its phase, well inside its runs, shows it to be."""
        gap = TICKS * 3 // 4
        steady = moving_average(np.sign(self.difference), gap + TICKS - 1)[gap // 2 :]
        tones = []
        for sign, hertz, output in zip(
            (1, -1), (self.low_hz, self.high_hz), self._outputs, strict=True
        ):
            turns = output[gap:] * output[:-gap].conj()
            turn = turns[sign * steady[: len(turns)] > 0.99].sum()
            radians_per_hz = 2 * np.pi * gap / (TICKS * self.baud)
            error = np.angle(turn * np.exp(-1j * radians_per_hz * hertz) + TINY) / radians_per_hz
            tones.append(hertz + float(error))
        return Keying(self._clip, min(tones), max(tones), self.baud)


@lru_cache(maxsize=1)
def _measured(signal: Signal) -> dict[float, Keying]:
    """Several modes' trials of one signal ask for the same speeds."""
    return {}


def keying_at(signal: Signal, baud: float) -> Keying:
    known = _measured(signal)
    if baud not in known:
        known[baud] = Keying(signal.clip, signal.tones[0], signal.tones[1], baud).retuned()
    return known[baud]


def measure_speed(signal: Signal) -> tuple[float, float]:
    """The baud that fits best, and its fit."""
    bauds, fits = _speed_fits(signal)
    return float(bauds[fits.argmax()]), float(fits.max())


def likely_speeds(signal: Signal, count: int) -> list[float]:
    """Each fits better than those beside it."""
    bauds, fits = _speed_fits(signal)
    tops = np.flatnonzero(fits == nearby(fits, _SPEEDS_IN_RANGE // 8).max(axis=1))
    return [float(baud) for baud in bauds[tops[np.argsort(-fits[tops])[:count]]]]


def speed_fit(signal: Signal, baud: float) -> float:
    """How nearly the changes of tone fall whole bits apart: 0 by chance, and up to about 1."""
    return float(np.interp(baud, *_speed_fits(signal)))


@lru_cache(maxsize=1)
def _speed_fits(signal: Signal) -> tuple[Reals, Reals]:
    bauds, fits = [], []
    half_bits = np.arange(1, 2 * _BITS_COMPARED + 1)
    for filter_baud, slowest, fastest in _SPEED_RANGES:
        keying = Keying(signal.clip, signal.tones[0], signal.tones[1], filter_baud)
        echoes = autocorrelation(np.abs(np.diff(np.tanh(3 * keying.difference))))
        bauds.append(np.geomspace(slowest, fastest, _SPEEDS_IN_RANGE, endpoint=False))
        lags = np.outer(TICKS * filter_baud / bauds[-1] / 2, half_bits)
        fits.append(np.interp(lags, np.arange(len(echoes)), echoes) @ (-1.0) ** half_bits)
    return np.concatenate(bauds), np.concatenate(fits) / _BITS_COMPARED
