"""Runs the skimmer beside the station, on a thread of its own, with the time that is to spare."""

import time
from collections import deque
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import NamedTuple

from modem.dsp.audio import RATE, Effort, Samples
from modem.dsp.hops import Hops
from modem.engine.status import EngineStatus
from modem.events import Notice
from modem.signals.skimmer.events import BandRead
from modem.signals.skimmer.listing import listed
from modem.signals.skimmer.skimmer import MOST_COPIED, STEP_SAMPLES, Skimmer
from modem.station import Listener, Station

_STEP_SECONDS = STEP_SAMPLES / RATE
_FAR_BEHIND, _MOST_WAITING = 6, 60  # steps
_REST_FOR_WORK, _LONGEST_REST = 0.5, 1.0
_MOST_AT_EFFORT = {Effort.FULL: MOST_COPIED, Effort.MEDIUM: 4, Effort.LIGHT: 2}
_FINE_TUNING_HZ = 30  # the receivers follow the dial this far
_JUDGED_STEPS = 30
_TOO_BUSY, _AT_EASE = 0.85, 0.5


class Allowance:
    """How many signals there is time to copy."""

    def __init__(self) -> None:
        self.most = MOST_COPIED
        self._spent: list[float] = []

    def add(self, seconds: float, copied: int) -> None:
        """A step took this long, with this many receivers running."""
        self._spent.append(seconds)
        if len(self._spent) == _JUDGED_STEPS:
            share, self._spent = sum(self._spent) / _JUDGED_STEPS / _STEP_SECONDS, []
            if share > _TOO_BUSY:
                self.most = max(min(self.most, copied) * 3 // 4, 1)
            elif share < _AT_EASE:
                self.most = min(self.most + 1, MOST_COPIED)


class _Job(NamedTuple):
    skimmer: Skimmer
    samples: Samples
    mycall: str


class Skimming(Listener):
    """The station's thread only hands over audio, and never waits: what cannot wait is dropped.

    Unless it is `threaded`, as for an engine whose time is simulated, the work is done at once.
    """

    def __init__(
        self, station: Station, status: Callable[[], EngineStatus], *, threaded: bool
    ) -> None:
        self._station, self._status, self._is_threaded = station, status, threaded
        self._taken = station.radios.hf.meter.sample
        self._hops = Hops(STEP_SAMPLES)
        self._skimmer, self._place = Skimmer(self._rest), self._where()
        self._allowance = Allowance()
        self._waiting: SimpleQueue[_Job | None] = SimpleQueue()
        self._results: deque[tuple[Skimmer, BandRead | Notice]] = deque(maxlen=1)
        self._has_warned = self._has_stopped = False
        self._rested_at = 0.0
        if threaded:
            Thread(target=self._work, name="skimmer", daemon=True).start()
        station.attach(self)
        station.emit(BandRead())

    def stop(self) -> None:
        self._has_stopped = True
        self._waiting.put(None)
        self._station.detach(self)
        self._station.emit(BandRead(on=False))

    def tick(self) -> None:
        radio = self._station.radios.hf
        if (new := radio.meter.sample - self._taken) >= STEP_SAMPLES:
            self._taken += new
            self._follow_dial()
            # An ARQ contact's answers are due within milliseconds, so nothing may compete.
            if not (getattr(radio.mode, "linked", False) or radio.transmitter.keyed):
                self._hand_over(radio.meter.recent(new / RATE))
        if self._results:
            self._report(*self._results.popleft())

    def _where(self) -> tuple[object, int]:
        port = self._status().ports.hf
        return (port.audio, port.sideband), port.dial_hz or 0

    def _follow_dial(self) -> None:
        (source, dial_hz), (old_source, old_hz) = self._where(), self._place
        if source != old_source or abs(dial_hz - old_hz) > _FINE_TUNING_HZ:
            self._skimmer, self._place = Skimmer(self._rest), (source, dial_hz)
            self._station.emit(BandRead())

    def _hand_over(self, audio: Samples) -> None:
        call = self._station.settings.mycall.hf
        for samples in self._hops.feed(audio):
            job = _Job(self._skimmer, samples, call.base if call else "")
            if not self._is_threaded:
                self._skim(job)
            elif self._waiting.qsize() < _MOST_WAITING:
                self._waiting.put(job)

    def _report(self, skimmer: Skimmer, event: BandRead | Notice) -> None:
        if isinstance(event, Notice):
            self.stop()
        elif skimmer is not self._skimmer:
            return
        elif event.limit and not self._has_warned:
            self._has_warned = True
            cause = f"This computer has time for the Band tab to copy only {event.limit} at once"
            self._station.emit(Notice(cause, "The tuned signal comes first.", "information"))
        self._station.emit(event)

    def _work(self) -> None:
        while (job := self._waiting.get()) and not self._has_stopped:
            if job.skimmer is self._skimmer:
                began = self._rested_at = time.monotonic()
                self._skim(job)
                self._rest()
                self._allowance.add(time.monotonic() - began, len(job.skimmer.copying))

    def _rest(self) -> None:
        """The interpreter runs one thread at a time, so the station's must have its turn."""
        if self._is_threaded and not self._has_stopped:
            time.sleep(min(_REST_FOR_WORK * (time.monotonic() - self._rested_at), _LONGEST_REST))
            self._rested_at = time.monotonic()

    def _skim(self, job: _Job) -> None:
        skimmer = job.skimmer
        skimmer.most = min(self._allowance.most, _MOST_AT_EFFORT[self._status().effort])
        event: BandRead | Notice
        try:
            skimmer.step(job.samples, hurry=self._waiting.qsize() > _FAR_BEHIND)
            channels = sorted(skimmer.channels, key=lambda each: each.hz)
            signals = tuple(listed(each, job.mycall) for each in channels)
            is_limited = skimmer.is_full and skimmer.most < MOST_COPIED
            event = BandRead(signals, skimmer.most if is_limited else None)
        except Exception as error:  # the station goes on without it
            event = Notice(f"The Band tab has stopped: {error!r}", "Please report it.", "error")
        self._results.append((skimmer, event))
