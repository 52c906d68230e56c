"""Opens the serial port that `--dte` describes."""

import os
import sys

from modem.devices.wires.tcp import TcpPort
from modem.devices.wires.wire import Wire
from modem.errors import AllmodeError


def open_wire(text: str, *, must_open: bool = True) -> Wire:
    """Without `must_open`, a serial device that is missing is waited for."""
    kind, colon, rest = text.partition(":")
    kind = kind.lower()
    if text.lower() == "stdio":
        from modem.devices.wires.stdio import Stdio

        return Stdio()
    if kind == "tcp" and colon:
        return TcpPort(rest)
    if kind == "rfc2217" and colon:
        from modem.devices.wires.rfc2217 import Rfc2217Port

        return Rfc2217Port(rest)
    if kind == "pty" and rest:
        if sys.platform != "win32":
            from modem.devices.wires.pty import Pty

            return Pty(rest)
        raise AllmodeError("This system has no pseudo-terminals", "Use tcp:PORT instead.")
    if kind.isalnum() and len(kind) > 1 and (colon or os.name == "posix"):
        raise AllmodeError(
            f"{text!r} is no kind of serial port",
            "Give a device's path, pty:PATH, tcp:PORT, rfc2217:PORT or stdio.",
        )
    from modem.devices.wires.serial_device import SerialDevice

    return SerialDevice(text, must_open=must_open)
