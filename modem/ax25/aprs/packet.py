"""An APRS packet's envelope and kind. This much is quick enough for the station's own thread."""

import re
from dataclasses import dataclass
from enum import Enum

from modem.ax25.aprs.message import Message
from modem.ax25.frame import PID_TEXT, Frame, FrameType
from modem.codes.callsign import Call

DESTINATION = Call("APZALM")  # it names the software, and APZ is open to any

_DEEPEST_WRAPPING = 4
_ADDRESS = rb"([A-Za-z0-9-]{1,9})"
_LINE = re.compile(rb"%b>%b((?:,[A-Za-z0-9-]{1,32}\*?)*):(.*)" % (_ADDRESS, _ADDRESS), re.DOTALL)
_TELEMETRY_DEFINITIONS = ("PARM.", "UNIT.", "EQNS.", "BITS.")
_BULLETIN_ADDRESSEE = re.compile("BLN|NWS[-_]")


class Kind(Enum):
    POSITION = "position"  # plain, compressed, Mic-E, NMEA or a locator
    OBJECT = "object"
    ITEM = "item"
    WEATHER = "weather"
    TELEMETRY = "telemetry"  # values, or what they mean
    MESSAGE = "message"  # or the response to one
    BULLETIN = "bulletin"
    STATUS = "status"
    QUERY = "query"
    CAPABILITIES = "capabilities"
    USER_DEFINED = "user-defined"
    THIRD_PARTY = "third-party"


# The first that matches counts.
_STARTS = (
    (Kind.WEATHER, (b"_", b"!!", b"$ULTW", b"#", b"*")),
    (Kind.POSITION, (b"!", b"=", b"/", b"@", b"`", b"'", b"\x1c", b"\x1d", b"$", b"[")),
    (Kind.OBJECT, (b";",)),
    (Kind.ITEM, (b")",)),
    (Kind.TELEMETRY, (b"T#",)),
    (Kind.STATUS, (b">",)),
    (Kind.QUERY, (b"?",)),
    (Kind.CAPABILITIES, (b"<",)),
    (Kind.USER_DEFINED, (b"{",)),
    (Kind.THIRD_PARTY, (b"}",)),
)


@dataclass(frozen=True)
class Packet:
    """Addresses are text, since those from the internet need not fit AX.25."""

    source: str
    destination: str
    path: tuple[str, ...]  # as written: a star follows the last one that has been passed
    info: bytes
    gateway: str = ""  # the station that sent it on the air, if it came wrapped

    @classmethod
    def of(cls, frame: Frame | None) -> "Packet | None":
        """None unless it is a UI frame of text."""
        if frame is None or frame.type is not FrameType.UI or frame.pid != PID_TEXT:
            return None
        path = (f"{call}{'*' * (n == frame.repeated)}" for n, call in enumerate(frame.via, 1))
        return cls(str(frame.source), str(frame.destination), tuple(path), frame.info)

    @classmethod
    def parse(cls, line: bytes, gateway: str = "") -> "Packet | None":
        """Read `SOURCE>DESTINATION,PATH:information`."""
        if not (match := _LINE.fullmatch(line)):
            return None
        path = tuple(match[3].decode().split(",")[1:])
        return cls(match[1].decode(), match[2].decode(), path, match[4], gateway)

    def __bytes__(self) -> bytes:
        return f"{self.source}>{','.join((self.destination, *self.path))}:".encode() + self.info

    @property
    def inner(self) -> "Packet | None":
        """What a third-party packet carries."""
        if not self.info.startswith(b"}"):
            return None
        return Packet.parse(self.info[1:], self.gateway or self.source)

    @property
    def unwrapped(self) -> "Packet":
        """The packet as its author sent it."""
        packet = self
        for _ in range(_DEEPEST_WRAPPING):
            packet = packet.inner or packet
        return packet

    @property
    def message(self) -> Message | None:
        """Bulletins and the definitions of telemetry have this form too: see `kind`."""
        return Message.parse(self.info)

    @property
    def kind(self) -> Kind | None:
        """What its first bytes claim. Only `decode` tells whether the rest bears that out."""
        if not (message := self.message):
            return next((kind for kind, starts in _STARTS if self.info.startswith(starts)), None)
        if _BULLETIN_ADDRESSEE.match(message.addressee):
            return Kind.BULLETIN
        if message.text.startswith(_TELEMETRY_DEFINITIONS):
            return Kind.TELEMETRY
        return Kind.MESSAGE
