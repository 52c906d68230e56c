"""Frames that break the protocol, and the answers given where there is no link."""

from enum import IntFlag

from modem.ax25.frame import MAX_INFO_BYTES, Frame, FrameType, Role
from modem.ax25.versions import Version

_WITH_INFO = (FrameType.FRMR, FrameType.SREJ, FrameType.XID, FrameType.TEST)
_RESPONSES = (FrameType.UA, FrameType.DM, FrameType.FRMR)


class Fault(IntFlag):
    """The W, X, Y and Z bits of an FRMR."""

    NONE = 0
    CONTROL = 1
    INFO_NOT_ALLOWED = 2
    TOO_LONG = 4
    SEQUENCE = 8


def fault_in(frame: Frame, version: Version) -> Fault:
    if not version.knows(frame.type):
        return Fault.CONTROL
    if frame.type.has_nr and frame.extended != version.is_extended:
        return Fault.CONTROL | Fault.INFO_NOT_ALLOWED
    # Dire Wolf sends frames of its own PACLEN until XID has told it ours.
    if frame.type is FrameType.I and len(frame.info) > MAX_INFO_BYTES and not frame.extended:
        return Fault.TOO_LONG
    if frame.info and not (frame.type.has_pid or frame.type in _WITH_INFO):
        return Fault.CONTROL | Fault.INFO_NOT_ALLOWED
    return Fault.NONE


def rejection(frame: Frame, fault: Fault, vs: int = 0, vr: int = 0) -> bytes:
    """The information field of the FRMR for this frame."""
    numbers = vr << 5 | (frame.role is Role.RESPONSE) << 4 | vs << 1
    return bytes([frame.control[0], numbers, fault])


def is_command(frame: Frame) -> bool:
    """Version 1 has no mark for it, so there the type decides."""
    if frame.role is Role.VERSION_1:
        return not (frame.type.is_supervisory or frame.type in _RESPONSES)
    return frame.role is Role.COMMAND and frame.type not in _RESPONSES


def reply(frame: Frame, kind: FrameType, info: bytes = b"") -> Frame:
    role = Role.VERSION_1 if frame.role is Role.VERSION_1 else Role.RESPONSE
    via = frame.route_back.via
    return Frame(frame.destination, frame.source, kind, via, role=role, poll=frame.poll, info=info)


def answer_without_link(frame: Frame) -> Frame | None:
    """FRMR is what tells a version 2.2 caller to try again at once with SABM."""
    if not is_command(frame) or (frame.type is FrameType.UI and not frame.poll):
        return None
    if frame.type is FrameType.SABME:
        return reply(frame, FrameType.FRMR, rejection(frame, Fault.CONTROL))
    return reply(frame, FrameType.DM)
