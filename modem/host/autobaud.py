"""Finds a terminal's speed by inviting an asterisk at each speed in turn."""

from modem.host.port import HostPort
from modem.station import Station

SPEEDS = (1200, 2400, 4800, 9600, 19200, 300, 600, 1800)
_SECONDS_AT_EACH = 2.5
_INVITATIONS = {
    False: b"\r\nPRESS (*) TO SET BAUD RATE\r\n",
    True: b"\r\nPlease Type * For Autobaud Routine\r\n",
}


class Autobaud(HostPort):
    """Closes itself once `baud` is right."""

    def __init__(self, station: Station, likely_baud: int) -> None:
        super().__init__(station)
        self._try(likely_baud if likely_baud in SPEEDS else SPEEDS[0])

    def receive(self, data: bytes) -> None:
        if any(byte & 0x7F == ord("*") for byte in data):
            self.close()

    def tick(self) -> None:
        if self.station.clock.now - self._since >= _SECONDS_AT_EACH:
            self._try(SPEEDS[(SPEEDS.index(self.baud) + 1) % len(SPEEDS)])

    def _try(self, baud: int) -> None:
        self.baud = baud
        self._since = self.station.clock.now
        self._output[:] = _INVITATIONS[self.settings.speaks_pk232]
