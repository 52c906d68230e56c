"""Keeps a receiver on whichever signal is worth copying, and searches only when the copy falters.

Text is held for as long as it is in doubt. If a search then finds that another
receiver was needed, that one copies the same audio again and the doubtful text is dropped.
"""

from collections.abc import Callable, Iterable, Sequence
from math import inf

from modem.dsp.analysis.clip import Clip
from modem.dsp.analysis.survey import Signal, survey
from modem.dsp.audio import Samples
from modem.signals import registry
from modem.signals.base import Decoded, Decoder, SignalOptions
from modem.signals.finding import BEYOND_DOUBT, NOISE, SURE_ENOUGH, Finding
from modem.signals.identify import describe
from modem.signals.search import (
    Outcome,
    bound,
    is_another_mode,
    lies_on,
    looks_tuned,
    search,
    share_a_place,
)
from modem.signals.tape import Tape
from modem.signals.trust import CLEAR_FIT, Trust

# All in seconds.
STEP = 0.5
_KEPT = 60
_HOLD = 1.5  # long enough for a receiver's fit to show a change of signal
_RECEIVER_LAG, _LONGEST_LAG = 1, 7  # a Morse receiver gives its last space late
_FIRST_SEARCH, _SLOWEST_SEARCH = 4, 8
_WINDOW, _WINDOW_FOR_ONE_TONE = 12, 24  # slow Morse takes long to prove
_PATIENCE = 12  # with a pause, before going to a neighbour that was there all along
_FIRST_BENEFIT, _LONGEST_BENEFIT = (
    12,
    100,
)  # of the doubt, for a signal that is too weak for its trial
_UNKNOWN_AFTER, _AUDIT = 20, 10

_ONE_TONE_HZ = 200
_FAINT_DB = 0
_ENOUGH_TO_PROVE = 15  # characters
_FEWEST_CHARACTERS = 6  # that show a station to be there


