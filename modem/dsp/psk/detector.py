"""Reads the symbols in a few seconds of baseband. Time is in symbols, and frequency in bauds."""

from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.window import Reals

SAMPLES_PER_SYMBOL = 16
WINDOW_SYMBOLS = 96
REACH = 1.0  # how far off tune a signal is found
PEAK_REACH = 0.8  # from the strongest tone, which may be either of the two that idling makes
CLEAN_EVIDENCE = 1.6  # what a symbol without noise gives

_LENGTH = WINDOW_SYMBOLS * SAMPLES_PER_SYMBOL
_SIZE = 2048
_BIN = SAMPLES_PER_SYMBOL / _SIZE
_FREQUENCIES = np.fft.fftfreq(_SIZE, 1 / SAMPLES_PER_SYMBOL)
_PLACES = np.arange(_LENGTH)
_CLOCK = np.exp(-2j * np.pi * _PLACES / SAMPLES_PER_SYMBOL)
_RECENCY = np.minimum(_PLACES / (0.6 * _LENGTH), 1)
_HALF_WIDTH, _SKIRT = 0.55, 0.4
_LINE_SPREAD = np.hanning(9)  # by fading and drift
_FAINTEST = 1e-4  # of the power around it; anything less is a neighbour's skirt
_TINY = 1e-30

# The pulse is a raised cosine two symbols long. Through its matched filter a sixth of each
# symbol falls on either neighbour, which the divisor takes out at a cost of 0.3 dB.
_PULSE = sum(w * np.sinc(2 * _FREQUENCIES + k) for k, w in ((-1, 0.5), (0, 1), (1, 0.5)))
_FILTER = _PULSE * (np.abs(_FREQUENCIES) < 1) / (1 + np.cos(2 * np.pi * _FREQUENCIES) / 3)

_LEVEL_WEIGHTS = np.hanning(19)
# A symbol's phase is judged by its neighbours alone: few in flutter, and many on a steady path.
_PHASE_WEIGHTS = [np.hanning(2 * n + 3) * (np.arange(-n - 1, n + 2) != 0) for n in (2, 5, 12)]
_NOISE_SHARE = 0.25  # of the power, in the faint signal that the evidence is weighed for
_WORST_EVIDENCE = -2.5  # so that a crash of static does not close the squelch


class Symbols(NamedTuple):
    places: Reals  # in samples
    points: Complex  # of about unit size, and on the real axis if the signal is clean
    evidence: Reals  # the log of the odds on a signal against noise


def spectrum_of(window: Complex) -> Complex:
    return np.fft.fft(window, _SIZE)


def find_carrier(spectrum: Complex, centre: float, reach: float) -> float:
    """Squaring undoes the reversals, and leaves a line at twice the carrier's frequency."""
    gains = ((reach + _HALF_WIDTH + _SKIRT - np.abs(_FREQUENCIES - centre)) / _SKIRT).clip(0, 1)
    band = np.fft.ifft(spectrum * gains)[:_LENGTH].reshape(WINDOW_SYMBOLS, -1)
    # A strong station that has just stopped must not outweigh a weak one that has begun.
    squares = band**2 / _local_power(np.mean(np.abs(band) ** 2, axis=1))[:, None]
    lines = np.abs(np.fft.fft(squares.ravel() * _RECENCY, _SIZE)) ** 2
    bins = np.arange(round(2 * (centre - reach) / _BIN), round(2 * (centre + reach) / _BIN) + 1)
    return float(bins[np.convolve(lines[bins], _LINE_SPREAD, "same").argmax()] * _BIN / 2)


def read_symbols(spectrum: Complex, carrier: float) -> Symbols:
    shift = round(carrier / _BIN)
    filtered = np.fft.ifft(np.roll(spectrum, -shift) * _FILTER)[:_LENGTH]
    power = np.abs(filtered.reshape(WINDOW_SYMBOLS, -1)) ** 2
    levels = _local_power(power.mean(axis=1))
    # The level dips between symbols.
    clock = np.sum((power / levels[:, None]).ravel() * _RECENCY * _CLOCK)
    first = -np.angle(clock) / (2 * np.pi) % 1
    places = (first + np.arange(WINDOW_SYMBOLS - 1)) * SAMPLES_PER_SYMBOL
    points = np.interp(places, _PLACES, filtered)
    floor = _FAINTEST * np.vdot(spectrum, spectrum).real / (_SIZE * _LENGTH)
    points = _without_phase(points) / np.sqrt(np.maximum(_local_power(np.abs(points) ** 2), floor))
    return Symbols(places, points, _evidence(points))


def bits_of(points: Complex) -> str:
    """One fewer than there are points."""
    signs = points.real > 0
    return "".join(np.where(signs[1:] == signs[:-1], "1", "0").tolist())


def _local_power(power: Reals) -> Reals:
    weights = np.convolve(np.ones(len(power)), _LEVEL_WEIGHTS, "same")
    return np.convolve(power, _LEVEL_WEIGHTS, "same") / weights + _TINY


def _without_phase(points: Complex) -> Complex:
    squares = points**2
    guesses = np.angle([np.convolve(squares, weights, "same") for weights in _PHASE_WEIGHTS])
    best = (np.exp(-1j * guesses) @ squares).real.argmax()
    upright = points * np.exp(-0.5j * np.unwrap(guesses[best]))
    if best > 0:
        return upright
    # In flutter even that guess slips, and each symbol is best compared with the last alone.
    signs = np.cumprod(np.append(1, np.sign((points[1:] * points[:-1].conj()).real + _TINY)))
    return np.where(upright.real * signs > 0, upright, -upright)


def _evidence(points: Complex) -> Reals:
    size = np.sqrt(1 - _NOISE_SHARE)
    misses = np.abs(points - size * np.array([[-1], [1]])) ** 2 / _NOISE_SHARE
    odds = np.logaddexp(*-misses) - np.log(2 * _NOISE_SHARE) + np.abs(points) ** 2
    return odds.clip(_WORST_EVIDENCE, None)
