"""Checks on serial lines: the one byte of XKISS and NMEA, and the CRC of Modbus and SMACK."""

from functools import cache, reduce
from operator import xor


def checksum(data: bytes) -> int:
    return reduce(xor, data, 0)


def crc16_step(crc: int, byte: int) -> int:
    return crc >> 8 ^ remainder((crc ^ byte) & 0xFF, 0xA001)


@cache
def remainder(byte: int, polynomial: int) -> int:
    """An entry in the table of a CRC that takes the low bit first."""
    for _ in range(8):
        byte = byte >> 1 ^ polynomial * (byte & 1)
    return byte
