"""A port's audio from another program, which may send it in bursts, and may come and go."""

import io
import math
import re
import time

import numpy as np

from modem.devices.audio_path import LONGEST_READ, Clock, Pacer
from modem.devices.pcm import PcmFormat, read_header
from modem.devices.resample import Resampler, checked_rate
from modem.devices.sound.feeds import END, Feed
from modem.devices.sound.interface import Interface
from modem.devices.sound.output import OutputPath
from modem.dsp.audio import RATE, Samples, silence
from modem.errors import AllmodeError

# Silence within a frame would spoil it, so a pause must be this long to count as a closed squelch.
QUIET_SECONDS = 1.0

_CATCHING_UP = 3  # times real time
_STALE_SECONDS = 3  # this much waiting means a recording is being poured in, or we were held up
_HEADER = re.compile(rb"RIFF....WAVE|^\.snd\0\0", re.S)
_HEADER_START, _LONGEST_HEADER = 12, 1 << 16


class Decoder:
    """Raw samples, or whatever the last WAV or AU header among them has announced."""

    def __init__(self, rate: int) -> None:
        self.problem: AllmodeError | None = None
        self._raw = PcmFormat(rate)
        self._held = b""
        self._use(self._raw)

    def feed(self, data: bytes) -> Samples:
        self._held += data
        pieces = [silence(0)]
        while header := _HEADER.search(self._held):
            before, rest = self._held[: header.start()], io.BytesIO(self._held[header.start() :])
            pieces += [self._samples(before), self.flush()] if before else []
            self._held = rest.getvalue()
            form = read_header(rest.read(_HEADER_START), rest.read)
            after = rest.read()
            if not after and len(self._held) < _LONGEST_HEADER:  # more of it may be to come
                return np.concatenate(pieces)
            self._held = after
            self._obey(form)
        if len(self._held) >= _HEADER_START:
            whole = len(self._held) - len(self._held) % self.format.frame_bytes
            pieces.append(self._samples(self._held[:whole]))
            self._held = self._held[whole:]
        return np.concatenate(pieces)

    def flush(self) -> Samples:
        """What the resampler still holds."""
        last = self._resampler.feed(silence(0), last=True)
        self._use(self.format)
        return last

    def end(self) -> Samples:
        """The writer has gone, and its header with it."""
        last, self._held, self.problem = self.flush(), b"", None
        self._use(self._raw)
        return last

    def _obey(self, form: PcmFormat | None) -> None:
        try:
            if not form:
                raise AllmodeError("The live audio is not plain samples", "Send 16-bit PCM.")
            # Its length is left out, since a writer that streams cannot know it.
            self._use(PcmFormat(checked_rate(form.rate), form.channels, form.sample_type))
            self.problem = None
        except AllmodeError as error:
            self.problem = error

    def _use(self, form: PcmFormat) -> None:
        self.format, self._resampler = form, Resampler(form.rate, RATE, "LQ")

    def _samples(self, data: bytes) -> Samples:
        if self.problem:
            return silence(0)
        blocks = self.format.blocks(io.BytesIO(data).read, len(data))
        return np.concatenate([silence(0), *(self._resampler.feed(b[:, 0]) for b in blocks)])


class LivePath(OutputPath):
    """Samples are passed on as they come. The clock sets the pace in silence and while sending."""

    def __init__(
        self,
        feed: Feed,
        rate: int,
        output: Interface | None = None,
        side: int | None = None,
        clock: Clock = time.monotonic,
    ) -> None:
        super().__init__(output, side)
        self.live, self.rate = feed.live, rate
        self._feed, self._clock, self._pacer = feed, clock, Pacer(clock)
        self._decoder = Decoder(rate)
        self._held = silence(0)
        self._quiet = True
        self._came_at = self._read_at = clock()
        self._allowance = 0
        self._stale_until = -math.inf

    def read(self) -> Samples:
        self._follow_output()
        self._read_at, due = self._clock(), self._pacer.take()
        self._allowance = min(self._allowance + _CATCHING_UP * due, LONGEST_READ)
        self._gather()
        ready = min(len(self._held), self._allowance)
        count = due if self._burst or (self._quiet and not len(self._held)) else ready
        self._allowance = max(self._allowance - count, 0)
        samples, self._held = self._held[:count], self._held[count:]
        self.rate = self._decoder.format.rate
        self.live = self._feed.live and self._read_at > self._stale_until
        self.problem = (
            self._decoder.problem
            or (self._feed.problem if self._feed.chunks.empty() else None)
            or (self.interface.problem if self.interface else None)
        )
        return np.concatenate([samples, np.zeros(count - len(samples), np.float32)])

    def close(self) -> None:
        super().close()
        self._feed.close()

    def _heard_at(self) -> float:
        return self._read_at

    def _gather(self) -> None:
        pieces, count = [self._held], len(self._held)
        while count < LONGEST_READ and not self._feed.chunks.empty():
            chunk = self._feed.chunks.get_nowait()
            self._came_at, self._quiet = self._read_at, chunk == END
            pieces.append(self._decoder.end() if chunk == END else self._decoder.feed(chunk))
            count += len(pieces[-1])
            waiting = self._feed.chunks.qsize() * len(pieces[-1]) / RATE
            if waiting > _STALE_SECONDS:
                self._stale_until = self._read_at + _STALE_SECONDS
        if not (count or self._quiet) and self._read_at - self._came_at > QUIET_SECONDS:
            self._quiet = True
            pieces.append(self._decoder.flush())
        if len(pieces) > 1:
            self._held = np.concatenate(pieces)
