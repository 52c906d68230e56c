"""One keyed tone out of the audio: found, parted from its neighbours and scaled against noise."""

from functools import cache
from typing import NamedTuple

import numpy as np

from modem.dsp.audio import Samples
from modem.dsp.baseband import Baseband, Complex
from modem.dsp.carriers import without_carriers
from modem.dsp.compiled import compiled
from modem.dsp.cw.pitch import GUARD_HZ, NOISE_REACH_HZ, Pitch, Spectrogram
from modem.dsp.static import without_clicks
from modem.dsp.window import Reals

TONE_RATE = 250
KEPT_SECONDS = 9.0

_SLICE_RATES = (500, 1000, 2000, 4000, 8000, 16_000)
_SLICE_EDGE_HZ = 100
_FILTER_SAMPLES = 12
_CUT_OFF_HZ = 75  # keeps the short gaps of a hand sender open, and stops a tone 110 Hz away
_CROWDED_CUT_OFF_HZ = 20  # stops a nearer one, and most of its keying sidebands
_CARRIER_DIP_SECONDS = 0.04
_KEY_UP_QUANTILE, _KEY_UP_SECONDS = 0.12, 4
_KEY_DOWN, _MOST_OVER_KEY_UP = 4, 3
_LEAST_ACTIVITY = 1.15
_SIDEBAND_SHARE = 0.12  # of a keyed tone's size, in the bins beside it


class Tone(NamedTuple):
    start: float  # the time of the first sample
    samples: Complex  # at TONE_RATE; noise adds one to a sum's power for each sample


class Tuner:
    """Keeps the last seconds of the band within `reach_hz` of `centre`. Times count from 0."""

    def __init__(self, centre: float, reach_hz: float) -> None:
        half_width = max(reach_hz + GUARD_HZ, NOISE_REACH_HZ) + _SLICE_EDGE_HZ / 2
        self._rate = next(rate for rate in _SLICE_RATES if rate >= 2 * half_width + _SLICE_EDGE_HZ)
        self._step = self._rate // TONE_RATE
        self._baseband = Baseband(centre, half_width, self._rate, 3 / _SLICE_EDGE_HZ)
        self._spectrogram = Spectrogram(self._rate, reach_hz, KEPT_SECONDS)
        self._samples = np.zeros(round(KEPT_SECONDS * self._rate), np.complex128)
        self._count = self._searched = 0
        self._taps = _low_pass(_CUT_OFF_HZ, self._step)
        self._excess_noise = 1.0  # at the tone, over that of the whole slice, in amplitude
        self.pitch = Pitch(0.0, 0.0, 0.0, False, False)

    @property
    def now(self) -> float:
        """The time up to which a tone can be given."""
        return (self._count - len(self._taps) // 2) / self._rate

    def add(self, audio: Samples) -> None:
        new = self._baseband.feed(without_clicks(audio))
        self._samples = np.concatenate([self._samples[len(new) :], new])
        self._count += len(new)

    def search(self, reach_hz: float, last_hz: float, unread: float, *, any_peak: bool) -> bool:
        """Tunes to the busiest tone, and says whether there is one that stands out of the noise."""
        self._spectrogram.add(self._samples[self._searched - self._count :])
        self._searched = self._count
        pitch = self._spectrogram.busiest(reach_hz, last_hz, unread)
        if pitch is None or not (any_peak or pitch.size > _LEAST_ACTIVITY):
            return False
        self.pitch, self._excess_noise = pitch, 1.0
        cut_off_hz = _CROWDED_CUT_OFF_HZ if pitch.is_near_stronger else _CUT_OFF_HZ
        self._taps = _low_pass(cut_off_hz, self._step)
        noise_beside = pitch.size_beside - _SIDEBAND_SHARE * max(pitch.size - pitch.size_beside, 0)
        if noise_beside > _LEAST_ACTIVITY:
            self._excess_noise = max(min(_LEAST_ACTIVITY * noise_beside, self._most_noise()), 1.0)
        return any_peak or pitch.size > _LEAST_ACTIVITY * pitch.size_beside

    def tone(self, since: float) -> Tone:
        room = len(self._samples) - len(self._taps)
        count = max(min(round((self.now - since) * TONE_RATE), room // self._step), 2)
        samples = self._samples
        if self.pitch.is_near_carrier:
            samples = without_carriers(samples, round(_CARRIER_DIP_SECONDS * self._rate))
        samples = samples[room - (count - 1) * self._step :]
        times = self.now + np.arange(-count, 0) / TONE_RATE
        noise = np.interp(times, self._spectrogram.times, self._spectrogram.noise)
        turn = complex(np.exp(-2j * np.pi * self.pitch.hertz / self._rate))
        tuned = _tuned(samples, turn, self._taps, self._step, noise * self._excess_noise)
        return Tone(float(times[0]), tuned)

    def _most_noise(self) -> float:
        """The most excess that the moments when the key is up allow.

        Noise through a radio's narrow filter is stronger at the tone than in the rest of the
        slice. The bins beside the tone show that, but so do the sidebands of a strong signal.
        """
        samples = self.tone(self.now - _KEY_UP_SECONDS).samples
        powers = np.sort(np.abs(samples[samples != 0])) ** 2 / (self._taps @ self._taps)
        if not len(powers):
            return 1.0
        rough = powers[int(_KEY_UP_QUANTILE * len(powers))] / _KEY_UP_QUANTILE
        level = powers[powers.searchsorted(_KEY_DOWN * rough) // 2] / np.log(2)
        # A filter narrower than ours makes the level too low, and a weak signal too high.
        return float(np.sqrt(level * min(level / 2, _MOST_OVER_KEY_UP)))


@cache
def _low_pass(cut_off_hz: float, step: int) -> Reals:
    length = _FILTER_SAMPLES * step + 1
    offsets = (np.arange(length) - length // 2) / (step * TONE_RATE)
    taps = np.sinc(2 * cut_off_hz * offsets) * np.hamming(length)
    return taps / taps.sum() * np.sqrt(step)


@compiled
def _tuned(samples: Complex, turn: complex, taps: Reals, step: int, noise: Reals) -> Complex:
    """Turns each sample by `turn` more than the last, filters, thins and divides by the noise."""
    real, imaginary = np.zeros(len(samples)), np.zeros(len(samples))
    phase = 1 + 0j
    for place in range(len(samples)):
        mixed = samples[place] * phase
        real[place], imaginary[place] = mixed.real, mixed.imag
        phase *= turn
    tuned = samples[: len(noise)].copy()
    for place in range(len(noise)):
        x = y = 0.0
        for tap in range(len(taps)):
            at = np.uint64(place * step + tap)  # an unsigned index lets the loop use vectors
            x += real[at] * taps[tap]
            y += imaginary[at] * taps[tap]
        tuned[place] = complex(x / noise[place], y / noise[place])
    return tuned
