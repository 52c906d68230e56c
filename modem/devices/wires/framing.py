"""Finds the speed and framing of a device that talks by itself, by listening at each in turn.

Two things tell: the UART's count of bad parity and stop bits, which some adapters never report,
and bytes that make sense as text, Modbus RTU or DNP3. A second stop bit cannot be seen.
"""

from collections import deque

from modem.codes import modbus
from modem.settings.serial import SerialSettings

SPEEDS = (9600, 4800, 19200, 1200, 2400, 38400, 57600, 115200, 600, 300)  # the usual ones first
# Seven bits with parity are as long as 8N1, and are told from it by the eighth bit.
_FRAMINGS = (("N", 8), ("E", 8), ("O", 8), ("N", 7))
_SETTLING_SECONDS = 0.1  # bytes of the last setting are still coming
_PAUSE_SECONDS = 0.1  # between messages
_PATIENCE_SECONDS = 6  # with each setting
_ENOUGH_BYTES, _ENOUGH_TEXT = 64, 24
_LEAST_VARIETY = 6  # far too slow a UART makes one or two values of whole messages
_MOST_ERRORS = 2  # a UART may start in the middle of a character
_TEXT = frozenset(b"\t\r\n\x02\x03" + bytes(range(32, 127)))
_DNP3_START = b"\x05\x64"


class FramingSearch:
    """Set the port to `trying`, and `feed` it all along, until it is `over`."""

    def __init__(self, now: float) -> None:
        self.over = False
        self.found: SerialSettings | None = None
        self.trying = SerialSettings()
        self._since = self._heard_at = now
        self._errors = 0
        self._messages: list[bytes] = []
        self._untried = deque(SerialSettings(baud, *each) for each in _FRAMINGS for baud in SPEEDS)
        self._faultless: list[SerialSettings] = []
        self._errors_are_reported = False
        self._try_next(now)

    def feed(self, data: bytes, errors: int, now: float) -> None:
        if self.over or now - self._since < _SETTLING_SECONDS:
            return
        if data:
            if now - self._heard_at > _PAUSE_SECONDS:
                self._messages.append(b"")
            self._messages[-1] += data
            self._heard_at = now
        self._errors += errors
        self._errors_are_reported |= errors > 0
        heard = b"".join(self._messages)
        enough = len(heard) >= _ENOUGH_BYTES or now - self._since > _PATIENCE_SECONDS
        ended = now - self._heard_at > _PAUSE_SECONDS
        if self._errors > _MOST_ERRORS:
            self._try_next(now)
        elif enough or (ended and len(heard) >= _ENOUGH_TEXT):
            if sensible := _sense(self._messages, self.trying):
                self.found, self.over = sensible, True
            elif enough:
                if len(heard) >= _ENOUGH_TEXT and len(set(heard)) >= _LEAST_VARIETY:
                    self._faultless.append(self.trying)
                self._try_next(now)

    def _try_next(self, now: float) -> None:
        every_speed_tried = len(self._untried) % len(SPEEDS) == 0
        if every_speed_tried and self._faultless and self._errors_are_reported:
            # Too slow a UART runs a short message into the silence after it, and finds no fault.
            self.found = max(self._faultless, key=lambda each: each.baud)
        self.over = bool(self.found or not self._untried)
        if not self.over:
            self.trying = self._untried.popleft()
            self._since, self._heard_at, self._errors = now, now, 0
            self._messages = [b""]


def _sense(messages: list[bytes], heard_at: SerialSettings) -> SerialSettings | None:
    """The settings that these bytes prove, if they make sense."""
    data = b"".join(messages)
    if data.count(_DNP3_START) > 1 or sum(bool(modbus.frames(each)) for each in messages) > 1:
        return heard_at
    data = data[len(data) // 4 :]  # it may have taken this long to find the start bits
    if len(set(data)) < _LEAST_VARIETY or any(byte & 0x7F not in _TEXT for byte in data):
        return None
    if max(data) < 0x80:
        return heard_at
    if heard_at.parity != "N":
        return None
    if min(data) >= 0x80:
        return heard_at._replace(bits=7, stops=2)
    parities = {"EO"[byte.bit_count() % 2] for byte in data}
    return heard_at._replace(bits=7, parity=parities.pop()) if len(parities) == 1 else None
