"""What every trial has in common."""

from typing import Protocol

from modem.dsp.analysis.keying import Keying
from modem.dsp.analysis.survey import Signal
from modem.signals import registry
from modem.signals.base import Decoded, SignalOptions
from modem.signals.finding import Finding

_EVIDENCE_TO_HALVE_DOUBT = 10


class Trial(Protocol):
    """A module that the registry names.

    It may also have `renamed(finding, text)`, if the copy can show a signal to be of another mode.
    """

    def usual(self, mode: str, given: SignalOptions) -> SignalOptions:
        """The tones and speed at which the receiver listens when it is told only `given`."""

    def trial(
        self, mode: str, signal: Signal, given: SignalOptions, least: float
    ) -> Finding | None:
        """How to copy the signal in this mode, at the speed and framing in `given`, if any.

        The receiver need not be run for a signal that cannot reach a confidence of `least`.
        """

    def hears(self, tuned: SignalOptions, found: SignalOptions) -> bool:
        """Whether a receiver that is set to `tuned` needs no change to copy `found`."""


def copy(signal: Signal, mode: str, options: SignalOptions) -> list[Decoded]:
    decoder = registry.decoder(mode, options)
    return [*decoder.feed(signal.clip.audio), *decoder.flush()]


def confidence(evidence: float) -> float:
    """Evidence is counted in characters or marks that fit."""
    return 1 - 0.5 ** (evidence / _EVIDENCE_TO_HALVE_DOUBT)


def keyed_options(keying: Keying, mark_is_low: bool) -> SignalOptions:
    low, high = round(keying.low_hz), round(keying.high_hz)
    mark, space = (low, high) if mark_is_low else (high, low)
    return SignalOptions(baud=keying.baud, mark=mark, space=space)


def same_keying(tuned: SignalOptions, found: SignalOptions, reach_hz: float = 40) -> bool:
    """The same speed and, either way up, the same tones, as nearly as a receiver needs."""
    assert tuned.mark and tuned.space and tuned.baud and found.mark and found.space and found.baud
    shift_error = abs(tuned.mark - tuned.space) - abs(found.mark - found.space)
    return (
        abs(tuned.baud / found.baud - 1) < 0.025
        and abs(tuned.mark + tuned.space - found.mark - found.space) / 2 < reach_hz
        and abs(shift_error) < 0.4 * found.baud
    )
