"""Looks through a passband for the signal that `decode` should copy next."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from modem.dsp.analysis.clip import Clip
from modem.dsp.analysis.survey import Signal, survey
from modem.dsp.audio import Samples
from modem.signals.base import SignalOptions
from modem.signals.finding import LIKELY, SURE_ENOUGH, Finding
from modem.signals.identify import MOST_TRIED, trial_of, try_modes, worth_trying

_NEAR_HZ = 60


class Outcome(NamedTuple):
    finding: Finding | None
    is_tuned: bool  # the receiver that is running copies it already
    clip: Clip
    signals: list[Signal]
    here: list[Signal]  # those of them that lie on the tuned place


def lies_on(signal: Signal, tuned: Finding | None) -> bool:
    return bool(tuned and any(signal.covers(tone, _NEAR_HZ) for tone in tuned.tones))


def share_a_place(one: Finding, other: Finding) -> bool:
    """A mode without tones takes the whole passband."""
    return not (one.tones and other.tones) or (
        min(one.tones) - _NEAR_HZ < max(other.tones)
        and min(other.tones) - _NEAR_HZ < max(one.tones)
    )


def search(
    audio: Samples, modes: Sequence[str], given: SignalOptions, tuned: Finding | None
) -> Outcome:
    """Signals at the tuned place come first, then the strongest, and doubtful findings last."""
    clip = Clip(audio)
    signals = survey(clip)
    is_told = len(modes) == 1
    here = [signal for signal in signals if lies_on(signal, tuned)]
    others = signals[:MOST_TRIED] if is_told else [*worth_trying(signals), Signal(clip)]
    doubtful: list[Finding] = []
    for signal in dict.fromkeys([*here[:MOST_TRIED], *others]):
        finding = try_modes(
            signal, modes, given, LIKELY if is_told or signal in here else SURE_ENOUGH
        )
        if not finding or not _agrees(finding, given):
            continue
        is_tuned = tuned is not None and _hears(tuned, finding)
        if is_tuned or finding.confidence >= SURE_ENOUGH:
            return Outcome(finding, is_tuned, clip, signals, here)
        doubtful.append(finding)
    return Outcome(next(iter(doubtful), None), False, clip, signals, here)


def is_another_mode(outcome: Outcome, modes: Sequence[str]) -> bool:
    """Whether the strongest signal at the tuned place is surely of none of these modes."""
    finding = try_modes(outcome.here[0]) if outcome.here else None
    return finding is not None and finding.mode not in modes


def looks_tuned(outcome: Outcome, tuned: Finding | None) -> bool:
    """Whether the signal at the tuned place peaks on a tone of the station that was there."""
    return tuned is not None and any(
        abs(signal.peak_hz - tone) < _NEAR_HZ / 2 and len(signal.tones) <= len(tuned.tones)
        for signal in outcome.here[:1]
        for tone in tuned.tones
    )


def bound(finding: Finding, given: SignalOptions) -> SignalOptions:
    """What to tell the receiver: what was found, except where it was given."""
    found = finding.options
    if given.mark and given.space:
        usual = trial_of(finding.mode).usual(finding.mode, given)
        found = replace(found, mark=usual.mark, space=usual.space)
    return replace(
        given,
        baud=given.baud or found.baud,
        framing=given.framing or found.framing,
        mark=found.mark,
        space=found.space,
        tone=found.tone,
        invert=False,
    )


def _hears(tuned: Finding, found: Finding) -> bool:
    is_alike = tuned.mode == found.mode or (
        trial_of(tuned.mode) is trial_of(found.mode) and tuned.kind == found.kind
    )
    return (
        is_alike
        and len(tuned.tones) == len(found.tones)
        and trial_of(found.mode).hears(tuned.options, found.options)
    )


def _agrees(finding: Finding, given: SignalOptions) -> bool:
    def is_near(hertz: float | None, found: tuple[float, ...]) -> bool:
        return hertz is None or any(abs(hertz - each) < _NEAR_HZ for each in found)

    return (
        is_near(given.mark, finding.tones)
        and is_near(given.space, finding.tones)
        and (bool(given.mark or given.space) or is_near(given.tone, (finding.centre_hz,)))
    )
