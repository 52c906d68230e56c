"""Tells noise from a signal that is as wide and as flat as the passband."""

import numpy as np

from modem.dsp.analysis.clip import LOW_RATE, TINY, Clip, autocorrelation, moving_average
from modem.dsp.analysis.survey import SHORTEST_SECONDS

_CENTRE_HZ, _REACH_HZ, _RATE = 1600, 1400, 4800
_SHORTEST_LAG_SECONDS = 0.008
_LEVEL_SECONDS = 0.05
_CHANCE = 7.0  # standard deviations
_LEAST_RIPPLE = 0.8  # the variance of noise's power is the square of its mean
_FRAME = LOW_RATE // 30
_MOST_UNEVENNESS = 0.77  # the logarithm of noise's power is 0.58 less than that of its mean


def has_structure(clip: Clip) -> bool:
    """Whether the audio repeats itself, has a symbol rate, or is too even or uneven for noise."""
    if clip.seconds < 2 * SHORTEST_SECONDS or not clip.audio.any():
        return False
    band = clip.filtered(_CENTRE_HZ, _REACH_HZ, _RATE, lambda x: 1 - x**8)
    # Neither static nor a radio's gain control is a signal.
    level = moving_average(np.abs(band) ** 2, _LEVEL_SECONDS * _RATE)
    heard = level > 1e-4 * level.max()
    band = heard * band / np.sqrt(np.maximum(level, TINY))
    power = np.abs(band[heard]) ** 2
    return bool(
        power.var() < _LEAST_RIPPLE or _repeats(band) or _has_line(power) or _is_uneven(clip)
    )


def _repeats(band: np.ndarray) -> bool:
    """As a guard interval or a training sequence does."""
    echoes = np.abs(autocorrelation(band.real))[round(_SHORTEST_LAG_SECONDS * _RATE) : _RATE]
    return bool(echoes.max() > _CHANCE * np.sqrt(np.mean(echoes**2)))


def _has_line(power: np.ndarray) -> bool:
    spectrum = np.abs(np.fft.rfft(power - power.mean(), 1 << len(power).bit_length())) ** 2
    usual = moving_average(spectrum, len(spectrum) / 50)
    above_hum = len(spectrum) // 15
    return bool((spectrum > _CHANCE**2 / 2 * usual + TINY)[above_hum:].any())


def _is_uneven(clip: Clip) -> bool:
    """As speech and sweeps are, whose power is in a few places that keep moving."""
    bins = (round((_CENTRE_HZ + side * _REACH_HZ) * _FRAME / LOW_RATE) for side in (-1, 1))
    power = clip.spectrogram(_FRAME, _FRAME, _FRAME)[:, slice(*bins)].astype(float) ** 2 + TINY
    usual = power.mean(axis=0)
    power = (power / usual)[:, usual > usual.max() / 100]
    unevenness = np.log(power.mean(axis=1)) - np.log(power).mean(axis=1)
    return bool(np.percentile(unevenness, 75) > _MOST_UNEVENNESS)
