"""A monitored frame as text, in the style of each manual. Lines end in a carriage return."""

from datetime import datetime

from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.lines import format_call, format_path
from modem.commands.actions.link import links
from modem.commands.actions.system import stamp
from modem.events import Event
from modem.host.terminal.filters import monitored
from modem.host.terminal.messages import BELLS
from modem.modes.packet.events import FrameHeard, FrameIgnored, FrameSent
from modem.ports import Port
from modem.settings.model import Settings
from modem.station import Station

_NAMES_ALL, _SHOWS_NUMBERS = 5, 6  # monitor levels
_SHORT_NAMES = {FrameType.SABM: "C", FrameType.DISC: "D"}
_IN_SQUARE_BRACKETS = (FrameType.I, FrameType.UI, FrameType.SABM, FrameType.SABME, FrameType.DISC)
_BYTES_IN_A_ROW = 16


def monitor_text(event: Event, station: Station) -> bytes:
    """What the monitor commands print for an event; for most events, nothing."""
    settings = station.settings
    if isinstance(event, FrameIgnored):
        return f"Packet not displayed: {event.reason}\r".encode()
    if isinstance(event, FrameSent) and event.frame and settings.mxmit:
        return frame_text(event.frame, event.port, station, event.time)
    if not isinstance(event, FrameHeard) or not (event.intact or settings.passall[event.port]):
        return b""
    text = trace_text(event.data) if settings.trace else b""
    if not (event.shown and event.frame):
        return text
    if event.text_only:
        return text + monitored(event.frame.info, settings)
    header_and_text = frame_text(event.frame, event.port, station, event.time)
    return text + BELLS.encode() * event.bell + header_and_text


def frame_text(frame: Frame, port: Port, station: Station, when: datetime) -> bytes:
    settings = station.settings
    time = stamp(settings, when) if settings.mstamp else ""
    if settings.speaks_pk232:
        kind = _pk232_type(frame, _pk232_level(station, port))
        parts = (time, _pk232_path(frame, settings.mrpt[port]), kind)
    else:
        kind = _kam_type(frame, settings.mresp[port]) if settings.mcom[port] else ""
        parts = (_kam_path(frame, port, settings), time and f"[{time}]", kind)
    text = " ".join(filter(None, parts)).encode()
    if frame.type.has_pid:
        body = monitored(frame.info, settings)
        text += b":" + b"\r" * (settings.headerln and bool(body)) + body
    elif frame.type is FrameType.FRMR:
        text += b":" + frame.info.hex().upper().encode()
    return text if text.endswith((b"\r", b"\r\n")) else text + b"\r"


def trace_text(data: bytes) -> bytes:
    """Offset, hexadecimal, the bytes shifted as addresses are, and the bytes as they are."""
    rows = []
    for start in range(0, len(data), _BYTES_IN_A_ROW):
        row = data[start : start + _BYTES_IN_A_ROW]
        shifted = _printable(bytes(byte >> 1 for byte in row))
        rows.append(
            f"{start:03X}: {row.hex(' ', -4).upper():35}  {shifted:16}  {_printable(row)}\r"
        )
    return "".join(rows).encode()


def _printable(data: bytes) -> str:
    return "".join(chr(byte) if 0x20 <= byte < 0x7F else "." for byte in data)


def _kam_path(frame: Frame, port: Port, settings: Settings) -> str:
    path = format_path(frame) if settings.mrpt[port] else format_path(frame).partition(",")[0]
    return path + "/H" * (port is Port.HF and all(settings.maxusers))


def _kam_type(frame: Frame, with_received: bool) -> str:
    sent = str(frame.ns) * (frame.type is FrameType.I)
    received = str(frame.nr) * (frame.type.has_nr and with_received)
    numbers = ("," * frame.extended).join(filter(None, (sent, received)))  # those pass 9
    return f"<{_SHORT_NAMES.get(frame.type, frame.type.name)}{numbers}>"


def _pk232_level(station: Station, port: Port) -> int:
    own = (each for each in links(station) if each.stream.port is port and not each.owner)
    connected = any(each.connected for each in own)
    return station.settings.mcon_level if connected else station.settings.monitor_level(port)


def _pk232_path(frame: Frame, with_digipeaters: bool) -> str:
    if not with_digipeaters:
        return f"{format_call(frame.source)}>{format_call(frame.destination)}"
    calls = enumerate((frame.source, *frame.via, frame.destination))
    return ">".join(format_call(call) + "*" * (place == frame.repeated) for place, call in calls)


def _pk232_type(frame: Frame, level: int) -> str:
    if frame.type.has_pid and level < _NAMES_ALL:
        return ""
    text = "RJ" if frame.type is FrameType.REJ else _SHORT_NAMES.get(frame.type, frame.type.name)
    if level >= _SHOWS_NUMBERS:
        text += frame.poll * (",F" if frame.role is Role.RESPONSE else ",P")
        text += frame.type.has_nr * f";{frame.nr}" + (frame.type is FrameType.I) * f",{frame.ns}"
    return f"[{text}]" if frame.type in _IN_SQUARE_BRACKETS else f"({text})"
