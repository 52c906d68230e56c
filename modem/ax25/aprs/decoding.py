"""Reads a packet in full, with a library that is imported only when first needed."""

import re
from functools import lru_cache

from modem.ax25.aprs.packet import Packet
from modem.ax25.aprs.report import EMERGENCY_WORD, Report

_MIC_E_EMERGENCY = re.compile(rb"[0-9L]{3}.*:[`'\x1c\x1d]")  # destination, then data type


@lru_cache(maxsize=512)
def decode(packet: Packet) -> Report | None:
    """None if it is not APRS. It takes a millisecond or so, and its first use far longer."""
    packet = packet.unwrapped
    if packet.kind is None:
        return None
    from modem.ax25.aprs.payloads import read

    return read(packet)


def may_be_emergency(packet: Packet) -> bool:
    """A quick test that misses none, for whoever cannot afford to `decode` every packet."""
    info = (packet := packet.unwrapped).info
    return (
        EMERGENCY_WORD.encode() in info
        or (b"\\" in info and b"!" in info[1:])
        or bool(_MIC_E_EMERGENCY.match(packet.destination.encode() + b":" + info[:1]))
    )
