"""Cuts serial data into packets by PACLEN, PACTIME and SENDPAC."""

from collections.abc import Callable

from modem.modes.context import Clock
from modem.modes.kwm.timing import PACTIME_STEP_SECONDS
from modem.ports import Port
from modem.settings.model import Settings

LONGEST_PACKET = 256


class Packetizer:
    """With `convers`, SENDPAC ends a packet and PACTIME applies only under CPACTIME."""

    def __init__(
        self,
        settings: Settings,
        clock: Clock,
        send: Callable[[bytes], None],
        *,
        port: Port = Port.VHF,
        convers: bool = False,
    ) -> None:
        self._settings = settings
        self._clock = clock
        self._send = send
        self.port = port
        self.convers = convers
        self.pending = bytearray()
        self._timer_start = 0.0

    def feed(self, data: bytes) -> None:
        *lines, rest = data.split(bytes([self._settings.sendpac])) if self.convers else [data]
        for line in lines:
            self.add(line)
            self.end_line()
        self.add(rest)

    def add(self, data: bytes) -> None:
        """Take bytes as plain data, even if SENDPAC is among them."""
        if data and not (self.pending and self._settings.pactime.every):
            self._timer_start = self._clock.now
        self.pending += data
        paclen = self._settings.paclen[self.port] or LONGEST_PACKET
        while len(self.pending) >= paclen:
            packet = bytes(self.pending[:paclen])
            del self.pending[:paclen]
            self._send(packet)

    def end_line(self, line_feed: bool = False) -> None:
        """Do what SENDPAC does."""
        if self._settings.cr:
            self.add(bytes([self._settings.sendpac]) + (b"\n" if line_feed else b""))
        self.flush()

    def flush(self) -> None:
        packet = bytes(self.pending)
        self.pending.clear()
        if packet:
            self._send(packet)

    @property
    def due(self) -> bool:
        """PACTIME has run out on the data in hand."""
        if not self.pending or (self.convers and not self._settings.cpactime):
            return False
        waited = self._clock.now - self._timer_start
        return waited >= self._settings.pactime.steps * PACTIME_STEP_SECONDS

    def tick(self) -> None:
        if self.due:
            self.flush()
