"""SMACK and FlexNet: KISS with a CRC, which Linux offers in its first two frames."""

from functools import reduce

from modem.codes.checksum import crc16_step, remainder

_SMACK, _FLEXNET = 0x80, 0x20
_FLEXNET_MASK, _FLEXNET_RESIDUE = 0x0F87, 0x7070


def without_crc(frame: bytes) -> bytes:
    """As plain KISS, if it is a data frame of either kind and its CRC is right."""
    for mark, is_right in ((_SMACK, _smack_is_right), (_FLEXNET, _flexnet_is_right)):
        if frame[0] & ~0x10 == mark and is_right(frame):
            return bytes([frame[0] ^ mark]) + frame[1:-2]
    return frame


def _smack_is_right(frame: bytes) -> bool:
    return reduce(crc16_step, frame, 0) == 0


def _flexnet_is_right(frame: bytes) -> bool:
    crc = 0xFFFF
    for byte in frame:
        crc = crc << 8 & 0xFFFF ^ remainder(crc >> 8 ^ byte, 0x8408) ^ _FLEXNET_MASK
    return crc == _FLEXNET_RESIDUE
