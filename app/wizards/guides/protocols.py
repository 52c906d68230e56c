"""What a serial device may speak, and what follows for its link."""

from typing import NamedTuple


class Protocol(NamedTuple):
    about: str
    sample: bytes  # for the bench test
    message_bytes: int  # the longest, if it is polled; otherwise a usual one
    request_bytes: int = 0  # of a short poll; 0 if the device talks when it likes
    msggap: float = 0
    msgcheck: str = "NONE"
    takes_turns: bool = False  # nobody speaks unasked, so the channel need not be shared

    @property
    def polled(self) -> bool:
        return self.request_bytes > 0


NMEA, TEXT, OTHER = "NMEA", "Text", "Other"
PROTOCOLS = {
    "Modbus RTU": Protocol(
        "Meters, drives and controllers. Each message is kept whole.",
        bytes.fromhex("01030000000ac5cd"),
        256,
        request_bytes=8,
        msggap=3.5,
        msgcheck="MODBUS",
        takes_turns=True,
    ),
    "DNP3": Protocol(
        "Outstations of water and power networks. Each frame is kept whole.",
        bytes.fromhex("056405c001000004e921"),
        292,
        request_bytes=27,
        msggap=10,
    ),
    NMEA: Protocol(
        "GPS receivers and boat instruments. A GPS sends about 450 bytes each second.",
        b"$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n",
        450,
    ),
    TEXT: Protocol("Lines of text, as from a scale or a logger.", b"Level 4.72 m, pump on\r\n", 40),
    OTHER: Protocol(
        "Any bytes. You choose the frame size and what ends a message.",
        b"Level 4.72 m, pump on \x00\x7e\xff\r",
        32,
    ),
}