class Follower:
    """Starts at `usual` if there is one. `announce` turns each new finding into a result."""

    def __init__(
        self,
        modes: Sequence[str],
        given: SignalOptions,
        usual: Finding | None,
        announce: Callable[[Finding], Decoded],
    ) -> None:
        self._modes, self._given, self._announce = modes, given, announce
        self._is_told = usual is not None
        self._tape = Tape(_KEPT)
        self._tuned = usual
        self._receiver: Decoder | None = registry.decoder(usual.mode, given) if usual else None
        self._receiver_start = 0.0
        self._said: Finding | None = None
        self._heard: Finding | None = None  # the most that can be said of audio without a mode
        self._held: list[tuple[float, Decoded]] = []
        self._copied_to = self._earlier_copied_to = 0.0
        self._trust = Trust()
        self._window, self._benefit = _WINDOW, _FIRST_BENEFIT
        self._unknown_times, self._unknown_to = 0, 0.0
        self._is_line_open = False
        self._next_search: float = _FIRST_SEARCH

    def step(self, samples: Samples) -> list[Decoded]:
        """Take the next STEP of audio."""
        self._tape.add(samples)
        now, results = self._tape.now, []
        if self._receiver:
            self._hold(self._receiver.feed(samples))
            is_prompt = self._is_told and self._trust.is_steady
            results += self._release_trusted(now if is_prompt else now - _HOLD)
        if now >= self._next_search:
            results += self._search(last=False)
        return results

    def end(self, samples: Samples) -> list[Decoded]:
        """Take the last of the audio."""
        self._tape.add(samples)
        now, copied_to, results = self._tape.now, self._copied_to, []
        if self._receiver:
            self._hold([*self._receiver.feed(samples), *self._receiver.flush()])
            results += self._release_trusted(now)
        if self._held or not self._said or now - copied_to > 2 * _HOLD:
            receiver = self._receiver
            results += self._search(last=True)
            if self._receiver and self._receiver is not receiver:
                self._hold(self._receiver.flush())
        return [*results, *self._release(now)]

    @property
    def _fit(self) -> float:
        return getattr(self._receiver, "fit", 1.0)

    @property
    def _is_gathering(self) -> bool:
        """A picture, say, which a change of receiver would cut in two."""
        return bool(self._said and getattr(self._receiver, "busy", False))

    @property
    def _printed(self) -> int:
        return sum(len("".join(result.text.split())) for _, result in self._held)

    def _hold(self, results: Iterable[Decoded]) -> None:
        count = len(self._held)
        self._held += ((self._tape.now, each.later_by(self._receiver_start)) for each in results)
        if len(self._held) > count:
            self._trust.weigh(self._fit, self._tape.now)
            if not count:
                wait = _HOLD if self._is_told and self._fit > CLEAR_FIT else _FIRST_SEARCH
                self._next_search = min(self._next_search, self._tape.now + wait)

    def _release_trusted(self, until: float) -> list[Decoded]:
        now = self._tape.now
        is_checked = any(result.kind == "frame" for _, result in self._held)
        if self._is_gathering:
            self._copied_to = max(self._copied_to, now - (0 if self._is_told else _WINDOW))
            return self._release(now)
        if not (is_checked or (self._held and self._trust.holds(now))):
            return []
        self._next_search = now + _FIRST_SEARCH
        return self._release(now if is_checked else until)

    def _release(self, until: float) -> list[Decoded]:
        due = [each for each in self._held if each[0] <= until]
        if due:
            self._copied_to = max(self._copied_to, due[-1][0])
            self._is_line_open = due[-1][1].kind == "text" and not due[-1][1].text.endswith("\n")
            del self._held[: len(due)]
        return [result for _, result in due]

    def _grant_trust(self, until: float = inf) -> None:
        """Some receivers print from any keying, and another speed hardly lowers their fit."""
        is_gullible = hasattr(self._receiver, "fit")
        if self._is_told:
            has_speed = self._tuned is not None and bool(self._tuned.options.baud)
            is_gullible = is_gullible and has_speed and until == inf
        elif is_gullible:
            until = self._tape.now + _AUDIT
        self._trust.grant(self._fit, until, over_pauses=not is_gullible)

    def _believe(self, until: float = inf) -> list[Decoded]:
        self._grant_trust(until)
        return self._release(self._tape.now - _HOLD)

    def _search(self, *, last: bool) -> list[Decoded]:
        now = self._tape.now
        waited = now - self._copied_to
        self._next_search = now + (_FIRST_SEARCH if waited < _PATIENCE else _SLOWEST_SEARCH)
        if self._is_gathering and self._is_told:
            return []
        start = max(self._copied_to, now - self._window)
        outcome = search(self._tape.between(start, now), self._modes, self._given, self._tuned)
        is_narrow = any(each.high_hz - each.low_hz < _ONE_TONE_HZ for each in outcome.signals[:1])
        finding, self._window = outcome.finding, _WINDOW_FOR_ONE_TONE if is_narrow else _WINDOW
        if finding and outcome.is_tuned:
            said = [] if self._said and self._said.mode else self._say(finding)
            self._unknown_times = 0
            return [*said, *self._believe()]
        if self._is_gathering:
            return self._go(finding, start) if finding and self._has_replaced(finding) else []
        if finding and self._is_better(finding, outcome, last=last):
            is_time = last or waited >= _PATIENCE or self._has_taken_over(finding, outcome)
            return self._go(finding, start) if is_time else []
        if not self._is_told:
            self._unknown_times = self._unknown_times + 1 if _is_strong(outcome.signals) else 0
            self._unknown_to = start if self._unknown_times > 1 else 0.0
            return self._without_name(outcome, last=last, waited=waited)
        # What a receiver prints where there is no signal may have leaked from the doubtful one.
        is_unsettled = finding and not (outcome.here or last) and waited < _PATIENCE
        return self._without_proof(outcome, last=last) if self._held and not is_unsettled else []

    def _is_better(self, finding: Finding, outcome: Outcome, *, last: bool) -> bool:
        """Than the tuned signal, which may be too faint for its trial and still be copied."""
        printed = self._printed
        is_here = self._tuned is None or share_a_place(finding, self._tuned)
        if finding.confidence < SURE_ENOUGH:
            return last and self._is_told and not self._copied_to and (is_here or not printed)
        is_faint = bool(outcome.here) and not _is_strong(outcome.here)
        return is_here or not (is_faint and printed >= _FEWEST_CHARACTERS)

    def _has_replaced(self, finding: Finding) -> bool:
        tuned = self._tuned
        is_other = (
            tuned is not None and finding.mode != tuned.mode and share_a_place(finding, tuned)
        )
        return is_other and finding.confidence > BEYOND_DOUBT

    def _has_taken_over(self, finding: Finding, outcome: Outcome) -> bool:
        """As a neighbour that was sending beside the tuned station has not."""
        if self._tuned is None or share_a_place(finding, self._tuned):
            return True
        before = self._tape.between(self._copied_to - 5, self._copied_to - 2)
        was_there = any(lies_on(signal, finding) for signal in survey(Clip(before)))
        return not (was_there or outcome.here)

    def _go(self, finding: Finding, window_start: float) -> list[Decoded]:
        """Copy the new signal from its start, without copying the old one twice."""
        start, results = self._copied_to, []
        if self._tuned and self._receiver and start:
            results = [each for each in self._receiver.flush() if each.kind == "image"]
            if not share_a_place(finding, self._tuned):
                start = max(start - _LONGEST_LAG if self._said else 0, self._earlier_copied_to)
                results += self._release(self._tape.now)
            elif window_start == start and finding.start_seconds:
                start += finding.start_seconds - (STEP if finding.start_seconds > STEP else _HOLD)
                results += self._release(start + _RECEIVER_LAG)
        if self._unknown_times > 1:  # what came before the new signal would print as rubbish
            start = max(
                start,
                window_start + finding.start_seconds - STEP
                if finding.start_seconds > STEP
                else self._unknown_to,
            )
        self._unknown_times, self._benefit = 0, _FIRST_BENEFIT
        if self._is_line_open:
            results.append(Decoded("text", "\n"))
        self._held.clear()
        self._earlier_copied_to = self._copied_to
        self._tuned, self._receiver_start = finding, max(start, self._tape.oldest)
        self._receiver = registry.decoder(finding.mode, bound(finding, self._given))
        self._copied_to = max(self._copied_to, window_start, STEP)
        self._hold(self._receiver.feed(self._tape.between(self._receiver_start, self._tape.now)))
        self._grant_trust()
        self._is_line_open = False
        return [*results, *self._say(finding), *self._release(self._tape.now)]

    def _without_proof(self, outcome: Outcome, *, last: bool) -> list[Decoded]:
        """The receiver of the given mode is believed, unless the signal is of another."""
        now = self._tape.now
        is_new = self._benefit == _FIRST_BENEFIT and now - self._held[0][0] < _FIRST_SEARCH
        if outcome.here and is_new and not last:
            return []
        if _is_strong(outcome.here) and is_another_mode(outcome, self._modes):
            self._held.clear()
            return []
        until, self._benefit = now + self._benefit, min(2 * self._benefit, _LONGEST_BENEFIT)
        return self._believe(until)

    def _without_name(self, outcome: Outcome, *, last: bool, waited: float) -> list[Decoded]:
        """Held text is from a fading station, unless something else has taken its place."""
        heard = describe(outcome.clip, outcome.signals)
        if not self._heard or heard.kind != NOISE:
            self._heard = heard
        if not (last or waited >= _UNKNOWN_AFTER):
            return []
        if not self._said:
            return self._say(self._heard) if last or self._heard.kind != NOISE else []
        is_short_over = self._printed < _ENOUGH_TO_PROVE and looks_tuned(outcome, self._tuned)
        if is_short_over or not (self._held and _is_strong(outcome.here)):
            return self._release(self._tape.now)
        self._held.clear()
        self._trust = Trust()
        return self._say(heard) if self._said.mode else []

    def _say(self, finding: Finding) -> list[Decoded]:
        self._said = finding
        return [self._announce(finding)]


def _is_strong(signals: list[Signal]) -> bool:
    return any(signal.snr_db > _FAINT_DB for signal in signals)
