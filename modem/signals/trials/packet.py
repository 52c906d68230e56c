"""Packet: a frame with a good checksum settles the matter."""

from dataclasses import replace
from typing import cast

import numpy as np

from modem.dsp.analysis.survey import Signal
from modem.dsp.packet.signal import BELL_202, G3RUH_9600, HF_300, MIN_G3RUH_BAUD
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding
from modem.signals.trials.base import copy, same_keying

# FM does not move the tones, so these modes are tried on the passband as a whole.
_FM_BAUDS = {"afsk1200": (BELL_202.baud,), "g3ruh9600": (G3RUH_9600.baud, MIN_G3RUH_BAUD)}
_NARROWEST_FM_HZ = 400
_WIDTHS_HZ = (150, 1000)


def usual(mode: str, given: SignalOptions) -> SignalOptions:
    if mode in _FM_BAUDS:
        return SignalOptions(baud=given.baud or _FM_BAUDS[mode][0])
    mark, space = given.tones(HF_300.mark, HF_300.space)
    return SignalOptions(baud=given.baud or HF_300.baud, mark=mark, space=space)


def hears(tuned: SignalOptions, found: SignalOptions) -> bool:
    return same_keying(tuned, found) if tuned.mark else tuned.baud == found.baud


def trial(mode: str, signal: Signal, given: SignalOptions, least: float) -> Finding | None:
    for options in _proposals(mode, signal, given):
        if frames := [each for each in copy(signal, mode, options) if not each.details["repaired"]]:
            if options.mark and options.space:  # flags weigh the spectrum to one side
                offset = cast(int, frames[0].details["offset"])
                options = replace(options, mark=options.mark + offset, space=options.space + offset)
            return Finding("packet", 0.99, mode, options)
    return None


def _proposals(mode: str, signal: Signal, given: SignalOptions) -> list[SignalOptions]:
    if mode in _FM_BAUDS:
        if signal.tones or np.ptp(signal.clip.occupied_band(0.9)) < _NARROWEST_FM_HZ:
            return []
        return [SignalOptions(baud=baud) for baud in _FM_BAUDS[mode]]
    if not _WIDTHS_HZ[0] < signal.high_hz - signal.low_hz < _WIDTHS_HZ[1]:
        return []
    centre = max(round(signal.centre_hz), 400)
    return [usual(mode, SignalOptions(baud=given.baud, tone=centre))]
