"""Where characters start: the likeliest reading of some audio as characters, mark and noise.

No single edge is trusted. Scores are log-likelihoods against noise alone, and costs are in the
same units. A machine sends characters at a steady pace, so the pace is searched for and keeping to
it is free: timing then holds when single start bits are lost in noise.
"""

import math
from collections.abc import Callable
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from modem.dsp.compiled import compiled
from modem.dsp.teleprinter.filters import MARK, SPACE, TICKS
from modem.dsp.teleprinter.levels import Levels
from modem.dsp.window import Reals

Integers = NDArray[np.int64]

# What came before a character, or before a tick of mark.
PACED, AFTER_MARK, AFTER_NOISE = range(3)
_BY_HAND = 1 << 30  # the pace of a sender who keeps none

_SLIP_COST = 2.5  # a tick early or late
_UNPACED_COST, _TYPED_COST = 7.0, 4.5
_CHANGE_COST = 4.0  # between signal and noise
_OVERRUN = 0.35
_ANCHOR_SHARE = 0.2
_IMPOSSIBLE = -1e30
_SPEED_ERROR = 0.035
_END_BITS = 4
_PACE_STRIDE = 3
_LOYALTY = 4.0  # to the pace that has fitted so far


class PaceSearch(Enum):
    NONE, NEAR, ALL = range(3)


class Timing:
    """Remembers the pace that has fitted, from one stretch to the next."""

    def __init__(self, inner_bits: int) -> None:
        self._length = length = (inner_bits + 2) * TICKS
        leeway = round(_SPEED_ERROR * length)
        # From one stop bit sent a little fast to two sent a little slow.
        self._paces = range(length - leeway, length + TICKS + leeway + 1)
        self._pace = _BY_HAND

    def find_starts(
        self, levels: Levels, anchor: int, search: PaceSearch
    ) -> tuple[Integers, Integers]:
        """The tick of each start bit after the character at `anchor`, and what came before it.

        That character is favoured, to settle a run that frames in two ways.
        """
        length, count = self._length, len(levels.noise)
        characters, mark_sums, leaving, space, either = np.zeros((5, count + 2 * length + TICKS))
        _score_characters(
            levels.scores,
            levels.amplitudes[MARK],
            length,
            space,
            either,
            characters,
            mark_sums,
            leaving,
        )
        if anchor > 0:
            place = anchor + length
            characters[place - 1 : place + 2] += _ANCHOR_SHARE * max(characters[place], 0)
        scores = np.full((2, len(mark_sums)), _IMPOSSIBLE)
        links = np.empty((3, len(mark_sums)), np.int64)
        path = (characters[: count + length + TICKS], mark_sums, leaving, length, scores, links)
        if search is not PaceSearch.NONE:
            self._choose_pace(lambda pace: _best_path(pace, *path)[0], search)
        _, last = _best_path(self._pace, *path)
        found = []
        while last - length >= max(anchor + length - TICKS, TICKS):
            if last - TICKS < count:
                found.append((last - length, links[1, last]))
            last = links[0, last]
        starts, before = np.array(found[::-1], np.int64).reshape(-1, 2).T
        return starts, before

    def _choose_pace(self, fit: Callable[[int], float], search: PaceSearch) -> None:
        """A pace that is a tick out still fits fairly, so a coarse search finds the right one."""
        fits = {self._pace: fit(self._pace) + _LOYALTY}
        is_wide = search is PaceSearch.ALL or self._pace == _BY_HAND
        coarse = self._paces[1::_PACE_STRIDE] if is_wide else ()
        fits |= {pace: fit(pace) for pace in (*coarse, _BY_HAND) if pace not in fits}
        nearest = max(fits.keys() - {_BY_HAND}, key=fits.__getitem__)
        beside = (pace for pace in (nearest - 1, nearest + 1) if pace in self._paces)
        fits |= {pace: fit(pace) for pace in beside if pace not in fits}
        self._pace = max(fits, key=fits.__getitem__)


