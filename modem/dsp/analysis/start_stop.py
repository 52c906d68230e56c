"""How well a keyed signal divides into start-stop characters of one length and polarity."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from modem.dsp.analysis.clip import TINY, best_run
from modem.dsp.analysis.keying import TICKS, Keying
from modem.dsp.compiled import compiled
from modem.dsp.window import Reals

Integers = NDArray[np.int64]

# What one character adds to the evidence. Random bits frame well three times in four.
_AT_PACE, _OUT_OF_PACE, _MISFRAMED = 0.9, -0.4, -3.0
_PACE_TICKS = 3
_TYPIST_PAUSE_BITS = 5
_CONTRAST_OF_NOISE, _CLEAR_CONTRAST = 0.44, 0.56
_FLAW, _LEAST_EVENNESS = 0.7, 0.45
_GOOD_SHARES = (0.4, 0.85)
_MOST_REPEATS, _PHRASE = 2, 5  # times, and characters
_MOST_FOR_EACH_CODE = 2.5
_TEST_PAIRS = ((0b01010, 0b10101), (0b10101, 0b01010))  # RYRY


class Framed(NamedTuple):
    """The stretch of the clip that frames best."""

    evidence: float  # that it is no accident: about one for each good character
    merit: float  # for choosing between speeds, lengths and polarities
    codes: Integers  # with the parity bit, if any
    start_seconds: float = 0.0
    stop_bits: float = 1.0


def frame(keying: Keying, inner_bits: int, mark_is_low: bool) -> Framed:
    marks = keying.difference if mark_is_low else -keying.difference
    length = (inner_bits + 2) * TICKS
    starts = _starts(marks, inner_bits)
    if len(starts) < 2:
        return Framed(0.0, 0.0, starts)
    places = starts[:, None] + np.arange(0, length, TICKS)
    bits = marks[places]
    codes = (bits[:, 1:-1] > 0) @ (1 << np.arange(inner_bits))
    contrast = np.abs(bits).sum(axis=1) / (keying.total[places].sum(axis=1) + TINY)

    spaces = np.concatenate([[0], np.cumsum(marks < -0.3)])
    stray = np.append(spaces[np.maximum(starts[1:] - TICKS, places[:-1, -1])], 0)
    has_stray_space = stray - spaces[places[:, -1]] > TICKS // 4
    is_misframed = (bits[:, 0] > 0) | (bits[:, -1] < 0) | has_stray_space

    gaps = np.diff(starts, append=starts[-1] + length) - length
    is_pause = gaps >= _TYPIST_PAUSE_BITS * TICKS
    pace = np.bincount(np.maximum(gaps[~is_pause], 0)).argmax()
    is_paced = is_pause | (np.abs(gaps - pace) <= _PACE_TICKS)
    clarity = (contrast - _CONTRAST_OF_NOISE) / (_CLEAR_CONTRAST - _CONTRAST_OF_NOISE)
    evidence = np.minimum(_AT_PACE * clarity, np.where(is_paced, _AT_PACE, _OUT_OF_PACE))
    evidence -= _FLAW * _flaws(keying, places)
    evidence[is_misframed] = _MISFRAMED

    run = best_run(evidence)
    if run.start == run.stop:
        return Framed(0.0, 0.0, codes[run])
    ticks = starts[run][-1] + length - starts[run][0]
    fit = (contrast * ~is_misframed)[run].mean()
    fresh = np.where(_is_repeat(codes[run]), np.minimum(evidence[run], 0), evidence[run])
    found = max(fresh[best_run(fresh)].sum(), 0)
    if not np.isin(codes[run], _TEST_PAIRS[0]).mean() > 0.5:
        found = min(found, _MOST_FOR_EACH_CODE * len(np.unique(codes[run])))
    # A good stretch among many clear characters that are misframed is likelier to be chance.
    is_good = evidence[run] > 0
    share = is_good.sum() / (is_good.sum() + (is_misframed & (clarity > 1)).sum() + TINY)
    return Framed(
        float(found * np.interp(share, _GOOD_SHARES, (0, 1))),
        float(fit * ticks / len(marks)),
        codes[run],
        float(starts[run][0] / TICKS / keying.baud),
        1 + float(pace) / TICKS,
    )


def rehearse() -> None:
    """Compile now, and not amid live audio."""
    _starts(np.zeros(TICKS), 5)


def _flaws(keying: Keying, places: Integers) -> Integers:
    """For each character, the bits that have neither tone or that change tone in their middle."""
    totals = keying.total[places]
    is_missing = totals < _LEAST_EVENNESS * totals.mean(axis=1, keepdims=True)
    early, late = (keying.difference.take(places + off, mode="clip") for off in (-2, 2))
    return np.minimum((is_missing | (early * late < 0)).sum(axis=1), 3)


def _is_repeat(codes: Integers) -> NDArray[np.bool_]:
    """Any idle pattern frames somehow, so repeating it proves nothing.

    Telemetry is full of zeros and commas, and so it is phrases that count, not pairs.
    """
    seen, text = Counter[tuple[int, ...]](), codes.tolist()
    repeats = []
    for end in range(1, len(text) + 1):
        phrase = tuple(text[max(end - _PHRASE, 0) : end])
        seen[phrase] += phrase[-2:] not in _TEST_PAIRS
        repeats.append(seen[phrase] > _MOST_REPEATS)
    return np.array(repeats)


@compiled
def _starts(marks: Reals, inner_bits: int) -> Integers:
    """The middles of the start bits, in the best reading as characters and idle mark."""
    stop = (inner_bits + 1) * TICKS
    length = stop + TICKS - 1  # a sender may be a little fast
    count = max(len(marks) - 1, 0)
    best, ends_character = np.zeros(count + 1), np.zeros(count + 1, np.int64)
    for tick in range(1, count + 1):
        best[tick] = best[tick - 1] + marks[max(tick - TICKS // 2, 0)] / TICKS
        start = tick - length
        if start >= 0:
            score = best[start] - marks[start] + marks[start + stop] - 0.5
            for place in range(start + TICKS, start + stop, TICKS):
                score += abs(marks[place])
            if score > best[tick]:
                best[tick], ends_character[tick] = score, 1
    starts = np.zeros(count // length + 1, np.int64)
    first, tick = len(starts), count
    while tick > 0:
        if ends_character[tick]:
            first, tick = first - 1, tick - length
            starts[first] = tick
        else:
            tick -= 1
    return starts[first:]
