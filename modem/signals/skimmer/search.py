"""Looks through the passband for signals that no receiver is copying."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from modem.declaration import Ability
from modem.dsp.analysis.clip import Clip, moving_average
from modem.dsp.analysis.passband import FRAMES_A_SECOND, HOP, Bins, Passband, bins_within
from modem.dsp.analysis.spurious import Envelopes
from modem.dsp.analysis.survey import Signal, survey
from modem.dsp.audio import RATE
from modem.dsp.window import Reals
from modem.mode_table import MODES
from modem.ports import Port
from modem.signals.base import SignalOptions
from modem.signals.finding import BEYOND_DOUBT, Finding
from modem.signals.identify import trial_of, try_modes
from modem.signals.skimmer.channel import PAUSE, Channel

WINDOW = 12 * FRAMES_A_SECOND
LONG_WINDOW = 2 * WINDOW  # slow Morse takes long to prove

_YOUNGEST = 3 * FRAMES_A_SECOND // 2
_MOST_PASSES = 4
_NEARLY_AS_STRONG = 0.1
_MARGIN_HZ = 20
_SKIRT_BINS, _LEAST_SKIRT = 7, 1.3
_SAME_HZ = 40
_EAGER = 12 * FRAMES_A_SECOND  # a new signal is tried at every search for this long
_LONGEST_WAIT = 16 * FRAMES_A_SECOND
_RISE_DB = 4  # that makes a signal new again


@cache
def skimmed_modes() -> tuple[str, ...]:
    """Those that carry one text on tones of their own, which FM packet does not."""
    return tuple(
        codec.name
        for mode in MODES.values()
        if Port.HF in mode.ports and not mode.abilities & (Ability.PICTURES | Ability.CHANNELS)
        for codec in mode.codecs
        if codec.identified
        and Finding("", 0, options=trial_of(codec.name).usual(codec.name, SignalOptions())).tones
    )


def name(signal: Signal, expected: str = "") -> Finding | None:
    """The trials stop at one that leaves no doubt, or that bears out the mode that is expected."""
    findings = []
    for mode in sorted(skimmed_modes(), key=lambda mode: mode != expected):
        if finding := try_modes(signal, [mode]):
            findings.append(finding)
            if mode == expected or finding.confidence > BEYOND_DOUBT:
                break
    return max(findings, key=lambda finding: finding.confidence, default=None)


@dataclass
class Sighting:
    """A signal without a name. The longer it stays so, the less often it is tried."""

    signal: Signal
    first_seen: int
    tried_at: int = 0
    tried_db: float = 0.0
    is_skirt: bool = False  # it lies close to a far stronger signal, and may be part of that

    def is_due(self, now: int) -> bool:
        if self.signal.snr_db > self.tried_db + _RISE_DB:
            self.first_seen = max(self.first_seen, now - _EAGER // 2)
        return now - self.tried_at >= min(now - self.first_seen - _EAGER, _LONGEST_WAIT)


class Search:
    """The strongest signals are taken out in turn, so that they cannot hide the weaker."""

    def __init__(self, passband: Passband) -> None:
        self._passband = passband
        self._sightings: list[Sighting] = []

    def run(self, channels: Sequence[Channel]) -> Iterator[Sighting]:
        """Those that are due for a trial. `channels` may gain or change between them."""
        now, before, self._sightings = self._passband.now, self._sightings, []
        envelopes: Envelopes | None = None
        seen: list[tuple[Bins, int]] = []
        tones = [
            tone
            for each in channels
            if each.finding.mode and each.heard_at > now - WINDOW
            for tone in each.finding.tones
        ]
        levels = moving_average(self._passband.power(now - WINDOW).mean(axis=0), _SKIRT_BINS)
        levels /= self._passband.floor
        for _ in range(_MOST_PASSES):
            copied = [
                (_with_skirts(each.bins, levels), each.copied_to)
                for each in channels
                if each.finding.mode
            ]
            signals = survey(Clip(self._passband.audio(now - WINDOW, [*copied, *seen])))
            has_weaker = False
            for signal in signals:
                if has_weaker and signal.power < _NEARLY_AS_STRONG * signals[0].power:
                    break
                seen.append((_with_skirts(_bins(signal), levels), now))
                if any(each.is_copying and each.holds(signal.peak_hz) for each in channels):
                    continue
                if tones:
                    envelopes = envelopes or Envelopes(Clip(self._passband.audio(now - WINDOW)))
                    if all(envelopes.is_spurious(tone, tones) for tone in signal.tones):
                        continue
                tones += signal.tones
                has_weaker = True
                sighting = self._sight(signal, before)
                if sighting.is_due(now):
                    sighting.tried_at, sighting.tried_db = now, signal.snr_db
                    sighting.is_skirt = bool(
                        envelopes and envelopes.is_skirt(signal.peak_hz, tones)
                    )
                    yield sighting
            else:
                return

    def from_its_start(self, signal: Signal) -> Signal | None:
        """In a clip as long as itself, for its trials. None if it has only just begun."""
        tones = bins_within((tone - _MARGIN_HZ, tone + _MARGIN_HZ) for tone in signal.tones)
        levels = moving_average(self._passband.levels(self._passband.now - WINDOW, tones), 6)
        age = len(levels) - int((levels > max(levels.max() / 100, 2)).argmax())
        if age < _YOUNGEST:
            return None
        if len(signal.tones) == 1 and age > WINDOW - PAUSE:
            others = [(~_bins(signal), self._passband.now)]
            audio = self._passband.audio(self._passband.now - LONG_WINDOW, others)
            return replace(signal, clip=Clip(audio))
        samples = (age + FRAMES_A_SECOND // 2) * HOP
        is_shorter = samples < len(signal.clip.audio) - RATE
        return replace(signal, clip=Clip(signal.clip.audio[-samples:])) if is_shorter else signal

    def _sight(self, signal: Signal, before: list[Sighting]) -> Sighting:
        same = (each for each in before if each.signal.covers(signal.peak_hz, _SAME_HZ / 2))
        sighting = next(same, None) or Sighting(signal, self._passband.now)
        sighting.signal = signal
        self._sightings.append(sighting)
        return sighting


def _with_skirts(bins: Bins, levels: Reals) -> Bins:
    """Widened for as long as the spectrum falls, or what is left would look like a signal."""
    wider = bins.copy()
    for way in (1, -1):
        row, own = levels[::way], wider[::way]
        falls = np.append((row[1:] < row[:-1]) & (row[1:] > _LEAST_SKIRT), False)
        for edge in np.flatnonzero(own[:-1] & ~own[1:]):
            own[edge : edge + falls[edge:].argmin() + 1] = True
    return wider


def _bins(signal: Signal) -> Bins:
    return bins_within([(signal.low_hz - _MARGIN_HZ, signal.high_hz + _MARGIN_HZ)])
