"""Finds and opens the HID side of CM108 sound chips, and of the cables that imitate them.

Linux has a file for each, which needs no library. Other systems are reached through hidapi.
"""

import errno
import os
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from modem.devices.keying import guard
from modem.errors import AllmodeError

HIDRAW = Path("/sys/class/hidraw")
DEVICES = Path("/dev")
HAS_HIDRAW = sys.platform == "linux"
CM108_MAKERS = (0x0D8C, 0x0C76)  # C-Media and SSS
ALL_IN_ONE_CABLE = (0x1209, 0x7388)  # its vendor number is shared by many unrelated makers


class HidDevice(NamedTuple):
    path: str
    vendor: int
    product: int
    name: str = ""
    serial_number: str = ""
    socket: str = ""  # where it is plugged in, such as usb-0000:00:14.0-1.2/input3; Linux only
    port: str = ""  # the same as a sound card has it, such as 1-1.2

    @property
    def is_cm108(self) -> bool:
        return self.vendor in CM108_MAKERS or (self.vendor, self.product) == ALL_IN_ONE_CABLE

    @property
    def identity(self) -> tuple[object, ...]:
        """What stays the same when it is plugged in again."""
        return (self.vendor, self.product, self.serial_number, self.socket)

    @property
    def permission_fix(self) -> str:
        rule = (
            f'SUBSYSTEM=="hidraw", ATTRS{{idVendor}}=="{self.vendor:04x}", '
            f'ATTRS{{idProduct}}=="{self.product:04x}", GROUP="audio", MODE="0660"'
        )
        return f"Add the line `{rule}` to /etc/udev/rules.d/99-cm108.rules, and plug it in again."


def list_hid_devices() -> list[HidDevice]:
    """Of every kind. Raises `AllmodeError` if hidapi is needed and missing."""
    if not HAS_HIDRAW:
        listed = (
            HidDevice(
                found["path"].decode(),
                found["vendor_id"],
                found["product_id"],
                found["product_string"] or "",
                found["serial_number"] or "",
            )
            for found in _hidapi().enumerate()
        )
        return list(dict.fromkeys(listed))  # a device is listed once for each of its usages
    devices = []
    for path in sorted(HIDRAW.glob("*/device/uevent")):
        with suppress(OSError, KeyError, ValueError):
            lines = path.read_text(errors="replace").splitlines()
            facts = dict(line.partition("=")[::2] for line in lines)
            _, vendor, product = (int(number, 16) for number in facts["HID_ID"].split(":"))
            details = (facts.get(key, "") for key in ("HID_NAME", "HID_UNIQ", "HID_PHYS"))
            node = str(DEVICES / path.parents[1].name)
            ports = [part for part in path.resolve().parts if re.fullmatch(r"\d+-[\d.]+", part)]
            device = HidDevice(node, vendor, product, *details)
            devices.append(device._replace(port="".join(ports[-1:])))
    return devices


def _hidapi() -> Any:
    with suppress(ImportError):
        import hid

        if hasattr(hid, "device"):  # another package has the same module name
            return hid
    raise AllmodeError("CM108 keying needs the hidapi library", "Run `pip install hidapi`.")


class _Hidraw:
    def __init__(self, path: str) -> None:
        self._descriptor = os.open(path, os.O_WRONLY | getattr(os, "O_NONBLOCK", 0))
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                self.close()
                raise

    def write(self, report: list[int]) -> None:
        if not os.fstat(self._descriptor).st_nlink:
            raise OSError(errno.ENODEV, os.strerror(errno.ENODEV))
        guard.write(self._descriptor, report)

    def guarded_by(self, report: list[int]) -> guard.Guard:
        return guard.Guard(guard.write, self._descriptor, report, shares=[self._descriptor])

    def close(self) -> None:
        os.close(self._descriptor)


class _Hidapi:
    def __init__(self, path: str) -> None:
        self._path = path
        self._device = _hidapi().device()
        self._device.open_path(path.encode())

    def write(self, report: list[int]) -> None:
        if self._device.write(report) < 0:
            raise OSError(errno.EIO, os.strerror(errno.EIO))

    def guarded_by(self, report: list[int]) -> guard.Guard:
        return guard.Guard(guard.write_hid, os.path.dirname(_hidapi().__file__), self._path, report)

    def close(self) -> None:
        self._device.close()


OpenHid = _Hidraw | _Hidapi


def open_hid(path: str) -> OpenHid:
    return _Hidraw(path) if HAS_HIDRAW else _Hidapi(path)
