"""Measures how far a signal lies from the tones where it is expected."""

from functools import lru_cache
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
    half_overlapping,
    power_spectrum,
    quantile,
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
    offsets, filters = _filter_bank(length, rate, trials, reach)
    frames = [half_overlapping(baseband(spectrum, seconds, tone, rate), length) for tone in tones]
    power = np.abs(np.array(frames) @ filters) ** 2 + FLOOR
    # A lone tone fits either marker equally well, and an idle teleprinter rests on mark.
    power[1:] *= 0.97
    fit = power.max(axis=0).mean(axis=0)
    offset, levels = _peak(offsets, fit), power[:, :, fit.argmax()]
    centre, shift = sum(tones) / len(tones) + offset, max(tones) - min(tones)
    if baud >= _DENSE_BAUD:
        width = round(shift + 1.5 * baud)
        snr = _snr_from_envelope(baseband(spectrum, seconds, centre, width), width)
    else:
        snr = snr_from_spectrum(audio, [tone + offset for tone in tones], baud)
    if snr is None:
        return None
    if len(tones) == 1:
        key = float(levels[0, -3:].max() / levels.max())
        return Sighting(offset, (offset,), snr, (key,))
    winner, stronger = levels.argmax(axis=0), levels.max(axis=0)
    audible = stronger > 0.1 * quantile(stronger, 0.9)
    sounding = [audible & (winner == tone) for tone in (0, 1)]
    each = [offset, offset]
    if shift >= 2 * baud:
        for tone in (0, 1):
            if np.count_nonzero(sounding[tone]) > 0.1 * len(winner):
                each[tone] = _peak(offsets, power[tone, sounding[tone]].mean(axis=0))
    activity = tuple(sum(moments[-4:].tolist()) / 4 for moments in sounding)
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


@lru_cache(8)
def _filter_bank(length: int, rate: int, trials: int, reach: float) -> tuple[Power, Iq]:
    """The offsets that are tried, and a column of taps for each."""
    offsets = np.fft.fftshift(np.fft.fftfreq(trials, 1 / rate))
    offsets = offsets[np.abs(offsets) <= reach]
    taps = np.exp(-2j * np.pi / rate * np.outer(np.arange(length), offsets))
    return offsets, taps.astype(np.complex64)


def _peak(offsets: Power, curve: Power) -> float:
    top = int(np.argmax(curve))
    if not 0 < top < len(curve) - 1:
        return float(offsets[top])
    before, peak, after = curve[top - 1 : top + 2]
    between = (after - before) / (2 * (2 * peak - before - after) + FLOOR)
    return float(offsets[top] + between * (offsets[1] - offsets[0]))


def snr_from_spectrum(audio: Samples, tones: list[float], baud: float) -> float | None:
    highest = max(VOICE_BAND_HZ[1], max(tones) + 250 + 2 * baud)
    power = power_spectrum(audio)[: int(highest / HZ_PER_BIN) + 1]
    hertz = np.arange(len(power)) * HZ_PER_BIN
    distance = np.min([np.abs(hertz - tone) for tone in tones], axis=0)
    noise = quantile(power[distance < 250 + 2 * baud], 0.5)
    if smoothed(power, 3)[distance < baud / 2].max() < _CLEAR_OF_NOISE * noise:
        return None
    # A strong signal's own skirts raise the nearby floor, so the figure uses the whole band's.
    voice = power[(hertz > VOICE_BAND_HZ[0]) & (hertz < VOICE_BAND_HZ[1])]
    noise = min(noise, quantile(voice, 0.5))
    signal = float(np.sum(power[distance < 1.5 * baud] - noise))
    return decibels(signal / (noise * _NOISE_BANDWIDTH_HZ / HZ_PER_BIN))


def _snr_from_envelope(signal: Iq, width: int) -> float | None:
    power = np.abs(signal[-max(300, width // 4) :]).astype(float) ** 2 + FLOOR
    fourth_moment = float(np.mean(power**2) / np.mean(power) ** 2)
    if fourth_moment > _STEADY_ENVELOPE or power.mean() < 100 * FLOOR:
        return None
    share = min(np.sqrt(2 - fourth_moment), 0.9999)
    return decibels(share / (1 - share) * width / _NOISE_BANDWIDTH_HZ)
