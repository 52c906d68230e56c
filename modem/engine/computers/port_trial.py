"""A serial port on trial: what comes in is only shown, and nothing goes out."""

from collections.abc import Callable

from modem.devices.wires.framing import FramingSearch
from modem.devices.wires.wire import Signal, Wire
from modem.engine.status import TrialStatus
from modem.settings.serial import SerialSettings

_READ_SIZE = 4096
_READS_IN_A_TURN = 16
_KEPT_BYTES = 256
_PAUSE_SECONDS = 0.1  # between messages
_MEASURING_SECONDS = 3


class PortTrial:
    def __init__(
        self, text: str, wire: Wire, now: Callable[[], float], *, rts: bool = False
    ) -> None:
        self.text, self.wire = text, wire
        self.rts = rts
        self._now = now
        self._serial = SerialSettings(9600)
        self._search: FramingSearch | None = None
        self._start_afresh()
        wire.check_characters(True)

    def use(self, serial: SerialSettings) -> None:
        if serial != self._serial:
            self._serial, self._search = serial, None
            self._start_afresh()

    def search(self) -> None:
        """For the device's speed and framing, which are used once they are found."""
        self._search = FramingSearch(self._now())

    def take_in(self) -> None:
        search = self._search if self._search and not self._search.over else None
        self.wire.poll()
        self.wire.configure(search.trying if search else self._serial)
        self.rts &= self.wire.attached
        data, errors = self._read()
        self._note(data, errors)
        if search:
            search.feed(data, errors, self._now())
            if search.over:
                self._serial = search.found or self._serial
                self._start_afresh()

    def status(self) -> TrialStatus:
        search, seconds = self._search, self._last_began - self._first_began
        measured = seconds >= _MEASURING_SECONDS
        messages = max(self._messages - 1, 1)
        return TrialStatus(
            attached=self.wire.attached,
            uart=self.wire.uart,
            problem=str(self.wire.problem or ""),
            recent=self._recent,
            count=self._count,
            errors=self._errors,
            message_bytes=round(self._count_before_last / messages) if measured else 0,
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

    def _note(self, data: bytes, errors: int) -> None:
        self._errors += errors
        if not data:
            return
        now = self._now()
        # A device that never pauses is measured a second at a time.
        if not self._count or now - self._heard_at > _PAUSE_SECONDS or now - self._last_began > 1:
            self._first_began = self._first_began if self._count else now
            self._last_began, self._count_before_last = now, self._count
            self._messages += 1
        self._heard_at = now
        self._count += len(data)
        self._recent = (self._recent + data)[-_KEPT_BYTES:]

    def _start_afresh(self) -> None:
        self._recent = b""
        self._count = self._count_before_last = self._messages = self._errors = 0
        self._first_began = self._last_began = self._heard_at = 0.0
