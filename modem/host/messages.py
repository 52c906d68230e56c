"""Keeps the shape of a device's messages: finds their ends, and leaves gaps between them."""

from collections import deque

from modem.codes import modbus
from modem.host.line import SerialLine
from modem.modes.kwm.base import SerialMode
from modem.modes.kwm.timing import gap_seconds

_FIFO_CHARACTERS = 16  # that a UART may gather before it tells of any
_GRACE_SECONDS = 0.1  # for the rest of a message whose checksum is not yet right
_LEAST_CHARACTERS, _LEAST_SECONDS = 4, 0.03  # between two messages that we put out
_MOST_SPACED = 16  # without MSGGAP, more messages than this are a stream that gaps would slow


class Incoming:
    """Transparent data on its way from the device to the mode."""

    def __init__(self, mode: SerialMode, line: SerialLine) -> None:
        self._mode = mode
        self._line = line
        self._settings = mode.settings
        self._pending = bytearray()
        self._first_at = self._last_at = 0.0
        self._open = False  # a message has begun, and not ended

    def feed(self, data: bytes) -> None:
        if not data:
            return
        self._last_at, self._open = self._line.input_clock.now, True
        if not self._pending:
            self._first_at = self._last_at
        self._pending += data
        size = self._mode.piece_bytes or len(self._pending)
        while len(self._pending) >= size:
            self._pass_on(size)

    def tick(self) -> None:
        now, gap = self._line.input_clock.now, self._gap_seconds
        if not self._open:
            return
        if now - self._last_at >= gap:
            whole = not self._checked or bool(modbus.frames(bytes(self._pending)))
            if whole or now - self._last_at >= gap + _GRACE_SECONDS:
                self.end()
        elif self._by_period and now - self._first_at >= gap:
            self._pass_on(len(self._pending))

    def end(self) -> None:
        # Frames that were found together, after the computer was held up, are parted again.
        for frame in modbus.frames(bytes(self._pending)) if self._checked else ():
            self._pass_on(len(frame))
            self._mode.end_message()
        self._pass_on(len(self._pending))
        self._mode.end_message()
        self._open = False
        self._mode.tick()  # keys up now, and not a step later

    @property
    def _checked(self) -> bool:
        return bool(self._settings.msggap) and self._settings.msgcheck == "MODBUS"

    @property
    def _by_period(self) -> bool:
        return self._settings.pactime.every and not self._settings.msggap

    @property
    def _gap_seconds(self) -> float:
        line = self._line
        if not self._settings.msggap:
            return self._mode.usual_gap_seconds or gap_seconds(self._settings, line.framing)
        unseen = line.uart * _FIFO_CHARACTERS * line.framing.character_seconds
        return gap_seconds(self._settings, line.framing) + unseen

    def _pass_on(self, size: int) -> None:
        self._mode.send_part(bytes(self._pending[:size]))
        del self._pending[:size]


class Outgoing:
    """Messages on their way to the device. Each waits for a gap after the one before."""

    def __init__(self, mode: SerialMode, line: SerialLine) -> None:
        self._mode = mode
        self._line = line
        self._settings = mode.settings
        self.size = 0
        self._messages: deque[bytes] = deque()
        self._between = True
        self._taken, self._taken_at = 0, 0.0
        self._silent_from = -float("inf")

    def add(self, message: bytes) -> None:
        self._messages.append(message)
        self.size += len(message)

    def take(self, most: int, *, spaced: bool = True) -> bytes:
        data = b""
        while len(data) < most and self._messages and (not spaced or self._may_go()):
            message, room = self._messages.popleft(), most - len(data)
            self._between = len(message) <= room
            if not self._between:
                self._messages.appendleft(message[room:])
            data += message[:room]
            self._taken += len(message[:room])
            self._taken_at = self._line.output_clock.now
        self._note_writing()
        self.size -= len(data)
        return data

    def _note_writing(self) -> None:
        """Only at the next turn is it certain that what was taken has been written."""
        line, now = self._line, self._line.output_clock.now
        if self._taken and now > self._taken_at:
            on_the_wire = line.uart * self._taken * line.framing.character_seconds
            self._silent_from, self._taken = max(self._silent_from, now) + on_the_wire, 0

    def _may_go(self) -> bool:
        settings, line = self._settings, self._line
        self._note_writing()
        stream = settings.pactime.every or len(self._messages) > _MOST_SPACED
        if (
            not self._between
            or not self._mode.delivers_messages
            or (stream and not settings.msggap)
        ):
            return True
        characters = max(settings.msggap, _LEAST_CHARACTERS)
        gap = max(characters * line.framing.character_seconds, _LEAST_SECONDS)
        return not self._taken and line.output_clock.now - self._silent_from >= gap
