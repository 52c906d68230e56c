"""Finds the carrier of a phase-keyed signal, and draws its changes of phase."""

import numpy as np

from modem.dsp.audio import RATE, Samples
from modem.dsp.psk import detector
from modem.dsp.tuning.offset import Sighting, sight, snr_from_spectrum
from modem.dsp.tuning.spectrum import baseband

_NEWEST = slice(-10, -2)  # symbols; the filter has not settled on the last two
_RAY = np.linspace(0.05, 1, 24)


def sight_phase(audio: Samples, tone: float, baud: float) -> tuple[Sighting | None, Samples]:
    """With a ray for each recent symbol: up if the phase stayed, and down if it was reversed.

    A signal that is off tune by more than AFC can follow gives rays in all directions.
    """
    spectrum, seconds = np.fft.rfft(audio), len(audio) / RATE

    def near(hertz: float) -> np.ndarray:
        band = baseband(spectrum, seconds, hertz, round(detector.SAMPLES_PER_SYMBOL * baud))
        missing = detector.WINDOW_SYMBOLS * detector.SAMPLES_PER_SYMBOL - len(band)
        return detector.spectrum_of(np.pad(band, (missing, 0)))

    if sighting := sight(audio, (tone,), baud):
        strongest = round(tone + sighting.offset_hz)
        carrier = strongest + baud * detector.find_carrier(near(strongest), 0, detector.PEAK_REACH)
        snr_db = snr_from_spectrum(audio, [carrier], baud) or sighting.snr_db
        sighting = Sighting(carrier - tone, (carrier - tone,), snr_db, (1.0,))
    here = near(tone)
    points = detector.read_symbols(here, detector.find_carrier(here, 0, detector.REACH)).points
    rays = np.outer(np.exp(1j * np.diff(np.angle(points[_NEWEST]))), _RAY).ravel()
    return sighting, np.stack([rays.imag, rays.real], axis=1).astype(np.float32)
