"""What a packet reports, in metric units."""

from dataclasses import dataclass

from modem.ax25.aprs.packet import Kind
from modem.codes.place import Place

EMERGENCY_SYMBOL = "\\!"
EMERGENCY_WORD = "!EMERGENCY!"  # in a comment, for senders without Mic-E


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
