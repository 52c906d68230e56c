"""Measures how far a signal lies from the tones where it is expected."""

from typing import NamedTuple

import numpy as np

from modem.dsp.audio import RATE, Samples
from modem.dsp.tuning.spectrum import (
    FLOOR,
    HZ_PER_BIN,
    Iq,
    Power,
    baseband,
    decibels,
    power_spectrum,
    smoothed,
)

REACH_HZ = 220
VOICE_BAND_HZ = (250, 3300)
_NOISE_BANDWIDTH_HZ = 3000
_TRIALS = 256
_CW_BAUD = 25
_FAX_BAUD = 100
# From this speed a signal fills its band, so noise cannot be measured beside it.
_DENSE_BAUD = 200
# From this speed the signal comes from an FM receiver, whose tuning does not move the tones.
_FM_BAUD = 600
_CLEAR_OF_NOISE = 3.0
_STEADY_ENVELOPE = 1.6  # fourth moment: 1 for a clean FSK signal, 2 for noise


class Sighting(NamedTuple):
    offset_hz: float
    tone_offsets_hz: tuple[float, ...]  # differ from each other if the shift is wrong
    snr_db: float
    activity: tuple[float, ...]  # how much of the last moment each tone filled, 0 to 1


def sight(audio: Samples, tones: tuple[float, ...], baud: float) -> Sighting | None:
    """Find the signal near these tones, or None if there is only noise.

    Filters one symbol long are tried at every offset. At the right one, whichever tone is
    stronger holds the signal's whole power at every moment.
    """
    baud = _CW_BAUD if len(tones) == 1 else baud or _FAX_BAUD
    seconds, rate = len(audio) / RATE, max(1000, 4 * round(baud))
    spectrum = np.fft.rfft(audio)
    length = round(rate / baud)
    trials, reach = (_TRIALS, REACH_HZ) if baud < _FM_BAUD else (length, 0)
    offsets = np.fft.fftshift(np.fft.fftfreq(trials, 1 / rate))
    near = np.abs(offsets) <= reach
    bands = (baseband(spectrum, seconds, tone, rate) for tone in tones)
    power = np.array([_filter_bank(band, length, trials)[:, near] for band in bands])
    offsets = offsets[near]
    # A lone tone fits either marker equally well, and an idle teleprinter rests on mark.
    power[1:] *= 0.97
    best = int(np.argmax(power.max(axis=0).mean(axis=0)))
    offset = _peak(offsets, power.max(axis=0).mean(axis=0))
    levels = power[:, :, best]
    centre = float(np.mean(tones)) + offset
    if baud >= _DENSE_BAUD:
        width = round(np.ptp(tones) + 1.5 * baud)
        snr = _snr_from_envelope(baseband(spectrum, seconds, centre, width), width)
    else:
        snr = snr_from_spectrum(audio, [tone + offset for tone in tones], baud)
    if snr is None:
        return None
    if len(tones) == 1:
        key = float(levels[0, -3:].max() / levels.max())
        return Sighting(offset, (offset,), snr, (key,))
    winner = levels.argmax(axis=0)
    audible = levels.max(axis=0) > 0.1 * np.percentile(levels.max(axis=0), 90)
    each = [offset, offset]
    if np.ptp(tones) >= 2 * baud:
        for tone in (0, 1):
            if np.mean(sounding := audible & (winner == tone)) > 0.1:
                each[tone] = _peak(offsets, power[tone, sounding].mean(axis=0))
    activity = tuple(float(np.mean((audible & (winner == tone))[-4:])) for tone in (0, 1))
    return Sighting(offset, tuple(each), snr, activity)


def strongest(audio: Samples, tones: tuple[float, ...], baud: float) -> float | None:
    """The centre of the strongest signal of this shape anywhere in the voice band."""
    if not tones:
        return None
    spread = np.array(tones) - np.mean(tones)
    power = smoothed(power_spectrum(audio), max(baud / 2, 12) / HZ_PER_BIN)
    hertz = np.arange(len(power)) * HZ_PER_BIN
    centres = np.arange(VOICE_BAND_HZ[0] + spread.max(), VOICE_BAND_HZ[1] - spread.max(), 2)
    fit = np.prod([np.interp(centres + part, hertz, power) for part in spread], axis=0)
    centre = float(centres[np.argmax(fit)])
    sighting = sight(audio, tuple(centre + spread), baud)
    return centre + sighting.offset_hz if sighting else None


def _filter_bank(signal: Iq, length: int, trials: int) -> Power:
    frames = np.lib.stride_tricks.sliding_window_view(signal, length)[:: max(1, length // 2)]
    return np.abs(np.fft.fftshift(np.fft.fft(frames, trials), axes=1)) ** 2 + FLOOR


def _peak(offsets: Power, curve: Power) -> float:
    top = int(np.argmax(curve))
    if not 0 < top < len(curve) - 1:
        return float(offsets[top])
    before, peak, after = curve[top - 1 : top + 2]
    between = (after - before) / (2 * (2 * peak - before - after) + FLOOR)
    return float(offsets[top] + between * (offsets[1] - offsets[0]))


def snr_from_spectrum(audio: Samples, tones: list[float], baud: float) -> float | None:
    power = power_spectrum(audio)
    hertz = np.arange(len(power)) * HZ_PER_BIN
    distance = np.min([np.abs(hertz - tone) for tone in tones], axis=0)
    noise = float(np.median(power[distance < 250 + 2 * baud]))
    if smoothed(power, 3)[distance < baud / 2].max() < _CLEAR_OF_NOISE * noise:
        return None
    # A strong signal's own skirts raise the nearby floor, so the figure uses the whole band's.
    voice = power[(hertz > VOICE_BAND_HZ[0]) & (hertz < VOICE_BAND_HZ[1])]
    noise = min(noise, float(np.median(voice)))
    signal = float(np.sum(power[distance < 1.5 * baud] - noise))
    return decibels(signal / (noise * _NOISE_BANDWIDTH_HZ / HZ_PER_BIN))


def _snr_from_envelope(signal: Iq, width: int) -> float | None:
    power = np.abs(signal[-max(300, width // 4) :]).astype(float) ** 2 + FLOOR
    fourth_moment = float(np.mean(power**2) / np.mean(power) ** 2)
    if fourth_moment > _STEADY_ENVELOPE or power.mean() < 100 * FLOOR:
        return None
    share = min(np.sqrt(2 - fourth_moment), 0.9999)
    return decibels(share / (1 - share) * width / _NOISE_BANDWIDTH_HZ)
