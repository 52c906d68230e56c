"""Power spectra of recent audio."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from modem.dsp.audio import RATE, Samples

FFT_SIZE = 8192
HZ_PER_BIN = RATE / FFT_SIZE
FLOOR = 1e-14

Power = NDArray[np.float64]
Iq = NDArray[np.complexfloating]


@cache
def _window(size: int) -> Samples:
    window = np.hanning(size)
    return (2 * window / window.sum()).astype(np.float32)


def power_spectrum(samples: Samples, size: int = FFT_SIZE) -> Power:
    """The mean over half-overlapping windows; a full-scale tone reads 1."""
    if len(samples) < size:
        samples = np.pad(samples, (size - len(samples), 0))
    newest_last = samples[(len(samples) - size) % (size // 2) :]
    spectra = np.fft.rfft(half_overlapping(newest_last, size) * _window(size))
    return (np.abs(spectra) ** 2).mean(axis=0, dtype=float) + FLOOR


def half_overlapping(values: np.ndarray, size: int) -> np.ndarray:
    """A view with a window in each row."""
    values, step = np.ascontiguousarray(values), max(1, size // 2)
    shape, item = ((len(values) - size) // step + 1, size), values.itemsize
    return np.ndarray(shape, values.dtype, values, 0, (step * item, item))


def smoothed(power: Power, width_bins: float) -> Power:
    kernel = np.hanning(2 * max(1, round(width_bins)) + 1)
    return np.convolve(power, kernel / kernel.sum(), "same")


def quantile(values: Power, share: float) -> float:
    """The nearest of the values, at a fraction of the cost of `np.quantile`."""
    return float(np.sort(values)[round(share * (len(values) - 1))])


def decibels(power: float) -> float:
    return float(10 * np.log10(max(power, FLOOR)))


def baseband(spectrum: NDArray[np.complexfloating], seconds: float, hertz: float, rate: int) -> Iq:
    """From the real FFT of `seconds` of audio, the band around `hertz` as `rate` samples a second.

    A full-scale tone comes out with magnitude 1.
    """
    count = round(rate * seconds)
    bins = round(hertz * seconds) + np.rint(np.fft.fftfreq(count) * count).astype(int)
    inside = (bins > 0) & (bins < len(spectrum))
    return np.fft.ifft(spectrum[bins * inside] * inside) * (2 * rate / RATE)