@compiled
def _score_characters(
    scores: Reals,
    mark_amplitudes: Reals,
    length: int,
    space: Reals,
    either: Reals,
    characters: Reals,
    mark_sums: Reals,
    leaving: Reals,
) -> None:
    """Fills the last five, whose ticks begin a character's `length` before those of `scores`."""
    count = len(mark_amplitudes)
    # Characters may hang over either end, where any bit scores as those just inside do.
    left, right = 0.0, 0.0
    for bit in range(_END_BITS):
        first, last = _IMPOSSIBLE, _IMPOSSIBLE
        for tick in range(bit * TICKS, (bit + 1) * TICKS):
            for tone in range(2):
                first = max(first, scores[tone, tick])
                last = max(last, scores[tone, count - 1 - tick])
        left, right = left + first / _END_BITS, right + last / _END_BITS
    for place in range(count + 2 * length):
        tick = place - length
        if 0 <= tick < count:
            space[place], mark = scores[SPACE, tick], scores[MARK, tick]
        else:
            space[place] = mark = left if tick < 0 else right
        # Close to the logarithm of the mean of the two likelihoods.
        near = max(1 - abs(mark - space[place]) / 3.5, 0.0)
        either[place] = max(mark, space[place]) + math.log(2) * (near * near - 1)
        if place >= length - TICKS:
            start = place - length + TICKS
            characters[start] = space[start] + mark
            # Idle line is scored with a filter that still holds the stop bit, so a space before
            # a start bit has to be counted against it here.
            if 0 <= start - TICKS - length < count:
                characters[start] += min(scores[MARK, start - TICKS - length], 0.0)
            for inner in range(start + TICKS, place, TICKS):
                characters[start] += either[inner]
        # A tick of idle line is scored by the bit that ends with it.
        mark_sums[place + TICKS] = mark_sums[place + TICKS - 1] + mark / TICKS
        # That gives a last bit of mark too much, as the filter slides off it.
        amplitude = mark_amplitudes[min(max(tick, 0), count - 1)]
        leaving[place + TICKS] = _CHANGE_COST + _OVERRUN * amplitude * amplitude


@compiled
def _best_path(
    pace: int,
    characters: Reals,
    mark_sums: Reals,
    leaving: Reals,
    length: int,
    scores: Reals,
    links: Integers,
) -> tuple[float, int]:
    """Viterbi search at one pace. Returns the score and the newest start.

    For a start at any tick, `links` is left with the start before it and what lay between.
    """
    started = scores[0]  # best score with a character starting at each tick
    earlier, kinds = links[0], links[1]
    quiet, quiet_last = scores[1], links[2]  # and with no signal at each tick
    for tick in range(TICKS):
        quiet[tick], quiet_last[tick] = 0.0, -1
    mark, mark_last, mark_kind = 0.0, -1, AFTER_MARK  # best score with the line idle now
    hush, hush_last = 0.0, -1
    unpaced_cost = _TYPED_COST if pace == _BY_HAND else _UNPACED_COST
    for tick in range(TICKS, len(mark_sums)):
        idle = mark_sums[tick] - mark_sums[tick - 1]
        mark += idle
        # A silence shorter than a character is only a tone that has faded.
        back = max(tick - length, 0)
        if started[back] > mark:
            mark, mark_last, mark_kind = started[back], back, AFTER_MARK
        arriving = quiet[back] - _CHANGE_COST + max(idle * TICKS, 0.0)
        if arriving > mark:
            mark, mark_last, mark_kind = arriving, quiet_last[back], AFTER_NOISE
        if mark - leaving[tick] > hush:
            hush, hush_last = mark - leaving[tick], mark_last
        quiet[tick], quiet_last[tick] = hush, hush_last
        if tick < len(characters):
            score, previous, kind = mark - unpaced_cost, mark_last, mark_kind
            if tick > pace:
                for slip in range(-1, 2):
                    start = tick - pace + slip
                    paced = started[start] + mark_sums[tick] - mark_sums[start + length]
                    paced -= _SLIP_COST * abs(slip)
                    if paced > score:
                        score, previous, kind = paced, start, PACED
            started[tick], earlier[tick], kinds[tick] = score + characters[tick], previous, kind
    return (mark, mark_last) if mark > hush else (hush, hush_last)
