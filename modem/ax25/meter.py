"""How fast a link moves data."""

from math import exp

MEMORY_SECONDS = 60
IDLE_SECONDS = 5


class Meter:
    """Both directions together, over the time in which the link had work. It holds when idle."""

    def __init__(self) -> None:
        self._bytes = self._seconds = 0.0  # sums that forget
        self._since_data = self._idle = 0.0

    @property
    def bytes_per_second(self) -> int:
        return round(self._bytes / self._seconds) if self._seconds else 0

    def tick(self, elapsed: float, *, working: bool) -> None:
        self._idle = 0 if working else self._idle + elapsed
        self._since_data = 0 if self._idle > IDLE_SECONDS else self._since_data + elapsed

    def add(self, size: int) -> None:
        kept = exp(-self._since_data / MEMORY_SECONDS)
        self._bytes = self._bytes * kept + size
        self._seconds = self._seconds * kept + self._since_data
        self._since_data = 0
