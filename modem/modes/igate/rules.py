"""Which packets may cross between the radio and APRS-IS, by its gating rules."""

import re
from dataclasses import replace

from modem.ax25.aprs import Kind, Packet
from modem.ax25.frame import Frame

FROM_INTERNET = frozenset({"TCPIP", "TCPXX"})
_NOT_TO_INTERNET = FROM_INTERNET | {"NOGATE", "RFONLY"}
NOT_TO_RADIO = frozenset({"TCPXX", "NOGATE", "RFONLY", "qAX"})  # qAX: sent without a passcode


def first_line(frame: Frame | None) -> Packet | None:
    """Addresses are checked too, since a frame's may hold line ends and commas."""
    if not (frame and (packet := Packet.of(frame))):
        return None
    calls = (frame.source, frame.destination, *frame.via)
    if not all(re.fullmatch("[A-Z0-9]+", call.base) for call in calls):
        return None
    return replace(packet, info=re.split(rb"[\r\n]", packet.info)[0])


def names_any(packet: Packet, names: frozenset[str]) -> bool:
    return any(re.split("[-*]", each)[0] in names for each in (packet.destination, *packet.path))


def for_internet(packet: Packet | None) -> Packet | None:
    """What APRS-IS is to have of a packet from the radio."""
    while packet and packet.info and not names_any(packet, _NOT_TO_INTERNET):
        if packet.kind is Kind.QUERY or any(each.startswith("qA") for each in packet.path):
            break
        if packet.kind is not Kind.THIRD_PARTY:
            return packet
        packet = packet.inner
    return None


def addressee(packet: Packet) -> str:
    """Empty unless it is a message for one station."""
    message = packet.message
    return message.addressee if message and packet.kind is Kind.MESSAGE else ""
