"""Everything the tuning pane shows, worked out on request from the last few seconds of audio."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from modem.dsp.audio import RATE, Samples, silence
from modem.dsp.tuning.indicators import DARK, bargraph, level_bar, scope
from modem.dsp.tuning.offset import sight, strongest
from modem.dsp.tuning.spectrum import FFT_SIZE, HZ_PER_BIN, decibels, power_spectrum

MEMORY_SECONDS = 10
TOP_HZ = 12_000
ON_TUNE_HZ = 10
SILENT_DB, LOW_DB, CLIPPING_DB = -80, -36, -0.2

Level = Literal["silent", "too low", "ok", "clipping"]


@dataclass(frozen=True)
class Reading:
    sample: int = 0  # stands still if no audio is arriving
    spectrum: Samples = field(default_factory=lambda: silence(0))  # dB full scale, from 0 Hz
    hz_per_bin: float = HZ_PER_BIN
    tones: tuple[float, ...] = ()
    bargraph: tuple[float, ...] = DARK  # brightness 0 to 1, MARK end first
    offset_hz: float | None = None  # the signal's pitch minus the markers'; None without a signal
    snr_db: float | None = None  # noise measured in 3 kHz
    peak_db: float = -100.0
    level: Level = "silent"
    scope: NDArray[np.float32] = field(default_factory=lambda: np.zeros((0, 2), np.float32))
    phase_keyed: bool = False  # the scope shows changes of phase, and not two tones

    @property
    def advice(self) -> str:
        """Which way the signal's pitch has to go."""
        if self.offset_hz is None:
            return "no signal"
        if abs(self.offset_hz) <= ON_TUNE_HZ:
            return "on tune"
        return "tune lower" if self.offset_hz > 0 else "tune higher"


class TuningMeter:
    def __init__(self) -> None:
        self._ring = silence(MEMORY_SECONDS)
        self.sample = self._read_at = 0

    def feed(self, samples: Samples) -> None:
        kept = samples[-len(self._ring) :]
        start = (self.sample + len(samples) - len(kept)) % len(self._ring)
        fits = min(len(kept), len(self._ring) - start)
        self._ring[start : start + fits] = kept[:fits]
        self._ring[: len(kept) - fits] = kept[fits:]
        self.sample += len(samples)

    def recent(self, seconds: float) -> Samples:
        """A copy of the newest audio."""
        count, end = min(round(seconds * RATE), len(self._ring)), self.sample % len(self._ring)
        wrapped = self._ring[len(self._ring) - max(0, count - end) :]
        return np.concatenate([wrapped, self._ring[max(0, end - count) : end]])

    def read(
        self,
        tones: tuple[float, ...],
        baud: float,
        *,
        phase_keyed: bool = False,
        dark: bool = False,
    ) -> Reading:
        """`dark` blanks the bargraph and the scope, as while transmitting."""
        audio = self.recent(1)
        newest = audio[-FFT_SIZE:]
        # So that little passes unseen between readings that are far apart.
        unseen, self._read_at = self.sample - self._read_at, self.sample
        power = power_spectrum(audio[-min(max(unseen, FFT_SIZE), 3 * FFT_SIZE) :])
        spectrum = 10 * np.log10(power[: round(TOP_HZ / HZ_PER_BIN)])
        peak_db = decibels(float(np.abs(audio[-RATE // 2 :]).max()) ** 2)
        reading = Reading(
            self.sample,
            spectrum.astype(np.float32),
            tones=tones,
            peak_db=peak_db,
            level=level_of(peak_db),
            phase_keyed=phase_keyed,
        )
        if dark or reading.level == "silent":
            return reading
        if not tones:
            return replace(reading, bargraph=level_bar(peak_db))
        if phase_keyed:
            from modem.dsp.tuning.phase import sight_phase

            sighting, trace = sight_phase(audio, tones[0], baud)
        else:
            sighting, trace = sight(audio, tones, baud), scope(newest[FFT_SIZE // 2 :], tones)
        return replace(
            reading,
            bargraph=bargraph(sighting, tones),
            offset_hz=sighting.offset_hz if sighting else None,
            snr_db=sighting.snr_db if sighting else None,
            scope=trace,
        )

    def strongest(self, tones: tuple[float, ...], baud: float) -> float | None:
        """The centre of the strongest signal of this shape, for `Mode.retune`."""
        return strongest(self.recent(2), tones, baud)


def level_of(peak_db: float) -> Level:
    if peak_db < SILENT_DB:
        return "silent"
    if peak_db < LOW_DB:
        return "too low"
    return "ok" if peak_db < CLIPPING_DB else "clipping"
