"""How much each sample speaks for a tone, given the strength and phase that the tone has nearby."""

from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.compiled import compiled
from modem.dsp.cw.smoothing import nearby_sums
from modem.dsp.cw.tone import TONE_RATE, Tone
from modem.dsp.window import Reals

# A dot's energy over the noise: the least that is looked for, and the most that is believed.
_WEAKEST_DOT, _STRONGEST_DOT = 5.0, 40.0
_CLEAR_DOT = 25.0  # above this one mark shows its own strength, without averaging
_STRONG_DOT, _FADED_DOT = 150.0, 10.0  # a mark too weak to be clear, among strong ones, has faded
_BRIEF = 4  # samples, which are enough to measure a strong mark at any speed
_AVERAGED_UNITS = 9.0
# What is left of a mark's strength a sample away, from decibels a second: after it, where echoes
# must not count; before it; and as the usual strength, from which a fade is measured.
_KEPT_AFTER, _KEPT_BEFORE, _KEPT_AS_USUAL = (10 ** (-db / 10 / TONE_RATE) for db in (120, 250, 15))
_DEEPEST_FADE, _DOUBTED_FADE = 0.001, 0.04
_SHORTEST_PIECE_SECONDS, _STEADY_PHASE_SECONDS = 0.012, 0.04
_CLEAR_PIECE = 12.0

_PHASE_MEMORY_SECONDS = 0.5
_TUNING_ERRORS_HZ = np.linspace(-2.5, 2.5, 41)
_LEAST_COHERENCE, _MOST_COHERENCE = 0.6, 0.96


class Evidence(NamedTuple):
    """Running sums over a tone, from which any mark in it can be scored against noise alone."""

    start: float
    voltage: Complex
    energy: Reals
    envelope: Reals  # the score of a mark whose phase wanders
    phase: Complex  # not a sum: the phase expected of a mark, and by its size how surely
    power: Reals  # not a sum: what a mark would have in each sample, against the noise


def weigh(tone: Tone, unit: float) -> Evidence:
    """Follows the strength of the tone through fading, and weighs each sample by it."""
    dot = max(round(unit * TONE_RATE), 2)
    dots = _piece_powers(tone.samples, dot) / dot
    # Power weighted by itself is that of the marks alone, plus twice the noise.
    squares, powers = (nearby_sums(each, _AVERAGED_UNITS * dot) for each in (dots * dots, dots))
    briefly = _piece_powers(tone.samples, _BRIEF) / _BRIEF
    peaks = np.where(briefly > _CLEAR_DOT, briefly * (dot / _BRIEF), dots)
    strength, believed = _strength(peaks, squares / (powers + 1e-3) - 2)
    voltage, energy = tone.samples * (2 * believed / np.sqrt(strength * dot)), believed / dot
    # Long pieces hear the weakest. Without short ones, a chirping mark would score best chopped up.
    longest = min(0.6 * unit, _STEADY_PHASE_SECONDS)
    shortest = max(unit * _CLEAR_PIECE * (1 / strength).sum() / len(dots), _SHORTEST_PIECE_SECONDS)
    envelope = -energy
    for piece in {max(round(s * TONE_RATE), 1) for s in (longest, min(shortest, longest))}:
        scores = (np.sqrt(_piece_powers(voltage, piece) + 4) - 2) / piece  # near log I0
        envelope = np.maximum(envelope, scores - energy)
    sums = voltage.cumsum(), energy.cumsum(), envelope.cumsum()
    return Evidence(tone.start, *sums, np.zeros_like(voltage), strength / dot)


def with_phase(evidence: Evidence, starts: Reals, ends: Reals, weights: Reals) -> Evidence:
    """Most keyed oscillators run on through the gaps. If these marks show it, expect it."""
    first, last = (np.rint((at - evidence.start) * TONE_RATE).astype(int) for at in (starts, ends))
    middle = (first + last) // 2
    marks, times = evidence.voltage[last] - evidence.voltage[first], middle / TONE_RATE
    nearness = np.exp(-(((times - times[:, None]) / _PHASE_MEMORY_SECONDS) ** 2))
    np.fill_diagonal(nearness, 0)
    tuned = marks * np.exp(-2j * np.pi * _TUNING_ERRORS_HZ[:, None] * times)
    others = tuned @ nearness
    agreements = (tuned * others.conj()).real / (np.abs(others) + 1) @ weights
    best = agreements.argmax()
    coherence = agreements[best] / (np.abs(marks) @ weights + _STRONGEST_DOT / 4)
    if coherence < _LEAST_COHERENCE:
        return evidence
    pulses = np.zeros((2, len(evidence.voltage)))
    pulses[:, middle] = tuned[best].real, tuned[best].imag
    real, imaginary = (nearby_sums(axis, _PHASE_MEMORY_SECONDS * TONE_RATE) for axis in pulses)
    near = real + 1j * imaginary
    turning = np.full(len(near), np.exp(2j * np.pi * _TUNING_ERRORS_HZ[best] / TONE_RATE)).cumprod()
    sureness = 0.5 / (1 - min(coherence, _MOST_COHERENCE))
    return evidence._replace(phase=turning * near * (sureness / (np.abs(near) + sureness)))


@compiled
def _piece_powers(values: Complex, length: int) -> Reals:
    """The power of the sum of `length` values around each place."""
    count, ahead = len(values), (length - 1) // 2
    powers, total = np.zeros(count), 0j
    for place in range(count + ahead):
        if place < count:
            total += values[place]
        if place >= length:
            total -= values[place - length]
        if place >= ahead:
            powers[place - ahead] = total.real * total.real + total.imag * total.imag
    return powers


@compiled
def _strength(peaks: Reals, average: Reals) -> tuple[Reals, Reals]:
    """The energy over the noise that a dot would have at each sample, and how much to believe."""
    near, usual = np.zeros(len(peaks)), np.zeros(len(peaks))
    strength, believed = np.zeros(len(peaks)), np.zeros(len(peaks))
    close = far = 0.0
    for place in range(len(peaks) - 1, -1, -1):
        close, far = (
            max(peaks[place], close * _KEPT_BEFORE),
            max(peaks[place], far * _KEPT_AS_USUAL),
        )
        near[place], usual[place] = close, far
    close = far = 0.0
    for place in range(len(peaks)):
        close, far = max(peaks[place], close * _KEPT_AFTER), max(peaks[place], far * _KEPT_AS_USUAL)
        full = max(far, usual[place])
        level = max(max(close, near[place]), _DEEPEST_FADE * full)
        if level < _CLEAR_DOT:
            weak = max(min(average[place], _CLEAR_DOT), _WEAKEST_DOT)
            level = _FADED_DOT if full > _STRONG_DOT else weak
        trusted = _STRONGEST_DOT * min(level / (_DOUBTED_FADE * full + 1), 1.0)
        strength[place], believed[place] = level, min(level, max(trusted, _FADED_DOT))
    return strength, believed
