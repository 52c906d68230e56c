"""One radio port: its mode, its transmitter and its tuning meter."""

from collections.abc import Callable
from typing import Any, TypeVar

from modem.dsp.audio import Effort, Samples
from modem.dsp.tuning.meter import Reading, TuningMeter
from modem.events import ModeChanged, Notice
from modem.modes.base import Mode
from modem.modes.context import Context
from modem.modes.registry import mode_class
from modem.modes.transmitter import Outgoing, Transmitter
from modem.ports import Port

T = TypeVar("T")


class Radio:
    other: "Radio"

    def __init__(self, context: Context, port: Port, effort: Effort) -> None:
        self.context = context
        self.port = port
        self.transmitter = Transmitter(context, port)
        self.meter = TuningMeter()
        self.mode = Mode(self)
        # Whatever drives the station keeps these five up to date.
        self.effort = effort
        self.has_audio = True
        self.latency = 0  # a sample sent as number n is on the air with received number n + latency
        self.overruns = 0  # how often received audio has been lost
        self.squelch_line: bool | None = None  # None if no such line is wired
        self._kept: dict[Callable[[], Any], Any] = {}

    def keep(self, factory: Callable[[], T]) -> T:
        """The port's one object of this class, which outlives changes of mode."""
        if factory not in self._kept:
            self._kept[factory] = factory()
        return self._kept[factory]

    def set_mode(self, name: str, **options: Any) -> Mode:
        make: Callable[..., Mode] = mode_class(name, self.port)
        mode = make(self, **options)
        self.transmitter.abort()
        self.mode.stop()
        self.mode = mode
        self.context.emit(ModeChanged(self.port, name))
        mode.start()
        return mode

    def stop_transmitting(self) -> None:
        self.transmitter.abort()
        self.mode.abort()

    def process(self, samples: Samples) -> Outgoing:
        """Take a block from the receiver, and give as many samples for the transmitter."""
        if self.has_audio:
            samples = self._without_own_signal(samples)
            self.meter.feed(samples)
            self.mode.receive(samples)
        if self.transmitter.overdue:
            self.stop_transmitting()
            cause = (
                f"The watchdog unkeyed {self.port.name} after {self.transmitter.limit_seconds} s"
            )
            self.context.emit(Notice(cause, "Send in shorter transmissions.", "error"))
        return self.transmitter.pull(len(samples))

    def tuning(self) -> Reading:
        status = self.mode.status()
        return self.meter.read(status.tones, status.baud, dark=self.transmitter.keyed)

    def _without_own_signal(self, samples: Samples) -> Samples:
        first = self.transmitter.sample - self.latency
        spans = self.transmitter.spans
        if not spans or spans[-1][1] <= first:
            return samples
        if self.port is Port.VHF and self.context.settings.fulldup:
            return samples
        samples = samples.copy()
        for start, end in spans:
            samples[int(max(start - first, 0)) : int(min(max(end - first, 0), len(samples)))] = 0
        return samples
