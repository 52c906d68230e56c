"""Recuts a stream into equal pieces, so that results do not depend on how it arrived."""

from collections.abc import Iterator

import numpy as np


class Hops:
    def __init__(self, length: int) -> None:
        self._length = length
        self._held: list[np.ndarray] = []
        self._count = 0

    def feed(self, values: np.ndarray) -> Iterator[np.ndarray]:
        self._held.append(values)
        self._count += len(values)
        if self._count < self._length:
            return iter(())
        joined = np.concatenate(self._held)
        whole = self._count - self._count % self._length
        self._held, self._count = [joined[whole:]], self._count - whole
        return (joined[start : start + self._length] for start in range(0, whole, self._length))

    def rest(self) -> np.ndarray:
        """Give up what is left over, which is less than a piece."""
        held, self._held, self._count = self._held, [], 0
        return np.concatenate([np.zeros(0, np.float32), *held])
