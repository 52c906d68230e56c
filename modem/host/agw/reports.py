"""What an AGWPE program is told of the radios and their traffic."""

import struct
from datetime import datetime

from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.heard import HeardList, HeardStation
from modem.ax25.lines import format_call
from modem.ax25.pace import choose_pace
from modem.ax25.states import Rules
from modem.host.agw.message import Message
from modem.host.program import PORTS
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.signal import packet_signal
from modem.modes.radio import Radio
from modem.settings.model import Settings

VERSION = struct.pack("<II", 2005, 127)  # the last AGWPE, which programs look for
HEARD_ENTRIES = 20
_SPEED_CODES = {2400: 1, 4800: 2, 9600: 3}  # 0 is 1200, and has to do for anything slower
_TRAFFIC_NOT_MEASURED = 0xFF
_KINDS = {FrameType.UI: "U", FrameType.I: "I"}
_WINDOWS_TIME = struct.Struct("<8H")


def port_list(settings: Settings) -> bytes:
    names = (
        f"Port{number} allmode {port.name} {packet_signal(settings, port).baud:g} baud;"
        for number, port in enumerate(PORTS, 1)
    )
    return f"{len(PORTS)};{''.join(names)}\0".encode()


def capabilities(radio: Radio, bytes_heard: int) -> bytes:
    settings, port, mode = radio.context.settings, radio.port, radio.mode
    baud = packet_signal(settings, port).baud
    streams = mode.streams() if isinstance(mode, PacketMode) else ()
    return struct.pack(
        "<8BI",
        _SPEED_CODES.get(int(baud), 0),
        _TRAFFIC_NOT_MEASURED,
        settings.txdelay[port],
        settings.txtail[port],
        settings.persist,
        settings.slottime,
        choose_pace(Rules(settings, port), baud, for_program=True).frames_to_queue,
        sum(stream.connected for stream in streams),
        bytes_heard % 2**32,
    )


def heard_list(radio: Radio) -> list[Message]:
    number = PORTS.index(radio.port)
    entries = [_heard(number, each) for each in radio.keep(HeardList).stations[:HEARD_ENTRIES]]
    return entries + _blank_entries(number, HEARD_ENTRIES - len(entries))


def for_missing_radio(request: Message) -> list[Message]:
    """Answers that say nothing, so that the program does not wait for ever."""
    if request.kind == "H":
        return _blank_entries(request.port, HEARD_ENTRIES)
    size = {"g": 12, "y": 4, "Y": 4}.get(request.kind)
    return [request._replace(data=bytes(size), pid=0)] if size else []


def raw(event: FrameHeard | FrameSent) -> Message:
    number = PORTS.index(event.port)
    calls = _calls(event.frame) if event.frame else ("", "")
    return Message("K", number, *calls, bytes([number << 4]) + event.data)


def monitored(event: FrameHeard | FrameSent, frame: Frame) -> Message:
    number, (source, destination) = PORTS.index(event.port), _calls(frame)
    via = ",".join(
        format_call(call) + "*" * (place == frame.repeated)
        for place, call in enumerate(frame.via, 1)
    )
    path = f"{number + 1}:Fm {source} To {destination}{via and ' Via '}{via}"
    header = f" {path} <{_control(frame)} >[{event.time:%H:%M:%S}]\r"
    text = header.encode() + (frame.info and frame.info + b"\r") + b"\0"
    kind = "T" if isinstance(event, FrameSent) else _KINDS.get(frame.type, "S")
    return Message(kind, number, source, destination, text, frame.pid or 0)


def _calls(frame: Frame) -> tuple[str, str]:
    return format_call(frame.source), format_call(frame.destination)


def _control(frame: Frame) -> str:
    words = (
        frame.type.name,
        f"S{frame.ns}" * (frame.type is FrameType.I),
        f"R{frame.nr}" * frame.type.has_nr,
        f"pid={frame.pid or 0:02X} Len={len(frame.info)}" * frame.type.has_pid,
        f"{'F' if frame.role is Role.RESPONSE else 'P'}={frame.poll:d}",
    )
    return " ".join(filter(None, words))


def _blank_entries(number: int, count: int) -> list[Message]:
    return [Message("H", number, data=bytes(1 + 2 * _WINDOWS_TIME.size))] * count


def _heard(number: int, station: HeardStation) -> Message:
    call, times = format_call(station.call), (station.first, station.last)
    text = "  ".join([call, *(f"{time:%a,%d%b%Y %H:%M:%S}" for time in times)])
    stamps = b"".join(map(_windows_time, times))
    return Message("H", number, call, data=text.encode() + b"\0" + stamps)


def _windows_time(time: datetime) -> bytes:
    day = (time.year, time.month, time.isoweekday() % 7, time.day)
    return _WINDOWS_TIME.pack(*day, time.hour, time.minute, time.second, time.microsecond // 1000)
