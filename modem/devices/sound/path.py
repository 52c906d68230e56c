"""A port's audio through a sound card, or one side of it."""

import numpy as np

from modem.devices.audio_path import LONGEST_READ
from modem.devices.resample import Resampler
from modem.devices.sound.interface import Interface
from modem.devices.sound.output import DESERTED_SECONDS, FULL_SCALE, OutputPath, holdback
from modem.devices.sound.stream import RING_SECONDS, Capture
from modem.dsp.audio import RATE, Samples, silence

_MOST_WAITING = RING_SECONDS / 2
_RATE_SECONDS = 20
_SCALE = np.float32(1 / FULL_SCALE)


class CardPath(OutputPath):
    """The port waits for a card that is opening or slow, and hears silence while one is away."""

    live = True
    interface: Interface

    def __init__(self, interface: Interface, side: int | None) -> None:
        super().__init__(interface, side)
        self._capture: Capture | None = None
        self._first = 0  # the card's frame that came with sample `_first_sample`
        self._first_sample = 0
        self._read = 0  # the card's next frame for us

    @property
    def due(self) -> bool:
        capture = self._capture
        return not capture or capture.frames > self._read

    def read(self) -> Samples:
        capture = self.interface.input.stream
        if capture is not self._capture:
            self._join(capture)
            self._note_doubt(capture)
        self._follow_output()
        self.problem = self.interface.problem
        if not capture or not capture.frames or capture.pause > DESERTED_SECONDS:
            self.usable = False
            if self.interface.input.problem:
                self._join(capture)
                return super().read()
            if not capture or not capture.frames:
                return silence(0)
        if capture.frames - self._read > _MOST_WAITING * capture.rate:
            self.overruns += self._read > self._first
            self._join(capture)
        count = min(capture.frames - self._read, LONGEST_READ * capture.rate // RATE)
        column = min(self._side or 0, capture.ring.data.shape[1] - 1)
        head, tail = capture.ring.parts(self._read, count)
        heard = (np.concatenate([head, tail]) if len(tail) else head)[:, column].astype(np.float32)
        heard *= _SCALE
        if self._read == self._first:
            self._first_sample = self._made
        self._read += count
        if self._read >= self._rate_due or capture.overruns > self._overruns_seen:
            self._measure_rate(capture)
        return self._resampler.feed(heard)

    def _heard_at(self) -> float:
        assert self._capture
        return self._capture.time_of(self._first) + (self._block_start - self._first_sample) / RATE

    def _input_delay(self) -> float:
        capture = self._capture
        return capture.delay + holdback(capture.rate, RATE) if capture else 0.0

    def _join(self, capture: Capture | None) -> None:
        self.discard()
        self._capture, self.rate, self.rate_error = capture, capture.rate if capture else 0, 0.0
        if capture:
            self._resampler = Resampler(capture.rate, RATE, "LQ")
            self._first = self._read = capture.frames
            self._overruns_seen = capture.overruns
            self._rate_due = capture.frames + capture.rate
            self._rate_mark: tuple[float, int] | None = None

    def _measure_rate(self, capture: Capture) -> None:
        """Over a stretch without overruns or pauses, against the computer's clock."""
        mark = (capture.time_of(capture.frames), capture.frames)
        new_overruns, self._overruns_seen = capture.overruns - self._overruns_seen, capture.overruns
        self.overruns += new_overruns
        steady = self._rate_mark and capture.steady_from <= self._rate_mark[1] and not new_overruns
        if steady and self._rate_mark:
            seconds, frames = mark[0] - self._rate_mark[0], mark[1] - self._rate_mark[1]
            self.rate_error = frames / seconds / capture.rate - 1
        self._rate_mark, self._rate_due = mark, mark[1] + round(_RATE_SECONDS * capture.rate)
