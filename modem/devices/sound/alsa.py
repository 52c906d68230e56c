"""What Linux tells of its sound cards. Unlike PortAudio's list, it includes those in use."""

import re
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

PROC, SYSFS = Path("/proc/asound"), Path("/sys/class/sound")


class UsbDevice(NamedTuple):
    vendor: int
    product: int
    port: str  # the bus, and the way through the hubs: 1-1.2
    serial: str = ""


class Pcm(NamedTuple):
    """One of a card's devices."""

    card: int
    device: int
    model: str
    name: str  # as PortAudio would list it
    captures: bool
    plays: bool


def plugged_in() -> str:
    """Changes when a card comes, goes or moves. Empty where the system does not tell."""
    return _text(PROC / "cards")


def list_pcms() -> list[Pcm]:
    models = dict(re.findall(r"^ ?(\d+) \[.*?\]: .*? - (.*)$", plugged_in(), re.M))
    pcms, table = [], _text(PROC / "pcm")
    for line in re.finditer(r"^(\d+)-(\d+): .*? : (.*?)((?: : \w+ \d+)+)$", table, re.M):
        card, device = int(line[1]), int(line[2])
        model = models.get(str(card), f"Card {card}")
        detail = " ".join(dropwhile(model.split().__contains__, line[3].split())) or "-"
        name = f"{model}: {detail} (hw:{card},{device})"
        pcms.append(Pcm(card, device, model, name, "capture" in line[4], "playback" in line[4]))
    return pcms


def has_playback(card: int, device: int) -> bool:
    return (SYSFS / f"pcmC{card}D{device}p").exists()


def usb_device(card: int) -> UsbDevice | None:
    for folder in (SYSFS / f"card{card}").resolve().parents:
        vendor, product = _text(folder / "idVendor"), _text(folder / "idProduct")
        if vendor and product:
            serial = _text(folder / "serial").strip()
            return UsbDevice(int(vendor, 16), int(product, 16), folder.name, serial)
    return None


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
