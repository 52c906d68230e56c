"""Reads a wire, and knows when its bytes came and until when it was silent.

Only a read that finds nothing proves silence. So if the whole process is held up and then finds
a backlog, no time has passed on the line, and a message is not cut in two.
"""

import time
from collections import deque
from collections.abc import Callable
from threading import Lock, Thread

from modem.devices.wires.wire import Signal, Wire

_BUSY_SECONDS, _IDLE_SECONDS = 0.003, 0.01  # between the thread's reads
_BUSY_FOR_SECONDS = 0.15  # after a byte


class Arrivals:
    """A thread may read ahead while the engine is busy. Hold `lock` for any use of the wire."""

    def __init__(self, wire: Wire, now: Callable[[], float]) -> None:
        self.lock = Lock()
        self._wire = wire
        self._now = now
        self._ahead: deque[tuple[float, bytes | Signal]] = deque()
        self._allowance = 0
        self._thread: Thread | None = None

    @property
    def waiting(self) -> bool:
        return bool(self._ahead)

    def take(self, most: int) -> tuple[float, bytes | Signal] | None:
        """What came next, and when. No bytes is silence; None is no room to find out."""
        if not self._ahead:
            return self._read(most)
        moment, item = self._ahead[0]
        if isinstance(item, Signal) or len(item) <= most:
            return self._ahead.popleft()
        if not most:
            return self._read(0)
        self._ahead[0] = moment, item[most:]
        return moment, item[:most]

    def read_ahead(self, most: int) -> None:
        """Let the thread read this many bytes from now on; it ends at 0."""
        self._allowance = 0 if self._ahead else most
        if self._allowance and not self._thread:
            self._thread = Thread(target=self._watch, name="serial port", daemon=True)
            self._thread.start()

    def forget_signals(self) -> None:
        """Those of a program that has gone must not key the radio."""
        self._ahead = deque(each for each in self._ahead if not isinstance(each[1], Signal))

    def _read(self, most: int) -> tuple[float, bytes | Signal] | None:
        before = self._now()
        if item := self._wire.read(most):
            return self._now(), item
        return (before, b"") if most else None

    def _watch(self) -> None:
        busy_until = 0.0
        while True:
            time.sleep(_BUSY_SECONDS if time.monotonic() < busy_until else _IDLE_SECONDS)
            with self.lock:
                if not (arrival := self._allowance and self._read(self._allowance)):
                    self._thread = None
                    return
                item = arrival[1]
                if item:
                    busy_until = time.monotonic() + _BUSY_FOR_SECONDS
                    self._allowance -= 1 if isinstance(item, Signal) else len(item)
                elif self._ahead and not self._ahead[-1][1]:
                    self._ahead.pop()
                self._ahead.append(arrival)
