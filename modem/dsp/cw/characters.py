"""Marks to characters."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from modem.dsp.cw.fist import Fist
from modem.dsp.cw.marks import Marks

_SPLITTING_GAP = 1.25
_MOST_ELEMENTS = 8
_STRONG_GAIN_PER_UNIT = 18


class Character(NamedTuple):
    start: float
    end: float
    gain: float
    pattern: str
    is_plain: bool  # strong, and in the timing that was expected


def characters_in(
    marks: Marks, fist: Fist, now: float, knows: Callable[[str], bool]
) -> list[Character]:
    """A pattern that `knows` rejects is split at its widest gap, once it cannot grow any more."""
    lengths, gaps = marks.lengths, marks.gaps
    is_strong = marks.gains > lengths * (_STRONG_GAIN_PER_UNIT / fist.unit)
    is_plain = (fist.fits(lengths, gaps) & is_strong).tolist()
    elements = "".join(".-"[is_dash] for is_dash in (lengths > fist.longest_dot).tolist())
    firsts = (gaps > fist.longest_inner_gap).nonzero()[0].tolist()
    starts, ends, gains = marks.starts.tolist(), marks.ends.tolist(), marks.gains.tolist()

    def split(first: int, stop: int) -> Iterator[Character]:
        pattern, inner = elements[first:stop], gaps[first + 1 : stop]
        is_whole = ends[stop - 1] < now - fist.character_gap or len(pattern) > _MOST_ELEMENTS
        if is_whole and not knows(pattern) and inner.max(initial=0) > _SPLITTING_GAP * fist.gap:
            middle = first + 1 + int(inner.argmax())
            yield from split(first, middle)
            yield from split(middle, stop)
        else:
            gain, plain = sum(gains[first:stop]), all(is_plain[first:stop])
            yield Character(starts[first], ends[stop - 1], gain, pattern, plain)

    return [each for span in pairwise([*firsts, len(elements)]) for each in split(*span)]
