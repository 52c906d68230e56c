"""AMTOR and NAVTEX: the receiver finds FEC's repeated words, or ARQ's blocks in their cycle."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from modem.codes.baudot import BaudotDecoder
from modem.dsp.analysis.keying import keying_at, speed_fit
from modem.dsp.analysis.survey import Signal
from modem.dsp.audio import RATE
from modem.dsp.sync.bursts import BAUD
from modem.dsp.sync.signal import LOWEST_TONE
from modem.signals.amtor import AmtorReader
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding
from modem.signals.sync import LOST, sync_signal
from modem.signals.trials.base import keyed_options, same_keying

hears = same_keying

_SHIFTS_HZ = (70, 1000)
_LEAST_SPEED_FIT = 0.03
_FEWEST_ARQ_CHARACTERS = 6  # different ones
_HEADING = "ZCZC"


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    signal = sync_signal(given, given.baud or BAUD)
    return SignalOptions(baud=signal.baud, mark=signal.mark, space=signal.space)


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    baud = given.baud or BAUD
    if len(signal.tones) != 2 or speed_fit(signal, baud) < _LEAST_SPEED_FIT:
        return None
    keying = keying_at(signal, baud)
    if (
        keying.low_hz <= LOWEST_TONE
        or not _SHIFTS_HZ[0] < keying.high_hz - keying.low_hz < _SHIFTS_HZ[1]
    ):
        return None
    options, is_amtor = keyed_options(keying, keying.mostly_low), mode == "amtor"
    framings, broadcast, contact = _listen(signal, options)
    if "FEC" in framings:
        if is_amtor:
            return Finding("AMTOR FEC", 0.98, mode, options)
        # Without its heading NAVTEX is AMTOR, and takes second place.
        kind, sure = ("NAVTEX", 0.99) if _HEADING in broadcast else ("AMTOR FEC", 0.97)
        return Finding(kind, sure, mode, options)
    if "ARQ" in framings and is_amtor:
        variety = min(len(set(contact) - {LOST}) / _FEWEST_ARQ_CHARACTERS, 1)
        return Finding("AMTOR ARQ", 0.5 + 0.48 * variety, mode, options)
    return None


def renamed(finding: Finding, text: str) -> Finding:
    """NAVTEX is AMTOR until its heading comes."""
    is_navtex = finding.kind == "AMTOR FEC" and _HEADING in text
    return replace(finding, kind="NAVTEX", mode="navtex") if is_navtex else finding


@lru_cache(maxsize=1)  # one hearing serves both modes
def _listen(signal: Signal, options: SignalOptions) -> tuple[set[str], str, str]:
    """The framings that locked, the FEC text and the ARQ text."""
    reader = AmtorReader(sync_signal(options, options.baud or BAUD), BaudotDecoder(), arq=True)
    audio = np.concatenate([signal.clip.audio, reader.receiver.padding()])
    framings, broadcast, contact = set(), "", ""
    for first in range(0, len(audio), RATE):
        fec, arq = reader.feed(audio[first : first + RATE])
        framings.add(reader.framing)
        broadcast, contact = broadcast + fec, contact + arq
    return framings, broadcast, contact
