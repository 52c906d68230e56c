"""Tells where Modbus RTU frames end, by their checksum."""

from modem.codes.checksum import crc16_step

_SHORTEST_FRAME, _LONGEST_FRAME = 4, 256


def _frame_lengths(data: bytes) -> list[int]:
    """Each length at which the data's beginning is a frame."""
    lengths, crc = [], 0xFFFF
    for length, byte in enumerate(data[:_LONGEST_FRAME], 1):
        crc = crc16_step(crc, byte)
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
