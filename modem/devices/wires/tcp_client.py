"""A TCP connection to a server, which is made again whenever it fails. Nothing here waits."""

import os
import socket
import struct
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread

from modem.devices.address import Address
from modem.errors import AllmodeError

FIRST_WAIT_SECONDS = 5
STUCK_SECONDS = 15
_CONNECT_SECONDS = 10  # for each of the server's addresses
_STEADY_SECONDS = 60  # only a link that has lasted so long shortens the wait again
_READ_BYTES = 1024  # at each step, so that a flood cannot hold up audio
_BUFFER_BYTES = 8192  # whatever waits in the system's buffers grows stale unseen
_DISCARD_ON_CLOSE = struct.pack("HH" if os.name == "nt" else "ii", 1, 0)


class TcpClient:
    """A server that says nothing for `silent_seconds` is taken for dead."""

    def __init__(
        self, name: str, address: Address, *, silent_seconds: float, longest_wait: float
    ) -> None:
        self.problem: AllmodeError | None = None  # its owner clears this once the server works
        self.connected_at = 0.0
        self._name, self._address = name, address
        self._silent_seconds, self._longest_wait = silent_seconds, longest_wait
        self._socket: socket.socket | None = None
        self._attempt: Future[socket.socket] | None = None
        self._unsent = b""
        self._wait: float = FIRST_WAIT_SECONDS
        self._now = self._try_at = self._heard_at = self._written_at = 0.0

    @property
    def connected(self) -> bool:
        return self._socket is not None

    @property
    def has_room(self) -> bool:
        return self.connected and not self._unsent

    def poll(self, now: float) -> bool:
        """True if a connection has just been made."""
        self._now = now
        if self._socket:
            self._flush()
        elif not self._attempt:
            if now >= self._try_at:
                self._attempt = Future()
                given = (self._address, self._attempt)
                Thread(target=_connect, args=given, name=self._name, daemon=True).start()
        elif self._attempt.done():
            attempt, self._attempt = self._attempt, None
            self.connected_at = self._heard_at = now
            try:
                self._socket = attempt.result()
            except (OSError, UnicodeError) as error:
                self.fail(f"cannot be reached: {_reason(error)}")
            return self.connected
        return False

    def read(self) -> bytes:
        if not self._socket:
            return b""
        try:
            if data := self._socket.recv(_READ_BYTES):
                self._heard_at = self._now
                return data
            self.fail("has hung up")
        except BlockingIOError:
            if self._now - self._heard_at > self._silent_seconds:
                self.fail(f"has said nothing for {self._silent_seconds:g} s")
        except OSError as error:
            self.fail(f"is lost: {_reason(error)}")
        return b""

    def write(self, data: bytes) -> None:
        """Only while it `has_room`."""
        self._unsent, self._written_at = data, self._now
        self._flush()

    def fail(self, what: str, remedy: str = "") -> None:
        """Hang up. With a `remedy`, trying again is unlikely to help, so it is done seldom."""
        self.close()
        if remedy:
            self._wait = self._longest_wait
        elif self._now - self.connected_at >= _STEADY_SECONDS:
            self._wait = FIRST_WAIT_SECONDS
        self._try_at = self._now + self._wait
        self._wait = min(2 * self._wait, self._longest_wait)
        self.problem = AllmodeError(
            f"The {self._name} at {self._address} {what}",
            remedy or "Check its address and the network; allmode keeps trying.",
        )

    def close(self) -> None:
        if self._attempt:
            self._attempt.add_done_callback(_abandon)
        if self._socket:
            self._socket.close()
        self._socket, self._attempt, self._unsent = None, None, b""

    def _flush(self) -> None:
        if not (self._socket and self._unsent):
            return
        try:
            with suppress(BlockingIOError):
                self._unsent = self._unsent[self._socket.send(self._unsent) :]
        except OSError as error:
            self.fail(f"is lost: {_reason(error)}")
        if self._unsent and self._now - self._written_at > STUCK_SECONDS:
            self.fail("has stopped reading")


def _connect(address: Address, outcome: Future[socket.socket]) -> None:
    """On a thread of its own, since looking up a name can take minutes."""
    try:
        link = socket.create_connection(address, _CONNECT_SECONDS)
    except (OSError, UnicodeError) as error:
        outcome.set_exception(error)
        return
    link.setblocking(False)
    with suppress(OSError):  # it has hung up already, which the first read will tell
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER_BYTES)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 8 * _BUFFER_BYTES)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _DISCARD_ON_CLOSE)
        # Or Linux would go on trying for minutes, and deliver old data when the network is back.
        if timeout := getattr(socket, "TCP_USER_TIMEOUT", None):
            link.setsockopt(socket.IPPROTO_TCP, timeout, STUCK_SECONDS * 1000)
    outcome.set_result(link)


def _abandon(attempt: Future[socket.socket]) -> None:
    if not attempt.exception():
        attempt.result().close()


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
