"""Finds a sender's speed by trying every one, and notices when it has changed."""

import numpy as np

from modem.dsp.cw.evidence import weigh
from modem.dsp.cw.fist import Fist
from modem.dsp.cw.marks import Marks, find_marks
from modem.dsp.cw.tone import Tone

_FISTS = [Fist.even(wpm) for wpm in np.geomspace(5.5, 90, 10).tolist()]
_UNIT_SECONDS = 0.05  # all are tried on the same evidence, so that their scores compare
_TICKS = 4
_CHANGE_COST = 10.0
_LEAD_SECONDS = 5.0


class SpeedTrials:
    def __init__(self) -> None:
        # By how much each speed has lately done better than the fist in use. With a weak signal
        # no one stretch is enough to show that the fist is wrong.
        self._leads = np.zeros(len(_FISTS))
        self._tried_at = 0.0

    def best(
        self, tone: Tone, since: float, now: float, fist: Fist, *, is_known: bool
    ) -> tuple[Marks, bool]:
        """The marks from the time `since` on, and whether `fist` had to be given up for them."""
        evidence = weigh(tone, _UNIT_SECONDS)
        same, *others = (find_marks(evidence, each, _TICKS, since) for each in (fist, *_FISTS))
        leads = np.array([sum(marks.gains.tolist()) for marks in others]) - same.gains.sum()
        elapsed, self._tried_at = now - self._tried_at, now
        self._leads *= np.exp(-elapsed / _LEAD_SECONDS) * is_known
        best = (leads + self._leads).argmax()
        if leads[best] + self._leads[best] > _CHANGE_COST * is_known:
            return others[best], True
        self._leads = np.maximum(self._leads + leads * min(elapsed / (now - since), 1), 0)
        return same, False
