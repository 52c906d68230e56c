"""Lists the signals in a passband, each with its band and its one or two tones."""

from dataclasses import dataclass

import numpy as np

from modem.dsp.analysis.clip import LOW_RATE, TINY, Clip, moving_average, nearby
from modem.dsp.window import Reals

LOWEST_HZ, HIGHEST_HZ = 200, 4400
SHORTEST_SECONDS = 0.5

_FINE_SIZE = 2048
_FINE_HZ = LOW_RATE / _FINE_SIZE
_QUICK_LENGTH, _QUICK_STEP, _QUICK_SIZE = 160, 80, 320  # 17 ms, to see the keying
_QUICK_HZ = LOW_RATE / _QUICK_SIZE
_SLOW_CHANGE_FRAMES = 13  # fading and bursts move both tones together, and are taken out

_MOST_PEAKS = 24
_NOISE_PEAKS = 2.4  # how far they stand out in one second; averaging for longer flattens them
_NARROW_HZ, _BROAD_HZ = 600, 1600  # anything wider is the radio's own passband
_LEAST_BROAD_HUMP = 4.0
_CLIFF, _CLIFF_HZ = 2.8, 100
_DYNAMIC_RANGE = 1e4
_EDGE_BELOW_PEAK, _EDGE_OVER_FLOOR, _NEIGHBOUR_RISE = 100.0, 1.4, 3.0
_SHIFTS_HZ = (60, 1100)
_TONE_ERROR_HZ = 45
_MOST_IMBALANCE = 300.0
# Correlations between the levels at two frequencies.
_ALTERNATING, _TOGETHER, _IN_STEP = -0.22, 0.4, 0.75
_LEAKAGE_HZ = 200


@dataclass(frozen=True, eq=False)
class Signal:
    """One signal in a clip. It has two tones if each sounds when the other is silent."""

    clip: Clip
    low_hz: float = LOWEST_HZ
    high_hz: float = HIGHEST_HZ
    tones: tuple[float, ...] = ()  # lower first; none for the passband as a whole
    peak_hz: float = 0.0
    centre_hz: float = 0.0  # of its power
    power: float = 0.0  # comparable only within the clip
    snr_db: float = 0.0  # against the noise in 3 kHz

    def covers(self, hertz: float, margin_hz: float = 0) -> bool:
        return self.low_hz - margin_hz <= hertz <= self.high_hz + margin_hz


def survey(clip: Clip) -> list[Signal]:
    """Strongest first. Sidebands, key clicks and harmonics are left out."""
    if clip.seconds < SHORTEST_SECONDS:
        return []
    spectrum = _Spectrum(clip)
    peaks = spectrum.peaks()
    if not peaks:
        return []
    levels = _Levels(clip)
    signals: list[Signal] = []
    passed_over: list[tuple[float, float]] = []
    for _ in range(_MOST_PEAKS):
        if not peaks:
            break
        peak = peaks[0]
        low, high = spectrum.edges(peak)
        tones = spectrum.sharpened(levels.pair(low, high, passed_over), peak) or (peak,)
        # Two teleprinters may happen to be in step, and each still has its own pair of tones.
        most_alike = _IN_STEP if len(tones) == 2 else _TOGETHER
        is_apart = not any(each.covers(tone) for each in signals for tone in tones)
        if is_apart and all(levels.likeness(peak, each) < most_alike for each in signals):
            edges = [low, high, *(edge for tone in tones for edge in spectrum.edges(tone))]
            low, high = min(edges), max(edges)
            signals.append(Signal(clip, low, high, tones, peak, *spectrum.measure(low, high)))
        passed_over.append((low, high))
        peaks = [each for each in peaks if not low <= each <= high]
    return sorted(signals, key=lambda signal: -signal.power)


