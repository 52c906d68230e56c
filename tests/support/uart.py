"""A UART that samples a talking device's line at whatever speed it is set to."""

from bisect import bisect_right

from modem.devices.wires.wire import Signal, Wire
from modem.settings.serial import SerialSettings


def character(byte, serial):
    bits = [byte >> place & 1 for place in range(serial.bits)]
    parity = [(sum(bits) + (serial.parity == "O")) % 2] * (serial.parity != "N")
    return [0, *bits, *parity, *[1] * serial.stops]


class Uart(Wire):
    """The device sends `message(n)` once in each `period`, with a clock that is 1% fast.

    After a bad stop bit, an `eager` UART takes the low line for a start bit, as a 16550 does;
    others wait for it to fall again. Some adapters never `report` bad characters.
    """

    uart = True

    def __init__(self, now, message, serial, *, period=1.0, eager=False, reports=True):
        self._now, self._message, self._device = now, message, serial
        self._period, self._eager, self._reports = period, eager, reports
        self._settings, self._checks = SerialSettings(9600), False
        self._edges = []  # the line is high at first
        self._sent, self._next_message, self._at = 0, now() + 0.013, now()
        self._in_character = False
        self.written = b""

    def configure(self, settings):
        self._settings = settings

    def check_characters(self, check):
        self._checks = check

    def write(self, data):
        self.written += data
        return len(data)

    def read(self, most):
        serial, data = self._settings, b""
        while self._next_message < self._now():
            self._talk()
        count = 2 + serial.bits + (serial.parity != "N")
        while (
            len(data) < most and (start := self._next_start()) + count / serial.baud < self._now()
        ):
            moments = [start + (place + 0.5) / serial.baud for place in range(count)]
            levels = [1 - bisect_right(self._edges, moment) % 2 for moment in moments]
            if not any(levels) and data:
                break
            self._at, self._in_character = moments[0 if levels[0] else -1], False
            if not any(levels):
                return Signal.BREAK if self._reports else b"\0"
            if not levels[0]:
                byte = sum(bit << place for place, bit in enumerate(levels[1 : 1 + serial.bits]))
                bad = levels != character(byte, serial)[:count]
                self.bad_characters += bad and self._checks and self._reports
                self._in_character = self._eager and not levels[-1]
                data += bytes([byte])
        return data

    def _next_start(self):
        if self._in_character:
            return self._at - 0.5 / self._settings.baud
        place = bisect_right(self._edges, self._at)
        place += place % 2
        return self._edges[place] if place < len(self._edges) else float("inf")

    def _talk(self):
        moment, level = self._next_message, 1
        for byte in self._message(self._sent):
            for bit in character(byte, self._device):
                if bit != level:
                    self._edges.append(moment)
                moment, level = moment + 0.99 / self._device.baud, bit
        self._sent += 1
        self._next_message = max(self._next_message + self._period, moment)


def nmea(n):
    return b"$GPGGA,1235%02d,4807.%03d,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n" % (n % 60, n)
