"""TCP: a listener, one connection, and a serial port that serves one caller at a time."""

import errno
import socket
import time
from collections.abc import Callable

from modem.devices.address import Address
from modem.devices.wires.wire import Signal, Wire
from modem.errors import AllmodeError

_KERNEL_BUFFER = 1 << 16
_PATIENCE_SECONDS = 2.0
_KEEPALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}
_REMEDIES = {
    errno.EADDRINUSE: "Stop the program that has it, perhaps another allmode, or choose another.",
    errno.EACCES: "Choose a port above 1023.",
}


class Connection(Wire):
    def __init__(self, link: socket.socket, address: Address) -> None:
        self.peer = str(address)
        self._socket = link
        link.setblocking(False)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _KERNEL_BUFFER)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in {"TCP_NODELAY": 1, **_KEEPALIVE}.items():
            if hasattr(socket, name):
                link.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)

    def read(self, most: int) -> bytes | Signal:
        return self._receive(most)

    def write(self, data: bytes) -> int:
        try:
            return self._socket.send(data)
        except BlockingIOError:
            return 0
        except OSError:
            return len(data)  # it has gone, but what it sent may still be there to read

    def close(self) -> None:
        self._socket.close()

    def _receive(self, most: int) -> bytes:
        try:
            data = self._socket.recv(most) if most else self._socket.recv(1, socket.MSG_PEEK)
        except BlockingIOError:
            return b""
        except OSError:
            data = b""
        self.attached = bool(data)
        return data[:most]


Connector = Callable[[socket.socket, Address], Connection]


class TcpListener:
    def __init__(self, text: str, connector: Connector = Connection) -> None:
        self.address = Address.parse(text)
        self._connector = connector
        family = socket.AF_INET6 if ":" in self.address.host else socket.AF_INET
        try:
            self._socket = socket.create_server(self.address, family=family, backlog=64)
        except (OSError, TypeError) as error:
            number = getattr(error, "errno", 0)
            reason = "is in use" if number == errno.EADDRINUSE else "cannot be listened on"
            raise AllmodeError(
                f"The TCP port {self.address} {reason}",
                _REMEDIES.get(number, "Give an address of this computer."),
            ) from error
        self._socket.setblocking(False)

    def accept(self) -> Connection | None:
        try:
            link, address = self._socket.accept()
            return self._connector(link, Address(*address[:2]))
        except OSError:
            return None

    def close(self) -> None:
        self._socket.close()


class TcpPort(Wire):
    """A second caller waits a moment, in case the first is just leaving, and is then refused."""

    def __init__(self, text: str, connector: Connector = Connection) -> None:
        self._listener = TcpListener(text, connector)
        self._caller: Connection | None = None
        self._next: Connection | None = None
        self._next_since = 0.0
        self.attached = False

    def poll(self) -> None:
        if not self._next:
            self._next, self._next_since = self._listener.accept(), time.monotonic()
        if self._caller and not self._caller.attached:
            self._caller.close()
            self._caller = None
        elif not self._caller:
            self._caller, self._next = self._next, None
        elif self._next and time.monotonic() - self._next_since > _PATIENCE_SECONDS:
            self._next.close()
            self._next = None
        self.attached, self.peer = bool(self._caller), self._caller.peer if self._caller else ""
        if self._caller:
            self._caller.poll()
        self.dtr = self._caller.dtr if self._caller else None

    def read(self, most: int) -> bytes | Signal:
        return self._caller.read(most) if self._caller else b""

    def write(self, data: bytes) -> int:
        return self._caller.write(data) if self._caller else 0

    def set_lines(self, *, cts: bool, dcd: bool) -> None:
        if self._caller:
            self._caller.set_lines(cts=cts, dcd=dcd)

    def close(self) -> None:
        for each in (self._caller, self._next, self._listener):
            if each:
                each.close()
