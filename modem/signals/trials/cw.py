"""Morse: one tone keyed in dots and dashes, which spell characters that exist."""

import numpy as np

from modem.codes.morse import UNKNOWN
from modem.dsp.analysis.morse import morse_timing, moves_aside, take_turns
from modem.dsp.analysis.survey import Signal
from modem.signals.base import SignalOptions
from modem.signals.cw import USUAL_TONE_HZ
from modem.signals.finding import Finding
from modem.signals.trials.base import confidence, copy

_REACH_HZ = 70
_OF_CHANCE = "ETI" + UNKNOWN  # what any other keying mostly spells


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    return SignalOptions(tone=given.tone or USUAL_TONE_HZ)


def hears(tuned: SignalOptions, found: SignalOptions) -> bool:
    return abs((tuned.tone or 0) - (found.tone or 0)) < _REACH_HZ


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    if len(signal.tones) == 2 and take_turns(signal.clip, *signal.tones):
        return None
    # A radio's gain control makes a carrier alternate with the keyed tone, so either may be it.
    others = [tone for tone in signal.tones if abs(tone - signal.peak_hz) > _REACH_HZ]
    tones = [signal.peak_hz, *others] if signal.tones else []
    timings = [(morse_timing(signal.clip, tone), round(tone)) for tone in tones]
    if not timings or confidence(max(timings)[0].evidence) < least:
        return None
    (evidence, wpm), tone = max(timings)
    if moves_aside(signal.clip, tone):
        return None
    results = copy(signal, mode, SignalOptions(tone=tone))
    text = "".join(result.text for result in results).replace(" ", "")
    if not text:
        return None
    by_chance = sum(each in _OF_CHANCE for each in text) / len(text)
    sense = float(np.interp(by_chance, (0.5, 0.85), (1, 0)))
    return Finding(
        "CW", confidence(evidence) * sense, mode, SignalOptions(tone=tone, wpm=round(wpm))
    )
