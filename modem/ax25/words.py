"""Information fields that are not text, put into words."""

from modem.ax25 import netrom
from modem.ax25.frame import Frame, FrameType
from modem.ax25.xid import Terms


def in_words(frame: Frame) -> str:
    """Empty for text, and for what is not understood."""
    if not frame.info:
        return ""
    if frame.type is FrameType.XID:
        return str(Terms.parse(frame.info) or "")
    if frame.type is FrameType.SREJ:
        return f"wants {', '.join(map(str, frame.wanted))}"
    if frame.pid == netrom.PID_NETROM:
        is_broadcast = frame.type is FrameType.UI
        return (netrom.broadcast_in_words if is_broadcast else netrom.packet_in_words)(frame.info)
    return ""
