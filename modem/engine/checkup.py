"""Looks over the computer and the settings without opening a keying line or changing a file."""

import os
import socket
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from modem.devices.keying.cm108 import find_cm108
from modem.devices.keying.gpio import chip_path
from modem.devices.keying.hid_devices import HidDevice, list_hid_devices
from modem.devices.keying.rig import ANSWER_SECONDS
from modem.devices.keying.spec import Cm108Spec, GpioSpec, RigctldSpec, RigSpec, parse_line_spec
from modem.devices.radio_interfaces import RadioInterface, recognise
from modem.devices.serial_ports import PLUG_IN
from modem.devices.sound.alsa import UsbDevice
from modem.devices.sound.cards import cards_and_aliases
from modem.devices.sound.names import find_input, find_output
from modem.devices.sound.portaudio import list_devices
from modem.devices.sound.spec import CardSpec, FileSpec, parse_audio_spec
from modem.devices.survey import Survey, survey
from modem.engine.storage.home import Home
from modem.engine.storage.settings_file import SettingsFile
from modem.errors import AllmodeError
from modem.mailbox.box import Mailbox
from modem.ports import Port
from modem.settings.model import Settings


class Finding(NamedTuple):
    text: str
    fix: str = ""  # empty if all is well


def checkup(folder: Path | None) -> Iterator[tuple[str, list[Finding]]]:
    home = Home(folder)
    found = survey()
    if interfaces := recognise(found):
        yield "Radio interfaces", [*map(_interface, interfaces)]
    yield "Sound cards", _collected(_sound_cards(found))
    yield "Serial ports", _collected(_serial_ports(found))
    yield "CM108 keying", _collected(_cm108(found))
    if found.gpio_chips:
        yield "GPIO keying", [_device(chip.path, chip.label) for chip in found.gpio_chips]
    yield "Home folder", _collected(_folder(home))
    yield "Settings", _collected(_settings(home))


def _collected(findings: Iterator[Finding]) -> list[Finding]:
    found: list[Finding] = []
    try:
        for finding in findings:
            found += [finding]
    except AllmodeError as error:
        found.append(Finding(error.cause, error.remedy))
    return found


def _interface(interface: RadioInterface) -> Finding:
    port = interface.usual_port.name.lower()
    options = f'--{port}-audio "{interface.card.name}"'
    if not interface.ptt:
        return Finding(f"{interface.name}: {options}. Its keying device cannot be told.")
    return Finding(f"{interface.name}: {options} --{port}-ptt {interface.ptt}\n{interface.advice}")


def _sound_cards(found: Survey) -> Iterator[Finding]:
    if found.sound_problem:
        raise found.sound_problem
    for card in found.cards:
        facts = f"{card.inputs} in, {card.outputs} out, {card.usual_rate} Hz{_on_usb(card.usb)}"
        yield Finding(f'"{card.name}": {facts}')
    if any(card.inputs for card in found.cards):
        return
    barred = [node for node in Path("/dev/snd").glob("pcm*") if not _may_use(str(node))]
    yield Finding(
        "No sound card with an input was found",
        _group_fix(str(barred[0]))
        if barred
        else "Plug one in and close programs that hold it. --practice needs none.",
    )


def _on_usb(usb: UsbDevice | None) -> str:
    if not usb:
        return ""
    return f", USB {usb.vendor:04x}:{usb.product:04x}" + f" at {usb.port}" * bool(usb.port)


def _serial_ports(found: Survey) -> Iterator[Finding]:
    for port in found.serial_ports:
        finding = _device(port.device, port.description)
        yield finding._replace(text=finding.text + _on_usb(port.usb))
    if not found.serial_ports:
        yield Finding("None found; VOX, rigctld and CM108 keying need none")


def _cm108(found: Survey) -> Iterator[Finding]:
    if found.cm108_problem:
        raise found.cm108_problem
    yield from map(_hid_device, found.cm108s)
    if not found.cm108s:
        yield Finding("None found")


