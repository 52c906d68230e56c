"""What APRS frames mean. All text in here comes from the air, and is no safer than the frame."""

from modem.ax25.aprs.decoding import decode, may_be_emergency
from modem.ax25.aprs.message import LONGEST_TEXT, Message
from modem.ax25.aprs.packet import DESTINATION, Kind, Packet
from modem.ax25.aprs.report import Report
from modem.ax25.aprs.symbols import symbol_name
from modem.ax25.aprs.words import describe, in_words, way

__all__ = [
    "DESTINATION",
    "LONGEST_TEXT",
    "Kind",
    "Message",
    "Packet",
    "Report",
    "decode",
    "describe",
    "in_words",
    "may_be_emergency",
    "symbol_name",
    "way",
]
