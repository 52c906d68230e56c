"""Streams audio to bits, judging each with the symbols before and after it."""

import numpy as np

from modem.codes.varicode import NO_SIGNAL
from modem.dsp.audio import RATE, Samples, silence
from modem.dsp.baseband import Baseband, Complex
from modem.dsp.hops import Hops
from modem.dsp.psk.detector import (
    CLEAN_EVIDENCE,
    REACH,
    SAMPLES_PER_SYMBOL,
    WINDOW_SYMBOLS,
    Symbols,
    bits_of,
    find_carrier,
    read_symbols,
    spectrum_of,
)
from modem.dsp.psk.signal import PskSignal
from modem.dsp.squelch import DEFAULT_LEVEL, OPEN, clear_runs
from modem.dsp.static import without_clicks

# In symbols.
_HOP, _LOOK_AHEAD, _FILTER_LENGTH = 8, 24, 1
# In bauds.
_HALF_WIDTH = 6
_REACH_WHEN_LOCKED, _REACH_WITHOUT_AFC, _FARTHEST = 0.6, 0.15, 2.0
_OPENING_COST, _OPENING_COST_PER_LEVEL, _TOLL_PER_LEVEL = 20.0, 1.8, 0.1
_HOPS_BEFORE_RETURNING = 40  # to the tuned pitch, from where a station has drifted


class PskReceiver:
    """Gives "0" and "1", or NO_SIGNAL for each symbol that the squelch holds back."""

    def __init__(self, signal: PskSignal) -> None:
        self.signal = signal
        self.afc, self.squelch = True, DEFAULT_LEVEL
        self.carrier = False
        self.fit = 0.0  # 1 for a clean signal
        self.offset_hz = 0.0  # of the signal that was last copied
        baud = signal.baud
        self._baseband = Baseband(
            signal.tone, _HALF_WIDTH * baud, round(SAMPLES_PER_SYMBOL * baud), _FILTER_LENGTH / baud
        )
        self._hops = Hops(round(_HOP * RATE / baud))
        self._window: Complex = np.zeros(WINDOW_SYMBOLS * SAMPLES_PER_SYMBOL, complex)
        self._read_to = float(len(self._window) - _LOOK_AHEAD * SAMPLES_PER_SYMBOL)
        self._centre = 0.0
        self._quiet_hops = 0

    def feed(self, samples: Samples) -> str:
        return "".join(map(self._step, self._hops.feed(samples.copy())))

    def flush(self) -> str:
        return self.feed(silence((_LOOK_AHEAD + 2 * _HOP) / self.signal.baud))

    def _step(self, audio: Samples) -> str:
        fresh = self._baseband.feed(without_clicks(audio))
        self._window = np.concatenate([self._window[len(fresh) :], fresh])
        self._read_to -= len(fresh)
        spectrum = spectrum_of(self._window)
        reach = _REACH_WHEN_LOCKED if self.carrier else REACH
        search = (self._centre, reach) if self.afc else (0.0, _REACH_WITHOUT_AFC)
        offset = find_carrier(spectrum, *search)
        symbols = read_symbols(spectrum, offset)
        first, stop = np.searchsorted(
            symbols.places,
            (
                self._read_to + SAMPLES_PER_SYMBOL / 2,
                len(self._window) - _LOOK_AHEAD * SAMPLES_PER_SYMBOL,
            ),
        )
        self._read_to = symbols.places[stop - 1]
        clear = self._clear(symbols)[first:stop]
        self._follow(offset, symbols, is_clear=bool(clear[-1]))
        bits = list(bits_of(symbols.points[first - 1 : stop]))
        return "".join(np.where(clear | (self.squelch == OPEN), bits, NO_SIGNAL).tolist())

    def _clear(self, symbols: Symbols) -> np.ndarray:
        level = self.squelch or DEFAULT_LEVEL
        gains = symbols.evidence - _TOLL_PER_LEVEL * (level - DEFAULT_LEVEL)
        cost = _OPENING_COST + _OPENING_COST_PER_LEVEL * level
        if gains.clip(0).sum() < cost:  # as in most noise, and much quicker to tell
            return np.zeros(len(gains), bool)
        return clear_runs(gains, np.zeros(len(gains), bool), cost)

    def _follow(self, offset: float, symbols: Symbols, *, is_clear: bool) -> None:
        self.carrier = is_clear
        self._quiet_hops = 0 if is_clear else self._quiet_hops + 1
        if is_clear:
            self._centre = min(max(offset, -_FARTHEST), _FARTHEST)
            self.offset_hz = offset * self.signal.baud
            evidence = symbols.evidence[-2 * _LOOK_AHEAD : -_LOOK_AHEAD].mean()
            self.fit = float(np.clip(evidence / CLEAN_EVIDENCE, 0, 1))
        elif self._quiet_hops > _HOPS_BEFORE_RETURNING:
            self._centre = 0.0
