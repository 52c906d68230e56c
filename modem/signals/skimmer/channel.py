"""One place in the passband, and the receiver that copies it while it is in use."""

from collections.abc import Iterable
from dataclasses import replace
from typing import cast

import numpy as np

from modem.dsp.analysis.clip import moving_average
from modem.dsp.analysis.passband import (
    FRAMES_A_SECOND,
    HERTZ,
    HZ_PER_BIN,
    Bins,
    Passband,
    bins_within,
)
from modem.dsp.audio import Samples
from modem.dsp.window import Reals
from modem.signals import registry
from modem.signals.base import Decoded, Decoder, SignalOptions
from modem.signals.finding import Finding
from modem.signals.identify import trial_of
from modem.signals.search import bound

# In frames.
PAUSE = 3 * FRAMES_A_SECOND  # a longer gap ends a transmission
CHECK_EVERY = 16 * FRAMES_A_SECOND
_LEAD = FRAMES_A_SECOND
_SMOOTHING = FRAMES_A_SECOND // 2
_MEASURED = 4 * FRAMES_A_SECOND

_LEAST_REACH_HZ, _MARGIN_HZ = 15, 40
_REACH_IN_BAUDS = 0.6
_OVER_NOISE, _DEEPEST_FADE = 2.0, 50.0
_NOISE_BAND_HZ = 3000
_VOICE_BAND = bins_within([(400, 2400)])
_FASTEST_FALL_DB = 2
_MOST_TEXT = 2000


class Channel:
    """Times are in the passband's frames. Without a mode it has no receiver, and gives no text."""

    def __init__(self, number: int, finding: Finding, passband: Passband) -> None:
        self.number = number
        self.hz = round(finding.centre_hz)
        self.snr_db = 0.0
        self.text = ""  # the latest
        self.heard_at = self.copied_to = self.check_at = 0
        self.is_doubted = False  # its last check proved nothing
        self._passband = passband
        self._receiver: Decoder | None = None
        self._receiver_start = 0
        self._threshold = _OVER_NOISE
        self.tune(finding)

    @property
    def is_copying(self) -> bool:
        return self._receiver is not None

    @property
    def has_paused(self) -> bool:
        return self._passband.now - self.heard_at > PAUSE

    def tune(self, finding: Finding) -> None:
        self.finding = finding
        self._core, self.bins = bins_of(finding), bins_of(finding, _MARGIN_HZ)

    def holds(self, hertz: float) -> bool:
        return bool(self.bins[np.abs(HERTZ - hertz).argmin()])

    def measure(self, since: int) -> int:
        """Learns the strength of the signal that has been heard since then, and gives its start."""
        passband = self._passband
        first = max(self.copied_to, passband.oldest)
        levels = self._levels(first)
        recent = min(max(since - first, 0), len(levels) - 1)
        self._threshold = max(_OVER_NOISE, float(levels[recent:].max()) / _DEEPEST_FADE)
        heard = np.flatnonzero(levels > self._threshold)
        if not len(heard) or heard[-1] < recent:
            return first + recent
        self.heard_at = first + int(heard[-1])
        self._measure_snr(max(self.heard_at - _MEASURED, first + int(heard[0])), 1.0)
        starts = heard[np.diff(heard, prepend=-2 * PAUSE) > PAUSE]
        return first + int(starts[starts <= heard[heard >= recent][0]][-1])

    def open(self, start: int) -> list[Decoded]:
        """Copy from the start of a transmission, which may be well in the past."""
        self._receiver = registry.decoder(self.finding.mode, bound(self.finding, SignalOptions()))
        self.copied_to = max(start - _LEAD, self.copied_to, self._passband.oldest)
        self._receiver_start = self.copied_to
        return self._copy()

    def step(self, frames: int) -> list[Decoded]:
        """The passband has this many new frames."""
        now = self._passband.now
        if (self._receiver or not self.finding.mode) and self._is_heard(frames):
            self.heard_at = now
            self._measure_snr(now - frames, frames / _MEASURED)
        return self._copy() + (self.close() if self.has_paused else [])

    def close(self) -> list[Decoded]:
        receiver, self._receiver = self._receiver, None
        return self._timed(receiver.flush()) if receiver else []

    def remember(self, results: list[Decoded]) -> None:
        if results:
            if not hasattr(self._receiver, "fit"):  # it gives only what passes its code's checks
                self.check_at = self._passband.now + CHECK_EVERY
            new = "".join(each.text + "\n" * (each.kind == "frame") for each in results)
            text = self.text + new
            self.text = text[-_MOST_TEXT:]
            if wpm := cast(float, results[-1].details.get("wpm")):
                self.finding = replace(self.finding, options=replace(self.finding.options, wpm=wpm))
            if renamed := getattr(trial_of(self.finding.mode), "renamed", None):
                self.finding = renamed(self.finding, text)

    def alone(self, start: int) -> Samples:
        return self._passband.audio(start, [(~self.bins, self._passband.now)])

    def _copy(self) -> list[Decoded]:
        if not self._receiver or self.copied_to >= self._passband.now:
            return []
        audio, self.copied_to = self.alone(self.copied_to), self._passband.now
        return self._timed(self._receiver.feed(audio))

    def _timed(self, results: Iterable[Decoded]) -> list[Decoded]:
        return [each.later_by((self._receiver_start - 1) / FRAMES_A_SECOND) for each in results]

    def _is_heard(self, frames: int) -> bool:
        levels = self._passband.levels(self._passband.now - frames, self._core)
        return bool(levels.mean() > self._threshold)

    def _levels(self, start: int) -> Reals:
        return moving_average(self._passband.levels(start, self._core), _SMOOTHING)

    def _measure_snr(self, start: int, weight: float) -> None:
        """While the key is down. A fall counts for less, since most are only gaps."""
        floor = self._passband.floor
        power = np.percentile(self._passband.power(start, self._core)[:_MEASURED].sum(axis=1), 75)
        # The sidebands of a crowd raise the floor around them, and are not noise.
        noise = min(floor[self._core].mean(), np.percentile(floor[_VOICE_BAND], 30))
        excess = max(power / noise - self._core.sum(), 1)
        snr_db = 10 * np.log10(excess * HZ_PER_BIN / _NOISE_BAND_HZ)
        change = float(snr_db) - self.snr_db
        self.snr_db += change if weight == 1 else weight * max(change, -_FASTEST_FALL_DB)


def bins_of(finding: Finding, margin_hz: float = 0) -> Bins:
    """Around each tone, so that another signal may lie within a wide shift."""
    reach = max(_REACH_IN_BAUDS * (finding.options.baud or 0), _LEAST_REACH_HZ)
    reach = (finding.width_hz / 2 or reach) + margin_hz
    return bins_within((tone - reach, tone + reach) for tone in finding.tones)
