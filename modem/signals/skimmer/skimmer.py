"""Keeps a channel for each signal in the passband, and a receiver on each that has a name."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from modem.dsp.analysis.clip import Clip
from modem.dsp.analysis.passband import FRAMES_A_SECOND, HOP, Passband
from modem.dsp.analysis.survey import Signal, survey
from modem.dsp.audio import Samples
from modem.signals.base import Decoded
from modem.signals.finding import BEYOND_DOUBT, LIKELY, Finding
from modem.signals.identify import describe, trial_of, try_modes
from modem.signals.skimmer.channel import CHECK_EVERY, Channel, bins_of
from modem.signals.skimmer.search import LONG_WINDOW, WINDOW, Search, Sighting, name

MOST_COPIED = 16
_KEPT_SECONDS = 40

# In frames.
_STEP = FRAMES_A_SECOND // 2
_SEARCH_EVERY = 2 * FRAMES_A_SECOND
_UNKNOWN_AFTER = 8 * FRAMES_A_SECOND
_FIRST_CHECK, _CHECKED = 4 * FRAMES_A_SECOND, 8 * FRAMES_A_SECOND
_FORGOTTEN_AFTER, _UNKNOWN_FORGOTTEN_AFTER = 120 * FRAMES_A_SECOND, 15 * FRAMES_A_SECOND

STEP_SAMPLES = _STEP * HOP
_FAINT_DB = 0  # a weaker signal may be copied and still fail its trial
_SAME_TONE_HZ = 25


class Copy(NamedTuple):
    channel: Channel
    result: Decoded


class Skimmer:
    """`most` may be changed at any time; the weakest signals are then let go.

    `rest` is called after each long piece of work, for a caller that shares the processor.
    """

    def __init__(self, rest: Callable[[], None] = lambda: None) -> None:
        self._rest = rest
        self.most = MOST_COPIED
        self.channels: list[Channel] = []
        self._passband = Passband(_KEPT_SECONDS)
        self._search = Search(self._passband)
        self._numbers = count()
        self._copies: list[Copy] = []

    @property
    def is_full(self) -> bool:
        return len(self.copying) >= self.most

    def step(self, samples: Samples, *, hurry: bool = False) -> list[Copy]:
        """Take the next STEP_SAMPLES of audio. In a hurry, new signals are not looked for."""
        self._step(samples)
        if self._passband.now % _SEARCH_EVERY == 0 and not hurry:
            self._look()
        return self._take()

    def end(self, samples: Samples) -> list[Copy]:
        """Take the last of the audio, which is less than a step."""
        self._step(np.pad(samples, (0, STEP_SAMPLES + HOP - len(samples))))
        self._look(last=True)
        for channel in self.channels:
            self._give(channel, channel.close())
        return self._take()

    @property
    def copying(self) -> list[Channel]:
        return [each for each in self.channels if each.is_copying]

    def _take(self) -> list[Copy]:
        copies, self._copies = self._copies, []
        return copies

    def _give(self, channel: Channel, results: list[Decoded]) -> None:
        channel.remember(results)
        self._copies += (Copy(channel, result) for result in results)

    def _step(self, samples: Samples) -> None:
        self._passband.add(samples)
        for channel in sorted(self.copying, key=lambda each: -each.snr_db)[self.most :]:
            self._give(channel, channel.close())
        for channel in self.channels[:]:
            self._give(channel, channel.step(_STEP))
            limit = _FORGOTTEN_AFTER if channel.finding.mode else _UNKNOWN_FORGOTTEN_AFTER
            if self._passband.now - channel.heard_at > limit:
                self._forget(channel)

    def _forget(self, channel: Channel) -> None:
        self._give(channel, channel.close())
        self.channels.remove(channel)

    def _look(self, *, last: bool = False) -> None:
        for channel in self.copying:
            if self._passband.now >= channel.check_at:
                self._check(channel)
                self._rest()
        if not self.is_full:
            for sighting in self._search.run(self.channels):
                self._try(sighting, last=last)
                self._rest()
                if self.is_full:
                    break

    def _try(self, sighting: Sighting, *, last: bool) -> None:
        signal, now = self._search.from_its_start(sighting.signal), self._passband.now
        if signal is None:
            if not last:
                return
            signal = sighting.signal
        has_lasted = now - sighting.first_seen >= _UNKNOWN_AFTER
        here = [each for each in self.channels if each.holds(signal.peak_hz)]
        known = max((e for e in here if e.finding.mode), key=lambda e: e.heard_at, default=None)
        if finding := name(signal, known.finding.mode if known else ""):
            self._follow(finding)
        elif known and _has_same_tones(signal, known.finding) and self._has_ended(known, last):
            self._follow(known.finding)  # a reply too short to prove anything
        elif not sighting.is_skirt and (has_lasted or (last and not self.channels)):
            self._list_unknown(signal, here)

    def _has_ended(self, channel: Channel, last: bool) -> bool:
        start = channel.measure(self._passband.now - WINDOW)
        return (last or channel.has_paused) and channel.heard_at - start < _UNKNOWN_AFTER

    def _follow(self, finding: Finding) -> None:
        now, bins = self._passband.now, bins_of(finding)
        under = [each for each in self.channels if (bins_of(each.finding) & bins).any()]
        if any(each.is_copying for each in under):
            return
        channel = next((each for each in under if _is_same_station(each.finding, finding)), None)
        if channel:
            channel.tune(finding)
        else:
            channel = self._add(finding)
            channel.copied_to = max((each.copied_to for each in under), default=0)
        for other in under:
            if other is not channel and not other.finding.mode:
                self._forget(other)
        self._give(channel, channel.open(channel.measure(now - WINDOW)))
        is_sure = finding.confidence > BEYOND_DOUBT
        channel.check_at = now + (CHECK_EVERY if is_sure else _FIRST_CHECK)

    def _list_unknown(self, signal: Signal, here: list[Channel]) -> None:
        finding = describe(signal.clip, [signal])
        if channel := next((each for each in here if not each.finding.mode), None):
            channel.tune(finding)
        channel = channel or self._add(finding)
        channel.measure(self._passband.now - WINDOW)

    def _add(self, finding: Finding) -> Channel:
        self.channels.append(Channel(next(self._numbers), finding, self._passband))
        return self.channels[-1]

    def _check(self, channel: Channel) -> None:
        """Another signal may have taken the place, or the first guess may have been wrong."""
        now, tuned = self._passband.now, channel.finding
        was_doubted, channel.is_doubted = channel.is_doubted, False
        is_slow = was_doubted and len(tuned.tones) == 1
        start = max(now - (LONG_WINDOW if is_slow else _CHECKED), self._passband.oldest)
        channel.check_at = now + CHECK_EVERY
        signals = survey(Clip(channel.alone(start)))
        if not signals or signals[0].snr_db < _FAINT_DB or now - channel.heard_at > _SEARCH_EVERY:
            return
        found = try_modes(signals[0], [tuned.mode], least=LIKELY)
        if found and trial_of(tuned.mode).hears(tuned.options, found.options):
            return
        found = name(signals[0], tuned.mode)
        if not (found or was_doubted):  # slow Morse and idling prove nothing in so short a time
            channel.check_at, channel.is_doubted = now + _CHECKED, True
            return
        self._give(channel, channel.close())
        if found and (found.mode, found.options.baud) != (tuned.mode, tuned.options.baud):
            channel.copied_to = start + round(found.start_seconds * FRAMES_A_SECOND)


def _has_same_tones(signal: Signal, finding: Finding) -> bool:
    return len(signal.tones) == len(finding.tones) and all(
        any(abs(tone - each) < _SAME_TONE_HZ for each in finding.tones) for tone in signal.tones
    )


def _is_same_station(one: Finding, other: Finding) -> bool:
    return one.mode == other.mode and abs(one.centre_hz - other.centre_hz) < 2 * _SAME_TONE_HZ
