"""Keying by a GPIO line of a Linux computer, as radio boards for the Raspberry Pi do."""

import errno
import os
import struct
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from modem.devices.keying import guard
from modem.devices.keying.line import Line
from modem.devices.keying.spec import GpioSpec
from modem.errors import AllmodeError

DEVICES = Path("/dev")
# GPIO_V2_LINE_SET_VALUES_IOCTL of linux/gpio.h, with values and a mask: the first line inactive.
_MAKE_INACTIVE = (0xC010B40F, [*struct.pack("QQ", 0, 1)])
_REMEDIES = {
    errno.EACCES: "Add yourself to the group that owns it (gpio), and log in again.",
    errno.EBUSY: "Close the program, or remove the overlay, that `gpioinfo` names for it.",
}
_LOOK_UP = "Run `allmode doctor` to list the chips, and `gpioinfo` for their lines."


class GpioChip(NamedTuple):
    path: str
    label: str = ""  # such as pinctrl-bcm2711; this and `lines` are empty if it cannot be opened
    lines: int = 0


def list_gpio_chips() -> list[GpioChip]:
    chips = []
    for path in sorted(str(path) for path in DEVICES.glob("gpiochip*") if not path.is_symlink()):
        try:
            with _gpiod().Chip(path) as chip:
                facts = chip.get_info()
            chips.append(GpioChip(path, facts.label, facts.num_lines))
        except (AllmodeError, OSError):
            chips.append(GpioChip(path))
    return chips


def chip_path(name: str) -> str:
    """`name` is a number, a name in /dev, a path, or a label, which outlasts a new numbering."""
    path = DEVICES / (f"gpiochip{name}" if name.isdigit() else name)
    if path.exists():
        return os.path.realpath(path)
    return next((chip.path for chip in list_gpio_chips() if chip.label == name), str(path))


def _gpiod() -> Any:
    if sys.platform != "linux":
        raise AllmodeError("GPIO keying needs Linux", "Use a serial pin, a CM108 or rigctld.")
    with suppress(ImportError):
        import gpiod

        if hasattr(gpiod, "request_lines"):
            return gpiod
    raise AllmodeError("GPIO keying needs version 2 of gpiod", "Run `pip install -U gpiod`.")


class Gpio(Line):
    """The kernel gives a line to one user at a time."""

    def __init__(self, spec: GpioSpec) -> None:
        self._spec = spec
        self._request: Any = None
        self._values: dict[bool, object] = {}

    def open(self) -> None:
        gpiod, spec = _gpiod(), self._spec
        self._values = {False: gpiod.line.Value.INACTIVE, True: gpiod.line.Value.ACTIVE}
        settings = gpiod.LineSettings(
            direction=gpiod.line.Direction.OUTPUT,
            output_value=self._values[False],
            active_low=not spec.keyed_level,
            # A line that is let go may become an input, which then follows its pull resistor.
            bias=gpiod.line.Bias.PULL_DOWN if spec.keyed_level else gpiod.line.Bias.PULL_UP,
        )
        try:
            self._request = gpiod.request_lines(
                chip_path(spec.chip), {spec.line: settings}, consumer="allmode"
            )
        except (OSError, ValueError, OverflowError) as error:
            raise self._unusable(error) from error
        line = self._request.fd
        self.guard = guard.Guard(guard.control, line, _MAKE_INACTIVE, shares=[line])
        self.set(False)

    def write(self, keyed: bool) -> None:
        try:
            self._request.set_value(self._spec.line, self._values[keyed])
        except OSError as error:
            raise self._unusable(error) from error

    def check(self, keyed: bool) -> None:
        """Tools such as `pinctrl` write to the registers behind the kernel's back."""
        self.write(keyed)

    def let_go(self) -> None:
        if self._request:
            with suppress(OSError):
                self._request.release()
        self._request = None

    def _unusable(self, error: Exception) -> AllmodeError:
        reason = getattr(error, "strerror", None) or error
        return AllmodeError(
            f"Line {self._spec.line} of the GPIO chip {self._spec.chip} cannot be used: {reason}",
            _REMEDIES.get(getattr(error, "errno", 0), _LOOK_UP),
        )
