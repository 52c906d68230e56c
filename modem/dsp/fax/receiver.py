"""Audio to pictures: waits for a start tone or phasing, and ends at the stop tone."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from modem.dsp.audio import Samples
from modem.dsp.baseband import Complex
from modem.dsp.fax.equaliser import REACH, Equaliser
from modem.dsp.fax.patterns import (
    PHASING_LINES,
    find_phasing,
    is_empty,
    picture_rate,
    switching_tone,
)
from modem.dsp.fax.phasing import Phasing
from modem.dsp.fax.picture import Picture
from modem.dsp.fax.signal import GREY_RATE, START_TONES, Discriminator, FaxSignal
from modem.dsp.hops import Hops

_HOP = GREY_RATE // 4
_WHOLE_TONE_HOPS = 20
_TONE_HOPS = 3  # of those, since fading takes some
_TONE_HOPS_IN_PICTURE = 10  # fine bars in a chart can pass for a tone, but not for long
_TONE_ONSET = _HOP // 5  # how far into its first hop a tone begins, on average
_EMPTY_HOPS_TO_END = 4 * 60
_HOPS_BETWEEN_SEARCHES = 4
_RECENT = 40 * GREY_RATE
_JUDGED = 8 * GREY_RATE
_PHASING_WAIT = 40 * GREY_RATE
_START_TONE_IOC = {tone: ioc for ioc, tone in START_TONES.items()}


@dataclass(frozen=True)
class Tone:
    hertz: int
    ioc: int | None  # None for the stop tone


@dataclass(frozen=True)
class Finished:
    picture: Picture
    stopped: bool  # by its stop tone; otherwise it was cut short


class FaxReceiver:
    """With `join`, it also starts by itself on a picture whose beginning it missed."""

    def __init__(self, signal: FaxSignal, join: bool = False) -> None:
        self.picture: Picture | None = None
        self.tune(signal)
        self._join = join
        self._hops = Hops(_HOP)
        self._equaliser = Equaliser()
        self._phasing: Phasing | None = None
        self._recent = np.zeros(0, np.float32)  # since the last tone, while there is no picture
        self._started = False
        self._hop_count = 0
        self._empty_hops = 0
        self._tones: deque[int | None] = deque([None], maxlen=_WHOLE_TONE_HOPS)
        self._told: int | None = None  # a tone that has been obeyed and may still be sounding

    @property
    def synchronised(self) -> bool:
        return self.picture is not None or self._phasing is not None

    def tune(self, signal: FaxSignal) -> None:
        """New tones act at once, and a new speed or index from the next picture."""
        self._signal, self._ioc = signal, signal.ioc
        self._discriminator = Discriminator(signal)

    def feed(self, samples: Samples) -> list[Tone | Finished]:
        hops = self._hops.feed(self._discriminator.points(samples))
        return [event for hop in hops for event in self._take(hop)]

    def flush(self) -> list[Tone | Finished]:
        """End the picture now."""
        tone = self._tones[-1]
        if tone and tone != self._told and self._tones.count(tone) >= _TONE_HOPS:
            return self._obey(tone)
        if self._join and not self.synchronised:
            self._join_picture()
        return self._finish(stopped=False)

    def lock(self) -> None:
        """Start a picture now, without waiting for phasing."""
        if not self.synchronised:
            self._begin(self._signal.lines_per_minute, self._recent[:0])

    def _take(self, points: Complex) -> list[Tone | Finished]:
        self._hop_count += 1
        hop = self._discriminator.greys(self._equaliser.add(points))
        tone = switching_tone(hop)
        self._tones.append(tone)
        if self._told not in self._tones:
            self._told = None
        if tone and tone == self._told:
            return []
        self._empty_hops = self._empty_hops + 1 if self.picture and is_empty(hop) else 0
        if self.picture:
            self.picture.add(self._discriminator.greys(self._equaliser.without_echoes()))
        elif self._phasing:
            self._follow(self._phasing, hop)
        else:
            self._recent = np.concatenate([self._recent[-_RECENT:], hop])
            if not tone and self._hop_count % _HOPS_BETWEEN_SEARCHES == 0:
                self._search()
        enough = _TONE_HOPS_IN_PICTURE if self.picture else _TONE_HOPS
        if tone and self._tones.count(tone) >= enough:
            return self._obey(tone)
        if self.picture and self._empty_hops >= _EMPTY_HOPS_TO_END:
            self.picture.drop(self._empty_hops * _HOP, least_lines=1)
            return self._finish(stopped=False)
        return self._finish(stopped=False) if self.picture and self.picture.full else []

    def _obey(self, tone: int) -> list[Tone | Finished]:
        ioc = _START_TONE_IOC.get(tone)
        if self.picture:
            self.picture.drop((len(self._tones) - self._tones.index(tone)) * _HOP - _TONE_ONSET)
        finished = self._finish(stopped=ioc is None)
        self._told, self._started = tone, ioc is not None
        # The usual tone is sent for odd indices too, so it does not overrule one that was set.
        self._ioc = ioc if ioc and self._signal.ioc == FaxSignal.ioc else self._signal.ioc
        return [*finished, Tone(tone, ioc)]

    def _search(self) -> None:
        if found := find_phasing(self._recent[-PHASING_LINES * GREY_RATE :]):
            rate, begin = found
            self._phasing = Phasing(rate)
            self._follow(self._phasing, self._recent[-PHASING_LINES * GREY_RATE :][begin:])
        elif self._started and len(self._recent) >= _PHASING_WAIT:
            self._begin(self._signal.lines_per_minute, self._recent)
        elif (self._join or self._started) and len(self._recent) >= _JUDGED:
            self._join_picture()

    def _follow(self, phasing: Phasing, greys: np.ndarray) -> None:
        phasing.add(greys)
        if phasing.ended:
            self.picture, self._phasing = phasing.picture(self._ioc), None

    def _join_picture(self) -> None:
        judged = self._recent[-_JUDGED:]
        if len(judged) < _JUDGED // 2:
            return
        if rate := picture_rate(judged, self._signal.lines_per_minute):
            self._begin(rate, self._recent)

    def _begin(self, lines_per_minute: int, greys: np.ndarray) -> None:
        self.picture = Picture(lines_per_minute, self._ioc)
        self.picture.origin = REACH  # by which the equaliser delays the greys
        self.picture.add(greys)

    def _finish(self, stopped: bool) -> list[Tone | Finished]:
        picture = self._phasing.picture(self._ioc) if self._phasing else self.picture
        self.picture, self._phasing, self._started = None, None, False
        self._recent = self._recent[:0]
        if picture is None or not picture.lines:
            return []
        picture.straighten()
        return [Finished(picture, stopped)]
