"""Baudot and ASCII: start and stop bits in their places, and text that can be printed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from modem.dsp.analysis.keying import keying_at, likely_speeds, speed_fit
from modem.dsp.analysis.start_stop import Framed, frame
from modem.dsp.analysis.survey import Signal
from modem.dsp.teleprinter.signal import BAUDOT_FRAMING, AsyncSignal, Framing
from modem.signals.base import SignalOptions
from modem.signals.finding import LIKELY, Finding
from modem.signals.teleprinter import signal_for
from modem.signals.trials.base import confidence, copy, keyed_options, same_keying

_STANDARD_BAUDS = (45.45, 50, 56.88, 75, 100, 110, 150, 200, 300)
_NEARLY_STANDARD = 0.025
_LEAST_SPEED_FIT = 0.03
_ASCII_INNER_BITS = (7, 8, 9)
_USUAL_BONUS = 1.04
_LONGER_COST = 0.02  # for each bit, since a character also fits a frame with room to spare
_RIVAL, _MOST_RIVALS = 0.85, 4
_LEAST_COPIED = 0.25  # of the characters that were framed; shifts and idles print nothing


class _Proposal(NamedTuple):
    merit: float
    options: SignalOptions
    framed: Framed


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    signal = signal_for(mode, given)
    framing = given.framing if _is_baudot(signal) else str(signal.framing)
    return SignalOptions(baud=signal.baud, mark=signal.mark, space=signal.space, framing=framing)


def hears(tuned: SignalOptions, found: SignalOptions) -> bool:
    def form(options: SignalOptions) -> tuple[bool, str]:
        return (options.mark or 0) < (options.space or 0), (options.framing or "")[:2]

    return same_keying(tuned, found) and form(tuned) == form(found)


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    if len(signal.tones) != 2:
        return None
    expected = signal_for(mode, given)
    proposals = sorted(_proposals(signal, expected, given), key=lambda each: -each.merit)
    best: tuple[float, Finding | None] = (0.0, None)
    for merit, options, framed in proposals[:_MOST_RIVALS]:
        if merit < _RIVAL * proposals[0].merit or merit <= best[0]:
            break
        if confidence(framed.evidence) < least:
            continue
        text = "".join(result.text for result in copy(signal, mode, options))
        sense = min(len(text) / len(framed.codes) / _LEAST_COPIED, 1) * _printable(text)
        if merit * sense > best[0]:
            kind = "Baudot" if _is_baudot(expected) else "ASCII"
            sure = confidence(framed.evidence) * sense
            finding = Finding(kind, sure, mode, options, start_seconds=framed.start_seconds)
            best = merit * sense, finding
    return best[1]


def _is_baudot(signal: AsyncSignal) -> bool:
    return signal.framing.data_bits == BAUDOT_FRAMING.data_bits


def _proposals(signal: Signal, expected: AsyncSignal, given: SignalOptions) -> Iterator[_Proposal]:
    is_fixed = _is_baudot(expected) or given.framing
    lengths = (expected.framing.inner_bits,) if is_fixed else _ASCII_INNER_BITS
    usual_way = expected.mark < expected.space
    ways = (usual_way,) if given.mark or given.space or given.invert else (True, False)
    for baud in (expected.baud,) if given.baud else _likely_bauds(signal):
        keying = keying_at(signal, baud)
        for length in lengths if keying.is_possible else ():
            for mark_is_low in ways:
                framed = frame(keying, length, mark_is_low)
                if confidence(framed.evidence) < LIKELY:
                    continue
                framing = given.framing if is_fixed else _ascii_framing(framed, length)
                if not (framing or is_fixed):
                    continue
                merit = framed.merit * (1 - _LONGER_COST * (length - lengths[0]))
                merit *= _USUAL_BONUS ** ((baud == expected.baud) + (mark_is_low == usual_way))
                options = replace(keyed_options(keying, mark_is_low), framing=framing)
                yield _Proposal(merit, options, framed)


def _likely_bauds(signal: Signal) -> list[float]:
    """A stop bit and a half makes the speed measure double."""
    others = [
        round(baud, 1)
        for measured in likely_speeds(signal, 2)
        for baud in (measured, measured / 2)
        if baud > 35 and all(abs(baud / known - 1) > _NEARLY_STANDARD for known in _STANDARD_BAUDS)
    ]
    return [
        baud
        for baud in (*_STANDARD_BAUDS, *others)
        if max(speed_fit(signal, baud), speed_fit(signal, 2 * baud)) > _LEAST_SPEED_FIT
    ]


def _ascii_framing(framed: Framed, inner_bits: int) -> str | None:
    codes, stop_bits = framed.codes, 2 if framed.stop_bits > 1.75 else 1
    if np.mean(codes >> 5 & 3 == 3) > 0.95:
        return None  # Baudot with pauses, whose stop bits fill the rest of the frame
    odd = np.mean([code.bit_count() % 2 for code in codes.tolist()])
    if inner_bits > 7 and not 0.1 < odd < 0.9:
        return str(Framing(inner_bits - 1, "O" if odd > 0.5 else "E", stop_bits))
    return str(Framing(inner_bits, "N", stop_bits)) if inner_bits <= 8 else None


def _printable(text: str) -> float:
    """1 for plain text, and 0 for random bytes. Baudot has no codes to fail by."""
    plain = sum(each in "\r\n\t" or " " <= each <= "~" or each > "\xff" for each in text)
    accented = sum(each.isalpha() for each in text if "\xbf" < each <= "\xff")
    share = (plain + min(accented, plain / 5)) / max(len(text), 1)
    return float(np.interp(share, (0.75, 0.95, 1), (0, 0.9, 1)))
