"""A memory that forgets."""

from collections.abc import Hashable
from math import inf


class Recent:
    """Holds each thing for so many seconds, and only the `most` newest."""

    def __init__(self, seconds: float, most: int) -> None:
        self._seconds = seconds
        self._most = most
        self._times: dict[Hashable, float] = {}

    def add(self, thing: Hashable, now: float) -> None:
        self.forget(thing)
        self._times[thing] = now
        if len(self._times) > self._most:
            self.forget(next(iter(self._times)))

    def forget(self, thing: Hashable) -> None:
        self._times.pop(thing, None)

    def holds(self, thing: Hashable, now: float, seconds: float | None = None) -> bool:
        age = now - self._times.get(thing, -inf)
        return age < (self._seconds if seconds is None else seconds)
