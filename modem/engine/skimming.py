"""Runs the skimmer beside the station, on a thread of its own, with the time that is to spare."""

import time
from collections import deque
from collections.abc import Callable
from queue import Full, Queue
from threading import Thread

from modem.declaration import Ability
from modem.dsp.audio import RATE, Effort, Samples
from modem.dsp.hops import Hops
from modem.engine.status import EngineStatus
from modem.events import Event, Notice
from modem.signals.skimmer.events import BandRead
from modem.signals.skimmer.listing import listed
from modem.signals.skimmer.skimmer import MOST_COPIED, STEP_SAMPLES, Skimmer
from modem.station import Listener, Station

_STEP_SECONDS = STEP_SAMPLES / RATE
_MOST_WAITING = 30  # steps
_MOST_AT_EFFORT = {Effort.FULL: MOST_COPIED, Effort.MEDIUM: 4, Effort.LIGHT: 2}
_FINE_TUNING_HZ = 30  # the receivers follow the dial this far
_JUDGED_STEPS = 30
_TOO_BUSY, _AT_EASE = 0.7, 0.35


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


class Skimming(Listener):
    """The station's thread only hands over audio, and never waits: what cannot wait is dropped.

    Unless it is `threaded`, as for an engine whose time is simulated, the work is done at once.
    """

    def __init__(
        self, station: Station, status: Callable[[], EngineStatus], *, threaded: bool
    ) -> None:
        self._station, self._status = station, status
        self._taken = max(station.radios.hf.meter.sample - 10 * RATE, 0)
        self._hops = Hops(STEP_SAMPLES)
        self._skimmer, self._place = Skimmer(), self._where()
        self._allowance = Allowance()
        self._waiting: Queue[tuple[Skimmer, Samples, str] | None] | None = None
        self._results: deque[tuple[Skimmer, Event]] = deque(maxlen=2)
        self._has_warned = self._has_stopped = False
        if threaded:
            self._waiting = Queue(_MOST_WAITING)
            Thread(target=self._work, args=[self._waiting], name="skimmer", daemon=True).start()
        station.attach(self)
        station.emit(BandRead())

    def stop(self) -> None:
        self._has_stopped = True
        self._hand_over(None)
        self._station.detach(self)
        self._station.emit(BandRead(on=False))

    def tick(self) -> None:
        radio = self._station.radios.hf
        if (new := radio.meter.sample - self._taken) >= STEP_SAMPLES:
            self._taken += new
            self._follow_dial()
            # An ARQ contact's answers are due within milliseconds, so nothing may compete.
            in_contact = radio.mode.has(Ability.ARQ) and getattr(radio.mode, "linked", False)
            if not (in_contact or radio.transmitter.keyed):
                call = self._station.settings.mycall.hf
                for samples in self._hops.feed(radio.meter.recent(new / RATE)):
                    self._hand_over((self._skimmer, samples, call.base if call else ""))
        while self._results and not self._has_stopped:
            self._report(*self._results.popleft())

    def _where(self) -> tuple[object, int]:
        port = self._status().ports.hf
        return (port.audio, port.sideband), port.dial_hz or 0

    def _follow_dial(self) -> None:
        (source, dial_hz), (old_source, old_hz) = self._where(), self._place
        if source != old_source or abs(dial_hz - old_hz) > _FINE_TUNING_HZ:
            self._skimmer, self._place = Skimmer(), (source, dial_hz)
            self._station.emit(BandRead())

    def _hand_over(self, job: tuple[Skimmer, Samples, str] | None) -> None:
        if self._waiting:
            try:
                self._waiting.put_nowait(job)
            except Full:
                return  # the allowance is about to fall
        elif job:
            self._skim(*job)

    def _report(self, skimmer: Skimmer, event: Event) -> None:
        if isinstance(event, Notice):
            self.stop()
        elif skimmer is not self._skimmer:
            return
        elif isinstance(event, BandRead) and event.limit and not self._has_warned:
            self._has_warned = True
            cause = f"The Band tab has time to copy only {event.limit} at once"
            self._station.emit(Notice(cause, "The tuned signal comes first.", "information"))
        self._station.emit(event)

    def _work(self, waiting: "Queue[tuple[Skimmer, Samples, str] | None]") -> None:
        while (job := waiting.get()) and not self._has_stopped:
            began = time.monotonic()
            self._skim(*job)
            self._allowance.add(time.monotonic() - began, len(job[0].copying))

    def _skim(self, skimmer: Skimmer, samples: Samples, mycall: str) -> None:
        if skimmer is not self._skimmer:
            return
        skimmer.most = min(self._allowance.most, _MOST_AT_EFFORT[self._status().effort])
        event: Event
        try:
            skimmer.step(samples)
            channels = sorted(skimmer.channels, key=lambda each: each.hz)
            signals = tuple(listed(each, mycall) for each in channels)
            event = BandRead(signals, skimmer.most if skimmer.is_full else None)
        except Exception as error:  # the station goes on without it
            event = Notice(f"The Band tab has stopped: {error!r}", "Please report it.", "error")
        self._results.append((skimmer, event))
