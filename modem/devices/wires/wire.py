"""What every connection to a computer has in common."""

from enum import Enum, auto

from modem.errors import AllmodeError
from modem.settings.serial import SerialSettings


class Signal(Enum):
    """What comes from the computer besides bytes, in order with them."""

    RTS_ON = auto()
    RTS_OFF = auto()
    BREAK = auto()


class Wire:
    control_lines = False
    autobaud = False
    uart = False  # bytes take time to cross it
    attached = True  # a program is at the other end
    ended = False  # and none will ever come again
    peer = ""
    dtr: bool | None = None  # the computer's line; None until it is known to be wired
    piece_bytes = 4096  # what is taken from the station at once is beyond its flow control
    problem: AllmodeError | None = None
    bad_characters = 0  # so far, while they are checked

    def poll(self) -> None:
        """Notice comings and goings."""

    def read(self, most: int) -> bytes | Signal:
        """Up to `most` bytes, which may be 0, or the next signal; empty if there is neither."""
        raise NotImplementedError

    def write(self, data: bytes) -> int:
        """Returns how many of the bytes were taken."""
        raise NotImplementedError

    def write_whole(self, whole: bool) -> None:
        """Whether to hand the driver all that there is, or only what keeps the line busy."""

    def check_characters(self, check: bool) -> None:
        """Whether to count those with a bad parity or stop bit. A bad NUL then reads as a break."""

    def set_lines(self, *, cts: bool, dcd: bool) -> None: ...

    def configure(self, settings: SerialSettings) -> None: ...

    def close(self) -> None: ...
