"""A keyed tone to Morse patterns, at whatever speed it is sent.

Only what follows the last character given is read; of the past, the marks are remembered. While a
strong sender keeps its timing, one search for marks is enough, and a character is given as it ends.
Otherwise every speed is tried, the sender's timing and phase are learnt, and a character waits
about a second, so that what follows it has a say too.
"""

from collections.abc import Callable, Iterator
from itertools import compress, takewhile
from typing import NamedTuple

import numpy as np

from modem.dsp.audio import RATE, Effort, Samples, silence
from modem.dsp.cw.characters import Character, characters_in
from modem.dsp.cw.evidence import weigh, with_phase
from modem.dsp.cw.fist import Fist, fit_fist, refine_fist
from modem.dsp.cw.keying import Keying, keying_of
from modem.dsp.cw.marks import Marks, find_marks
from modem.dsp.cw.nulls import mended
from modem.dsp.cw.speed import SpeedTrials
from modem.dsp.cw.tone import KEPT_SECONDS, Tone, Tuner
from modem.dsp.cw.words import Words
from modem.dsp.hops import Hops
from modem.dsp.squelch import DEFAULT_LEVEL, OPEN, clear_runs
from modem.dsp.window import Reals

_HOP_SECONDS = 0.3
# Hops between searches (twice as many while a sender is followed), and between the quick readings
# that keep up with a strong signal.
_SEARCH_HOPS = {Effort.FULL: 2, Effort.MEDIUM: 3, Effort.LIGHT: 4}
_QUICK_HOPS = {Effort.FULL: 1, Effort.MEDIUM: 1, Effort.LIGHT: 2}

_AHEAD_SECONDS, _AHEAD_UNITS = 0.7, 4
_PATIENCE_SECONDS = 2.6  # the longest that a character waits for the speed to be known
_OLDEST_END_SECONDS = 4.0  # a character that has not been given by then never will be
_QUICK_PAST_SECONDS, _PAST_SECONDS = 0.8, 3.0  # heard again, for the tone's strength and phase
_MARKS_TO_KNOW_SPEED, _MARKS_REMEMBERED, _MEMORY_MARKS = 8, 48, 24
_LONGEST_WORD_GAP_SECONDS = 5.0
_REACH_WITHOUT_AFC_HZ = 10
_TICKS = 10

# The squelch, in the units of a mark's gain.
_OPENING_COST_PER_LEVEL = 4.0
_CHARACTER_COST_PER_LEVEL = 0.3
_LEAST_SHARE_OF_GAIN = 0.06  # a character with less, against the sender's usual mark, is noise
_BREAK_UNITS = 12
_HELD_OPEN_SECONDS = 7.0


class _Reading(NamedTuple):
    marks: Marks  # those that have not been given
    fist: Fist
    earlier: Marks  # those that the same sender has been given
    characters: list[Character]


