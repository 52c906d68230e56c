"""A computer with radio interfaces on its USB ports, as each system lists their parts.

The identities are from usb.ids, and from listings that owners have published.
"""

from dataclasses import dataclass
from types import SimpleNamespace

from serial.tools import list_ports

from modem.devices import serial_ports, survey
from modem.devices.keying import gpio, hid_devices
from tests.support import device_lists
from tests.support.fake_lines import FakeAdapter, plug_in
from tests.support.fake_sound import FakeCard, FakeSound

CP2102, CP2105 = (0x10C4, 0xEA60), (0x10C4, 0xEA70)
PI_4_HUB = "1-1"


@dataclass(order=True)
class Serial:
    device: str
    location: str
    chip: tuple = CP2102
    serial_number: str | None = None
    description: str = "USB to UART Bridge"
    vid = property(lambda self: self.chip[0])
    pid = property(lambda self: self.chip[1])


def cm108(port, product=0x013C, name="USB PnP Sound Device"):
    return [FakeCard(name, usb=(0x0D8C, product), port=port)]


def codec(port, product):
    return [FakeCard("USB Audio CODEC ", usb=(0x08BB, product), port=port)]


def digirig_mobile(hub, device="ttyUSB0", number="5ae1"):
    return [*cm108(f"{hub}.2"), Serial(device, f"{hub}.1", serial_number=number)]


def digirig_lite(port):
    return cm108(port, 0x0012, "USB Audio Device")


def all_in_one_cable(port, name="All-In-One-Cable"):
    identity = hid_devices.ALL_IN_ONE_CABLE
    card = FakeCard(name, usb=identity, port=port, channels=(1,))
    return [card, Serial("ttyACM0", f"{port}:1.4", identity, "e1f2")]


def ic_9700(hub):
    second, first = (f"IC-9700 13001234 {letter}" for letter in "BA")
    ports = [
        Serial("ttyUSB4", f"{hub}.2", CP2102, second),
        Serial("ttyUSB5", f"{hub}.1", CP2102, first),
    ]
    return [*codec(f"{hub}.4", 0x2901), *ports]


def yaesu(hub, card):
    return [*card, *(Serial(f"ttyUSB{6 + n}", f"{hub}.1:1.{n}", CP2105, "00F1") for n in (0, 1))]


class Computer:
    """Its /dev and /sys are in `folder`, so that no real device is listed or opened."""

    def __init__(self, monkeypatch, folder, *parts, lists=device_lists.alsa):
        self.dev = folder / "dev"
        self.dev.mkdir(parents=True)
        linux = lists not in (device_lists.windows, device_lists.macos)
        self.cards = [part for part in parts if isinstance(part, FakeCard)]
        self.ports = [part for part in parts if isinstance(part, Serial)]
        for number, card in enumerate(self.cards):
            card.number = number * linux
        FakeSound(monkeypatch, *self.cards, lists=lists)
        for port in self.ports if linux else ():
            self._link(port)
        self.adapters = [FakeAdapter(port.device) for port in self.ports]
        plug_in(monkeypatch, *self.adapters, FakeAdapter(None))
        monkeypatch.setattr(list_ports, "comports", lambda: self.ports)
        monkeypatch.setattr(serial_ports, "LINKS", self.dev / "serial")
        monkeypatch.setattr(gpio, "DEVICES", self.dev)
        monkeypatch.setattr(hid_devices, "DEVICES", self.dev)
        monkeypatch.setattr(hid_devices, "HIDRAW", folder / "hidraw")
        monkeypatch.setattr(hid_devices, "HAS_HIDRAW", linux)
        monkeypatch.setattr(hid_devices, "_hidapi", lambda: SimpleNamespace(enumerate=self._hids))
        monkeypatch.setattr(survey, "USB_DEVICES", folder / "usb")
        _write(folder / "usb" / PI_4_HUB, idVendor="2109\n", idProduct="3431\n")
        for number, card in enumerate(card for card in self.cards if card.port and linux):
            hid = folder / "usb" / card.port / f"{card.port}:1.3"
            _write(hid, uevent="HID_ID=0003:{:08X}:{:08X}\n".format(*card.usb))
            _write(self.dev, **{f"hidraw{number}": ""})
            _write(folder / "hidraw" / f"hidraw{number}")
            (folder / "hidraw" / f"hidraw{number}" / "device").symlink_to(hid)

    def _link(self, port):
        """As udev does: of twins, the later takes the link."""
        _write(self.dev, **{port.device: ""})
        port.device = str(self.dev / port.device)
        model = f"{port.serial_number}{port.location.partition(':')[2]}".replace(" ", "_")
        for folder, name in ("by-id", model), ("by-path", port.location):
            _write(self.dev / "serial" / folder)
            (link := self.dev / "serial" / folder / f"usb-{name}").unlink(missing_ok=True)
            link.symlink_to(port.device)

    def _hids(self):
        keys = ("path", "vendor_id", "product_id", "product_string", "serial_number")
        facts = ((card.port.encode(), *card.usb, card.name, "") for card in self.cards if card.port)
        return [dict(zip(keys, each, strict=True)) for each in facts]


def _write(folder, **files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
