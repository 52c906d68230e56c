"""`decode` as people use it: it finds what it was not told, and says what it heard."""

from collections.abc import Iterable

import numpy as np

from modem.dsp.audio import RATE, Samples, silence
from modem.dsp.hops import Hops
from modem.signals import registry
from modem.signals.base import Decoded, Decoder, SignalOptions
from modem.signals.finding import LISTEN_SECONDS, NOISE, Finding
from modem.signals.follower import STEP, Follower
from modem.signals.identify import identify, trial_of
from modem.signals.tape import Tape


class _Stepped:
    """Gives a follower equal steps, so that results do not depend on how the audio arrived."""

    def __init__(self, follower: Follower) -> None:
        self._follower = follower
        self._hops = Hops(round(STEP * RATE))

    def feed(self, samples: Samples) -> list[Decoded]:
        return [
            each for hop in self._hops.feed(samples.copy()) for each in self._follower.step(hop)
        ]

    def flush(self) -> list[Decoded]:
        return self._follower.end(self._hops.rest())


class Listener:
    """Until something is copied it keeps the loudest audio and the latest, for `heard`."""

    def __init__(self, mode: str, decoder: Decoder) -> None:
        self._mode, self._decoder = mode, decoder
        self._tape: Tape | None = Tape(LISTEN_SECONDS)
        self._loudest, self._compared_to = silence(0), 0.0

    def feed(self, samples: Samples) -> Iterable[Decoded]:
        results = list(self._decoder.feed(samples))
        if results:
            self._tape = None
        elif tape := self._tape:
            tape.add(samples)
            if tape.now >= self._compared_to + LISTEN_SECONDS:
                self._compared_to = tape.now
                self._loudest = max(self._loudest, self._latest(tape), key=np.linalg.norm)
        return results

    def flush(self) -> Iterable[Decoded]:
        results = list(self._decoder.flush())
        if results:
            self._tape = None
        return results

    def heard(self) -> str:
        """A sentence about audio that gave no result; empty if it was only noise."""
        clips = (self._loudest, self._latest(self._tape)) if self._tape else ()
        findings = [each for each in map(identify, clips) if each.kind != NOISE]
        if not findings:
            return ""
        best = max(findings, key=lambda finding: finding.worth)
        advice = "" if best.mode in ("", self._mode) else f": try --mode {best.mode}"
        return f"Heard {best.description}{advice}."

    @staticmethod
    def _latest(tape: Tape) -> Samples:
        return tape.between(tape.now - LISTEN_SECONDS, tape.now)


def searching_decoder(mode: str, given: SignalOptions) -> Listener:
    if mode in registry.TRIALS:
        registry.decoder(mode, given)  # refuses bad options in its own words
        usual = Finding("", 0, mode, trial_of(mode).usual(mode, given))
        if usual.tones and not _is_fully_given(mode, given):
            return Listener(mode, _Stepped(Follower([mode], given, usual, _remark)))
    return Listener(mode, registry.decoder(mode, given))


def decoder(mode: str, options: SignalOptions) -> Decoder:
    """`--mode auto`."""
    return _Stepped(Follower(list(registry.TRIALS), SignalOptions(), None, _note))


def _is_fully_given(mode: str, given: SignalOptions) -> bool:
    has_one_tone = bool(registry.unused(mode, SignalOptions(mark=1)))
    if has_one_tone:
        return bool(given.tone)
    has_framing = not registry.unused(mode, SignalOptions(framing="any"))
    return bool(given.mark and given.space and given.baud and (given.framing or not has_framing))


def _note(finding: Finding) -> Decoded:
    text = f"{finding.mode}: {finding}" if finding.mode else str(finding)
    return Decoded("note", text, details=finding.details)


def _remark(finding: Finding) -> Decoded:
    return Decoded("remark", f"Found {finding.description}.", details=finding.details)
