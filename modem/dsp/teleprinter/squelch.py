"""Which characters are a signal's, and which were found in noise."""

import numpy as np

from modem.dsp.squelch import DEFAULT_LEVEL, OPEN, Flags, clear_runs
from modem.dsp.teleprinter.timing import AFTER_NOISE, PACED, Integers
from modem.dsp.window import Reals

# In the units of a character's clarity.
STRONG_CHARACTER = 10.0
_WORST_CHARACTER = -3.0
_CLARITY_PER_LEVEL = 0.9
_OPENING_COST = 10.0
_UNPACED_COST = 1.5
_EDGE_SHARE = 0.4


def passing(clarity: Reals, before: Integers, level: int, baud: float) -> Flags:
    if level == OPEN:
        return np.ones(len(clarity), bool)
    gains = clarity - _CLARITY_PER_LEVEL * (level - DEFAULT_LEVEL)
    gains = np.maximum(gains, _WORST_CHARACTER) - _UNPACED_COST * (before != PACED)
    opening_cost = _OPENING_COST + np.log(baud)  # faster noise has more tries
    breaks = before == AFTER_NOISE
    is_stray = (gains <= _WORST_CHARACTER) & (breaks | np.append(breaks[1:], breaks[:1]))
    passed = clear_runs(gains, breaks, opening_cost) & ~is_stray
    if passed.any():  # the edge of a signal, half noise, can pass for a poor character
        is_edge = ~np.append(False, passed[:-1]) | ~np.append(passed[1:], True)
        usual = np.sort(clarity[passed])[passed.sum() // 2]
        passed &= ~is_edge | (clarity > min(_EDGE_SHARE * usual, STRONG_CHARACTER))
    return passed
