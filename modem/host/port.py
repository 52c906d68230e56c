"""What the engine moves a computer's bytes through."""

from modem.station import Listener, Station

READ_SIZE = 4096


class HostPort(Listener):
    """One end of a serial line or a socket. It follows the station until it is closed."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.settings = station.settings
        self.closed = False  # a client wants to be dropped; a DTE protocol gives way to `cmd:`
        self._output = bytearray()
        station.attach(self)

    def receive(self, data: bytes) -> None:
        """Bytes from the computer."""

    def room(self) -> int:
        """The engine reads no more than this, which is how senders are held back."""
        return READ_SIZE

    def write(self, data: bytes) -> None:
        """Queue bytes for the computer. The caller keeps `backlog` within its own limit."""
        self._output += data

    @property
    def backlog(self) -> int:
        return len(self._output)

    def take_output(self, most: int) -> bytes:
        data = bytes(self._output[:most])
        del self._output[:most]
        return data

    def close(self) -> None:
        """Stop following the station. Output already queued can still be taken."""
        self.closed = True
        self.station.detach(self)

    def set_rts(self, active: bool) -> None:
        """The computer's RTS line has changed."""

    def receive_silence(self) -> None:
        """The line has been silent until the time on its input clock."""

    def receive_break(self) -> None:
        """The computer has sent a break."""

    def peer_attached(self, attached: bool) -> None:
        """A program has opened the port, or the last one has gone."""

    @property
    def cts(self) -> bool:
        return self.room() > 0

    @property
    def dcd(self) -> bool:
        """Whether the computer should think itself connected."""
        return any(radio.mode.status().connected for radio in self.station.radios)
