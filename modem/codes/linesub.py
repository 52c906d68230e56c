"""LINESUB's framing: a start sequence, counted blocks of whitened bytes, and an empty block.

Counts take the place of bit stuffing, so every kind of data travels at one speed and a wrong bit
spoils only the byte it lands in. docs/serial-data.md describes the format.
"""

from typing import NamedTuple

import numpy as np

from modem.codes.hdlc import Bits, to_bits, to_bytes

LONGEST_BLOCK = 256
BLOCKS_IN_RUN = 8  # then the start is sent again, for a receiver that has lost its place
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


class Message(NamedTuple):
    data: bytes
    broken_off: bool
    bits_since: int  # that have been fed after its end


class LinesubDecoder:
    """Gives each message whole. One ends with a block that is not full, or with its run."""

    def __init__(self) -> None:
        self._bits = np.zeros(0, np.uint8)
        self._length: int | None = None  # of the block in hand; None while looking for a start
        self._in_signal = 0  # how many of the bits in hand came before the carrier was last heard
        self._message = b""

    @property
    def locked(self) -> bool:
        return self._length is not None

    def feed(self, bits: Bits, carrier: bool) -> list[Message]:
        self._bits = np.concatenate([self._bits, bits])
        if carrier:
            self._in_signal = len(self._bits)
        messages = []
        while self.locked or self._find_start():
            size = 8 * (self._length or 0)
            if len(self._bits) < size + _COUNT_BITS:
                break
            whole = self._close_block(size)
            longest = len(self._message) >= BLOCKS_IN_RUN * LONGEST_BLOCK
            if self._message and (size < 8 * LONGEST_BLOCK or not self.locked or longest):
                messages.append(Message(self._message, not whole, len(self._bits)))
                self._message = b""
        return messages

    def _find_start(self) -> bool:
        if len(self._bits) < len(START):
            return False
        agreement = np.correlate(2.0 * self._bits - 1, 2.0 * START - 1)
        found = np.flatnonzero(agreement >= len(START) - 2 * _START_ERRORS)
        self._drop(found[0] + len(START) if len(found) else len(agreement))
        self._length = 0 if len(found) else None
        return self.locked

    def _close_block(self, size: int) -> bool:
        """Without a count after it, the block was cut short, and a new start may lie within it."""
        following = self._count_at(size)
        kept = size if following is not None else min(size, self._in_signal // 8 * 8)
        data = self._bits[:kept] ^ _WHITENING[_COUNT_BITS : _COUNT_BITS + kept]
        if following is not None:
            self._drop(size + _COUNT_BITS)
        self._length = following or None
        self._message += to_bytes(data)
        return following is not None

    def _count_at(self, place: int) -> int | None:
        heard = self._bits[place : place + _COUNT_BITS] ^ _WHITENING[:_COUNT_BITS]
        errors = (heard != _COUNTS).sum(axis=1)
        in_signal = self._in_signal >= place + _COUNT_BITS
        allowed = _COUNT_ERRORS_IN_SIGNAL if in_signal else _COUNT_ERRORS
        return int(errors.argmin()) if errors.min() <= allowed else None

    def _drop(self, count: int) -> None:
        self._bits = self._bits[count:]
        self._in_signal = max(0, self._in_signal - count)
