"""A keyed tone to Morse patterns, at whatever speed it is sent.

The last several seconds are read afresh every so often: find the tone, try every speed, learn the
sender's timing and phase from the best, and read again with those. A weak character is given out
about a second after it ends, so what follows it has a say too; a strong one does not wait.
"""

from collections.abc import Callable, Iterator
from itertools import takewhile

import numpy as np

from modem.dsp.audio import Effort, Samples
from modem.dsp.baseband import Complex
from modem.dsp.carriers import without_carriers
from modem.dsp.cw.characters import Character, Words, characters_in
from modem.dsp.cw.evidence import weigh, with_phase
from modem.dsp.cw.fist import Fist, fit_fist
from modem.dsp.cw.keying import Keying, timing_fit
from modem.dsp.cw.marks import Marks, find_marks
from modem.dsp.cw.tone import GUARD_HZ, NOISE_REACH_HZ, Tone, find_tone
from modem.dsp.squelch import DEFAULT_LEVEL, OPEN, clear_runs
from modem.dsp.window import Reals, Window

# Times are in seconds from the start of the window.
_WINDOW_SECONDS, _HOP_SECONDS, _AHEAD_SECONDS = 9.0, 0.2, 0.7
_AHEAD_UNITS = 4
_PATIENCE_SECONDS = 2.6  # the longest that a character waits for the speed to be known
_OLDEST_END = _WINDOW_SECONDS - 4.0  # a character that has not been given by then never will be
_MARKS_TO_KNOW_SPEED = 8
_MEMORY_SECONDS = 3.0
_LONGEST_WORD_GAP_SECONDS = 5.0
_REACH_WITHOUT_AFC_HZ = 10
_EDGE_HZ = 100
_CARRIER_DIP_SECONDS = 0.04

_TRIAL_FISTS = [Fist.even(wpm) for wpm in np.geomspace(5.5, 90, 10)]
_TRIAL_UNIT_SECONDS = 0.05
_TRIALS_FROM = 2.0
_TRIAL_TICKS, _FINAL_TICKS = 4, 8
_NEW_SENDER_COST = 10.0

