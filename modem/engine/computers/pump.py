"""Moves bytes between a wire and a host port. Whichever is slower holds the other back."""

import time
from collections.abc import Callable

from modem.devices.wires.wire import Signal, Wire
from modem.host.port import READ_SIZE, HostPort

_TURN_SECONDS = 0.002  # one computer's share of a step, so that a flood cannot hold up audio


class Pump:
    def __init__(
        self, wire: Wire, port: HostPort, read: Callable[[int], bytes | Signal] | None = None
    ) -> None:
        self.wire = wire
        self.port = port
        self.moved_at = 0.0
        self._read = read or wire.read
        self._unsent = b""

    @property
    def backlog(self) -> int:
        return len(self._unsent) + self.port.backlog

    def take_in(self) -> None:
        port, deadline = self.port, time.monotonic() + _TURN_SECONDS
        while not port.closed and (item := self._read(max(0, min(port.room(), READ_SIZE)))):
            if item is Signal.BREAK:
                port.receive_break()
            elif isinstance(item, Signal):
                port.set_rts(item is Signal.RTS_ON)
            else:
                port.receive(item)
            port.station.deliver_events()
            self.moved_at = time.monotonic()
            if self.moved_at > deadline:
                break

    def give_out(self) -> None:
        while data := self._unsent or self.port.take_output(self.wire.piece_bytes):
            self._unsent = data[self.wire.write(data) :]
            if len(self._unsent) < len(data):
                self.moved_at = time.monotonic()
            if self._unsent:
                break