def _hid_device(device: HidDevice) -> Finding:
    if device.path.startswith("/") and not _may_use(device.path):
        return Finding(f"{device.path} is barred", device.permission_fix)
    usb = UsbDevice(device.vendor, device.product, device.port)
    return Finding(f"cm108:{device.path}{_on_usb(usb)}")


def _folder(home: Home) -> Iterator[Finding]:
    existing = next(path for path in (home.path, *home.path.parents) if os.path.exists(path))
    if existing.is_dir() and os.access(existing, os.W_OK):
        yield Finding(str(home.path))
    else:
        yield Finding(f"{home.path} cannot be written to", "Make it writable, or use --home DIR.")
    if os.path.exists(home.mailbox_path):
        yield Finding(f"The mailbox has {len(Mailbox(home.mailbox_path).messages)} messages")


def _settings(home: Home) -> Iterator[Finding]:
    settings = Settings(SettingsFile(home.settings_path).load())
    yield Finding(f"{home.settings_path}{'' if settings.saved else ' (nothing saved yet)'}")
    if not any(settings.mycall):
        yield Finding("No call sign is saved", "Give --mycall CALL, or type MYCALL and PERM.")
    for port in Port:
        yield from _collected(_audio(f"{port.name} audio", settings.audio[port]))
        yield from _collected(_line(f"{port.name} PTT", settings.ptt[port]))
    yield from _collected(_line("Key line", settings.keyline))


def _audio(name: str, text: str) -> Iterator[Finding]:
    spec = parse_audio_spec(text)
    if isinstance(spec, CardSpec):
        cards = cards_and_aliases(list_devices())
        source, sink = find_input(spec.name, cards), find_output(spec.name, cards)
        yield Finding(f'{name}: "{source.name}"{"" if sink else ", which cannot transmit"}')
    elif isinstance(spec, FileSpec):
        missing = not os.path.exists(spec.path)
        yield Finding(f"{name}: {text}", "Name a recording that exists." * missing)
    elif spec:
        yield Finding(f"{name}: {text}")


def _line(name: str, text: str) -> Iterator[Finding]:
    spec = parse_line_spec(text)
    if isinstance(spec, RigSpec):
        program = "rigctld" if isinstance(spec, RigctldSpec) else "flrig"
        fix = f"Start {program}, or check its address."
        with (
            suppress(OSError, UnicodeError),
            socket.create_connection(spec.address, ANSWER_SECONDS),
        ):
            fix = ""
        yield Finding(f"{name}: {program} at {spec.address}{' does not answer' * bool(fix)}", fix)
    elif isinstance(spec, GpioSpec):
        yield _device(chip_path(spec.chip), name)
    elif isinstance(spec, Cm108Spec) and (found := find_cm108(spec.device, list_hid_devices())):
        finding = _hid_device(found)
        yield Finding(f"{name}: {finding.text}", finding.fix)
    elif isinstance(spec, Cm108Spec) and not os.path.exists(spec.device):
        yield Finding(f"{spec.device} ({name}) is missing", "Plug it in.")
    elif spec:
        yield _device(spec.device, name)


def _device(path: str, description: str) -> Finding:
    text = f"{path} ({description})" if description else path
    if not path.startswith("/") or _may_use(path):
        return Finding(text)
    if not os.path.exists(path):
        return Finding(f"{text} is missing", PLUG_IN)
    return Finding(f"{text} may not be used by you", _group_fix(path))


def _may_use(path: str) -> bool:
    return os.access(path, os.R_OK | os.W_OK)


def _group_fix(path: str) -> str:
    with suppress(KeyError, OSError):
        if sys.platform != "win32" and (group := Path(path).group()) != "root":
            return f"Run `sudo usermod -aG {group} $USER`, and log in again."
    return "Give it to a group that you are in, with a udev rule."
