"""Finds and opens serial ports, also when a USB adapter comes back under another name."""

import errno
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import serial
from serial.tools import list_ports

from modem.devices.sound.alsa import UsbDevice
from modem.errors import AllmodeError

_REMEDIES = {
    errno.EACCES: "Add yourself to the group that owns it (dialout or uucp), and log in again.",
    errno.EBUSY: "Close the other program that is using it.",
    errno.EAGAIN: "Close the other program that is using it.",
}
PLUG_IN = "Plug it in, or run `allmode doctor` to list the serial ports."
LINKS = Path("/dev/serial")


class SerialPort(NamedTuple):
    device: str
    description: str
    usb: UsbDevice | None = None
    interface: str = ""  # of an adapter with several ports

    @property
    def model(self) -> tuple[object, ...] | None:
        """All that a USB adapter tells of itself, which a twin may tell too."""
        usb = self.usb
        return usb and (usb.vendor, usb.product, usb.serial, self.interface)

    @property
    def identity(self) -> tuple[object, ...] | None:
        """An adapter without a number is known by its socket."""
        return self.usb and (self.model, self.usb.serial or self.usb.port)


def list_serial_ports() -> list[SerialPort]:
    """No port is opened."""
    ports = []
    for port in sorted(list_ports.comports()):
        socket, _, interface = (port.location or "").partition(":")
        usb = UsbDevice(port.vid or 0, port.pid or 0, socket, port.serial_number or "")
        description = "" if port.description == "n/a" else port.description
        ports.append(SerialPort(port.device, description, usb if port.vid else None, interface))
    return ports


def lasting_name(port: SerialPort, ports: Sequence[SerialPort]) -> str:
    """The name to save. Linux numbers its ports anew, but links to each by model and by socket."""
    twins = sum(other.model == port.model for other in ports) > 1
    for folder in ("by-path",) if twins else ("by-id", "by-path"):
        for link in sorted((LINKS / folder).glob("*")):
            if os.path.realpath(link) == port.device:
                return str(link)
    return port.device


def serial_error(name: str, error: Exception) -> AllmodeError:
    number = getattr(error, "errno", None)
    if number in (errno.ENOTTY, errno.EINVAL):
        return AllmodeError(f"{name} has no control lines", "Use a real serial port.")
    reason = os.strerror(number) if isinstance(number, int) else str(error)
    return AllmodeError(
        f"The serial port {name} cannot be used: {reason}", _REMEDIES.get(number or 0, PLUG_IN)
    )


class SerialName:
    """A port as the operator named it. Once opened, the name stands for that very adapter."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._identity: tuple[object, ...] | None = None

    def open(
        self, kind: type[serial.Serial] | None = None, *, rts: bool = False, dtr: bool = False
    ) -> serial.Serial:
        """pyserial raises both lines on opening unless it is told beforehand.

        `kind` takes the place of pyserial's class for a local port.
        """
        try:
            port = serial.serial_for_url(self._device(), do_not_open=True, timeout=0)
            if kind and type(port) is serial.Serial:
                device, port = port.port, kind(timeout=0)
                port.port = device
            port.rts, port.dtr = rts, dtr
            if "://" not in self.name:
                port.exclusive = True
            port.open()
        except (OSError, ValueError) as error:
            raise serial_error(self.name, error) from error
        return port

    def _device(self) -> str:
        ports = list_serial_ports()
        named = next(
            (p for p in ports if p.device in (self.name, os.path.realpath(self.name))), None
        )
        if not self._identity or (named and named.identity == self._identity):
            self._identity = named.identity if named else None
            return self.name
        same = [port.device for port in ports if port.identity == self._identity]
        if len(same) != 1:
            raise OSError(errno.ENODEV, self.name)
        return same[0]
