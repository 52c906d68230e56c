"""A stand-in for an APRS-IS server, on loopback. It acts only when it is polled."""

import socket
from contextlib import suppress

from tests.support.peers import free_port

VERIFIED = b"# logresp ME verified, server TEST\r\n"


class AprsIs:
    def __init__(self, answer=VERIFIED):
        self.answer, self.reads = answer, True
        self.link, self.received, self.connections = None, b"", 0
        self._greeted = False
        self._listener = socket.socket()
        self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
        self._listener.bind(("127.0.0.1", free_port()))
        self._listener.listen()
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.hang_up()
        self._listener.close()

    @property
    def packets(self):
        self.poll()
        lines = self.received.split(b"\r\n")[:-1]
        return [line for line in lines if not line.startswith((b"user ", b"#"))]

    def poll(self):
        with suppress(BlockingIOError):
            link, _ = self._listener.accept()
            self.hang_up()
            self.link, self._greeted = link, False
            link.setblocking(False)
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.connections += 1
            self.send(b"# test server\r\n")
        with suppress(OSError):
            while self.link and self.reads and (data := self.link.recv(65536)):
                self.received += data
                if not self._greeted:
                    self._greeted = True
                    self.send(self.answer)

    def send(self, data):
        """Returns how much was taken."""
        with suppress(OSError):
            return self.link.send(data) if self.link else 0
        return 0

    def hang_up(self):
        if self.link:
            self.link.close()
        self.link = None
