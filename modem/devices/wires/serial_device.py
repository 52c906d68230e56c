"""A real serial port, joined to the computer by a null-modem cable.

The computer's RTS arrives on our CTS, and its DTR on our DSR;
our RTS is its CTS, and our DTR its DCD.
"""

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import serial

from modem.devices.serial_ports import SerialName, serial_error
from modem.devices.wires.inbox import Inbox
from modem.devices.wires.wire import Signal, Wire
from modem.errors import AllmodeError
from modem.settings.serial import SerialSettings

if sys.platform != "win32":
    import termios

    _FAILURES: tuple[type[Exception], ...] = (OSError, ValueError, termios.error)
else:
    _FAILURES = (OSError, ValueError)

RETRY_SECONDS = 1.0
_PIECE_BYTES = 16
_MARKED = re.compile(rb"(\xff\xff|\xff\x00.|\xff\x00?\Z)", re.DOTALL)


class SerialDevice(Wire):
    autobaud = True
    piece_bytes = _PIECE_BYTES

    def __init__(self, name: str, *, must_open: bool = True) -> None:
        self._name = SerialName(name)
        self._port: serial.Serial | None = None
        self._inbox = Inbox()
        self._retry_at = 0.0
        self._settings: SerialSettings | None = None
        self._rts = self._whole = self._posix = self._checks = False
        self.control_lines = True
        self._open()
        if self.problem and must_open:
            raise self.problem

    def poll(self) -> None:
        if not self._port and time.monotonic() >= self._retry_at:
            self._open()
        with self._watched():
            if self._port and self.control_lines and self._port.cts != self._rts:
                self._fetch(self._port.in_waiting)
                self._rts = not self._rts
                self._inbox.add(Signal.RTS_ON if self._rts else Signal.RTS_OFF)
            if self._port and self.control_lines and (self._port.dsr or self.dtr):
                self.dtr = self._port.dsr

    def read(self, most: int) -> bytes | Signal:
        with self._watched():
            if not self._inbox.size:
                self._fetch(most)
        return self._inbox.take(most)

    def write(self, data: bytes) -> int:
        """Little is left with the driver, so that the computer's flow control acts quickly."""
        with self._watched(), suppress(BlockingIOError):
            if port := self._port:
                if self.control_lines and not self._whole:
                    room = max(_PIECE_BYTES, port.baudrate // 100)
                    data = data[: max(0, room - port.out_waiting)]
                # pyserial would spin on a full port.
                return os.write(port.fileno(), data) if self._posix else port.write(data) or 0
        return 0

    def write_whole(self, whole: bool) -> None:
        self._whole = whole and self._posix  # elsewhere the write would wait
        self.piece_bytes = Wire.piece_bytes if self._whole else _PIECE_BYTES

    def check_characters(self, check: bool) -> None:
        self._checks, self._settings = check, None  # the next `configure` tells the driver

    def set_lines(self, *, cts: bool, dcd: bool) -> None:
        with self._watched():
            if (port := self._port) and self.control_lines and (port.rts, port.dtr) != (cts, dcd):
                port.rts, port.dtr = cts, dcd

    def configure(self, settings: SerialSettings) -> None:
        with self._watched():
            if (port := self._port) and settings != self._settings and not port.out_waiting:
                self._settings = settings
                port.baudrate, port.stopbits = settings.baud, settings.stops
                with suppress(*_FAILURES):  # some adapters have only eight plain bits
                    port.bytesize, port.parity = settings.bits, settings.parity
                self._mark_breaks(port)

    def close(self) -> None:
        port, self._port, self.attached = self._port, None, False
        if port:
            with suppress(*_FAILURES):
                if self.control_lines:
                    port.reset_output_buffer()  # closing would wait for it to drain
            with suppress(*_FAILURES):
                port.close()

    def _open(self) -> None:
        self._retry_at = time.monotonic() + RETRY_SECONDS
        try:
            port = self._port = self._name.open()
        except AllmodeError as error:
            self.problem, self.attached = self.problem or error, False
            return
        self.problem, self.attached = None, True
        self._posix = hasattr(port, "fd")
        self._settings, self._half_mark = None, b""
        self._rts, self.dtr = False, None
        try:
            port.cts  # noqa: B018
        except OSError:
            self.control_lines = False
        self.uart = self.control_lines  # a pseudo-terminal has none
        with self._watched():
            self._mark_breaks(port)

    def _mark_breaks(self, port: serial.Serial) -> None:
        """Have the driver give a break as FF 00 00, a bad character after FF 00, and FF twice."""
        if sys.platform != "win32" and self._posix:
            modes = termios.tcgetattr(port.fileno())
            modes[0] = modes[0] & ~(termios.IGNBRK | termios.BRKINT) | termios.PARMRK
            modes[0] = modes[0] & ~(termios.INPCK | termios.IGNPAR) | termios.INPCK * self._checks
            termios.tcsetattr(port.fileno(), termios.TCSANOW, modes)

    def _fetch(self, most: int) -> None:
        data = self._port.read(most) if self._port and most else b""
        if not data or not self._posix:
            self._inbox.add(data)
            return
        pieces, self._half_mark = _MARKED.split(self._half_mark + data), b""
        for piece in pieces:
            if not piece.startswith(b"\xff") or not _MARKED.fullmatch(piece):
                self._inbox.add(piece)
            elif piece in (b"\xff", b"\xff\x00"):
                self._half_mark = piece
            elif piece == b"\xff\x00\x00":
                self._inbox.add(Signal.BREAK)
            else:
                self.bad_characters += piece != b"\xff\xff"
                self._inbox.add(piece[-1:])

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            yield
        except _FAILURES as error:
            self.problem = serial_error(self._name.name, error)
            self.close()
