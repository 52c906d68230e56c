"""MODEM: a plain Bell 202 modem, keyed by RTS or by data."""

from dataclasses import replace

from modem.ax25.access import STEP_SECONDS
from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.sender import AsyncSender
from modem.dsp.teleprinter.signal import BELL_202, AsyncSignal, Framing, exact_baud
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import LONGEST_BURST_SECONDS, SerialMode
from modem.modes.radio import Radio
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings

_PIECE_SECONDS = 0.04
_TAIL_BITS = 24  # of mark, to carry the last stop bit through the far receiver's filters
_LEAST_LEADER_BITS = 24
_HANG_SECONDS = 0.1  # when keyed by data, bridges the pauses of a device that is still sending
_REST_SECONDS = 0.25


def signal_for(serial: SerialSettings) -> AsyncSignal:
    """A port that is faster than the modem is buffered."""
    baud = min(exact_baud(serial.baud) or BELL_202.baud, BELL_202.baud)
    return replace(BELL_202, baud=baud, framing=Framing(serial.bits, serial.parity, serial.stops))


class ModemMode(SerialMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.keyed_by_rts = False
        self._receiver = AsyncReceiver(signal_for(self.settings.serial_settings()))
        self._clear_to_send = False
        self._stopped = False  # by the operator or the watchdog, until RTS has been dropped
        self._released = False  # the data in hand came under RTS, and goes even if that has dropped
        self._rests_until = 0.0

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        serial = settings.serial_settings()
        return size * serial._replace(baud=round(signal_for(serial).baud)).character_seconds

    def use_port(self, serial: SerialSettings, *, keyed_by_rts: bool) -> None:
        self.keyed_by_rts = keyed_by_rts
        if signal_for(serial) != self._receiver.signal:
            self._receiver = AsyncReceiver(signal_for(serial))

    @property
    def cts(self) -> bool:
        return super().cts and (not self.keyed_by_rts or (self.rts and self._clear_to_send))

    def receive(self, samples: Samples) -> None:
        self._deliver(self._receiver.feed(samples))

    def send(self, data: bytes) -> None:
        super().send(data)
        self._released |= self.rts or self.transmitter.busy
        if self.keyed_by_rts and not self._released:
            self.warn("Data is waiting for RTS", "Have the device raise RTS, or set KEYING DATA.")

    def tick(self) -> None:
        self._stopped &= self._held_by_rts
        self._released = bool(self._queue) and (self._released or self.rts)
        wanted = self._held_by_rts or self._released or (self._queue and not self.keyed_by_rts)
        ready = self.now >= self._rests_until and self.transmitter.permitted
        if wanted and ready and not self._stopped and not self.transmitter.busy:
            self.transmitter.start(self._transmission())
        super().tick()

    def abort(self) -> None:
        super().abort()
        self._stopped = True

    def status(self) -> ModeStatus:
        signal = self._receiver.signal
        return ModeStatus(
            f"MODEM {signal.baud:g}",
            (signal.mark, signal.space),
            signal.baud,
            str(signal.framing),
            receiving=self._receiver.carrier,
            pending=bool(self.waiting),
        )

    @property
    def _held_by_rts(self) -> bool:
        return self.keyed_by_rts and self.rts

    def _transmission(self) -> Transmission:
        signal = self._receiver.signal
        sender = AsyncSender(signal)
        delay = self.settings.txdelay[self.port] * STEP_SECONDS
        try:
            yield sender.rise()
            yield sender.idle(max(delay, _LEAST_LEADER_BITS / signal.baud))
            self._clear_to_send = True
            yield from self._characters(sender)
        finally:
            self._clear_to_send = False
        yield sender.idle(_TAIL_BITS / signal.baud)
        yield sender.fall()
        if self._queue:
            self._rests_until = self.now + _REST_SECONDS

    def _characters(self, sender: AsyncSender) -> Transmission:
        """Flowing data pauses before the watchdog acts; a stuck RTS is left to it."""
        ends_at = self.transmitter.sample + LONGEST_BURST_SECONDS * RATE
        in_piece = max(1, round(_PIECE_SECONDS * sender.signal.baud / 10))
        hang, idle = 0 if self.keyed_by_rts else _HANG_SECONDS, 0.0
        while self._queue or self._held_by_rts or idle < hang:
            if not self._queue:
                idle += STEP_SECONDS
                yield sender.idle(STEP_SECONDS)
            elif self.transmitter.sample < ends_at:
                data, idle = self._take(in_piece), 0.0
                yield sender.send(data)
                self._gone(data)
            else:
                return
