"""What the serial data modes share: a queue that pushes back, and the two control lines."""

from collections import deque
from typing import NamedTuple

from modem.ax25.frame import MAX_INFO_BYTES
from modem.codes import modbus
from modem.events import DataReceived, DataSent, Notice
from modem.modes.base import Mode
from modem.modes.kwm.events import LinesChanged, SerialStarted
from modem.modes.kwm.health import Health
from modem.modes.kwm.identifier import Identifier
from modem.modes.radio import Radio
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings

BUFFER_BYTES = 8192
LONGEST_BURST_SECONDS = 120  # the watchdog allows 150
_SECONDS_BETWEEN_WARNINGS = 10


class Piece(NamedTuple):
    data: bytes
    message: int  # the same for all pieces of one message
    since: float


class SerialMode(Mode):
    usual_gap_seconds = 0.0  # ends a message without MSGGAP, in a mode that ignores PACTIME
    delivers_messages = True  # or bytes as they come

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.rts = False
        self.waiting = 0  # bytes that have not yet left the transmitter
        self.health = Health(self.context)
        self._identifier = Identifier(radio)
        self._queue: deque[Piece] = deque()
        self._message, self._last_gone = 0, -1
        self._lines: LinesChanged | None = None
        self._warned_at: dict[str, float] = {}

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        """What a message of this many bytes adds to a transmission."""
        raise NotImplementedError

    def start(self) -> None:
        self.context.emit(SerialStarted(self.name, self.polls))

    @property
    def polls(self) -> bool:
        return False

    @property
    def piece_bytes(self) -> int:
        """How much of a message is enough to start sending, before its end; 0 is any."""
        raise NotImplementedError

    @property
    def cts(self) -> bool:
        return self.room() > 0

    @property
    def drained(self) -> bool:
        return not self.waiting and not self.transmitter.busy

    def use_port(self, serial: SerialSettings, *, keyed_by_rts: bool, uart: bool) -> None:
        """Learn how the serial port is set. Only MODEM copies that onto the air."""

    def room(self) -> int:
        return max(0, BUFFER_BYTES - self.waiting)

    def send(self, data: bytes) -> None:
        self.send_part(data)
        self.end_message()

    def end_message(self) -> None:
        self._message += 1

    def send_part(self, data: bytes) -> None:
        if not data:
            return
        self.health.fed()
        self._queue.append(Piece(data, self._message, self.now))
        self.waiting += len(data)
        if not self.transmitter.permitted:
            self.warn("Data is waiting, as your call sign is not set", "Type MYCALL and your call.")

    def tick(self) -> None:
        self.health.tick(self.waiting, full=self.room() < MAX_INFO_BYTES)
        lines = LinesChanged(self.rts, self.cts)
        if lines != self._lines:
            self._lines = lines
            self.context.emit(lines)

    def abort(self) -> None:
        self._queue.clear()
        self.waiting = 0

    def stop(self) -> None:
        if self.waiting:
            cause = f"{self.name.upper()} ended with {self.waiting} bytes unsent"
            self.warn(cause, "Send them again if they matter.")

    def warn(self, cause: str, remedy: str) -> None:
        """A device repeats its mistakes many times a second, so each is told only now and then."""
        if self.now >= self._warned_at.get(remedy, self.now):
            self._warned_at[remedy] = self.now + _SECONDS_BETWEEN_WARNINGS
            self.context.emit(Notice(cause, remedy))

    def _take(self, most: int) -> Piece:
        """The next bytes, all of one message."""
        queue, first, data = self._queue, self._queue[0], b""
        while queue and queue[0].message == first.message and len(data) < most:
            last = queue.popleft()
            data += last.data
        if len(data) > most:
            queue.appendleft(last._replace(data=data[most:]))
        return first._replace(data=data[:most])

    def _gone(self, piece: Piece) -> None:
        self.waiting -= len(piece.data)
        self.health.sent(int(piece.message != self._last_gone), self.now - piece.since)
        self._last_gone = piece.message
        self._identifier.sent()
        self.context.emit(DataSent(self.port, piece.data))

    def _deliver(self, data: bytes) -> None:
        if data:
            self._identifier.heard()
            self.context.emit(DataReceived(self.port, data))

    def _count_unchecked(self, message: bytes, snr_db: float | None) -> None:
        """In a mode with no checksum, only the device's own shows damage."""
        self.health.heard(snr_db)
        if self.settings.msgcheck == "MODBUS" and not modbus.frames(message):
            self.health.lost()
