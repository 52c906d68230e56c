"""Characters to words, by the spacing that the sender uses. Farnsworth sending stretches it."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from modem.codes.morse import WORD_GAP
from modem.dsp.cw.fist import misfit
from modem.dsp.window import Reals

# Lengths are in units.
_SPACINGS = np.geomspace(2.3, 40, 84)  # between characters
# A stretched spacing is doubted most where it could be a plain gap between words.
_SPACING_COSTS = np.minimum(misfit(_SPACINGS, 3), 2) + 3 * np.exp(-misfit(_SPACINGS, 7))
_WORD_OVER_CHARACTER, _LEAST_WORD_OVER_CHARACTER = 7 / 3, 1.58
_WORD_GAP_COST, _PAUSE_COST = 1.0, 4.5
_GAPS_REMEMBERED = 20
_LONGEST_PLAIN_GAP, _LONGEST_PLAIN_WORD_GAP = 4.2, 9.5
_MOST_GAPS_AWAITED = 5


class Words:
    """Puts WORD_GAP between characters. The first ones wait while their spacing is in doubt."""

    def __init__(self) -> None:
        self._gaps: deque[float] = deque(maxlen=_GAPS_REMEMBERED)  # in seconds
        self._held: list[tuple[float, str]] = []
        self._unit = 1.0
        self._in_word = False

    def add(self, pattern: str, gap: float, unit: float) -> Iterator[str]:
        """`gap` lies before the pattern. It and `unit` are in seconds."""
        self._unit = unit
        if not self._in_word:
            self._in_word = True
            yield pattern
            return
        self._gaps.append(max(gap, unit))
        self._held.append((gap, pattern))
        if self._knows_spacing():
            yield from self._release()

    def end(self) -> Iterator[str]:
        """The sender has stopped, and the next may have another spacing."""
        yield from self._release()
        self._gaps.clear()
        if self._in_word:
            self._in_word = False
            yield WORD_GAP

    def forget_spacing(self) -> Iterator[str]:
        yield from self._release()
        self._gaps.clear()

    def _knows_spacing(self) -> bool:
        """A long gap could be between words or, stretched, between characters."""
        shortest, longest = min(self._gaps) / self._unit, max(self._gaps) / self._unit
        awaited = _MOST_GAPS_AWAITED if shortest < _LONGEST_PLAIN_WORD_GAP else 3
        has_both = len(self._gaps) > 2 and longest > _LEAST_WORD_OVER_CHARACTER * shortest
        return shortest < _LONGEST_PLAIN_GAP or has_both or len(self._gaps) >= awaited

    def _release(self) -> Iterator[str]:
        held, self._held = self._held, []
        word_gap = _LEAST_WORD_OVER_CHARACTER * _SPACINGS[0] * self._unit
        if any(gap > word_gap for gap, _ in held):
            word_gap *= _spacing(np.array(self._gaps) / self._unit) / _SPACINGS[0]
        for gap, pattern in held:
            if gap > word_gap:
                yield WORD_GAP
            yield pattern


def _spacing(gaps: Reals) -> float:
    """The one that best explains these gaps, of which the last are the newest."""
    spacings = _SPACINGS[:, None]
    as_word = _WORD_GAP_COST + misfit(gaps, spacings * _WORD_OVER_CHARACTER, 0.25)
    costs = np.minimum(misfit(gaps, spacings), as_word)
    costs = np.minimum(costs, np.where(gaps > spacings, _PAUSE_COST, 2 * _PAUSE_COST))
    weights = np.exp(np.arange(1 - len(gaps), 1) / _GAPS_REMEMBERED)
    return float(_SPACINGS[(costs @ weights + _SPACING_COSTS).argmin()])
