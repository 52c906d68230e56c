"""What this computer has to connect a radio to. Looking opens no port, so it keys nothing."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from modem.devices.keying.cm108 import ONLY_ONE
from modem.devices.keying.gpio import GpioChip, list_gpio_chips
from modem.devices.keying.hid_devices import HidDevice, list_hid_devices
from modem.devices.serial_ports import SerialPort, lasting_name, list_serial_ports
from modem.devices.sound.cards import Card, list_cards
from modem.errors import AllmodeError

USB_DEVICES = Path("/sys/bus/usb/devices")
# Behind the sockets of Raspberry Pis 1 to 4. Intel's are behind those of older PCs.
_COMPUTERS_HUBS = ("0424:9512", "0424:9514", "0424:2514", "2109:3431", "8087:")


@dataclass
class Survey:
    cards: list[Card] = field(default_factory=list)
    serial_ports: list[SerialPort] = field(default_factory=list)
    cm108s: list[HidDevice] = field(default_factory=list)
    gpio_chips: list[GpioChip] = field(default_factory=list)
    sound_problem: AllmodeError | None = None
    cm108_problem: AllmodeError | None = None

    def lasting_name(self, device: SerialPort | HidDevice | GpioChip) -> str:
        """What to call it in a setting, so that it is found after replugging or a restart."""
        if isinstance(device, SerialPort):
            return lasting_name(device, self.serial_ports)
        if isinstance(device, GpioChip):
            labels = [chip.label for chip in self.gpio_chips]
            return device.label if device.label and labels.count(device.label) == 1 else device.path
        numbers = [each.serial_number for each in self.cm108s]
        if len(device.serial_number) > 1 and numbers.count(device.serial_number) == 1:
            return device.serial_number
        return ONLY_ONE if len(self.cm108s) == 1 else device.port or device.path


def survey() -> Survey:
    """Slow: call it on a worker thread."""
    found = Survey(serial_ports=list_serial_ports(), gpio_chips=list_gpio_chips())
    try:
        found.cards = list_cards()
    except AllmodeError as error:
        found.sound_problem = error
    try:
        found.cm108s = [device for device in list_hid_devices() if device.is_cm108]
    except AllmodeError as error:
        found.cm108_problem = error
    return found


def hub_of(port: str) -> str:
    """That of 1-1.2 is 1-1. Empty for a port of the controller itself."""
    return port.rpartition(".")[0]


def is_in_computer(hub: str) -> bool:
    """Devices on such a hub have nothing in common but the computer."""
    with suppress(OSError):
        numbers = ((USB_DEVICES / hub / name).read_text() for name in ("idVendor", "idProduct"))
        return ":".join(number.strip() for number in numbers).startswith(_COMPUTERS_HUBS)
    return False
