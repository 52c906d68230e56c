"""PTT by a GPIO pin of a CM108 or CM119 sound chip, or of an All-In-One-Cable."""

import errno
import os
import time
from contextlib import suppress

from modem.devices.keying.hid_devices import HidDevice, OpenHid, list_hid_devices, open_hid
from modem.devices.keying.line import Line
from modem.devices.keying.spec import Cm108Spec
from modem.errors import AllmodeError

ONLY_ONE = "auto"
REWRITE_SECONDS = 1.0


def find_cm108(name: str, devices: list[HidDevice]) -> HidDevice | None:
    """`name` is a path, a serial number, a USB port, or `auto` for the only one that there is."""
    names = (name, os.path.realpath(name))
    found = [
        device
        for device in devices
        if device.path in names
        or (device.is_cm108 and name in (ONLY_ONE, device.serial_number, device.port))
    ]
    if len(found) > 1:
        choices = " or ".join(f"cm108:{device.port or device.path}" for device in found)
        raise AllmodeError(f"cm108:{name} fits {len(found)} devices", f"Use {choices}.")
    return found[0] if found else None


class Cm108(Line):
    slowness = 0.005

    def __init__(self, spec: Cm108Spec) -> None:
        self._spec = spec
        self._known: HidDevice | None = None
        self._twins: set[HidDevice] = set()
        self._device: OpenHid | None = None
        self._written_at = 0.0

    def open(self) -> None:
        try:
            self._device = open_hid(self._path())
        except OSError as error:
            raise self._unusable(error) from error
        self.guard = self._device.guarded_by(self._report(False))
        self.set(False)

    def write(self, keyed: bool) -> None:
        assert self._device
        try:
            self._device.write(self._report(keyed))
        except OSError as error:
            raise self._unusable(error) from error
        self._written_at = time.monotonic()

    def check(self, keyed: bool) -> None:
        """A USB reset or another program may have changed the pin."""
        if time.monotonic() - self._written_at >= REWRITE_SECONDS:
            self.write(keyed)

    def let_go(self) -> None:
        if self._device:
            with suppress(OSError):
                self._device.close()
        self._device = None

    def _path(self) -> str:
        """Once it has been found, the name stands for that very chip, whatever its path."""
        devices = list_hid_devices()
        known = self._known or find_cm108(self._spec.device, devices)
        if not known and self._spec.device != ONLY_ONE:
            return self._spec.device
        alike = {each for each in devices if known and each.identity == known.identity}
        if not self._known:
            self._known, self._twins = known, alike - {known}
        ours = alike - self._twins
        # A twin that has moved too cannot be told from ours.
        if len(ours) != 1 or not (known in ours or self._twins <= alike):
            raise OSError(errno.ENODEV, os.strerror(errno.ENODEV))
        self._known = ours.pop()
        return self._known.path

    def _report(self, keyed: bool) -> list[int]:
        """Report number, then four registers: the second has the levels, the third the outputs."""
        pin = 1 << self._spec.gpio - 1
        return [0, 0, pin if keyed == self._spec.keyed_level else 0, pin, 0]

    def _unusable(self, error: OSError) -> AllmodeError:
        reason = error.strerror or error
        remedy = "Plug it in, or run `allmode doctor` to find its name."
        if error.errno == errno.EAGAIN:
            reason, remedy = "it is in use", "Close the other program that is using it."
        elif error.errno == errno.EACCES and self._known:
            remedy = self._known.permission_fix
        return AllmodeError(f"The CM108 at {self._spec.device} cannot be used: {reason}", remedy)
