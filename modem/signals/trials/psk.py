"""PSK31 and PSK63: a carrier in two phases, whose bits are likelier as Varicode than by chance."""

import re
from math import log

import numpy as np

from modem.codes.varicode import BYTES, GAP
from modem.dsp.analysis.clip import best_run
from modem.dsp.analysis.morse import take_turns
from modem.dsp.analysis.survey import Signal
from modem.dsp.psk import detector
from modem.dsp.psk.receiver import PskReceiver
from modem.dsp.psk.signal import BAUDS, PskSignal, psk_signal
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding
from modem.signals.trials.base import confidence

_WIDEST_BAUDS = 8  # an overdriven transmitter's
_WORTH_A_HEARING = 6.0
_CHARACTER = re.compile("(?<=00)(1(?:0?1)*)(00+)")
_PLAIN = frozenset(b"\b\r\n" + bytes(range(0x20, 0x7F)))
_IDLE_BITS, _LEADER_BITS = 9, 24
# Logs of the odds on text against random bits.
_NO_PAUSE, _SHORT_PAUSE, _IDLE, _LEADER, _NOT_PLAIN = 0.55, -2.0, 1.5, 4.0, -1.0
_EVIDENCE_PER_LOG = 1.6


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    signal = psk_signal(given.tone, given.baud)
    return SignalOptions(baud=signal.baud, tone=signal.tone)


def hears(tuned: SignalOptions, found: SignalOptions) -> bool:
    one, other = (psk_signal(each.tone, each.baud) for each in (tuned, found))
    return one.baud == other.baud and abs(one.tone - other.tone) < 0.8 * detector.REACH * one.baud


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    bauds = (psk_signal(baud=given.baud).baud,) if given.baud else BAUDS
    findings = (_at(mode, signal, baud) for baud in bauds)
    return max(filter(None, findings), key=lambda finding: finding.confidence, default=None)


def _at(mode: str, signal: Signal, baud: float) -> Finding | None:
    if not signal.tones or signal.high_hz - signal.low_hz > _WIDEST_BAUDS * baud:
        return None
    if (tone := _glance(signal, baud)) is None:
        return None
    is_shifted = signal.tones[-1] - signal.tones[0] > 2 * baud
    if is_shifted and take_turns(signal.clip, *signal.tones):
        return None  # one tone of a teleprinter, whose phase may jump in step with its bits
    psk = PskSignal(round(tone), baud)
    receiver = PskReceiver(psk)
    evidence = _evidence(receiver.feed(signal.clip.audio) + receiver.flush())
    options = SignalOptions(baud=baud, tone=psk.tone)
    return Finding(psk.name, confidence(evidence), mode, options) if evidence > 0 else None


def _glance(signal: Signal, baud: float) -> float | None:
    """The carrier, if a reading at a tenth of the receiver's cost finds some text."""
    rate, peak = detector.SAMPLES_PER_SYMBOL * baud, signal.peak_hz
    band = signal.clip.filtered(peak, 2 * baud, rate, lambda x: 1 - x**8)
    band *= np.exp(-2j * np.pi * peak * np.arange(len(band)) / rate)
    length = detector.WINDOW_SYMBOLS * detector.SAMPLES_PER_SYMBOL
    readings = []
    for window in np.pad(band, (-len(band) % length, 0)).reshape(-1, length):
        spectrum = detector.spectrum_of(window)
        carrier = detector.find_carrier(spectrum, 0, detector.PEAK_REACH)
        symbols = detector.read_symbols(spectrum, carrier)
        run = best_run(symbols.evidence)
        readings.append((_evidence(detector.bits_of(symbols.points[run])), peak + baud * carrier))
    evidence, tone = max(readings, default=(0, 0))
    return tone if evidence > _WORTH_A_HEARING else None


def _evidence(bits: str) -> float:
    """Text has two zeros between characters, or a long idle; random bits have any number."""
    total = _LEADER if "0" * _LEADER_BITS in bits else 0.0
    for code, zeros in _CHARACTER.findall(bits):
        # Most text is as common as its codes are short, and the rest is capitals and such.
        by_chance = 0.5 ** (len(code) + 1)
        is_plain = BYTES.get(code) in _PLAIN
        total += log(0.6 + 0.4 / len(_PLAIN) / by_chance) if is_plain else _NOT_PLAIN
        total += _NO_PAUSE if zeros == GAP else _IDLE if len(zeros) >= _IDLE_BITS else _SHORT_PAUSE
    return _EVIDENCE_PER_LOG * total
