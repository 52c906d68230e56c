"""How loud a frame's audio is, and what an overdriven or filtered path has done to it."""

import math
from typing import NamedTuple

import numpy as np

from modem.dsp.audio import RATE, Samples
from modem.dsp.packet.signal import PacketSignal

_TINY = 1e-12
_FULL_SCALE = 0.98
_LOW_BAND, _HIGH_BAND = (0.05, 0.2), (0.35, 0.5)  # of the baud rate
_USUAL_TILT_DB = -2.7  # from the one to the other, in a clean baseband signal


class Shape(NamedTuple):
    level_db: float  # of the signal's band; a full-scale tone is 0
    clipping: float  # from 0 for a clean signal to 1 for a square wave
    tilt_db: float  # of baseband: how much its high end has gained on its low end


def shape_of(audio: Samples, signal: PacketSignal) -> Shape:
    """Clipping is the share of a square wave's harmonics that the audio has, in step with it.

    Noise is in step with nothing, so it does not count as clipping.
    """
    audio = audio - audio.mean()
    hertz = np.fft.rfftfreq(len(audio), 1 / RATE)
    highest = 0.75 * signal.baud if signal.is_g3ruh else 1.35 * max(signal.mark, signal.space)
    inside, spectrum = hertz <= highest, np.fft.rfft(audio)
    wanted = np.fft.irfft(spectrum * inside, len(audio))
    square = np.fft.rfft(np.sign(wanted))

    def likeness(band: np.ndarray) -> float:
        ideal = square[band]
        return float(np.vdot(ideal, spectrum[band]).real / (np.vdot(ideal, ideal).real + _TINY))

    def power_db(band: tuple[float, float]) -> float:
        chosen = (hertz >= band[0] * signal.baud) & (hertz < band[1] * signal.baud)
        return 10 * math.log10(np.mean(np.abs(spectrum[chosen]) ** 2) + _TINY)

    level_db = 10 * math.log10(2 * np.mean(wanted**2) + _TINY)
    clipping = likeness(~inside) / (likeness(inside) + _TINY)
    # A sound card's filters take the harmonics of its own clipping away.
    clipping = max(clipping, float(np.mean(np.abs(audio) >= _FULL_SCALE)))
    tilt_db = power_db(_HIGH_BAND) - power_db(_LOW_BAND) - _USUAL_TILT_DB if signal.is_g3ruh else 0
    return Shape(min(level_db, 0.0), min(clipping, 1.0), tilt_db)
