"""Tells where Modbus RTU frames end, by their checksum."""

from functools import cache

_SHORTEST_FRAME, _LONGEST_FRAME = 4, 256


@cache
def _remainder(byte: int) -> int:
    for _ in range(8):
        byte = byte >> 1 ^ 0xA001 * (byte & 1)
    return byte


def _frame_lengths(data: bytes) -> list[int]:
    """Each length at which the data's beginning is a frame."""
    lengths, crc = [], 0xFFFF
    for length, byte in enumerate(data[:_LONGEST_FRAME], 1):
        crc = crc >> 8 ^ _remainder((crc ^ byte) & 0xFF)
        if not crc and length >= _SHORTEST_FRAME:
            lengths.append(length)
    return lengths


def frames(data: bytes) -> list[bytes]:
    """The frames that make up all of the data; none if it is not made of frames."""
    divisions: dict[int, list[bytes]] = {0: []}
    for start in range(len(data)):
        for length in _frame_lengths(data[start:]) if start in divisions else ():
            divisions.setdefault(start + length, [*divisions[start], data[start : start + length]])
    return divisions.get(len(data), [])
