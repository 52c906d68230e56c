"""The ten-segment bargraph and the crossed-ellipse scope."""

from functools import lru_cache

import numpy as np

from modem.dsp.audio import RATE, Samples
from modem.dsp.tuning.offset import Sighting
from modem.dsp.tuning.spectrum import Iq

SEGMENTS = 10
DARK = (0.0,) * SEGMENTS
_CW_HALF_DEFLECTION_HZ = 60
_PAST_THE_END_BRIGHTNESS = 0.35
_SCOPE_STRIDE = 7


def bargraph(sighting: Sighting | None, tones: tuple[float, ...]) -> tuple[float, ...]:
    """The brightness of each segment, from the MARK end."""
    if len(tones) == 1:
        if not sighting:
            return _bar(1)
        response = 1 / (1 + (sighting.offset_hz / _CW_HALF_DEFLECTION_HZ) ** 2)
        return _bar(1 + round((SEGMENTS - 1) * response * min(1, 1.5 * sighting.activity[0])))
    if not sighting or tones[0] == tones[1]:
        return DARK
    # The bar is a ruler from the mark tone to the space tone, lit where each is really heard.
    lights = list(DARK)
    mark, space = tones
    for tone, offset, share in zip(tones, sighting.tone_offsets_hz, sighting.activity, strict=True):
        place = round((tone + offset - mark) / (space - mark) * (SEGMENTS - 1))
        segment = min(max(place, 0), SEGMENTS - 1)
        brightness = share**0.5 * (1 if place == segment else _PAST_THE_END_BRIGHTNESS)
        lights[segment] = max(lights[segment], brightness)
    return tuple(lights)


def level_bar(peak_db: float) -> tuple[float, ...]:
    """For a signal without tones: one segment for every 6 dB."""
    return _bar(round(SEGMENTS + peak_db / 6))


def scope(audio: Samples, tones: tuple[float, ...]) -> Samples:
    """Points within ±1: a mark resonator's output across, a space resonator's upward."""
    if len(tones) != 2:
        return np.zeros((0, 2), np.float32)
    axes = np.fft.irfft(np.fft.rfft(audio) * _resonators(len(audio), tones))
    settled = axes.T[len(audio) // 4 : -len(audio) // 8 : _SCOPE_STRIDE]
    return (settled / (np.abs(settled).max() + 1e-6)).astype(np.float32)


@lru_cache(4)
def _resonators(samples: int, tones: tuple[float, ...]) -> Iq:
    hertz = np.fft.rfftfreq(samples, 1 / RATE)
    half_width = max(abs(tones[1] - tones[0]), 50) / 5
    passband = 1 / (1 + ((hertz - np.mean(tones)) / (7 * half_width)) ** 6)
    return np.array([passband / (1 + 1j * (hertz - t) / half_width) for t in tones], np.complex64)


def _bar(lit: int) -> tuple[float, ...]:
    return tuple(float(segment < lit) for segment in range(SEGMENTS))