class MorseReceiver:
    """`wpm` is only a first guess; `knows` says which patterns are characters.

    `afc`, `squelch` (0 to 9), `effort` and `locked` (hold the speed) may be changed at any time.
    """

    def __init__(
        self, tone: float, *, knows: Callable[[str], bool], band_hz: float = 200, wpm: float = 20
    ) -> None:
        self.afc = True
        self.squelch = DEFAULT_LEVEL
        self.effort = Effort.FULL
        self.locked = False
        self.carrier = False
        self.offset_hz = 0.0
        self.fist = Fist.even(wpm)
        self._knows = knows
        self._reach_hz = band_hz / 2
        self._hops = Hops(round(_HOP_SECONDS * RATE))
        self._hop_count = 0
        self._tuner = Tuner(tone, self._reach_hz)
        self._trials = SpeedTrials()
        self._words = Words()
        self._given = Marks.none()  # the latest, of one sender
        self._given_until = -np.inf
        self._in_step = False  # with a strong sender, whose speed is known

    @property
    def keying(self) -> Keying:
        """Of the last dozen characters or so."""
        return keying_of(self._given, self.fist)

    def feed(self, samples: Samples) -> list[str]:
        return [pattern for hop in self._hops.feed(samples) for pattern in self._hop(hop)]

    def flush(self) -> list[str]:
        seconds = _PATIENCE_SECONDS + (_SEARCH_HOPS[self.effort] + 1) * _HOP_SECONDS
        return [*self.feed(silence(seconds)), *self._words.end()]

    @property
    def _unread(self) -> float:
        return max(self._given_until, self._tuner.now - KEPT_SECONDS, 0)

    def _hop(self, audio: Samples) -> Iterator[str]:
        self._tuner.add(audio)
        self._hop_count += 1
        is_followed = self.carrier and len(self._given.ends) >= _MARKS_TO_KNOW_SPEED
        if self._hop_count % (_SEARCH_HOPS[self.effort] * (2 if is_followed else 1)) == 0:
            reading = self._search()
        elif self._in_step and self._hop_count % _QUICK_HOPS[self.effort] == 0:
            reading = self._read_quickly()
        else:
            return
        now, waiting = self._tuner.now, self._clear(reading) if reading else []
        if reading and waiting:
            yield from self._give(self._due(waiting, reading), reading)
        self.carrier = (
            waiting[-1].end if waiting else self._given_until
        ) > now - 2 * _AHEAD_SECONDS
        self._in_step &= self.carrier
        if not waiting and self._given_until < now - _LONGEST_WORD_GAP_SECONDS:
            yield from self._words.end()

    def _search(self) -> _Reading | None:
        reach_hz = self._reach_hz if self.afc else _REACH_WITHOUT_AFC_HZ
        unread = max(self._given_until, self._tuner.now - _OLDEST_END_SECONDS)
        if not self._tuner.search(reach_hz, self.offset_hz, unread, any_peak=self.squelch == OPEN):
            self._in_step = False
            return None
        if self._in_step:
            reading = self._read_quickly()
            if self._is_plain(reading.characters):
                if self.locked:
                    return reading
                return reading._replace(fist=refine_fist(*self._timing(self._given), self.fist))
        return self._read_closely()

    def _read_quickly(self) -> _Reading:
        tone = self._tuner.tone(self._unread - _QUICK_PAST_SECONDS)
        marks = find_marks(weigh(tone, self.fist.unit), self.fist, _TICKS, self._unread)
        return self._reading(marks, tone, self.fist, self._given)

    def _read_closely(self) -> _Reading:
        fist, earlier, unread = self.fist, self._given, self._unread
        tone = self._tuner.tone(unread - _PAST_SECONDS)
        if not self.locked:
            is_known = len(earlier.ends) >= _MARKS_TO_KNOW_SPEED
            marks, is_other = self._trials.best(
                tone, unread, self._tuner.now, fist, is_known=is_known
            )
            if is_other:
                heard = marks if is_known else earlier.then(marks)
                fist = fit_fist(*self._timing(heard), fist)
                if is_known and fist.is_like(self.fist):
                    fist = self.fist
                elif not fist.is_like(self.fist):
                    earlier = Marks.none()
        evidence = weigh(tone, fist.unit)
        marks = earlier.then(find_marks(evidence, fist, _TICKS, unread))
        if not self.locked:
            learn = refine_fist if len(earlier.ends) >= _MEMORY_MARKS else fit_fist
            fist = learn(*self._timing(marks), fist)
        marks = marks.part(marks.starts > tone.start)
        weights = np.exp(np.minimum(marks.ends - unread, 0) / _PAST_SECONDS)
        evidence = with_phase(evidence, marks.starts, marks.ends, weights)
        return self._reading(find_marks(evidence, fist, _TICKS, unread), tone, fist, earlier)

    def _reading(self, marks: Marks, tone: Tone, fist: Fist, earlier: Marks) -> _Reading:
        marks = mended(marks.keyed(fist), earlier, tone, fist)
        characters = characters_in(marks, fist, self._tuner.now, self._knows)
        return _Reading(marks, fist, earlier, characters)

    def _timing(self, marks: Marks) -> tuple[Reals, Reals, Reals]:
        """Lengths, gaps, and weights by which the newest marks count most."""
        weights = np.exp(np.arange(-len(marks.ends), 0) / _MEMORY_MARKS)
        return marks.lengths, marks.gaps, weights * (marks.ends < self._tuner.now - 0.05)

    def _is_plain(self, characters: list[Character]) -> bool:
        """One that is still being sent cannot be judged."""
        ended = self._tuner.now - self.fist.longest_inner_gap
        return all(each.is_plain for each in characters if each.end < ended)

    def _clear(self, reading: _Reading) -> list[Character]:
        """The characters that pass the squelch."""
        characters, now = reading.characters, self._tuner.now
        opening_cost = _OPENING_COST_PER_LEVEL * self.squelch
        if self.squelch != OPEN and any(each.gain < 2 * opening_cost for each in characters):
            cost = _CHARACTER_COST_PER_LEVEL * self.squelch
            given = self._given.gains @ (self._given.ends > now - _HELD_OPEN_SECONDS)
            gains = np.array([given, *(each.gain - cost for each in characters)])
            ends = [self._given_until, *(each.end for each in characters)]
            gaps = np.array([0, *(c.start - end for c, end in zip(characters, ends, strict=False))])
            breaks = gaps > _BREAK_UNITS * reading.fist.unit
            passed = clear_runs(gains, breaks, opening_cost)[1:]
            least = _LEAST_SHARE_OF_GAIN * self._given.gains.mean() if given else -np.inf
            characters = [c for c in compress(characters, passed) if c.gain > least]
        return [each for each in characters if each.end > now - _OLDEST_END_SECONDS]

    def _due(self, waiting: list[Character], reading: _Reading) -> list[Character]:
        fist = reading.fist
        heard = len(reading.earlier.ends) + sum(len(each.pattern) for each in waiting)
        knows_speed = self.locked or heard >= _MARKS_TO_KNOW_SPEED
        ahead = max(_AHEAD_SECONDS, _AHEAD_UNITS * fist.unit) if knows_speed else _PATIENCE_SECONDS
        is_strong = self._in_step or any(each.is_plain for each in waiting)
        is_same = len(reading.earlier.ends) > 0 and fist.is_like(self.fist)
        self._in_step = knows_speed and is_strong and is_same and self._is_plain(waiting)
        if self._in_step:
            ahead = min(ahead, fist.character_gap)
        return list(takewhile(lambda each: each.end < self._tuner.now - ahead, waiting))

    def _give(self, due: list[Character], reading: _Reading) -> Iterator[str]:
        if not due:
            return
        marks, self.fist, earlier, _ = reading
        if not len(earlier.ends):
            yield from self._words.forget_spacing()
        marks = marks.part((marks.starts >= due[0].start) & (marks.ends <= due[-1].end))
        self._given = earlier.then(marks).part(slice(-_MARKS_REMEMBERED, None))
        self.offset_hz = self._tuner.pitch.hertz
        for character in due:
            gap, self._given_until = character.start - self._given_until, character.end
            yield from self._words.add(character.pattern, gap, self.fist.unit)
