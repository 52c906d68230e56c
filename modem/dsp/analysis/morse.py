"""How well a tone's keying fits the timing of Morse."""

from typing import NamedTuple

import numpy as np

from modem.dsp.analysis.clip import TINY, Clip, best_run, moving_average, recent_peak
from modem.dsp.window import Reals

_RATE = 500
_FILTERS_HZ = (100, 50, 25, 12)  # each suits dots that last two of its cycles or more
_DOT_SECONDS_AT_1_WPM = 1.2
_DOTS = np.geomspace(0.016, 0.28, 60)[:, None]
_TAKING_TURNS = -0.6  # as a correlation
_BESIDE_HZ, _LEAST_DROP = 450, 0.35
_FEWEST_MARKS = 6
_LEAST_CONTRAST = 2.5  # of the level in the marks to that in the gaps
_DASH_OVER_DOT = (1.6, 3.0)  # each with the gap after it, so that weighting plays no part
_GAP_OVER_DOT = (0.4, 2.0)
_SHORTEST_LETTER_GAP = 2.2  # in units
# The evidence of one mark or gap, which falls with the square of its error.
_BEST_MARK, _BEST_GAP, _WORST, _SPREAD = 0.7, 0.4, -2.5, 0.27
_BETWEEN_SHARES = (0.08, 0.22)
_MOST_FOR_RAREST = 5.0  # dots, dashes and both kinds of gap must all be there


class Timing(NamedTuple):
    evidence: float  # that it is no accident: about one for each good mark
    wpm: float = 0.0


def morse_timing(clip: Clip, hertz: float) -> Timing:
    def timing(filter_hz: float) -> Timing:
        return _judge(*_marks_and_gaps(_level(clip, hertz, filter_hz)), shortest=0.8 / filter_hz)

    return max(map(timing, _FILTERS_HZ))


def take_turns(clip: Clip, one_hz: float, other_hz: float) -> bool:
    """Whether each tone fills the other's gaps at once, which gain control cannot do."""
    one, other = (
        level - moving_average(level, _RATE / 5)
        for level in (_level(clip, hertz, _FILTERS_HZ[1]) for hertz in (one_hz, other_hz))
    )
    return bool(one @ other < _TAKING_TURNS * np.linalg.norm(one) * np.linalg.norm(other))


def moves_aside(clip: Clip, hertz: float) -> bool:
    """Whether the tone's power goes to other tones beside it in its gaps, as in MFSK."""
    own = _level(clip, hertz, _FILTERS_HZ[1]) ** 2
    around = np.abs(clip.filtered(hertz, _BESIDE_HZ, 2 * _RATE, np.ones_like))[::2] ** 2
    top = np.percentile(own, 97)
    is_mark = own > top / 2
    is_gap = (own < top / 10) & (moving_average(is_mark * 1.0, _RATE / 5) > 0)
    if not (is_mark.any() and is_gap.any()):
        return False
    during, between = (around[: len(own)][each].mean() for each in (is_mark, is_gap))
    return bool(during - between < _LEAST_DROP * own[is_mark].mean() and during < 2 * top)


def _level(clip: Clip, hertz: float, filter_hz: float) -> Reals:
    return np.abs(clip.filtered(hertz, filter_hz, _RATE, lambda x: np.cos(np.pi / 2 * x)))


def _marks_and_gaps(level: Reals) -> tuple[Reals, Reals]:
    """In seconds; each gap follows its mark."""
    # The threshold follows fading, but stays above the noise in long pauses.
    tops = np.maximum(recent_peak(level, _RATE // 20, 8), 0.5 * np.percentile(level, 97))
    is_clear = np.abs(level - 0.48 * tops) > 0.07 * tops
    last_clear = np.maximum.accumulate(np.arange(len(level)) * is_clear)
    down = (level > 0.48 * tops)[last_clear]
    edges = np.flatnonzero(np.diff(down))[int(down[0]) :]
    if len(edges) < 2 or np.median(level[down]) < _LEAST_CONTRAST * np.median(level[~down]):
        return np.zeros(0), np.zeros(0)
    runs = np.diff(edges, append=len(level))[: len(edges) // 2 * 2] / _RATE
    return runs[::2], runs[1::2]


def _judge(marks: Reals, gaps: Reals, shortest: float) -> Timing:
    if len(marks) < _FEWEST_MARKS:
        return Timing(0.0)
    misses = np.minimum(np.abs(np.log(marks / _DOTS)), np.abs(np.log(marks / (3 * _DOTS))))
    rough_dot = _DOTS[((1 - (misses / 0.45) ** 2).clip(0) @ np.sqrt(marks)).argmax(), 0]
    is_dash, is_inner = marks > 1.75 * rough_dot, gaps < 2 * rough_dot
    if is_dash.all() or not is_dash.any() or not is_inner.any():
        return Timing(0.0)
    dot, dash, gap = (
        np.median(marks[~is_dash]),
        np.median(marks[is_dash]),
        np.median(gaps[is_inner]),
    )
    unit = (dot + gap) / 2
    if not (
        unit > shortest
        and _DASH_OVER_DOT[0] < (dash + gap) / (dot + gap) < _DASH_OVER_DOT[1]
        and _GAP_OVER_DOT[0] < gap / dot < _GAP_OVER_DOT[1]
    ):
        return Timing(0.0)
    mark_errors = np.log(
        (marks - dot + unit).clip(TINY) / np.where(is_dash, dash - dot + unit, unit)
    )
    units = (gaps - gap + unit).clip(TINY) / unit
    gap_errors = np.minimum(
        np.abs(np.log(units)), np.log(1.2 * _SHORTEST_LETTER_GAP / units).clip(0)
    )
    evidence = _weigh(mark_errors, _BEST_MARK) + _weigh(gap_errors, _BEST_GAP)
    run = best_run(evidence)
    kinds = (is_dash, ~is_dash, units < _SHORTEST_LETTER_GAP, units >= _SHORTEST_LETTER_GAP)
    rarest = min(kind[run].sum() for kind in kinds)
    # A good stretch among many bad marks is likelier to be chance.
    found = evidence[run].sum() * min(1, 2 * (run.stop - run.start) / len(marks))
    # Random bits have many marks of two units, where Morse has none.
    between = np.mean(np.abs((marks - dot) / (dash - dot) - 0.5) < 0.17)
    found *= np.interp(between, _BETWEEN_SHARES, (1, 0))
    return Timing(float(min(found, _MOST_FOR_RAREST * rarest)), float(_DOT_SECONDS_AT_1_WPM / unit))


def _weigh(errors: Reals, best: float) -> Reals:
    return np.maximum(best - (errors / _SPREAD) ** 2, _WORST)
