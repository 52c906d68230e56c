"""Makes the lines that a station's settings describe."""

import os
from collections.abc import Mapping

from modem.devices.keying.cm108 import Cm108
from modem.devices.keying.gpio import Gpio, chip_path
from modem.devices.keying.line import Line
from modem.devices.keying.rigctld import Rigctld
from modem.devices.keying.serial_pins import SerialPins, SharedPort
from modem.devices.keying.spec import (
    Cm108Spec,
    FlrigSpec,
    GpioSpec,
    LineSpec,
    RigctldSpec,
    SerialSpec,
)
from modem.errors import AllmodeError


def claims(spec: LineSpec) -> set[object]:
    """What no other line may use as well."""
    if isinstance(spec, SerialSpec):
        return {(os.path.realpath(spec.device), pin) for pin, _ in spec.pins}
    if isinstance(spec, GpioSpec):
        return {(chip_path(spec.chip), spec.line)}
    return {spec.device if isinstance(spec, Cm108Spec) else spec.address}


def check_free(name: str, spec: LineSpec, others: Mapping[str, LineSpec]) -> None:
    for other_name, other in others.items():
        if claims(spec) & claims(other):
            raise AllmodeError(
                f"The {name} and the {other_name} are on the same line", "Give each its own."
            )


class LineMaker:
    def __init__(self) -> None:
        self._ports: dict[str, SharedPort] = {}

    def make(self, spec: LineSpec) -> Line:
        if isinstance(spec, RigctldSpec):
            return Rigctld(spec)
        if isinstance(spec, FlrigSpec):
            from modem.devices.keying.flrig import Flrig  # HTTP and XML are slow to import

            return Flrig(spec)
        if isinstance(spec, Cm108Spec):
            return Cm108(spec)
        if isinstance(spec, GpioSpec):
            return Gpio(spec)
        shared = self._ports.setdefault(os.path.realpath(spec.device), SharedPort(spec.device))
        return SerialPins(spec, shared)
