"""A message that a caller is still typing."""

import re
from dataclasses import dataclass, field

END_OF_TEXT = b"\x1a"

_CALL = r"[A-Z0-9]{1,6}"
_SSID = r"(?:-[0-9]{1,2})?"
_SEND = re.compile(
    rf"S(?:(?P<kind>[BPT])|E(?:ND?)?)?(?: +(?P<to>{_CALL}){_SSID})?"
    r"(?: *@ *(?P<at>[A-Z0-9.#_-]{1,64})"
    rf"| *< *(?P<sender>{_CALL}){_SSID}:?"  # LinBPQ marks a gateway's name with a colon
    r"| +\$(?P<message_id>[!-~]{0,40}+))*"
)


@dataclass
class Draft:
    to: str
    sender: str  # given only by a BBS that forwards for someone else
    kind: str
    at: str
    message_id: str
    body: bytearray = field(default_factory=bytearray)
    refused: bool = False
    discarded: int = 0  # bytes since it was refused

    @classmethod
    def begun_by(cls, command: str) -> "Draft | None":
        """From `SP N0CALL @ BBS < N1CALL $BID`, in which all but the S may be missing."""
        if not (match := _SEND.fullmatch(command)):
            return None
        parts = match.groupdict("")
        return cls(parts["to"], parts["sender"], parts["kind"], parts["at"], parts["message_id"])

    @property
    def is_forwarded(self) -> bool:
        return bool(self.sender or self.at or self.message_id)


def is_end(line: bytes) -> bool:
    return line.strip().upper() in (END_OF_TEXT, b"/EX")
