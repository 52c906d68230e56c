"""A sender's timing, learnt from the marks and gaps that have been heard. Lengths are seconds."""

from typing import NamedTuple

import numpy as np

from modem.dsp.cw.sender import DOT_SECONDS_AT_1_WPM
from modem.dsp.squelch import Flags
from modem.dsp.window import Reals

_UNITS = DOT_SECONDS_AT_1_WPM / np.geomspace(4.5, 110, 55)[:, None, None]
_WEIGHTINGS = np.array([-0.3, 0, 0.3])[:, None]  # of a unit, added to marks and taken from gaps
_WEIGHTING_COSTS = np.array([2.0, 0, 1.5])
_USUAL_SPREAD = 0.2  # of the logarithm of a length
_SPREAD_LIMITS = (0.07, 0.3)
_ODD_MARK_COST, _ODD_GAP_COST, _LONG_GAP_COST = 6.0, 6.0, 2.5
_SPEED_CHANGE_COST = 2.5
_PRIOR_ELEMENTS = 2.0
_SAME_SPEED, _WORST_FIT = 1.2, 1.2


class Fist(NamedTuple):
    dot: float
    dash: float
    gap: float  # within a character
    spread: float = _USUAL_SPREAD

    @classmethod
    def even(cls, wpm: float) -> "Fist":
        unit = DOT_SECONDS_AT_1_WPM / wpm
        return cls(unit, 3 * unit, unit)

    @property
    def unit(self) -> float:
        return (self.dot + self.gap) / 2

    @property
    def wpm(self) -> float:
        return DOT_SECONDS_AT_1_WPM / self.unit

    @property
    def character_gap(self) -> float:
        return self.gap + 2 * self.unit

    @property
    def longest_dot(self) -> float:
        return (self.dot * self.dash) ** 0.5

    @property
    def longest_mark(self) -> float:
        return max(6.5 * self.unit, 2 * self.dash)

    @property
    def longest_inner_gap(self) -> float:
        return self.gap + 0.8 * self.unit

    def is_like(self, other: "Fist") -> bool:
        return 1 / _SAME_SPEED < self.unit / other.unit < _SAME_SPEED

    def fits(self, marks: Reals, gaps: Reals) -> Flags:
        """Whether each mark, and the gap before it, has a length that this fist would send."""
        misfits = np.minimum(misfit(marks, self.dot), misfit(marks, self.dash))
        return (misfits < _WORST_FIT) & (gaps > self.gap / 2)

    def mark_scores(self, lengths: Reals) -> Reals:
        """The log-probability of each of these evenly spaced lengths."""
        return self._scores(lengths, {self.dot: 0.55, self.dash: 0.45})

    def gap_scores(self, lengths: Reals) -> Reals:
        return self._scores(lengths, {self.gap: 0.63, self.character_gap: 0.27})

    def _scores(self, lengths: Reals, shares: dict[float, float]) -> Reals:
        chances = np.full(len(lengths), 3e-4)
        for usual, share in shares.items():
            curve = np.exp(-misfit(lengths, usual, self.spread)) / lengths + 1e-30
            chances += share * curve / curve.sum()
        return np.log(chances)


def fit_fist(marks: Reals, gaps: Reals, weights: Reals, last: Fist) -> Fist:
    """`gaps[n]` lies before `marks[n]`. The last fist settles doubts, as between S and TTT."""
    dots, inner = _UNITS * (1 + _WEIGHTINGS), _UNITS * (1 - _WEIGHTINGS)
    mark_costs = np.minimum(misfit(marks, dots), misfit(marks, dots + 2 * _UNITS))
    between = inner + 2 * _UNITS
    gap_costs = np.minimum(misfit(gaps, inner), 0.8 + misfit(gaps, between))
    gap_costs = np.minimum(gap_costs, np.where(gaps > between, _LONG_GAP_COST, _ODD_GAP_COST))
    costs = (np.minimum(mark_costs, _ODD_MARK_COST) + gap_costs) @ weights + _WEIGHTING_COSTS
    change = misfit(_UNITS[:, 0], last.unit)
    costs += np.minimum(change, _SPEED_CHANGE_COST + 0.1 * np.sqrt(change))
    best = np.unravel_index(costs.argmin(), costs.shape)
    dot, gap = dots[best].item(), inner[best].item()
    rough = Fist(dot, dot + dot + gap, gap)
    return refine_fist(marks, gaps, weights, last if rough.is_like(last) else rough)


def refine_fist(marks: Reals, gaps: Reals, weights: Reals, rough: Fist) -> Fist:
    """The lengths that this sender keys, given nearly what they are."""
    is_dot = marks < rough.longest_dot
    dot, dot_misfit = _centre(marks, weights * is_dot, rough.dot)
    dash, dash_misfit = _centre(marks, weights * ~is_dot, rough.dash)
    gap, gap_misfit = _centre(gaps, weights * (gaps < rough.longest_inner_gap), rough.gap)
    spread = np.sqrt((dot_misfit + dash_misfit + gap_misfit) / 3)
    return Fist(dot, dash, gap, float(np.clip(spread, *_SPREAD_LIMITS)))


def misfit(lengths: Reals, usual: Reals | float, spread: float = _USUAL_SPREAD) -> Reals:
    return (np.log(lengths) - np.log(usual)) ** 2 / (2 * spread**2)


def _centre(lengths: Reals, weights: Reals, expected: float) -> tuple[float, float]:
    """The usual length near the one expected, and the variance of its logarithm."""
    errors = np.log(lengths / expected)
    weights = weights * (np.abs(errors) < 3 * _USUAL_SPREAD)
    count = weights.sum() + _PRIOR_ELEMENTS
    mean = weights @ errors / count
    variance = (weights @ (errors - mean) ** 2 + _PRIOR_ELEMENTS * _USUAL_SPREAD**2) / count
    return float(expected * np.exp(mean)), float(variance)
