"""When the key was down: the likeliest run of marks and gaps, given a fist.

Nothing is sliced at a threshold. Each possible mark is scored by how well a tone of that length
explains the samples and by how likely such a length is, and a Viterbi search picks the best run.
Scores are log-likelihoods against noise alone.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.compiled import compiled
from modem.dsp.cw.evidence import Evidence
from modem.dsp.cw.fist import Fist
from modem.dsp.cw.tone import TONE_RATE
from modem.dsp.squelch import Flags
from modem.dsp.window import Reals

_LONGEST_TIMED_GAP_UNITS = 4.5
_LEAST_GAP_UNITS = 0.2
_PAUSE_CHANCE_PER_UNIT = 0.03
_NEARBY_EDGES = 1.0  # a mark on the best path stands for others that differ from it by a tick
_UNFINISHED_SCORE = -0.5  # a mark that lasts until now may yet have any length
_IMPOSSIBLE = -1e30


class Marks(NamedTuple):
    starts: Reals  # times, in seconds
    ends: Reals
    gains: Reals  # what each adds to the score, with the gap before it
    powers: Reals  # of a sample, against the noise

    @classmethod
    def none(cls) -> "Marks":
        return cls(*np.zeros((4, 0)))

    @property
    def lengths(self) -> Reals:
        return self.ends - self.starts

    @property
    def gaps(self) -> Reals:
        """The gap before each; a very long one before the first."""
        return np.maximum(self.starts - np.concatenate([[-1e3], self.ends])[:-1], 1e-3)

    def part(self, which: slice | Flags) -> "Marks":
        return Marks(*(each[which] for each in self))

    def then(self, later: "Marks") -> "Marks":
        return Marks(*np.concatenate([self, later], axis=1))

    def keyed(self, fist: Fist) -> "Marks":
        """Without any steady carrier, which is found as long marks with next to no gaps."""
        is_apart = self.gaps > _LEAST_GAP_UNITS * fist.unit
        if is_apart.all():
            return self
        runs = is_apart.cumsum()
        return self.part(np.bincount(runs, self.lengths)[runs] <= fist.longest_mark)


def find_marks(evidence: Evidence, fist: Fist, ticks_in_unit: int, since: float) -> Marks:
    """Those after the time `since`. The last may not have ended yet."""
    start = evidence.start
    step = max(fist.unit / ticks_in_unit * TONE_RATE, 1.0)
    first = max((since - start) * TONE_RATE, 0.0)
    found = _best_marks(*evidence[1:], first, step, *_length_scores(fist, step / TONE_RATE))
    found[:2] = start + found[:2] / TONE_RATE
    return Marks(*found)


@lru_cache(maxsize=32)
def _length_scores(fist: Fist, tick: float) -> tuple[Reals, Reals, float]:
    """For marks and gaps of one tick and upwards, and for any longer gap."""
    mark_lengths = np.arange(1, fist.longest_mark / tick) * tick
    gap_lengths = np.arange(1, _LONGEST_TIMED_GAP_UNITS * fist.unit / tick) * tick
    pause = np.log(_PAUSE_CHANCE_PER_UNIT * tick / fist.unit)
    gap_scores = fist.gap_scores(gap_lengths)
    gap_scores = np.where(gap_lengths > fist.gap, np.maximum(gap_scores, pause), gap_scores)
    return fist.mark_scores(mark_lengths) + _NEARBY_EDGES, gap_scores, pause


@compiled
def _best_marks(
    voltage: Complex,
    energy: Reals,
    envelope: Reals,
    phase: Complex,
    power: Reals,
    first: float,
    step: float,
    mark_scores: Reals,
    gap_scores: Reals,
    pause_score: float,
) -> Reals:
    """The fields of Marks as rows, with places for times. A tick is `step` places."""
    count = max(int((len(voltage) - 1 - first) / step) + 1, 1)
    first = len(voltage) - 1 - (count - 1) * step
    table = np.zeros((12, count))
    place, x, y, spent, rough, phase_x, phase_y, sureness = (
        table[0], table[1], table[2], table[3], table[4], table[5], table[6], table[7],
    )  # fmt: skip
    rising, falling = table[8], table[9]  # the best score of a run that has such an edge here
    rose_at, fell_at = table[10], table[11]  # the edge before that one
    resting, rested_at = 0.0, 0  # the best score that a pause could follow
    last = 0
    for tick in range(count):
        at = int(first + tick * step + 0.5)
        place[tick], spent[tick], rough[tick] = at, energy[at], envelope[at]
        x[tick], y[tick] = voltage[at].real, voltage[at].imag
        phase_x[tick], phase_y[tick] = phase[at].real, phase[at].imag
        sureness[tick] = np.sqrt(phase_x[tick] * phase_x[tick] + phase_y[tick] * phase_y[tick] + 4)
        best, before = _IMPOSSIBLE if tick else 0.0, 0
        for start in range(max(tick - len(mark_scores), 0), tick):
            middle = (start + tick) // 2
            real, imaginary = (
                x[tick] - x[start] + phase_x[middle],
                y[tick] - y[start] + phase_y[middle],
            )
            steady = np.sqrt(real * real + imaginary * imaginary + 4) - spent[tick] + spent[start]
            score = max(steady, rough[tick] - rough[start] + 1) - sureness[middle] + rising[start]
            score += mark_scores[tick - start - 1] if tick < count - 1 else _UNFINISHED_SCORE
            if score > best:
                best, before = score, start
        falling[tick], rose_at[tick] = best, before
        if best > falling[last]:
            last = tick
        long_ago = tick - len(gap_scores) - 1
        if long_ago >= 0 and falling[long_ago] > resting:
            resting, rested_at = falling[long_ago], long_ago
        best, before = resting + pause_score, rested_at
        for end in range(max(long_ago + 1, 0), tick):
            score = falling[end] + gap_scores[tick - end - 1]
            if score > best:
                best, before = score, end
        rising[tick], fell_at[tick] = best, before
    found, free = np.zeros((4, count)), count
    while last > 0:
        start, free = int(rose_at[last]), free - 1
        earlier = int(fell_at[start])
        found[0, free], found[1, free] = place[start], place[last]
        found[2, free] = falling[last] - falling[earlier]
        found[3, free] = power[int(place[start] + place[last]) // 2]
        last = earlier
    return found[:, free:]
