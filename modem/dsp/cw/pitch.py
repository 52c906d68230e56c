"""Finds the keyed tone in a slice of the band, and measures the noise around it."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from modem.dsp.baseband import Complex
from modem.dsp.cw.smoothing import nearby_sums
from modem.dsp.window import Reals

NOISE_REACH_HZ = 100
GUARD_HZ = 40  # beyond the reach, where a neighbour must be seen to be ignored

_STEP_SECONDS = 0.05  # between frames, which are twice as long
_BIN_HZ = 2.5
_NOISE_FRAMES = 10.0
_NOISE_QUANTILE = 0.35
_BEST_PEAK_OVER_NOISE = 100_000
_QUIETEST_FRAMES, _MOST_OVER_QUIETEST, _MOST_SPREAD_OVER_NOISE = 24, 3, 100
_NEWEST_FRAMES = 18
_MOST_SPREAD = 0.02  # of the loudest bin
_MEMORY_SECONDS = 3.0
_STAYING_HZ, _STAYING_BONUS = 10, 1.15
_SIDEBAND_HZ = 10  # a keyed tone's sidebands fall with their distance over this
_BESIDE_BINS = np.array([[-10, -8, -6], [6, 8, 10]])
_STEADY_FRAMES, _STEADY_RIPPLE = 40, 0.2
_CARRIER_REACH_HZ, _NEIGHBOUR_REACH_HZ = 90, 160
_TURNOVER_SECONDS, _TURNOVER_RATIO = 1.5, 1.8


class Pitch(NamedTuple):
    """Sizes are amplitudes against the noise of the whole slice, so about 1 in noise."""

    hertz: float  # from the middle of the slice
    size: float
    size_beside: float  # of the tone's own sidebands, or of noise through a narrow filter
    is_near_carrier: bool
    is_near_stronger: bool


class Spectrogram:
    """The last `seconds` of a slice. Each frame is transformed once, as it arrives."""

    def __init__(self, rate: int, reach_hz: float, seconds: float) -> None:
        self._step, self._size = round(_STEP_SECONDS * rate), round(rate / _BIN_HZ)
        taper = np.hanning(2 * self._step)
        self._taper = taper / np.sqrt(taper @ taper)
        widest = round(max(reach_hz + GUARD_HZ, NOISE_REACH_HZ) / _BIN_HZ)
        self._bins = np.arange(-widest, widest + 1)
        self._hertz = self._bins * _BIN_HZ
        self._noise_bins = np.flatnonzero(np.abs(self._hertz) <= NOISE_REACH_HZ)[::3]
        self._within_reach = np.abs(self._hertz) <= reach_hz
        self._held = np.zeros(self._step, np.complex128)
        frames = round(seconds / _STEP_SECONDS)
        self._sizes = np.zeros((frames, len(self._bins)))
        self._levels = np.zeros((2, frames))  # the powers of each frame's quieter and loudest bins
        self.times = np.arange(-frames, 0) * _STEP_SECONDS  # of each frame's middle
        self.noise: Reals = np.ones(frames)  # its amplitude in each frame

    def add(self, samples: Complex) -> None:
        """These must be a whole number of steps."""
        steps = np.concatenate([self._held, samples]).reshape(-1, self._step)
        self._held = steps[-1]
        frames = np.concatenate([steps[:-1], steps[1:]], axis=1) * self._taper
        sizes = np.abs(np.fft.fft(frames, self._size)[:, self._bins])
        # The noise is that of the quieter bins, which the signal leaves alone.
        ranked = np.sort(sizes[:, self._noise_bins]) ** 2
        quiet = ranked[:, int(_NOISE_QUANTILE * ranked.shape[1])] / -np.log(1 - _NOISE_QUANTILE)
        quiet = np.maximum(quiet, ranked[:, -1] / _BEST_PEAK_OVER_NOISE)
        loudest = sizes[:, self._within_reach].max(axis=1) ** 2
        self._sizes = np.concatenate([self._sizes[len(sizes) :], sizes])
        self._levels = np.concatenate([self._levels[:, len(sizes) :], [quiet, loudest]], 1)
        self.times = self.times + len(sizes) * _STEP_SECONDS
        self.noise = np.sqrt(_noise(*self._levels))

    def busiest(self, reach_hz: float, last_hz: float, unread: float) -> Pitch | None:
        """The busiest keyed tone within `reach_hz`, favouring the middle and the one that we had.

        What came after the time `unread` counts in full, and the past less and less.
        """
        scales, is_heard = 2 / np.sqrt(np.pi) / self.noise, self._levels[0] > 0
        newest = self._sizes[-_STEADY_FRAMES:] * scales[-_STEADY_FRAMES:, None]
        least_power = (1 + _STEADY_RIPPLE**2) / _STEADY_FRAMES * newest.sum(axis=0) ** 2
        is_keyed = np.einsum("ij,ij->j", newest, newest) >= least_power
        preference = is_keyed * (np.abs(self._hertz) <= reach_hz)
        preference = preference / (1 + (self._hertz / max(reach_hz, NOISE_REACH_HZ)) ** 2)
        preference[np.abs(self._hertz - last_hz) < _STAYING_HZ] *= _STAYING_BONUS

        def mean_sizes(weights: np.ndarray) -> Reals:
            """Between a sum of powers, which hears the weakest, and of decibels, which no brief
            tone rules."""
            weights = weights * is_heard
            return weights * scales / (weights.sum() + 1e-9) @ self._sizes

        sizes = mean_sizes(np.exp(np.minimum(self.times - unread, 0) / _MEMORY_SECONDS))
        best = _best_peak(sizes, preference, is_keyed)
        since = mean_sizes(self.times > min(unread, self.times[-1] - _TURNOVER_SECONDS))
        if since.max() > (enough := _TURNOVER_RATIO * (max(since[best], 1) if best else 1)):
            newcomer = _best_peak(since, preference, is_keyed)
            if newcomer and since[newcomer] > enough:
                sizes, best = since, newcomer
        if not best:
            return None
        below, size, above = sizes[best - 1 : best + 2].tolist()
        hertz = float(self._hertz[best]) + _BIN_HZ / 2 * (above - below) / (
            2 * size - below - above
        )
        beside = (sizes * is_keyed).take(best + _BESIDE_BINS, mode="clip").sum(axis=1).max() / 3
        apart_hz = np.abs(self._hertz - hertz)
        has_carrier = not is_keyed[apart_hz < _CARRIER_REACH_HZ].all()
        neighbour = (sizes * is_keyed)[apart_hz < _NEIGHBOUR_REACH_HZ].max()
        return Pitch(hertz, size, float(beside), has_carrier, bool(neighbour > size))


def _noise(quiet: Reals, loudest: Reals) -> Reals:
    """The power of the noise in each frame, from that of the quieter bins."""
    # Digital silence says nothing of the noise beside it.
    sums, counts = (nearby_sums(each, _NOISE_FRAMES) for each in (quiet, np.sign(quiet)))
    mean = sums / (counts + 1e-9)
    # Keying spreads a strong signal over every bin, but leaves quiet frames before and after.
    padded = np.concatenate([np.zeros(_QUIETEST_FRAMES), quiet, np.full(_QUIETEST_FRAMES, np.inf)])
    least = sliding_window_view(padded, len(quiet) + _QUIETEST_FRAMES).min(axis=0)
    least[-_NEWEST_FRAMES:] = least[-_NEWEST_FRAMES]  # what follows these is still to come
    most = _MOST_OVER_QUIETEST * np.maximum(least[: len(quiet)], least[_QUIETEST_FRAMES:])
    spread = _MOST_SPREAD * nearby_sums(loudest, _NOISE_FRAMES) / (counts + 1e-9)
    fewest = np.maximum(mean - spread, mean / _MOST_SPREAD_OVER_NOISE)
    return np.minimum(np.maximum(most, fewest), mean) + (1e-9 * mean.max() + 1e-30)


def _best_peak(sizes: Reals, preference: Reals, is_keyed: np.ndarray) -> int:
    """Its bin, or zero if there is none. A stronger signal's keying sideband is no peak."""
    inner = sizes[1:-1]
    merits = np.log(inner + 1e-9) * preference[1:-1] * (inner >= sizes[:-2]) * (inner > sizes[2:])
    excess = (sizes - 1) * is_keyed
    while merits[best := int(merits.argmax())] > 0:
        apart_hz = np.abs(np.arange(len(sizes)) - best - 1) * _BIN_HZ
        shares = np.maximum(apart_hz / _SIDEBAND_HZ, 2) ** -1.25
        if excess[best + 1] > (excess * shares).max():
            return best + 1
        merits[best] = 0
    return 0
