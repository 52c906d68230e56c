"""The parameters of an XID frame, and how two version 2.2 stations agree on them."""

from enum import IntEnum
from typing import NamedTuple

from modem.ax25.frame import MAX_INFO_BYTES

EXTENDED_WINDOW = 32  # the specification's default, and the most that we offer
MOST_OFFERS = 4  # Linux takes a SABME but never answers XID

_LEAST_FRAME_BYTES = 3  # a first segment has two of its own
_HEADER = b"\x82\x80"  # the format and the group; the length of the rest follows
_CLASSES, _FUNCTIONS, _FRAME_BITS, _WINDOW, _TIMER, _RETRIES = 2, 3, 6, 8, 9, 10
_BALANCED, _HALF_DUPLEX, _FULL_DUPLEX = 0x0100, 0x2000, 0x4000
_MODULO_8, _MODULO_128 = 0x000400, 0x000800
_ALWAYS = 0x80A002  # extended addresses, TEST, a 16-bit check and synchronous sending


class Recovery(IntEnum):
    """How lost frames are asked for. A station that can do one can do those before it."""

    REJ = 0
    SREJ = 1
    SREJ_LIST = 2


_RECOVERY_BITS = {Recovery.REJ: 0x020000, Recovery.SREJ: 0x040000, Recovery.SREJ_LIST: 0x000020}
_RECOVERY_WORDS = ("go back on loss", "selective reject", "selective reject by list")


class Terms(NamedTuple):
    """The defaults hold for what an XID leaves out. Sizes are what its sender can receive."""

    recovery: Recovery = Recovery.SREJ
    frame_bytes: int = MAX_INFO_BYTES
    window: int = EXTENDED_WINDOW
    retry_milliseconds: int = 3000
    retries: int = 10
    extended: bool = True
    full_duplex: bool = False

    @classmethod
    def parse(cls, info: bytes) -> "Terms | None":
        if info and (len(info) < 4 or not info.startswith(_HEADER)):
            return None
        values, rest = {}, info[4 : 4 + int.from_bytes(info[2:4])]
        while rest:
            if len(rest) < 2 or len(rest) < (end := 2 + rest[1]):
                return None
            if 1 <= rest[1] <= 4:
                values[rest[0]] = int.from_bytes(rest[2:end])
            rest = rest[end:]
        usual = cls()
        functions = values.get(_FUNCTIONS, _RECOVERY_BITS[usual.recovery] | _MODULO_128)
        return cls(
            max(
                (kind for kind in Recovery if functions & _RECOVERY_BITS[kind]),
                default=Recovery.REJ,
            ),
            values.get(_FRAME_BITS, usual.frame_bytes * 8) // 8,
            values.get(_WINDOW, usual.window),
            values.get(_TIMER, usual.retry_milliseconds),
            values.get(_RETRIES, usual.retries),
            bool(functions & _MODULO_128),
            bool(values.get(_CLASSES, 0) & _FULL_DUPLEX),
        )

    def encode(self, *, command: bool) -> bytes:
        """A command offers every kind of recovery that it can do; a response names one."""
        kinds = [kind for kind in Recovery if kind <= self.recovery] if command else [self.recovery]
        functions = _ALWAYS | (_MODULO_128 if self.extended else _MODULO_8)
        fields = (
            (_CLASSES, 2, _BALANCED | (_FULL_DUPLEX if self.full_duplex else _HALF_DUPLEX)),
            (_FUNCTIONS, 3, functions | sum(_RECOVERY_BITS[kind] for kind in kinds)),
            (_FRAME_BITS, 2, self.frame_bytes * 8),
            (_WINDOW, 1, self.window),
            (_TIMER, 2, self.retry_milliseconds),
            (_RETRIES, 1, self.retries),
        )
        body = b"".join(
            bytes([name, size]) + min(value, 256**size - 1).to_bytes(size)
            for name, size, value in fields
        )
        return _HEADER + len(body).to_bytes(2) + body

    def common_with(self, other: "Terms") -> "Terms":
        return self._replace(
            recovery=min(self.recovery, other.recovery),
            frame_bytes=max(_LEAST_FRAME_BYTES, min(self.frame_bytes, other.frame_bytes)),
            window=max(1, min(self.window, other.window)),
            retry_milliseconds=max(self.retry_milliseconds, other.retry_milliseconds),
            retries=max(self.retries, other.retries),
            full_duplex=self.full_duplex and other.full_duplex,
        )

    def __str__(self) -> str:
        return (
            f"modulo {128 if self.extended else 8}, {_RECOVERY_WORDS[self.recovery]}, "
            f"window {self.window}, frames of {self.frame_bytes} bytes, "
            f"{self.retries} retries after {self.retry_milliseconds / 1000:g} s, "
            f"{'full' if self.full_duplex else 'half'} duplex"
        )


class Negotiation:
    """Until an XID has passed, a link asks for nothing that version 2.0 cannot do."""

    def __init__(self, ours: Terms, *, offers: int) -> None:
        self.terms = ours._replace(recovery=Recovery.REJ)
        self.offer_due = offers > 0
        self._ours = ours
        self._offers_left = offers

    def offer(self) -> bytes:
        self.offer_due = False
        self._offers_left -= 1
        return self._ours.encode(command=True)

    def offer_again(self) -> None:
        """The link has moved on, so an answer that has not come is lost."""
        self.offer_due = self._offers_left > 0

    def settle(self, info: bytes) -> None:
        self.offer_due, self._offers_left = False, 0
        if theirs := Terms.parse(info):
            self.terms = self._ours.common_with(theirs)
