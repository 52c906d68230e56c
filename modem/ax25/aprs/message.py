"""The message format, `:ADDRESSEE:text{number`, with the reply-ack form of APRS 1.1."""

import re
from dataclasses import dataclass
from typing import Literal

ADDRESSEE_LENGTH = 9
LONGEST_TEXT = 67

_NUMBER = "[A-Za-z0-9]{1,5}"
_MESSAGE = re.compile(rb":([ -9;-~]{1,9}):(.*)", re.DOTALL)  # some senders leave out the padding
_RESPONSE = re.compile(rf"(ack|rej)({_NUMBER})(?:\}}({_NUMBER})?)? *")
_NUMBERED = re.compile(rf"(.*)\{{({_NUMBER})(?:(\}})({_NUMBER})?)? *", re.DOTALL)


@dataclass(frozen=True)
class Message:
    addressee: str
    text: str = ""
    number: str = ""  # without one it wants no acknowledgement
    reply_ack: str | None = None  # the number that it also acknowledges; "" only offers to
    response: Literal["", "ack", "rej"] = ""  # to the message that had `number`

    @classmethod
    def parse(cls, info: bytes) -> "Message | None":
        match = _MESSAGE.fullmatch(info.rstrip(b"\r\n\0"))
        if not match or not (addressee := match[1].decode().strip().upper()):
            return None
        text = _decoded(match[2])
        if found := _RESPONSE.fullmatch(text):
            return cls(addressee, "", found[2], found[3], "ack" if found[1] == "ack" else "rej")
        if found := _NUMBERED.fullmatch(text):
            return cls(addressee, found[1], found[2], found[3] and (found[4] or ""))
        return cls(addressee, text)

    def __bytes__(self) -> bytes:
        number = self.number if self.reply_ack is None else f"{self.number}}}{self.reply_ack}"
        body = self.response + number if self.response else self.text + f"{{{number}" * bool(number)
        return f":{self.addressee:{ADDRESSEE_LENGTH}}:{body}".encode()


def _decoded(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")
