"""What the serial data modes share: a queue that pushes back, and the two control lines."""

from collections import deque

from modem.events import DataReceived, DataSent, Notice
from modem.modes.base import Mode
from modem.modes.kwm.events import LinesChanged, SerialStarted
from modem.modes.radio import Radio
from modem.settings.model import Settings
from modem.settings.serial import SerialSettings

BUFFER_BYTES = 8192
LONGEST_BURST_SECONDS = 120  # the watchdog allows 150
_SECONDS_BETWEEN_WARNINGS = 10


class SerialMode(Mode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.rts = False
        self.waiting = 0  # bytes that have not yet left the transmitter
        self._queue: deque[bytes] = deque()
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
    def cts(self) -> bool:
        return self.room() > 0

    @property
    def drained(self) -> bool:
        return not self.waiting and not self.transmitter.busy

    def use_port(self, serial: SerialSettings, *, keyed_by_rts: bool) -> None:
        """Learn how the serial port is set. Only MODEM copies that onto the air."""

    def room(self) -> int:
        return max(0, BUFFER_BYTES - self.waiting)

    def send(self, data: bytes) -> None:
        if not data:
            return
        self._queue.append(data)
        self.waiting += len(data)
        if not self.transmitter.permitted:
            self.warn("Data is waiting, as your call sign is not set", "Type MYCALL and your call.")

    def tick(self) -> None:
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

    def _take(self, most: int) -> bytes:
        """The next bytes, for the modes that keep no boundaries between messages."""
        data = b""
        while self._queue and len(data) < most:
            data += self._queue.popleft()
        if len(data) > most:
            self._queue.appendleft(data[most:])
        return data[:most]

    def _gone(self, data: bytes) -> None:
        self.waiting -= len(data)
        self.context.emit(DataSent(self.port, data))

    def _deliver(self, data: bytes) -> None:
        if data:
            self.context.emit(DataReceived(self.port, data))