class _Spectrum:
    """The mean power at each frequency, and the noise under it."""

    def __init__(self, clip: Clip) -> None:
        frames = clip.spectrogram(_FINE_SIZE, _FINE_SIZE // 2, _FINE_SIZE).astype(float) ** 2
        loudness = frames.sum(axis=1)
        # A crash of static counts for no more than any other moment.
        usual = max(float(np.median(loudness)), 0.3 * loudness.mean(), TINY)
        power = (1 / np.maximum(loudness, usual)) @ frames
        self._power = moving_average(power + 1e-10 * power.max() + TINY, 3)
        self._smooth = moving_average(self._power, 5)
        self._hertz = np.arange(len(self._power)) * _FINE_HZ
        self._floor = self._under(_BROAD_HZ)
        self._least_peak = 1 + _NOISE_PEAKS / clip.seconds**0.5

    def peaks(self) -> list[float]:
        """Highest first."""
        power = self._power
        in_band = (self._hertz > LOWEST_HZ) & (self._hertz < HIGHEST_HZ)
        stands_out = (power > self._least_peak * self._under(_NARROW_HZ)) | (
            (self._smooth > _LEAST_BROAD_HUMP * self._floor) & self._has_cliff_above()
        )
        is_top = in_band & (power == nearby(power, 4).max(axis=1))
        found = np.flatnonzero(
            is_top & stands_out & (power > power[in_band].max() / _DYNAMIC_RANGE)
        )
        return [self._top(place) for place in found[np.argsort(-power[found])]]

    def edges(self, hertz: float) -> tuple[float, float]:
        """Where the hump about a tone sinks into the noise, or meets a neighbour."""
        place = round(hertz / _FINE_HZ)
        ends = np.maximum(_EDGE_OVER_FLOOR * self._floor, self._smooth[place] / _EDGE_BELOW_PEAK)
        reaches = []
        for side in (slice(place, None, -1), slice(place, None)):
            slope = self._smooth[side]
            has_ended = slope < ends[side]
            has_risen = slope > _NEIGHBOUR_RISE * np.minimum.accumulate(slope)
            stop = int(np.append(has_ended | has_risen, True).argmax())
            reaches.append(max(int(slope[: stop + 1].argmin()), 2) * _FINE_HZ)
        return hertz - reaches[0], hertz + reaches[1]

    def sharpened(self, tones: tuple[float, ...], peak: float) -> tuple[float, ...]:
        """Each tone moved to the peak beside it; none if one of them is only a skirt."""
        near = (np.abs(self._hertz - tone) <= _TONE_ERROR_HZ for tone in tones)
        moved = tuple(float(self._hertz[(self._smooth * each).argmax()]) for each in near)
        tones = moved if moved and moved[1] - moved[0] >= _SHIFTS_HZ[0] else tones
        strongest, *heights = np.interp([peak, *tones], self._hertz, self._smooth)
        return tones if min(heights, default=0) > strongest / _MOST_IMBALANCE else ()

    def measure(self, low: float, high: float) -> tuple[float, float, float]:
        """The centre, the power and the signal-to-noise ratio of a band."""
        inside = (self._hertz >= low) & (self._hertz <= high)
        excess = np.maximum(self._power - self._floor, TINY)[inside]
        noise = self._floor[inside].mean() * 3000 / _FINE_HZ
        centre, power = np.average(self._hertz[inside], weights=excess), excess.sum()
        return float(centre), float(power), float(10 * np.log10(power / noise))

    def _has_cliff_above(self) -> np.ndarray:
        """A broad signal ends steeply. Noise that a radio has de-emphasised does not."""
        step, reach = round(_CLIFF_HZ / _FINE_HZ), round(_BROAD_HZ / 2 / _FINE_HZ)
        drops = self._smooth[:-step] / self._smooth[step:]
        return nearby(np.pad(drops, (0, step + reach)), reach).max(axis=1)[reach:] > _CLIFF

    def _under(self, width_hz: float) -> Reals:
        """The spectrum without the humps that are narrower than this; its slopes stay."""
        reach = round(width_hz / 2 / _FINE_HZ)
        lowest = nearby(moving_average(self._power, 9), reach).min(axis=1)
        return np.maximum(nearby(lowest, reach).max(axis=1), TINY)

    def _top(self, place: int) -> float:
        before, top, after = np.log(self._power[place - 1 : place + 2])
        return float(place + (after - before) / (2 * (2 * top - before - after) + TINY)) * _FINE_HZ


class _Levels:
    """How the level at each frequency moves with that at every other."""

    def __init__(self, clip: Clip) -> None:
        levels = clip.spectrogram(_QUICK_LENGTH, _QUICK_STEP, _QUICK_SIZE)
        changes = (levels - moving_average(levels, _SLOW_CHANGE_FRAMES)).astype(np.float32)
        self._covariance = (changes.T @ changes).astype(float)
        sizes = np.sqrt(self._covariance.diagonal()) + TINY
        self._correlation = self._covariance / np.outer(sizes, sizes)
        self._hertz = np.arange(len(sizes)) * _QUICK_HZ

    def pair(self, low: float, high: float, taken: list[tuple[float, float]]) -> tuple[float, ...]:
        """A tone in this band and the one that alternates with it, if there is one."""
        apart = np.abs(self._hertz[:, None] - self._hertz)
        allowed = (apart >= _SHIFTS_HZ[0]) & (apart <= _SHIFTS_HZ[1])
        allowed &= self._within(low, high)[:, None] & self._within(LOWEST_HZ, HIGHEST_HZ)
        for band in taken:
            allowed &= ~self._within(*band)
        merit = -self._covariance * (allowed & (self._correlation < _ALTERNATING))
        if merit.max() <= 0:
            return ()
        places = np.unravel_index(merit.argmax(), merit.shape)
        return tuple(sorted(float(self._hertz[place]) for place in places))

    def likeness(self, hertz: float, stronger: Signal) -> float:
        others = self._within(stronger.low_hz - _LEAKAGE_HZ / 2, stronger.high_hz + _LEAKAGE_HZ / 2)
        others &= np.abs(self._hertz - hertz) >= _LEAKAGE_HZ
        return float(self._correlation[round(hertz / _QUICK_HZ)][others].max(initial=0))

    def _within(self, low: float, high: float) -> np.ndarray:
        return (self._hertz >= low - _QUICK_HZ / 2) & (self._hertz <= high + _QUICK_HZ / 2)
