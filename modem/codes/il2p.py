"""IL2P (draft 0.6): scrambled Reed-Solomon blocks after a sync word. Bytes go high bit first."""

from operator import ne

import numpy as np

from modem.codes import hdlc, il2p_header
from modem.codes.hdlc import Bits
from modem.codes.il2p_header import Header
from modem.codes.reed_solomon import BLOCK_BYTES, ReedSolomon

PREAMBLE = 0x55
SYNC = 0xF15E48
SYNC_BITS = 24
SYNC_TOLERANCE = 1  # wrong bits
CRC_BITS = 32

_HEADER_CODE = ReedSolomon(2, first_root=0)
_PAYLOAD_CODE = ReedSolomon(16, first_root=0)
_MOST_SHORT_PARITY = 8
HEADER_BITS = 8 * (il2p_header.HEADER_BYTES + _HEADER_CODE.parity_bytes)
_HAMMING = bytes.fromhex("00 71 62 13 54 25 36 47 38 49 5A 2B 6C 1D 0E 7F")
_CRC_TOLERANCE = 2  # bits by which four bytes may miss the Hamming code and still be a CRC


def to_bits(data: bytes) -> Bits:
    return np.unpackbits(np.frombuffer(data, np.uint8))


def encode(frame: bytes, crc: bool, reserved_bit: int = 1) -> Bits:
    """From sync word to last byte. Dire Wolf needs the reserved bit to expect full parity."""
    header, payload = il2p_header.split(frame, reserved_bit)
    packet = SYNC.to_bytes(SYNC_BITS // 8, "big") + _protect(header, _HEADER_CODE)
    for size in _block_sizes(len(payload)):
        packet += _protect(payload[:size], _PAYLOAD_CODE)
        payload = payload[size:]
    return to_bits(packet + (_trailer(frame) if crc else b""))


def decode_header(bits: Bits) -> tuple[Header | None, bool]:
    """The header after a sync word, and whether it needed correcting."""
    block = np.packbits(bits).tobytes()
    data = _HEADER_CODE.correct(block)
    if data is None:
        return None, True
    return il2p_header.parse(_descramble(data)), block != data + _HEADER_CODE.parity(data)


def payload_bits(header: Header, *, short: bool = False) -> int:
    sizes, code = _layout(header, short)
    return 8 * (sum(sizes) + len(sizes) * code.parity_bytes)


def decode_payload(header: Header, bits: Bits, *, short: bool = False) -> bytes | None:
    """The AX.25 frame, or None if a block is beyond repair.

    `short` is the parity of earlier drafts, 2 to 8 bytes a block. It corrects one byte fewer than
    it could, or a damaged block of the other kind would too often pass for one of these.
    """
    frame, rest = header.ax25, np.packbits(bits).tobytes()
    sizes, code = _layout(header, short)
    for size in sizes:
        end = size + code.parity_bytes
        data = code.correct(rest[:end])
        if data is None:
            return None
        if short and 2 * sum(map(ne, rest, data + code.parity(data))) >= code.parity_bytes:
            return None
        frame, rest = frame + _descramble(data), rest[end:]
    return frame


def check_crc(frame: bytes, bits: Bits) -> bool | None:
    """Whether the bits after a packet confirm it; None if they do not look like a CRC."""
    heard = np.packbits(bits).tobytes()
    nearest = [min(((byte ^ word).bit_count(), word) for word in _HAMMING) for byte in heard]
    if bytes(word for _, word in nearest) == _trailer(frame):
        return True
    is_idle = len(set(heard)) == 1
    return None if is_idle or sum(wrong for wrong, _ in nearest) > _CRC_TOLERANCE else False


def _trailer(frame: bytes) -> bytes:
    crc = hdlc.fcs(frame)
    return bytes(_HAMMING[crc >> shift & 15] for shift in (12, 8, 4, 0))


def _layout(header: Header, short: bool) -> tuple[list[int], ReedSolomon]:
    if not short:
        return _block_sizes(header.payload_bytes), _PAYLOAD_CODE
    sizes = _block_sizes(header.payload_bytes, _MOST_SHORT_PARITY)
    return sizes, ReedSolomon(2 + 2 * (min(sizes, default=0) // 62), first_root=0)


def _block_sizes(payload_bytes: int, parity_bytes: int = _PAYLOAD_CODE.parity_bytes) -> list[int]:
    count = -(-payload_bytes // (BLOCK_BYTES - parity_bytes))
    return [payload_bytes // count + (index < payload_bytes % count) for index in range(count)]


def _protect(data: bytes, code: ReedSolomon) -> bytes:
    sent = [1] * 9
    for bit in to_bits(data).tolist():
        sent.append(bit ^ sent[-4] ^ sent[-9])
    scrambled = np.packbits(sent[9:]).tobytes()
    return scrambled + code.parity(scrambled)


def _descramble(data: bytes) -> bytes:
    heard = np.concatenate([np.ones(9, np.uint8), to_bits(data)])
    return np.packbits(heard[9:] ^ heard[5:-4] ^ heard[:-9]).tobytes()
