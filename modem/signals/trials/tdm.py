"""Time-division links: the receiver finds a multiplex frame of three-of-seven words."""

import numpy as np

from modem.codes.tdm.framer import TdmFramer
from modem.codes.tdm.layout import exact_baud
from modem.dsp.analysis.keying import keying_at, measure_speed
from modem.dsp.analysis.survey import Signal
from modem.dsp.sync.receiver import SyncReceiver
from modem.dsp.sync.signal import LEAST_SHIFT, LOWEST_TONE, MOST_SHIFT
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding
from modem.signals.sync import sync_signal
from modem.signals.tdm import USUAL_BAUD
from modem.signals.trials.base import confidence, keyed_options, same_keying

hears = same_keying

_BAUDS = tuple(map(exact_baud, (48, 64, 72, 86, 96, 100, 144, 171, 192, 200)))
_SPEED_ERROR = 0.03
_LEAST_SPEED_FIT = 0.06
_SUREST = 0.95  # AMTOR's words are as valid, and its own trial is the stricter
_MOST_REPEATS = 6


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    signal = sync_signal(given, exact_baud(given.baud or USUAL_BAUD))
    return SignalOptions(baud=signal.baud, mark=signal.mark, space=signal.space)


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    if len(signal.tones) != 2:
        return None
    measured, fit = measure_speed(signal)
    near = [
        baud
        for baud in _BAUDS
        if abs(baud / measured - 1) < _SPEED_ERROR and fit > _LEAST_SPEED_FIT
    ]
    findings = (
        _at(mode, signal, baud) for baud in ([exact_baud(given.baud)] if given.baud else near)
    )
    return max(filter(None, findings), key=lambda finding: finding.confidence, default=None)


def _at(mode: str, signal: Signal, baud: float) -> Finding | None:
    keying = keying_at(signal, baud)
    if (
        keying.low_hz <= LOWEST_TONE
        or not LEAST_SHIFT < keying.high_hz - keying.low_hz < MOST_SHIFT - 1
    ):
        return None
    options = keyed_options(keying, mark_is_low=True)  # the framer reads either way up
    receiver = SyncReceiver(sync_signal(options, baud))
    audio = np.concatenate([signal.clip.audio, receiver.padding()])
    words = TdmFramer().feed(receiver.feed(audio))
    counts = np.bincount([each.word for each in words if each.valid], minlength=1)
    # Reversals and other idle patterns can be cut into valid words too.
    evidence = 2 * np.minimum(counts, _MOST_REPEATS).sum() - 3 * (len(words) - counts.sum())
    return Finding("TDM", _SUREST * confidence(evidence), mode, options) if evidence > 0 else None
