"""A GPS receiver: NMEA sentences give the fix and fill the LT buffers."""

import re

from modem.codes.checksum import checksum
from modem.host.escape import ESCAPE_LENGTH
from modem.host.line import SerialLine
from modem.host.port import HostPort
from modem.modes.packet.position import Gps
from modem.settings.groups.hosts import GPS_BUFFER_BYTES, GPS_BUFFERS
from modem.station import Station

_ESCAPE = b"\x03" * ESCAPE_LENGTH
_WITH_CHECKSUM = re.compile(r".*?[$!](.*)\*([0-9A-Fa-f]{2})")


def _is_sound(sentence: str, checked: bool) -> bool:
    """Old receivers send no checksum."""
    if not (len(sentence) <= GPS_BUFFER_BYTES and sentence.isascii() and sentence.isprintable()):
        return False
    if not checked:
        return True
    if match := _WITH_CHECKSUM.fullmatch(sentence):
        return checksum(match[1].encode()) == int(match[2], 16)
    return "*" not in sentence


class GpsReader(HostPort):
    def __init__(self, station: Station, *, checked: bool = True) -> None:
        super().__init__(station)
        self._checked = checked
        self._sentence = b""  # as much of it as has come
        if self.settings.gpsinit:
            self.write(self.settings.gpsinit.encode(errors="replace") + b"\r\n")

    def receive(self, data: bytes) -> None:
        *sentences, rest = re.split(rb"[\r\n]", self._sentence + data)
        self._sentence = rest[: GPS_BUFFER_BYTES + 1]
        for sentence in sentences:
            self._store(sentence.decode("latin-1"))

    def _store(self, sentence: str) -> None:
        if not _is_sound(sentence, self._checked):
            return
        self.station.radios.vhf.keep(Gps).take(sentence, self.station.context)
        for number in GPS_BUFFERS:
            head = self.settings.in_force[f"gpshead{number}"]
            if head and sentence.startswith(head):
                self.settings.override(f"lt{number}", sentence)  # not to the disk every second


class GpsPort(GpsReader):
    """The unit's own port, under INTFACE GPS."""

    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station)
        self._last_bytes = b""

    def receive(self, data: bytes) -> None:
        super().receive(data)
        if _ESCAPE in (recent := self._last_bytes + data):
            self.close()
        self._last_bytes = recent[-ESCAPE_LENGTH:]
