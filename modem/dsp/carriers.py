"""Takes steady carriers out from beside a keyed signal."""

from collections.abc import Iterable

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.window import local_mean

_MOST_CARRIERS = 2
_PEAK_OVER_MEDIAN = 8.0
_LEAST_DIP = 0.4
_SMOOTHING_SYMBOLS = 16
_SETTLING_SYMBOLS = 3


def without_carriers(samples: Complex, symbol: int, spared: Iterable[float] = ()) -> Complex:
    """A carrier is a tone that never dips for as long as `symbol` samples.

    The `spared` tones, in cycles a sample, are left even when they are steady.
    """
    heard = np.flatnonzero(samples)
    if len(heard) < 2 * _SMOOTHING_SYMBOLS * symbol:
        return samples
    samples, spared = samples.copy(), tuple(spared)
    part = samples[heard[0] : heard[-1] + 1]
    for _ in range(_MOST_CARRIERS):
        spectrum = np.abs(np.fft.fft(part, 1 << len(part).bit_length()))
        cycles = (spectrum.argmax() / len(spectrum) + 0.5) % 1 - 0.5
        is_spared = any(abs(tone - cycles) * symbol < 0.5 for tone in spared)
        median = np.sort(spectrum[::8])[len(spectrum) // 16]
        if is_spared or spectrum.max() < _PEAK_OVER_MEDIAN * median:
            break
        carrier = np.exp(2j * np.pi * cycles * np.arange(len(part)))
        mixed = part * carrier.conj()
        sums = np.cumsum(mixed[_SETTLING_SYMBOLS * symbol : -_SETTLING_SYMBOLS * symbol])
        sizes = np.abs(sums[symbol:] - sums[:-symbol])
        if sizes.min() < _LEAST_DIP * sizes.mean():
            break
        real, imaginary = (
            local_mean(axis.copy(), _SMOOTHING_SYMBOLS * symbol)
            for axis in (mixed.real, mixed.imag)
        )
        part -= carrier * (real + 1j * imaginary)
    return samples
