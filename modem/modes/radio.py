"""One radio port: its mode, its transmitter and its tuning meter."""

from collections.abc import Callable
from typing import Any

from modem.dsp.audio import Effort, Samples
from modem.dsp.tuning.meter import Reading
from modem.events import ModeChanged, Notice
from modem.modes.base import Mode, Transceiver
from modem.modes.context import Context
from modem.modes.registry import mode_class
from modem.modes.transmitter import Outgoing
from modem.ports import Port


class Companion:
    """Works on a port beside its mode."""

    def receive(self, samples: Samples) -> Samples:
        """Gives what the mode is to hear."""
        return samples

    def abort(self) -> None:
        """As `Mode.abort`."""

    def mode_changed(self) -> None:
        """Another mode has taken the port."""


class Radio(Transceiver):
    other: "Radio"

    def __init__(self, context: Context, port: Port, effort: Effort) -> None:
        super().__init__(context, port, effort)
        self.mode = Mode(self)
        self.companion = Companion()

    def set_mode(self, name: str, **options: Any) -> Mode:
        make: Callable[..., Mode] = mode_class(name, self.port)
        mode = make(self, **options)
        self.transmitter.abort()
        self.mode.stop()
        self.mode = mode
        self.companion.mode_changed()
        self.context.emit(ModeChanged(self.port, name))
        mode.start()
        return mode

    def stop_transmitting(self) -> None:
        self.transmitter.abort()
        self.mode.abort()
        self.companion.abort()

    def process(self, samples: Samples) -> Outgoing:
        """Take a block from the receiver, and give as many samples for the transmitter."""
        if self.has_audio:
            samples = self._without_own_signal(samples)
            self.meter.feed(samples)
            self.mode.receive(self.companion.receive(samples))
        if self.transmitter.overdue:
            self.stop_transmitting()
            cause = (
                f"The watchdog unkeyed {self.port.name} after {self.transmitter.limit_seconds} s"
            )
            self.context.emit(Notice(cause, "Send in shorter transmissions.", "error"))
        return self.transmitter.pull(len(samples))

    def tuning(self) -> Reading:
        status = self.mode.status()
        return self.meter.read(
            status.tones, status.baud, phase_keyed=status.phase_keyed, dark=self.transmitter.keyed
        )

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
