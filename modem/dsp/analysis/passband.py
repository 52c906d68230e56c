"""The latest audio as short spectra, from which any part of the passband can be heard alone."""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from modem.dsp.analysis.clip import TINY, moving_average, nearby
from modem.dsp.analysis.survey import HIGHEST_HZ
from modem.dsp.audio import RATE, Samples
from modem.dsp.static import without_clicks
from modem.dsp.window import Reals

Bins = NDArray[np.bool_]

HOP = 4000  # samples from one frame to the next
FRAMES_A_SECOND = RATE // HOP
HZ_PER_BIN = RATE / (2 * HOP)
HERTZ = np.arange(round((HIGHEST_HZ + 200) / HZ_PER_BIN)) * HZ_PER_BIN

_WINDOW = np.sin(np.pi * (np.arange(2 * HOP) + 0.5) / (2 * HOP)).astype(np.float32)
_FLOOR_FRAMES = 6 * FRAMES_A_SECOND
_WIDEST_SIGNAL_HZ = 800
_LOWEST_TO_MEAN = 1.15  # of the bins that hold only noise
_DYNAMIC_RANGE = 1e7
_NOISE_FRAMES = 199


def bins_within(bands: Iterable[tuple[float, float]]) -> Bins:
    bins = np.zeros(len(HERTZ), np.bool_)
    for low, high in bands:
        bins |= (low <= HERTZ) & (high >= HERTZ)
    return bins


class Passband:
    """Times are counted in frames. Whatever is left out is replaced by noise like the band's own,
    since a receiver judges its signal against the noise beside it.
    """

    def __init__(self, seconds: int) -> None:
        self.now = 0
        self.floor: Reals = np.full(len(HERTZ), TINY)  # the power of the noise in each bin
        self._frames = np.zeros((seconds * FRAMES_A_SECOND, len(HERTZ)), np.complex64)
        self._held = np.zeros(HOP, np.float32)

    @property
    def oldest(self) -> int:
        return max(self.now - len(self._frames) + 1, 0)

    def add(self, samples: Samples) -> None:
        """A whole number of hops."""
        audio = np.concatenate([self._held, without_clicks(samples)])
        self._held = audio[-HOP:]
        frames = np.fft.rfft(sliding_window_view(audio, 2 * HOP)[::HOP] * _WINDOW)
        places = np.arange(self.now, self.now + len(frames)) % len(self._frames)
        self._frames[places] = frames[:, : len(HERTZ)]
        self.now += len(frames)
        power = moving_average(self.power(self.now - _FLOOR_FRAMES).mean(axis=0), 7)
        reach = round(_WIDEST_SIGNAL_HZ / 2 / HZ_PER_BIN)
        under = nearby(nearby(power, reach).min(axis=1), reach).max(axis=1)
        self.floor = np.maximum(_LOWEST_TO_MEAN * under, power.max() / _DYNAMIC_RANGE + TINY)

    def power(self, start: int, bins: Bins | slice = slice(None)) -> Reals:
        """By frame and bin, until now."""
        return np.abs(self._between(max(start, self.oldest), self.now)[:, bins]) ** 2

    def levels(self, start: int, bins: Bins) -> Reals:
        """The power of each frame in these bins, over that of noise."""
        return self.power(start, bins).sum(axis=1) / self.floor[bins].sum()

    def audio(self, start: int, without: Iterable[tuple[Bins, int]] = ()) -> Samples:
        """Until now, and a hop late. Each set of bins in `without` is left out until its time."""
        first = max(start, self.oldest) - 1
        frames = self._between(first, self.now)
        noise = _noise()[np.arange(first, self.now) % _NOISE_FRAMES]
        noise *= np.sqrt(self.floor, dtype=np.float32)
        # Where the audio has been cut off, so is the noise.
        loudness = np.linalg.norm(frames, axis=1) / np.sqrt(self.floor.sum() / 2)
        noise *= np.minimum(loudness, 1)[:, None]
        for bins, until in without:
            count = max(until - first, 0)
            np.copyto(frames[:count], noise[:count], where=bins)
        pieces = np.fft.irfft(frames, 2 * HOP) * _WINDOW
        return (pieces[:-1, HOP:] + pieces[1:, :HOP]).astype(np.float32, copy=False).ravel()

    def _between(self, start: int, end: int) -> NDArray[np.complex64]:
        return self._frames[np.arange(start, end) % len(self._frames)]


@cache
def _noise() -> NDArray[np.complex64]:
    """Twice as strong as the floor, since frames that are unrelated lose half as they overlap."""
    parts = np.random.default_rng(0).standard_normal((_NOISE_FRAMES, 2 * len(HERTZ)), np.float32)
    return parts.view(np.complex64)
