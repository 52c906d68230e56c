"""The thread that works one line, in step with the audio, and is its watchdog."""

import math
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import NamedTuple

from modem.devices.keying.line import Line
from modem.errors import AllmodeError

STALL_SECONDS = 2.0
RETRY_SECONDS = 1.0
_QUICK_POLL_SECONDS = 0.01


class _Change(NamedTuple):
    due: Callable[[], float]
    keyed: bool
    era: int


class Keyer:
    """No method waits for the device, and `release` may be called from a signal handler."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.keyed = False
        self.problem: AllmodeError | None = None
        self.tripped = False  # the watchdog has unkeyed; nothing keys until `rearm`
        self.limit_seconds = math.inf
        self.watch_inputs = False
        self.engine_seen = time.monotonic()
        self.tried = Event()  # the first attempt to open the line is over
        self._changes: deque[_Change] = deque()
        self._wake: SimpleQueue[None] = SimpleQueue()
        self._era = 0  # changes asked for before the last release are void
        self._keyed_era = 0
        self._keyed_at = 0.0
        self._closing = False
        self._thread = Thread(target=self._run, name="keyer", daemon=True)
        self._thread.start()

    def change(self, keyed: bool, due: Callable[[], float]) -> None:
        """`due` tells when, by `time.monotonic`; it may revise its answer as the audio plays."""
        if not self.problem:
            self._changes.append(_Change(due, keyed, self._era))
            self.wake()

    def wake(self) -> None:
        self._wake.put(None)

    def release(self) -> None:
        """Unkey at once, and forget what was to come."""
        self._era += 1
        self.wake()

    def trip(self) -> None:
        self.tripped = True
        self.release()

    def rearm(self) -> None:
        self.release()
        self.tripped = False

    def close(self) -> None:
        self._closing = True
        self.trip()

    def wait_closed(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _run(self) -> None:
        while not self._closing:
            try:
                self.line.open()
                self.problem = None
                self.tried.set()
                while not self._closing:
                    self._sleep(self._work())
            except AllmodeError as error:
                self.problem = error
            except Exception as error:
                self.problem = AllmodeError(f"The keying line failed: {error!r}", "Check it.")
            finally:
                self._shut()
                self.tried.set()
            if not self._closing:
                self._sleep(RETRY_SECONDS)

    def _shut(self) -> None:
        if self.keyed:
            with suppress(Exception):
                self.line.set(False)
        self.line.close()
        self.keyed = False
        self._changes.clear()

    def _work(self) -> float:
        """Do what is due, and say how long it is until there may be more."""
        now = time.monotonic()
        stalled = now - self.engine_seen > STALL_SECONDS
        if self.keyed and (stalled or now - self._keyed_at > self.limit_seconds):
            self.trip()
        if self.keyed and self._keyed_era != self._era:
            self._set(False)
        while self._changes:
            change = self._changes[0]
            if change.era == self._era and not self.tripped:
                wait = change.due() - change.keyed * self.line.slowness - time.monotonic()
                if wait > 0:
                    return min(wait, _QUICK_POLL_SECONDS)
                self._keyed_era = change.era
                self._set(change.keyed)
            self._changes.popleft()
        self.line.reassure_guard()
        self.line.check(self.keyed)
        return _QUICK_POLL_SECONDS if self.watch_inputs else self.line.poll_seconds

    def _set(self, keyed: bool) -> None:
        if keyed != self.keyed:
            self.keyed = True  # until it is known not to be
            self._keyed_at = time.monotonic()
            self.line.set(keyed)
            self.keyed = keyed

    def _sleep(self, seconds: float) -> None:
        with suppress(Empty):
            self._wake.get(timeout=seconds)
