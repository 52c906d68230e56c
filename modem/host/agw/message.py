"""AGWPE messages, to and from their bytes: a header of 36 bytes, then data."""

import re
from collections.abc import Iterator
from struct import Struct
from typing import NamedTuple

from modem.codes.callsign import MAX_DIGIPEATERS, Call, Route
from modem.errors import AllmodeError

MOST_DATA = 65_536
_HEADER = Struct("<B3xcxBx10s10sI4x")
_CALL_BYTES = 10


class Message(NamedTuple):
    kind: str
    port: int = 0
    source: str = ""
    destination: str = ""
    data: bytes = b""
    pid: int = 0

    def __bytes__(self) -> bytes:
        calls = (call.encode("latin-1") for call in (self.source, self.destination))
        header = _HEADER.pack(self.port, self.kind.encode(), self.pid, *calls, len(self.data))
        return header + self.data

    def route(self) -> tuple[Route, int, bytes]:
        """Where it is to go, how many digipeaters are starred as passed, and its data.

        In V and v a list of digipeaters comes first.
        """
        destination = _address(self.destination)
        if self.kind not in "Vv":
            return Route(destination), 0, self.data
        count = self.data[0] if self.data else 0
        end = 1 + count * _CALL_BYTES
        if count > MAX_DIGIPEATERS or len(self.data) < end:
            remedy = f"Give the program a path of at most {MAX_DIGIPEATERS} digipeaters."
            raise AllmodeError("A path is too long, or cut short", remedy)
        hops = [_text(self.data[at : at + _CALL_BYTES]) for at in range(1, end, _CALL_BYTES)]
        passed = max((place for place, hop in enumerate(hops, 1) if hop.endswith("*")), default=0)
        via = tuple(_address(hop.removesuffix("*")) for hop in hops)
        return Route(destination, via), passed, self.data[end:]


class MessageReader:
    def __init__(self) -> None:
        self._pending = bytearray()

    def feed(self, data: bytes) -> Iterator[Message]:
        """Raises `AllmodeError` at a header that cannot be one, for nothing marks the next."""
        self._pending += data
        while len(self._pending) >= _HEADER.size:
            port, kind, pid, source, destination, length = _HEADER.unpack_from(self._pending)
            if not kind.isalpha():
                raise AllmodeError("what it sends is not AGWPE", "Set the program to use AGWPE.")
            if length > MOST_DATA:
                remedy = f"Check that it uses AGWPE, with at most {MOST_DATA} bytes in a message."
                raise AllmodeError(f"it announced a message of {length} bytes", remedy)
            end = _HEADER.size + length
            if len(self._pending) < end:
                return
            body = bytes(self._pending[_HEADER.size : end])
            del self._pending[:end]
            yield Message(kind.decode(), port, _text(source), _text(destination), body, pid)


def _text(field: bytes) -> str:
    """Programs leave rubbish after the NUL."""
    return field.partition(b"\0")[0].decode("latin-1")


def _address(text: str) -> Call:
    """Unlike a call sign it may be all digits, as the destination of a Mic-E position can be."""
    if match := re.fullmatch(r"([0-9]{1,6})(?:-([0-9]|1[0-5]))?", text):
        return Call(match[1], int(match[2] or 0))
    return Call.parse(text)
