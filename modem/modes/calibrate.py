"""Test tones, and the balance and level of those received."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.oscillator import Oscillator
from modem.dsp.packet.signal import BELL_202
from modem.dsp.tuning.meter import Level, level_of
from modem.dsp.tuning.spectrum import decibels, power_spectrum
from modem.events import Event
from modem.modes.base import Mode, ModeStatus
from modem.modes.radio import Radio
from modem.ports import Port

FULL_SCALE = 2048  # a perfect balance reads 1024/1024
WORST_GOOD_SHARE = 0.4
MEASURE_SECONDS = 0.5
LEAST_SHARE_IN_TONES = 0.6  # of the power in the voice band; less is noise or speech
SQUARE_WAVE_BAUD = 20  # slow, so that a radio's filters treat each tone as steady
_PIECE_SECONDS = 0.02
_VOICE_BAND_HZ = (200, 3400)

Pattern = Literal["mark", "space", "square", "dotting"]

_LEVEL_ADVICE = {
    "silent": "No audio: check the cable and the input device.",
    "too low": "The level is too low: turn up the radio's volume or the input gain.",
    "clipping": "The input is clipping: turn down the radio's volume or the input gain.",
}


@dataclass(frozen=True)
class BalanceMeasured(Event):
    """The strengths of the two tones add up to 2048; both are 0 if no test signal is heard."""

    port: Port
    mark: int
    space: int
    peak_db: float
    level: Level

    @property
    def balanced(self) -> bool:
        return min(self.mark, self.space) >= WORST_GOOD_SHARE * FULL_SCALE

    @property
    def advice(self) -> str:
        if self.level in _LEVEL_ADVICE:
            return _LEVEL_ADVICE[self.level]
        if not self.mark + self.space:
            return "No test tones: ask the other station to send them."
        if self.balanced:
            return "Level and balance are good."
        weak = "Mark" if self.mark < self.space else "Space"
        return f"{weak} is weak: adjust the radio's tone control, or use its data socket."


class CalibrateMode(Mode):
    """Measures whenever it is not sending. `wide` is 1200/2200 Hz; narrow is MARK and SPACE."""

    def __init__(self, radio: Radio, wide: bool | None = None) -> None:
        super().__init__(radio)
        self.wide = self.port is Port.VHF if wide is None else wide
        self.pattern: Pattern = "square"  # both may be changed while sending
        self.keyed = False
        self.balance: BalanceMeasured | None = None
        self._unmeasured = 0

    @property
    def tones(self) -> tuple[float, float]:
        if self.wide:
            return BELL_202.mark, BELL_202.space
        return self.settings.mark, self.settings.space

    def key(self, on: bool) -> None:
        """Without MYCALL nothing is sent, and `keyed` stays false."""
        if on and not self.keyed:
            self.keyed = self.transmitter.start(self._transmission())
        elif not on:
            self.transmitter.abort()
            self.keyed = False

    def abort(self) -> None:
        self.keyed = False

    def receive(self, samples: Samples) -> None:
        self._unmeasured = 0 if self.keyed else self._unmeasured + len(samples)
        if self._unmeasured >= MEASURE_SECONDS * RATE:
            self._unmeasured = 0
            self.balance = self._measure(self.radio.meter.recent(MEASURE_SECONDS))
            self.context.emit(self.balance)

    def status(self) -> ModeStatus:
        heard = bool(self.balance and self.balance.mark + self.balance.space) and not self.keyed
        state = self.pattern if self.keyed else "measuring"
        return ModeStatus("CALIBRATE", self.tones, SQUARE_WAVE_BAUD, state, receiving=heard)

    def _transmission(self) -> Transmission:
        oscillator = Oscillator()
        while True:
            if self.pattern in ("mark", "space"):
                yield oscillator.symbols(self.tones[self.pattern == "space"], _PIECE_SECONDS)
                continue
            baud = SQUARE_WAVE_BAUD if self.pattern == "square" else self.settings.hbaud[self.port]
            pairs = max(1, round(_PIECE_SECONDS * baud / 2))
            yield oscillator.symbols(np.tile(self.tones, pairs), 1 / baud)

    def _measure(self, audio: Samples) -> BalanceMeasured:
        power = power_spectrum(audio, len(audio))  # one window over whole cycles of the wave
        hertz = np.arange(len(power)) * RATE / len(audio)
        reach = min(abs(self.tones[1] - self.tones[0]) / 2, 200)
        mark, space = (power[np.abs(hertz - tone) < reach].sum() for tone in self.tones)
        in_band = power[(hertz > _VOICE_BAND_HZ[0]) & (hertz < _VOICE_BAND_HZ[1])].sum()
        peak_db = decibels(float(np.abs(audio).max()) ** 2)
        level = level_of(peak_db)
        if level == "silent" or mark + space < LEAST_SHARE_IN_TONES * in_band:
            return BalanceMeasured(self.port, 0, 0, peak_db, level)
        share = round(FULL_SCALE * mark**0.5 / (mark**0.5 + space**0.5))
        return BalanceMeasured(self.port, share, FULL_SCALE - share, peak_db, level)
