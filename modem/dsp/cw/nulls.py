"""Mends a dash that a fade to nothing has cut in two, or has cut short."""

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.cw.fist import Fist
from modem.dsp.cw.marks import Marks
from modem.dsp.cw.tone import TONE_RATE, Tone

_DEEP_FADE = 0.04  # of the power of the strongest recent mark
_LONGEST_IN_DASHES = 1.2
_EDGE_SECONDS = 0.012  # of a gap, into which the filter spreads a keyed mark
_LEAST_OVER_NOISE, _LEAST_OF_MARK = 3.0, 0.0025
_DYING_AWAY = 2.0  # the amplitude of one half of a dash over that of the other


def mended(marks: Marks, earlier: Marks, tone: Tone, fist: Fist) -> Marks:
    is_faded = marks.powers < _DEEP_FADE * earlier.then(marks).powers.max(initial=0)
    if not is_faded.any():
        return marks
    marks, is_kept = Marks(*np.array(marks)), np.ones_like(is_faded)
    starts, ends, gains, powers = marks
    is_short = ends[1:] - starts[:-1] < _LONGEST_IN_DASHES * fist.dash
    for first in np.flatnonzero(is_faded[:-1] & is_faded[1:] & is_short):
        gap = _between(tone, ends[first] + _EDGE_SECONDS, starts[first + 1] - _EDGE_SECONDS)
        if is_kept[first] and _is_null(gap, powers[first : first + 2].min()):
            ends[first], is_kept[first + 1] = ends[first + 1], False
            gains[first] += gains[first + 1]
    is_cut = is_faded & is_kept & (marks.lengths > fist.longest_dot) & (marks.lengths < fist.dash)
    for place in np.flatnonzero(is_cut):
        sizes = np.abs(_between(tone, starts[place], ends[place]))
        early, late = (half.mean() for half in np.array_split(sizes, 2))
        if early > _DYING_AWAY * late:
            room = np.append(starts, tone.start + len(tone.samples) / TONE_RATE)[place + 1]
            ends[place] = max(ends[place], min(starts[place] + fist.dash, room - fist.gap))
        elif late > _DYING_AWAY * early and place:
            room = ends[place - 1]
            starts[place] = min(starts[place], max(ends[place] - fist.dash, room + fist.gap))
    return marks.part(is_kept)


def _between(tone: Tone, start: float, end: float) -> Complex:
    first, last = (round((each - tone.start) * TONE_RATE) for each in (start, end))
    return tone.samples[first : last + 1]


def _is_null(gap: Complex, mark_power: float) -> bool:
    """A keyed gap is empty. In a null the tone runs through zero, and comes back reversed."""
    slope = np.linspace(-1, 1, len(gap))
    least = _LEAST_OVER_NOISE + _LEAST_OF_MARK * len(gap) * mark_power
    return len(gap) > 1 and bool(abs(gap @ slope) ** 2 > least * (slope @ slope))
