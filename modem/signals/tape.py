"""The latest audio, kept so that a signal can be copied from its start once it is known."""

from collections import deque

import numpy as np

from modem.dsp.audio import RATE, Samples, silence


class Tape:
    """Times are in seconds since the audio began."""

    def __init__(self, seconds: float) -> None:
        self._most = seconds * RATE
        self._pieces: deque[Samples] = deque()
        self._first = self._end = 0

    @property
    def oldest(self) -> float:
        return self._first / RATE

    @property
    def now(self) -> float:
        return self._end / RATE

    def add(self, samples: Samples) -> None:
        self._pieces.append(samples.copy())
        self._end += len(samples)
        while self._end - self._first - len(self._pieces[0]) >= self._most:
            self._first += len(self._pieces.popleft())

    def between(self, start: float, end: float) -> Samples:
        first, last, place = round(start * RATE), round(end * RATE), self._first
        parts = [silence(0)]
        for piece in self._pieces:
            parts.append(piece[max(first - place, 0) : max(last - place, 0)])
            place += len(piece)
        return np.concatenate(parts)