# The squelch, in the units of a mark's gain.
_LEAST_ACTIVITY = 1.15
_OPENING_COST_PER_LEVEL = 4.0
_CHARACTER_COST_PER_LEVEL = 0.3
_BREAK_UNITS = 12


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
        self.keying = Keying()
        self.fist = Fist.even(wpm)
        self._knows = knows
        self._reach_hz = band_hz / 2
        self._window = Window(
            tone,
            max(self._reach_hz + GUARD_HZ, NOISE_REACH_HZ) + _EDGE_HZ / 2,
            edge_hz=_EDGE_HZ,
            least_rate=500,
            seconds=_WINDOW_SECONDS,
            hop_seconds=_HOP_SECONDS,
        )
        self._words = Words()
        self._given_until = -np.inf
        self._sender_since = -np.inf
        self._in_step = False  # with a strong sender, whose speed is known

    def feed(self, samples: Samples) -> list[str]:
        return [pattern for window in self._window.feed(samples) for pattern in self._hop(window)]

    def flush(self) -> list[str]:
        return [*self.feed(self._window.padding(_PATIENCE_SECONDS)), *self._words.end()]

    def _hop(self, samples: Complex) -> Iterator[str]:
        self._given_until -= _HOP_SECONDS
        self._sender_since -= _HOP_SECONDS
        thorough = self._window.is_thorough(self.effort)
        if not (thorough or (self._in_step and self._window.is_quick(self.effort))):
            return
        waiting: list[Character] = []
        self.carrier = False
        if tone := self._tone(samples):
            marks, fist, since = self._marks(tone, search=thorough and not self.locked)
            characters = characters_in(marks.keyed(fist.unit), fist, self._given_until, self._knows)
            characters = self._clear(characters, fist)
            self.carrier = any(c.end > _WINDOW_SECONDS - 2 * _AHEAD_SECONDS for c in characters)
            waiting = [
                c for c in characters if c.end > max(self._given_until + fist.dot / 2, _OLDEST_END)
            ]
            if waiting:
                known = sum(len(c.pattern) for c in characters if c.end > since)
                due = self._due(waiting, fist, known >= _MARKS_TO_KNOW_SPEED or self.locked)
                if due:
                    if since > self._sender_since:
                        self._words.forget_sender()
                    self.offset_hz, self.fist, self._sender_since = tone.hertz, fist, since
                    power = np.quantile(np.abs(tone.samples) ** 2, 0.8) * self._window.rate / 3000
                    fit = timing_fit(marks.lengths, marks.gaps, fist)
                    self.keying = Keying(fit, fist.wpm, 10 * np.log10(power), len(marks.ends))
                    yield from self._give(due, waiting)
        self._in_step &= self.carrier
        if not waiting and self._given_until < _WINDOW_SECONDS - _LONGEST_WORD_GAP_SECONDS:
            yield from self._words.end()

    def _weights(self, times: Reals) -> Reals:
        """What is still to be read counts in full, and the past less and less."""
        return np.exp(np.minimum(times - max(self._given_until, _OLDEST_END), 0) / _MEMORY_SECONDS)

    def _tone(self, samples: Complex) -> Tone | None:
        rate = self._window.rate
        if not samples[round(_OLDEST_END * rate) :].any():
            return None
        samples = without_carriers(samples, round(_CARRIER_DIP_SECONDS * rate))
        weights = self._weights(np.arange(len(samples)) / rate)
        reach_hz = self._reach_hz if self.afc else _REACH_WITHOUT_AFC_HZ
        tone = find_tone(samples, rate, weights, reach_hz, self.offset_hz, self._given_until)
        return tone if tone and (tone.activity > _LEAST_ACTIVITY or self.squelch == OPEN) else None

    def _marks(self, tone: Tone, *, search: bool) -> tuple[Marks, Fist, float]:
        """Also the fist that sent them, and since when it has been sending."""
        fist, since = self._try_speeds(tone) if search else (self.fist, self._sender_since)
        evidence = weigh(tone.samples, self._window.rate, fist.unit)
        marks = find_marks(evidence, fist, _FINAL_TICKS)
        if search:
            fist = self._learn(marks, since)
        if search or (self.locked and not self._in_step):
            weights = self._weights(marks.ends) * (marks.ends > since)
            evidence = with_phase(evidence, marks.starts, marks.ends, weights)
            marks = find_marks(evidence, fist, _FINAL_TICKS)
        return marks, fist, since

    def _try_speeds(self, tone: Tone) -> tuple[Fist, float]:
        """Either the sender goes on, or what has not been given yet comes from another."""
        evidence = weigh(tone.samples, self._window.rate, _TRIAL_UNIT_SECONDS)

        def trials(since: float) -> list[Marks]:
            fists = (self.fist, *_TRIAL_FISTS)
            return [find_marks(evidence, fist, _TRIAL_TICKS, since) for fist in fists]

        def score(marks: Marks) -> float:
            return float(marks.gains @ self._weights(marks.ends))

        if self._given_until > _TRIALS_FROM:
            same, *others = trials(self._given_until)
            other = max(others, key=score)
            if score(other) > score(same) + _NEW_SENDER_COST:
                fist = self._learn(other, self._given_until)
                if not fist.is_like(self.fist):
                    return fist, self._given_until
        marks = max(trials(max(self._sender_since, _TRIALS_FROM)), key=score)
        return self._learn(marks, self._sender_since), self._sender_since

    def _learn(self, marks: Marks, since: float) -> Fist:
        is_whole = (marks.starts > max(since, 0.1)) & (marks.ends < _WINDOW_SECONDS - 0.05)
        return fit_fist(marks.lengths, marks.gaps, self._weights(marks.ends) * is_whole, self.fist)

    def _clear(self, characters: list[Character], fist: Fist) -> list[Character]:
        """Those that pass the squelch."""
        if self.squelch == OPEN or not characters:
            return characters
        starts, ends, gains = np.array([each[:3] for each in characters]).T
        breaks = starts - np.roll(ends, 1) > _BREAK_UNITS * fist.unit
        gains -= _CHARACTER_COST_PER_LEVEL * self.squelch
        passed = clear_runs(gains, breaks, _OPENING_COST_PER_LEVEL * self.squelch)
        return [each for each, is_clear in zip(characters, passed, strict=True) if is_clear]

    def _due(self, waiting: list[Character], fist: Fist, knows_speed: bool) -> list[Character]:
        ahead = max(_AHEAD_SECONDS, _AHEAD_UNITS * fist.unit) if knows_speed else _PATIENCE_SECONDS
        self._in_step = knows_speed and all(each.is_plain for each in waiting[:-1] or waiting)
        if self._in_step and fist.is_like(self.fist) and waiting[0].is_plain:
            ahead = min(ahead, fist.character_gap)
        return list(takewhile(lambda each: each.end < _WINDOW_SECONDS - ahead, waiting))

    def _give(self, due: list[Character], waiting: list[Character]) -> Iterator[str]:
        ends = [self._given_until, *(each.end for each in waiting)]
        gaps = [(c.start - end) / self.fist.unit for c, end in zip(waiting, ends, strict=False)]
        self._given_until = due[-1].end
        return self._words.spaced([each.pattern for each in due], gaps)
