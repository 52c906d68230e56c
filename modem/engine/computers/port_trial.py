"""A serial port on trial: what comes in is only shown, and nothing goes out."""

from collections.abc import Callable
from dataclasses import dataclass

from modem.devices.wires.framing import FramingSearch
from modem.devices.wires.wire import Signal, Wire
from modem.engine.status import TrialStatus
from modem.settings.serial import SerialSettings

_READ_SIZE = 4096
_READS_IN_A_TURN = 16
_KEPT_BYTES = 256
_PAUSE_SECONDS = 0.1  # between messages
_MEASURING_SECONDS = 3


@dataclass
class _Tally:
    recent: bytes = b""
    count: int = 0
    errors: int = 0
    messages: int = 0
    count_before_last: int = 0
    first_began: float = 0.0
    last_began: float = 0.0
    heard_at: float = 0.0

    def add(self, data: bytes, errors: int, now: float) -> None:
        self.errors += errors
        if not data:
            return
        # A device that never pauses is measured a second at a time.
        if not self.count or now - self.heard_at > _PAUSE_SECONDS or now - self.last_began > 1:
            self.first_began = self.first_began if self.count else now
            self.last_began, self.count_before_last = now, self.count
            self.messages += 1
        self.heard_at = now
        self.count += len(data)
        self.recent = (self.recent + data)[-_KEPT_BYTES:]


class PortTrial:
    def __init__(
        self, text: str, wire: Wire, now: Callable[[], float], *, rts: bool = False
    ) -> None:
        self.text, self.wire = text, wire
        self.rts = rts
        self._now = now
        self._serial = SerialSettings(9600)
        self._search: FramingSearch | None = None
        self._tally = _Tally()
        wire.check_characters(True)

    def use(self, serial: SerialSettings) -> None:
        if serial != self._serial:
            self._serial, self._search = serial, None
            self._tally = _Tally()

    def search(self) -> None:
        """For the device's speed and framing, which are used once they are found."""
        self._search = FramingSearch(self._now())

    def take_in(self) -> None:
        search = self._search if self._search and not self._search.over else None
        self.wire.poll()
        self.wire.configure(search.trying if search else self._serial)
        self.rts &= self.wire.attached
        data, errors = self._read()
        self._tally.add(data, errors, self._now())
        if search:
            search.feed(data, errors, self._now())
            if search.over:
                self._serial = search.found or self._serial
                self._tally = _Tally()

    def status(self) -> TrialStatus:
        search, tally = self._search, self._tally
        seconds, messages = tally.last_began - tally.first_began, tally.messages - 1
        measured = seconds >= _MEASURING_SECONDS
        return TrialStatus(
            attached=self.wire.attached,
            uart=self.wire.uart,
            problem=str(self.wire.problem or ""),
            recent=tally.recent,
            count=tally.count,
            errors=tally.errors,
            message_bytes=round(tally.count_before_last / messages) if measured else 0,
            messages_a_minute=round(60 * messages / seconds) if measured else 0,
            trying=search.trying if search and not search.over else None,
            searched=bool(search and search.over),
            found=search.found if search else None,
        )

    def release(self) -> Wire:
        self._read()
        self.wire.check_characters(False)
        return self.wire

    def _read(self) -> tuple[bytes, int]:
        data, breaks, before = b"", 0, self.wire.bad_characters
        for _ in range(_READS_IN_A_TURN):
            item = self.wire.read(_READ_SIZE)
            if item is Signal.BREAK:
                breaks += 1
            elif isinstance(item, Signal):
                self.rts = item is Signal.RTS_ON
            elif item:
                data += item
            else:
                break
        return data, breaks + self.wire.bad_characters - before
