"""One piece of mail."""

from dataclasses import dataclass
from datetime import datetime

from modem.codes.text import read_text

EVERYONE = "ALL"
HEADER_BYTES = 21  # what the KAM charges a message beyond its text


@dataclass(frozen=True)
class Message:
    """Addresses are call signs without an SSID. The body is from the air: neutralise it."""

    number: int
    time: datetime
    sender: str
    to: str
    body: bytes  # each line ends in a carriage return
    kind: str = ""  # B, P or T, from SB, SP or ST
    at: str = ""  # the addressee's home BBS
    read: bool = False
    has_title: bool = False  # as the first line of the body
    message_id: str = ""  # the BID or MID that a BBS gave it

    @property
    def size(self) -> int:
        return HEADER_BYTES + len(self.body)

    @property
    def text(self) -> str:
        return read_text(self.body).removesuffix("\n")

    @property
    def subject(self) -> str:
        return self.text.partition("\n")[0]

    @property
    def title(self) -> str:
        return self.subject if self.has_title else ""

    def heading(self, *, month_first: bool = True) -> str:
        date = "%m/%d/%y" if month_first else "%d/%m/%y"
        return f"MSG#{self.number} {self.time:{date} %H:%M:%S} FROM {self.sender} TO {self.to}"
