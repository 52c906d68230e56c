"""What a packet reports, in metric units. The hamkit-aprs library reads the formats."""

import re
from dataclasses import dataclass
from functools import lru_cache

from modem.ax25.aprs.packet import Kind, Packet
from modem.codes.place import Place

EMERGENCY_SYMBOL = "\\!"
EMERGENCY_WORD = "!EMERGENCY!"  # in a comment, for senders without Mic-E

_MIC_E_EMERGENCY = re.compile(rb"[0-9L]{3}.*:[`'\x1c\x1d]")  # destination, then data type


@dataclass(frozen=True)
class Report:
    kind: Kind
    source: str  # its author, even if a gateway passed it on
    name: str = ""  # of an object or item
    place: Place | None = None  # of that, or else of the source
    vague_km: float = 0  # how much the sender has rounded the place
    symbol: str = ""  # table or overlay, then code
    speed_kmh: float | None = None
    course: float | None = None
    altitude_m: float | None = None
    killed: bool = False
    emergency: bool = False
    details: tuple[str, ...] = ()  # all else, in words

    @property
    def subject(self) -> str:
        return self.name or self.source


@lru_cache(maxsize=512)
def decode(packet: Packet) -> Report | None:
    """None if it is not APRS. It takes a millisecond or so, and its first use far longer."""
    packet = packet.unwrapped
    if packet.kind is None:
        return None
    from modem.ax25.aprs.payloads import read

    return read(packet)


def may_be_emergency(packet: Packet) -> bool:
    """A quick test that misses none, for whoever cannot afford to `decode` every packet."""
    info = (packet := packet.unwrapped).info
    return (
        EMERGENCY_WORD.encode() in info
        or (b"\\" in info and b"!" in info[1:])
        or bool(_MIC_E_EMERGENCY.match(packet.destination.encode() + b":" + info[:1]))
    )
