"""MODEM: a plain Bell 202 modem, keyed by RTS or by data."""

from dataclasses import replace
from math import log10

from modem.ax25.access import STEP_SECONDS
from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.packet.measure import MAX_SNR_DB, NOISE_BANDWIDTH_HZ
from modem.dsp.teleprinter.quality import Quality
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.sender import AsyncSender
from modem.dsp.teleprinter.signal import BELL_202, AsyncSignal, Framing, exact_baud
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import LONGEST_BURST_SECONDS, SerialMode
from modem.modes.kwm.timing import LONGEST_MESSAGE
from modem.modes.radio import Radio
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings

_PIECE_SECONDS = 0.04
_TAIL_BITS = 24  # of mark, to carry the last stop bit through the far receiver's filters
_LEAST_LEADER_BITS = 24
_HANG_SECONDS = 0.1  # when keyed by data, bridges the pauses of a device that is still sending
_REST_SECONDS = 0.25
_PAUSE_SECONDS, _PAUSE_CHARACTERS = 0.06, 4  # on the air, the longer of these ends a message
_MOST_HELD = 300  # without MSGGAP, where the data may never pause; a DNP3 frame fits


def signal_for(serial: SerialSettings) -> AsyncSignal:
    """A port that is faster than the modem is buffered."""
    baud = min(exact_baud(serial.baud) or BELL_202.baud, BELL_202.baud)
    return replace(BELL_202, baud=baud, framing=Framing(serial.bits, serial.parity, serial.stops))


class ModemMode(SerialMode):
    usual_gap_seconds = _HANG_SECONDS

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.keyed_by_rts = False
        self._receiver = AsyncReceiver(signal_for(self.settings.serial_settings()))
        self._clear_to_send = False
        self._stopped = False  # by the operator or the watchdog, until RTS has been dropped
        self._released = False  # the data in hand came under RTS, and goes even if that has dropped
        self._rests_until = 0.0
        self.delivers_messages = False
        self._heard = bytearray()  # of the present message
        self._last_start = 0.0  # of its last character, in bits

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        serial = settings.serial_settings()
        return size * serial._replace(baud=round(signal_for(serial).baud)).character_seconds

    @property
    def piece_bytes(self) -> int:
        return LONGEST_MESSAGE if self.settings.msggap and not self.keyed_by_rts else 0

    def use_port(self, serial: SerialSettings, *, keyed_by_rts: bool, uart: bool) -> None:
        self.keyed_by_rts = keyed_by_rts
        # A UART at the speed of the air smooths the receiver's batches by itself.
        smooth = uart and serial.baud <= BELL_202.baud
        self.delivers_messages = self.settings.msggap > 0 or not smooth
        if signal_for(serial) != self._receiver.signal:
            self._end_heard_message()
            self._receiver = AsyncReceiver(signal_for(serial))

    @property
    def cts(self) -> bool:
        return super().cts and (not self.keyed_by_rts or (self.rts and self._clear_to_send))

    def receive(self, samples: Samples) -> None:
        receiver = self._receiver
        data, pause = receiver.feed(samples), self._pause_seconds * receiver.signal.baud
        if not self.delivers_messages:
            self._deliver(data)
        most = LONGEST_MESSAGE if self.settings.msggap else _MOST_HELD
        for code, start in zip(data, receiver.starts, strict=True):
            if start - self._last_start > pause or len(self._heard) >= most:
                self._end_heard_message()
            self._heard.append(code)
            self._last_start = start
        if receiver.settled - self._last_start > pause:
            self._end_heard_message()

    def send_part(self, data: bytes) -> None:
        if not data:
            return
        super().send_part(data)
        self._released |= self.rts or self.transmitter.busy
        if self.keyed_by_rts and not self._released:
            self.warn("Data is waiting for RTS", "Have the device raise RTS, or set KEYING DATA.")

    def tick(self) -> None:
        self._stopped &= self._held_by_rts
        self._released = bool(self._queue) and (self._released or self.rts)
        wanted = self._held_by_rts or self._released or (self._queue and not self.keyed_by_rts)
        ready = self.now >= self._rests_until and self.transmitter.permitted
        if ready and not self._stopped and not self.transmitter.busy:
            if self._identifier.due and not (self._receiver.carrier or self._held_by_rts):
                self.transmitter.start(self._identifier.transmission())
            elif wanted:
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

    @property
    def _pause_seconds(self) -> float:
        """From the start of a message's last character to that of the next message, at least."""
        character = (self._receiver.signal.framing.inner_bits + 2) / self._receiver.signal.baud
        return character + max(_PAUSE_SECONDS, _PAUSE_CHARACTERS * character)

    def _end_heard_message(self) -> None:
        receiver, message = self._receiver, bytes(self._heard)
        if not message:
            return
        self._heard.clear()
        snr_db = None
        if receiver.quality.characters:
            in_band = 10 * log10(receiver.signal.baud / NOISE_BANDWIDTH_HZ)
            snr_db, receiver.quality = min(receiver.quality.snr_db + in_band, MAX_SNR_DB), Quality()
        self._count_unchecked(message, snr_db)
        if self.delivers_messages:
            self._deliver(message)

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
        message, gap = None, self._pause_seconds + 2 * STEP_SECONDS
        while self._queue or self._held_by_rts or idle < hang:
            if not self._queue or (message not in (None, self._queue[0].message) and idle < gap):
                idle += STEP_SECONDS
                yield sender.idle(STEP_SECONDS)
            elif self.transmitter.sample < ends_at:
                piece, idle = self._take(in_piece), 0.0
                message = piece.message
                yield sender.send(piece.data)
                self._gone(piece)
            else:
                return
