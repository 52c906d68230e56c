"""A frame as one line of plain ASCII: `SRC>DEST,DIGI*:text`, or `SRC>DEST <RR R F R3>:`."""

import re
from dataclasses import replace

from modem.ax25.frame import PID_TEXT, Frame, FrameType, Role
from modem.codes.callsign import MAX_DIGIPEATERS, MAX_SSID, Call
from modem.errors import AllmodeError

NOT_AX25 = "?>?:"  # followed by the whole frame

_ESCAPE = re.compile(rb"<0x([0-9a-fA-F]{2})>")
_ESCAPED_IN_TEXT = re.compile(rb"[^ -~]|<(?=0x[0-9a-fA-F]{2}>)")
_ESCAPED_IN_CALL = re.compile(rb"[^ -~]|[<>,:*?a-z]|^ |-(?=[0-9]{1,2}$)")
_CALL = r"(?:<0x[0-7][0-9a-fA-F]>|[^\x00-\x1f\x7f-\U0010ffff<>,:*]){0,6}?(?:-[0-9]{1,2})?"
_LINE = re.compile(
    rf"\s*(?P<source>{_CALL})>(?P<path>{_CALL}(?:,{_CALL}\*?)*)"
    r"(?: <(?P<type>[A-Za-z][^>]*)>)?:(?P<text>.*)",
    re.DOTALL,
)
_ROLE_LETTERS = {Role.COMMAND: "C", Role.RESPONSE: "R", Role.VERSION_1: ""}
_FORM = "Write SOURCE>DESTINATION,DIGIPEATER:text, as in N0CALL>CQ:hello."


def format_line(data: bytes) -> str:
    frame = Frame.parse(data)
    return format_frame(frame) if frame else NOT_AX25 + escape(data)


def format_frame(frame: Frame) -> str:
    kind = "" if frame.type is FrameType.UI else f" <{format_type(frame)}>"
    return f"{format_path(frame)}{kind}:{escape(frame.info)}"


def format_path(frame: Frame) -> str:
    """`SRC>DEST,DIGI*,DIGI`: the star follows the last digipeater that has repeated it."""
    via = (
        f",{format_call(call)}{'*' * (place == frame.repeated)}"
        for place, call in enumerate(frame.via, 1)
    )
    return f"{format_call(frame.source)}>{format_call(frame.destination)}{''.join(via)}"


def format_type(frame: Frame) -> str:
    """Type, command or response, poll or final, and sequence numbers: `I C P S2 R3`."""
    words = (
        frame.type.name,
        _ROLE_LETTERS[frame.role],
        frame.poll * ("F" if frame.role is Role.RESPONSE else "P"),
        (frame.type is FrameType.I) * f"S{frame.ns}",
        frame.type.has_nr * f"R{frame.nr}",
        frame.extended * "mod=128",
        "" if frame.pid in (None, PID_TEXT) else f"pid={frame.pid:02X}",
    )
    return " ".join(filter(None, words))


def format_call(call: Call) -> str:
    return str(call._replace(base=escape(call.base.encode(), _ESCAPED_IN_CALL)))


def escape(data: bytes, which: re.Pattern[bytes] = _ESCAPED_IN_TEXT) -> str:
    return which.sub(lambda match: b"<0x%02x>" % match[0][0], data).decode()


def parse_line(line: str) -> bytes:
    if line.startswith(NOT_AX25):
        return _unescape(line.removeprefix(NOT_AX25))
    match = _LINE.fullmatch(line)
    if not match:
        raise AllmodeError(f"{line[:40]!r} is not a frame", _FORM)
    destination, *via = match["path"].split(",")
    if len(via) > MAX_DIGIPEATERS:
        raise AllmodeError(
            f"The path has {len(via)} digipeaters", f"Use at most {MAX_DIGIPEATERS}."
        )
    frame = Frame(
        _parse_call(match["source"]),
        _parse_call(destination),
        via=tuple(_parse_call(call.rstrip("*")) for call in via),
        repeated=max((place for place, call in enumerate(via, 1) if "*" in call), default=0),
        info=_unescape(match["text"]),
    )
    if not (frame.source.base and frame.destination.base):
        raise AllmodeError(f"{line[:40]!r} lacks a call sign", _FORM)
    return bytes(_with_type(frame, match["type"]) if match["type"] else frame)


def _with_type(frame: Frame, text: str) -> Frame:
    name, *words = text.upper().split()
    if name not in FrameType.__members__:
        raise AllmodeError(f"{name!r} is not a type of frame", "Use I, RR, SABM, UA and the like.")
    frame = replace(frame, type=FrameType[name], role=Role.VERSION_1)
    for word in words:
        if word in ("C", "R"):
            frame = replace(frame, role=Role.COMMAND if word == "C" else Role.RESPONSE)
        elif word in ("P", "F"):
            frame = replace(frame, poll=True)
        elif re.fullmatch("S[0-9]{1,3}", word):
            frame = replace(frame, ns=int(word[1:]))
        elif re.fullmatch("R[0-9]{1,3}", word):
            frame = replace(frame, nr=int(word[1:]))
        elif word == "MOD=128" and frame.type.has_nr:
            frame = replace(frame, extended=True)
        elif re.fullmatch("PID=[0-9A-F]{2}", word):
            frame = replace(frame, pid=int(word[-2:], 16))
        else:
            raise AllmodeError(f"{word!r} has no meaning in a frame", "Write it as <I C P S2 R3>.")
    if max(frame.ns, frame.nr) >= frame.modulus:
        raise AllmodeError(
            f"A number in <{text}> is too high", "Count to 7, or add mod=128 and count to 127."
        )
    return frame


def _parse_call(text: str) -> Call:
    base, ssid = re.split(r"-(?=[0-9]{1,2}$)|$", text, maxsplit=1)
    if int(ssid or 0) > MAX_SSID:
        raise AllmodeError(f"{text!r} is not a call sign", f"End it with -{MAX_SSID} at most.")
    return Call(_unescape(base.upper().replace("<0X", "<0x")).decode().rstrip(" "), int(ssid or 0))


def _unescape(text: str) -> bytes:
    return _ESCAPE.sub(lambda match: bytes([int(match[1], 16)]), text.encode(errors="replace"))
