"""A port's audio in real time. This plain form is for a port without a sound card."""

import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Thread

import numpy as np

from modem.devices.audio_file import AudioFile
from modem.devices.sound.spec import FileSpec
from modem.dsp.audio import RATE, Samples, silence
from modem.errors import AllmodeError

Clock = Callable[[], float]

LONGEST_READ = RATE // 4
_MOST_OWED = 4 * RATE
_KEYING_DELAY_SECONDS = 0.07  # more than a step of the engine
_LEAD_IN_SECONDS = 1  # lets a program that waits for `ready` attach before a recording starts


class Pacer:
    """Says how many samples are due by a clock. After a long stall it does not try to catch up."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._start: float | None = None
        self._given = 0
        self.last = 0  # what `take` last gave

    def take(self, multiple: int = 1) -> int:
        now = self._clock()
        if self._start is None or (now - self._start) * RATE - self._given > _MOST_OWED:
            self._start, self._given = now, 0
        count = min(round((now - self._start) * RATE) - self._given, LONGEST_READ)
        count -= count % multiple
        self._given, self.last = self._given + count, count
        return count


class AudioPath:
    """Each `read` is followed by one `write` of as many samples."""

    hears = False
    live = False  # what it hears is on the air now, and is no recording
    usable = True  # False while the card is away, when nothing may be keyed
    finished = True  # no recording is still playing
    problem: AllmodeError | None = None
    doubt: AllmodeError | None = None  # that it is on the right card; whoever tells of it clears it
    latency = 0
    rate = 0
    rate_error = 0.0
    overruns = 0
    hurry = False  # keep latency as low as it will go

    def __init__(self, clock: Clock = time.monotonic) -> None:
        self._pacer = Pacer(clock)

    @property
    def due(self) -> bool:
        """False while it is known that `read` has nothing to give."""
        return True

    def read(self) -> Samples:
        return np.zeros(self._pacer.take(), np.float32)

    def write(self, samples: Samples, *, keyed: bool) -> None:
        """Queue audio for the transmitter."""

    def moment(self, offset: int, *, passed: bool = False) -> Clock:
        """When a sample of the last write leaves; with `passed`, when it has surely left."""
        # From when the block began, so that blocks of uneven length do not distort the keying.
        due = time.monotonic() + (offset - self._pacer.last) / RATE + _KEYING_DELAY_SECONDS
        return lambda: due

    def discard(self) -> None:
        """Drop the audio that has not yet been sent."""

    def close(self) -> None: ...


class Replay(AudioPath):
    """A recording, at its own speed, and silence after it. What is sent goes nowhere."""

    hears = True

    def __init__(self, spec: FileSpec, clock: Clock = time.monotonic) -> None:
        super().__init__(clock)
        self._file = AudioFile(
            spec.path, side=None if spec.side is None else "right" if spec.side else "left"
        )
        self.rate = self._file.rate
        self.finished = self._closed = False
        self._held = silence(_LEAD_IN_SECONDS)
        self._ahead: Queue[Samples | None] = Queue(maxsize=4)
        Thread(target=self._read_ahead, name="replay", daemon=True).start()

    def read(self) -> Samples:
        count = self._pacer.take()
        with suppress(Empty):
            while len(self._held) < count and not self.finished:
                block = self._ahead.get_nowait()
                self.finished = block is None
                if block is not None:
                    self._held = np.concatenate([self._held, block])
        samples, self._held = self._held[:count], self._held[count:]
        return np.concatenate([samples, np.zeros(count - len(samples), np.float32)])

    def close(self) -> None:
        self._closed = True

    def _read_ahead(self) -> None:
        with self._file:
            try:
                for block in self._file.blocks():
                    if not self._hand_over(block):
                        return
            except AllmodeError as error:
                self.problem = error
        self._hand_over(None)

    def _hand_over(self, block: Samples | None) -> bool:
        while not self._closed:
            with suppress(Full):
                self._ahead.put(block, timeout=0.5)
                return True
        return False
