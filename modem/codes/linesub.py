"""LINESUB's framing: a start sequence, counted blocks of whitened bytes, and an empty block.

Counts take the place of bit stuffing, so every kind of data travels at one speed and a wrong bit
spoils only the byte it lands in. docs/serial-data.md describes the format.
"""

import numpy as np

from modem.codes.hdlc import Bits, to_bits, to_bytes

LONGEST_BLOCK = 256
_COUNT_GENERATOR = 0o5423325  # BCH(31,11): any two counts differ in 11 bits or more
_START_ERRORS = 14  # of 96 bits, which noise matches once in 3e12 tries
_COUNT_ERRORS, _COUNT_ERRORS_IN_SIGNAL = 2, 7


def _whitening(count: int) -> Bits:
    bits = [1] * 9
    while len(bits) < count:
        bits.append(bits[-9] ^ bits[-4])
    return np.array(bits, np.uint8)


def _count_code(count: int) -> Bits:
    word = 0
    for place in range(count.bit_length()):
        word ^= (count >> place & 1) * _COUNT_GENERATOR << place
    return to_bits(word.to_bytes(4, "little"))[:31]


START = to_bits(bytes.fromhex("1acffc1d 034776c7 272895b0"))
_COUNTS = np.array([_count_code(count) for count in range(LONGEST_BLOCK + 1)])
_COUNT_BITS = _COUNTS.shape[1]
_WHITENING = _whitening(_COUNT_BITS + 8 * LONGEST_BLOCK)


def block(data: bytes) -> Bits:
    bits = np.concatenate([_COUNTS[len(data)], to_bits(data)])
    return bits ^ _WHITENING[: len(bits)]


END = block(b"")


def bits_for(size: int) -> int:
    """Of the blocks that hold this many bytes."""
    return 8 * size + _COUNT_BITS * -(-size // LONGEST_BLOCK)


class LinesubDecoder:
    """Gives each block whole, so that a device which times the gaps in a message sees none."""

    def __init__(self) -> None:
        self._bits = np.zeros(0, np.uint8)
        self._length: int | None = None  # of the block in hand; None while looking for a start
        self._in_signal = 0  # how many of the bits in hand came before the carrier was last heard

    @property
    def locked(self) -> bool:
        return self._length is not None

    def feed(self, bits: Bits, carrier: bool) -> bytes:
        self._bits = np.concatenate([self._bits, bits])
        if carrier:
            self._in_signal = len(self._bits)
        data = b""
        while self.locked or self._find_start():
            size = 8 * (self._length or 0)
            if len(self._bits) < size + _COUNT_BITS:
                break
            data += self._close_block(size)
        return data

    def _find_start(self) -> bool:
        if len(self._bits) < len(START):
            return False
        agreement = np.correlate(2.0 * self._bits - 1, 2.0 * START - 1)
        found = np.flatnonzero(agreement >= len(START) - 2 * _START_ERRORS)
        self._drop(found[0] + len(START) if len(found) else len(agreement))
        self._length = 0 if len(found) else None
        return self.locked

    def _close_block(self, size: int) -> bytes:
        """Without a count after it, the block was cut short, and a new start may lie within it."""
        following = self._count_at(size)
        kept = size if following is not None else min(size, self._in_signal // 8 * 8)
        data = self._bits[:kept] ^ _WHITENING[_COUNT_BITS : _COUNT_BITS + kept]
        if following is not None:
            self._drop(size + _COUNT_BITS)
        self._length = following or None
        return to_bytes(data)

    def _count_at(self, place: int) -> int | None:
        heard = self._bits[place : place + _COUNT_BITS] ^ _WHITENING[:_COUNT_BITS]
        errors = (heard != _COUNTS).sum(axis=1)
        in_signal = self._in_signal >= place + _COUNT_BITS
        allowed = _COUNT_ERRORS_IN_SIGNAL if in_signal else _COUNT_ERRORS
        return int(errors.argmin()) if errors.min() <= allowed else None

    def _drop(self, count: int) -> None:
        self._bits = self._bits[count:]
        self._in_signal = max(0, self._in_signal - count)
