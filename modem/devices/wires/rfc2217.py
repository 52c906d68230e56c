"""A serial port over Telnet (RFC 2217), which carries RTS, CTS and break."""

import socket
import struct
from types import SimpleNamespace
from typing import Any

from serial.rfc2217 import PortManager

from modem.devices.address import Address
from modem.devices.wires.inbox import Inbox
from modem.devices.wires.tcp import Connection, TcpPort
from modem.devices.wires.wire import Signal

# A client waits for each change of RTS to be confirmed, so we read well ahead of the station.
READ_AHEAD = 1 << 18
_READ_SIZE = 4096
_LONGEST_OPTION = 256
_MOST_UNSENT = 1 << 16


class _RemotePort:
    """What pyserial's `PortManager` takes for a serial port. Speed and framing change nothing."""

    baudrate, bytesize, parity, stopbits = 9600, 8, "N", 1
    xonxoff = rtscts = ri = cd = cts = False
    dsr = True
    dtr: bool | None = None

    def __init__(self, inbox: Inbox) -> None:
        self.inbox = inbox

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "rts":
            self.inbox.add(Signal.RTS_ON if value else Signal.RTS_OFF)
        elif name == "break_condition" and value:
            self.inbox.add(Signal.BREAK)
        super().__setattr__(name, value)

    def reset_input_buffer(self) -> None: ...

    def reset_output_buffer(self) -> None: ...


class _TelnetConnection(Connection):
    def __init__(self, link: socket.socket, address: Address) -> None:
        super().__init__(link, address)
        self._inbox = Inbox()
        self._unsent = bytearray()
        self._open = True
        self._port = _RemotePort(self._inbox)
        sink: Any = SimpleNamespace(write=self._unsent.extend)
        self._manager: Any = PortManager(self._port, sink)  # type: ignore[arg-type]

    def poll(self) -> None:
        if self._open and self._inbox.size < READ_AHEAD:
            data = self._receive(_READ_SIZE)
            self._open = self.attached and self._understand(data)
        self.dtr = self._port.dtr
        self.attached = self._open or bool(self._inbox.size)
        self._flush()

    def read(self, most: int) -> bytes | Signal:
        if not self._inbox.size:
            self.poll()
        return self._inbox.take(most)

    def write(self, data: bytes) -> int:
        if self._unsent:
            return 0
        self._unsent += data.replace(b"\xff", b"\xff\xff")
        self._flush()
        return len(data)

    def set_lines(self, *, cts: bool, dcd: bool) -> None:
        self._port.cts, self._port.cd = cts, dcd
        if not self._unsent:
            self._manager.check_modem_lines()
            self._flush()

    def _understand(self, data: bytes) -> bool:
        try:
            for byte in self._manager.filter(data):
                self._inbox.add(byte)
        except (struct.error, LookupError, TypeError, ValueError):
            return False
        option = self._manager.suboption or b""
        return len(option) <= _LONGEST_OPTION and len(self._unsent) <= _MOST_UNSENT

    def _flush(self) -> None:
        if self._unsent:
            del self._unsent[: super().write(bytes(self._unsent))]


class Rfc2217Port(TcpPort):
    control_lines = True

    def __init__(self, text: str) -> None:
        super().__init__(text, _TelnetConnection)
