"""The text in a link test's TEST frames, version 1. Other stations send a probe back as it is."""

import re
from typing import NamedTuple

from modem.modes.linktest.events import Reading

WAITING = b"LINKTEST1 waiting"
_PROBE, _ANSWER = b"LINKTEST1?", b"LINKTEST1="
_BYTES = 48  # both ways, so that neither direction has the easier task


class Probe(NamedTuple):
    test: int
    number: int
    answers: int  # that the sender has heard so far
    key_up: int  # for the answer, in TXDELAY's steps; -1 leaves it to the far end

    def __bytes__(self) -> bytes:
        return _written(_PROBE, self)

    @classmethod
    def parse(cls, info: bytes) -> "Probe | None":
        numbers = _read(_PROBE, info, len(cls._fields))
        return cls(*numbers) if numbers else None


class Answer(NamedTuple):
    test: int
    number: int
    heard: int  # probes of this test, with this one
    left: int  # answers before the sender must rest
    txdelay: int
    reading: Reading

    def __bytes__(self) -> bytes:
        return _written(_ANSWER, (*self[:-1], *self.reading))

    @classmethod
    def parse(cls, info: bytes) -> "Answer | None":
        if not (numbers := _read(_ANSWER, info, len(cls._fields) - 1 + len(Reading._fields))):
            return None
        test, number, heard, left, txdelay, *reading = numbers
        return cls(test, number, heard, left, txdelay, Reading(*reading))


def _written(kind: bytes, numbers: tuple[int, ...]) -> bytes:
    return (kind + b"".join(b" %d" % number for number in numbers) + b" ").ljust(_BYTES, b".")


def _read(kind: bytes, info: bytes, count: int) -> list[int]:
    """Whatever follows the numbers is ignored, so a later version may add to them."""
    match = re.match(re.escape(kind) + rb"((?: -?[0-9]{1,3}){%d}) " % count, info)
    return list(map(int, match[1].split())) if match else []
