"""The packets of WA7MBL's YAPP 1.1, with the date, checksum and resumption that FBB documents."""

import re
from datetime import datetime
from typing import NamedTuple

HEADER, DATA, _ETX, _EOT, _ENQ, _ACK = range(1, 7)
TEXT, NOT_READY, CANCEL = 0x10, 0x15, 0x18
_WITH_LENGTH = (HEADER, DATA, TEXT, NOT_READY, CANCEL)

SEND_INIT = bytes((_ENQ, 1))
END_OF_FILE = bytes((_ETX, 1))
END_OF_TRANSFER = bytes((_EOT, 1))
READY, WANT_FILE, GOT_FILE, GOT_END, GOT_CANCEL, WANT_CHECKSUMS = (
    bytes((_ACK, number)) for number in range(1, 7)
)

MOST_DATA_BYTES = 250  # as FBB sends; LinBPQ does not read a length of 0 as 256
DATA_OVERHEAD_BYTES = 3
_LONGEST_NAME = 64
_LONGEST_REASON = 80

_START = re.compile(rb"[\x01-\x06\x10\x15\x18]")
_HEADER = re.compile(rb"([^\0]*)\0 *([0-9]{1,12}) *(?:\0([0-9A-Fa-f]{8})?.*)?", re.DOTALL)
_RESUME = re.compile(rb"R\0 *([0-9]{1,12})(?:\0(C)?.*)?", re.DOTALL)


class Header(NamedTuple):
    name: str  # from the air
    size: int
    offers_checksums: bool  # by giving a date


def take_text(waiting: bytearray) -> bytes:
    """Remove whatever comes before the next packet."""
    start = _START.search(waiting)
    return _take(waiting, start.start() if start else len(waiting))


def take_packet(waiting: bytearray, *, checksums: bool) -> bytes:
    """Remove the first packet, if all of it is there."""
    if len(waiting) < 2:
        return b""
    kind, length = waiting[:2]
    size = 2 + length * (kind in _WITH_LENGTH)
    if kind == DATA:
        size = 2 + (length or 256) + checksums
    return _take(waiting, size) if len(waiting) >= size else b""


def header(name: str, size: int, changed: datetime) -> bytes:
    year = min(max(changed.year - 1980, 0), 127)
    dos_date = year << 9 | changed.month << 5 | changed.day
    dos_time = changed.hour << 11 | changed.minute << 5 | changed.second // 2
    name = re.sub(r"[^!-~]", "_", name)[-_LONGEST_NAME:]
    return _counted(HEADER, f"{name}\0{size}\0{dos_date:04X}{dos_time:04X}\0".encode())


def read_header(packet: bytes) -> Header | None:
    if match := _HEADER.fullmatch(packet, 2):
        return Header(match[1].decode(errors="replace"), int(match[2]), bool(match[3]))
    return None


def data(content: bytes, *, checksums: bool) -> bytes:
    return _counted(DATA, content) + bytes([sum(content) % 256] * checksums)


def read_data(packet: bytes, *, checksums: bool) -> bytes | None:
    """None if the checksum is wrong."""
    content = packet[2 : len(packet) - checksums]
    return None if checksums and sum(content) % 256 != packet[-1] else content


def read_resume(packet: bytes) -> tuple[int, bool] | None:
    """Where the receiver wants the file to go on from, and whether with checksums."""
    match = _RESUME.fullmatch(packet, 2) if packet[0] == NOT_READY else None
    return (int(match[1]), bool(match[2])) if match else None


def with_reason(kind: int, reason: str) -> bytes:
    return _counted(kind, reason.encode("ascii", "replace")[:_LONGEST_REASON])


def read_reason(packet: bytes) -> str:
    return packet[2:].decode(errors="replace").strip("\0\r\n ")[:_LONGEST_REASON]


def _counted(kind: int, content: bytes) -> bytes:
    return bytes((kind, len(content))) + content


def _take(waiting: bytearray, size: int) -> bytes:
    taken = bytes(waiting[:size])
    del waiting[:size]
    return taken
