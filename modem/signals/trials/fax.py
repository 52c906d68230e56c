"""Fax: one tone that wanders between black and white, in phasing lines or lines that repeat."""

import numpy as np

from modem.dsp.analysis.clip import TINY, autocorrelation, moving_average, nearby
from modem.dsp.analysis.survey import Signal
from modem.dsp.fax.patterns import find_phasing, picture_rate, switching_tone
from modem.dsp.fax.signal import GREY_RATE, LINE_RATES, FaxSignal, line_length
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding

_USUAL = FaxSignal()
_SHIFT_HZ = _USUAL.white - _USUAL.black
_SIDEBAND_HZ = 500
_MOST_BIAS_HZ = 150
_REACH_HZ = 60
_LEAST_SHIFT_HZ, _MOST_SHIFT_HZ = 250, 960  # slow-scan television's sync makes 1100
_MOST_RIPPLE = 0.42  # of the envelope; noise has 0.52
_SHORTEST_PICTURE_SECONDS = 3.5
_TONE_SECONDS, _LEAST_SWING = 3, 0.25
_PARTS = 20  # of a line
_SHORTER_LINES = 0.7


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    return _options(given.baud, *given.tones(_USUAL.white, _USUAL.black), given)


def hears(tuned: SignalOptions, found: SignalOptions) -> bool:
    """The receiver finds the line rate by itself."""
    ends = (tuned.mark, found.mark), (tuned.space, found.space)
    return all(abs((one or 0) - (other or 0)) < _REACH_HZ for one, other in ends)


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    if not signal.tones or signal.clip.seconds < 2:
        return None
    # The strongest tone may be black or white, and the other is on the side of the sidebands.
    rough, _ = _frequencies(signal, signal.peak_hz, _SHIFT_HZ + _SIDEBAND_HZ)
    centre = float(np.mean(_extremes(rough)))
    hertz, ripple = _frequencies(signal, centre, _SHIFT_HZ / 2 + _SIDEBAND_HZ)
    if ripple > _MOST_RIPPLE:
        return None
    greys = (0.5 + (hertz - centre) / _SHIFT_HZ).clip(-0.6, 1.6)
    rate = round(given.baud or _USUAL.lines_per_minute)
    if found := _lines(greys, round(given.baud or max(LINE_RATES))):
        sure, rate, lines = found
        black = _black(centre + (lines - 0.5) * _SHIFT_HZ, signal)
    elif (middle := _switching_about(greys)) is not None:
        sure, black = 0.7, round(centre + (middle - 1) * _SHIFT_HZ)
    else:
        return None
    if black is None or black < _SIDEBAND_HZ:
        return None
    options = _options(rate, black + _SHIFT_HZ, black, given)
    return Finding("fax", sure, mode, options, speed_unit="lines a minute")


def _options(rate: float | None, white: float, black: float, given: SignalOptions) -> SignalOptions:
    mark, space = (black, white) if given.invert else (white, black)
    return SignalOptions(baud=rate, mark=mark, space=space)


def _frequencies(signal: Signal, centre_hz: float, reach_hz: float) -> tuple[np.ndarray, float]:
    """At GREY_RATE; and how much the envelope varies within a tenth of a second."""
    band = signal.clip.filtered(centre_hz, reach_hz, GREY_RATE, lambda x: 1 - x**8)
    turns = band[1:] * band[:-1].conj() * np.exp(-2j * np.pi * centre_hz / GREY_RATE)
    sizes = np.abs(band)
    ripple = (sizes / (moving_average(sizes, GREY_RATE / 10) + TINY)).std()
    radians = np.angle(moving_average(turns, 3) + TINY)
    return centre_hz + radians * GREY_RATE / (2 * np.pi), float(ripple)


def _extremes(hertz: np.ndarray) -> tuple[float, float]:
    """Of the tones that last a few milliseconds."""
    pieces = hertz[: len(hertz) // 5 * 5].reshape(-1, 5)
    low, high = np.percentile(moving_average(np.median(pieces, axis=1), 3), (1, 99))
    return float(low), float(high)


def _lines(greys: np.ndarray, expected: int) -> tuple[float, int, np.ndarray] | None:
    """The confidence, the line rate, and the greys that showed it."""
    ends = range(len(greys), GREY_RATE // 2 - 1, -GREY_RATE // 2)
    for end in ends:
        if phasing := find_phasing(greys[:end]):
            return 0.95, phasing[0], greys[phasing[1] : end]
    if len(greys) > _SHORTEST_PICTURE_SECONDS * GREY_RATE:
        rate = picture_rate(greys, expected)
        if rate and not any(
            test(greys, line_length(rate)) for test in (_has_shorter_lines, _is_sweep)
        ):
            return 0.8, rate, greys
    return None


def _has_shorter_lines(greys: np.ndarray, length: int) -> bool:
    """Whether it repeats sooner than any fax does, and at the line rate only by chance."""
    echoes = autocorrelation(moving_average(greys, 10) - moving_average(greys, 200))
    echoes = nearby(echoes, 5).max(axis=1)
    lags = length // np.arange(2, 11)
    sooner = echoes[lags[lags < line_length(max(LINE_RATES))]]
    return bool(sooner.max() > _SHORTER_LINES * echoes[length])


def _is_sweep(greys: np.ndarray, length: int) -> bool:
    """Whether the tone only glides up and down, once in each line."""
    line = greys[: len(greys) // length * length].reshape(-1, _PARTS, length // _PARTS).mean((0, 2))
    steps, span = np.abs(line - np.roll(line, 1)), np.ptp(line)
    return bool(steps.sum() < 2.5 * span and np.median(steps) > 0.5 * span / _PARTS)


def _switching_about(greys: np.ndarray) -> float | None:
    """The middle grey of a start or stop tone, which swings as far one way as the other."""
    pieces = greys[: len(greys) // GREY_RATE * GREY_RATE].reshape(-1, GREY_RATE)
    tones = [
        piece
        for piece in pieces
        if switching_tone(piece)
        and piece.std() > _LEAST_SWING
        and abs(np.mean(piece > piece.mean()) - 0.5) < 0.06
    ]
    return float(np.mean(tones)) if len(tones) >= _TONE_SECONDS else None


def _black(hertz: np.ndarray, signal: Signal) -> int | None:
    """Thin lines do not reach their tone, but the paper does."""
    darkest, lightest = _extremes(hertz)
    span = lightest - darkest
    if not _LEAST_SHIFT_HZ < span < _MOST_SHIFT_HZ:
        return None
    # Noise draws the measured frequency towards the middle, but moves no peak of the spectrum.
    commonest = float(np.median(hertz))
    peaks = (signal.peak_hz, *signal.tones)
    paper = next((tone for tone in peaks if abs(tone - commonest) < _MOST_BIAS_HZ), commonest)
    if commonest > lightest - span / 4:
        return round(paper - _SHIFT_HZ)
    if commonest < darkest + span / 4:
        return round(paper)
    fits_usual = _USUAL.black - _REACH_HZ < darkest and lightest < _USUAL.white + _REACH_HZ
    return round(_USUAL.black if fits_usual else (darkest + lightest - _SHIFT_HZ) / 2)
