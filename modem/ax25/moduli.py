"""Follows which links on a channel count modulo 128, as an I frame does not say so itself."""

from modem.ax25.frame import Frame, FrameType
from modem.ax25.versions import CALLS
from modem.codes.callsign import Call

FOLLOWED_LINKS = 256


class Moduli:
    def __init__(self) -> None:
        self._is_extended: dict[frozenset[Call], bool] = {}

    def parse(self, data: bytes) -> Frame | None:
        """Give it every frame, heard or sent, in order."""
        if not (frame := Frame.parse(data)):
            return None
        ends = frozenset((frame.source, frame.destination))
        if frame.type in CALLS or frame.type.is_supervisory:
            self._is_extended.pop(ends, None)
            self._is_extended[ends] = frame.extended or frame.type is FrameType.SABME
            if len(self._is_extended) > FOLLOWED_LINKS:
                del self._is_extended[next(iter(self._is_extended))]
        return frame.numbered(extended=self._is_extended.get(ends, frame.extended))
