"""Recognises the usual radio interfaces, and pairs each one's sound card with its keying device.

Most are made of stock chips, so the answer is a proposal for the operator to confirm. Only Linux
tells a card's USB identity and port. Elsewhere a card is known by its chip's name, and is paired
only where there is no other candidate.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from modem.devices.keying.hid_devices import ALL_IN_ONE_CABLE, CM108_MAKERS, HidDevice
from modem.devices.serial_ports import SerialPort
from modem.devices.sound.cards import Card
from modem.devices.survey import Survey, hub_of, is_in_computer
from modem.ports import Port

_CABLE, _CM108, _CODEC = "cable", "CM108", "codec"
_CHIP_NAMES = {
    _CABLE: r"All-In-One-Cable|AIOC Audio",
    _CM108: r"USB PnP (Sound|Audio) Device|USB Audio Device|C-Media USB .*",
    _CODEC: r"USB Audio +CODEC",
}
_TEXAS_INSTRUMENTS, _ICOM = 0x08BB, 0x0C26
_PCM2904_AND_6 = (0x2904, 0x29B6, 0x29C6)  # the SignaLink's; radios have the PCM2901 or 3
_CM108B = 0x0012
_CP2102, _CP2105 = (0x10C4, 0xEA60), (0x10C4, 0xEA70)
_ICOM_MODEL = re.compile(r"\bIC-R?\d{3,4}(MK2)?")


class RadioInterface(NamedTuple):
    name: str
    card: Card
    ptt: str  # as in the settings; empty if its keying device cannot be told
    advice: str
    serial_port: SerialPort | None = None
    usual_port: Port = Port.VHF


def recognise(found: Survey) -> list[RadioInterface]:
    """The surest first: a bare sound chip may as well be a headset."""
    interfaces = [_interface(card, found) for card in found.cards if card.inputs and _chip(card)]
    return sorted(interfaces, key=lambda each: not each.serial_port)


def _interface(card: Card, found: Survey) -> RadioInterface:
    chip, product = _chip(card), card.usb.product if card.usb else None
    if chip == _CABLE:
        return _all_in_one_cable(card, found)
    if product not in _PCM2904_AND_6 and (radio := _radio(card, found)):
        return radio
    if chip == _CODEC:
        name = "SignaLink USB" if product in _PCM2904_AND_6 else "SignaLink or other USB codec"
        advice = "A SignaLink keys itself on hearing audio. Turn its DLY knob fully down."
        return RadioInterface(name, card, "vox", advice)
    if port := _beside(card, found, _is_built_in_cp2102):
        advice = "The RTS pin of its serial port keys the radio."
        return RadioInterface(
            "Digirig Mobile", card, f"rts:{found.lasting_name(port)}", advice, port
        )
    device = _cm108(card, found)
    lite = _CM108B in (product, device and device.product)
    advice = "GPIO 3 of its sound chip keys the radio. A plain USB sound card has no wire there."
    ptt = f"cm108:{found.lasting_name(device)}" if device else ""
    return RadioInterface(f"{'Digirig Lite or other ' * lite}CM108 board", card, ptt, advice)


def _all_in_one_cable(card: Card, found: Survey) -> RadioInterface:
    """Its serial port works with every firmware, and needs no udev rule."""
    ports = [port for port in found.serial_ports if _chip_of(port) == ALL_IN_ONE_CABLE]
    own = [port for port in ports if not card.usb or (port.usb and port.usb.port == card.usb.port)]
    if len(own) == 1 and (card.usb or _is_alone(card, found, _CABLE)):
        advice = "DTR high with RTS low on its serial port keys the radio."
        ptt = f"dtr-rts:{found.lasting_name(own[0])}"
        return RadioInterface("All-In-One-Cable", card, ptt, advice, own[0])
    device = _cm108(card, found)
    ptt = f"cm108:{found.lasting_name(device)}" if device else ""
    return RadioInterface("All-In-One-Cable", card, ptt, "It keys as a CM108 does.")


def _radio(card: Card, found: Survey) -> RadioInterface | None:
    """A radio has a hub inside, with a sound chip and the serial ports that control it."""

    def is_radios(port: SerialPort) -> bool:
        chip = _chip_of(port)
        plain = _is_built_in_cp2102(port) and _chip(card) == _CODEC
        return bool(plain or chip == _CP2105 or chip[0] == _ICOM or _icom_model(port))

    if not (port := _beside(card, found, is_radios)):
        return None
    model = _icom_model(port)
    command = f"rigctld -m MODEL -r {port.device} -T 127.0.0.1"
    advice = f"First start `{command}`, with the MODEL from `rigctl -l`."
    name = f"Icom {model}" if model else "Radio with USB audio"
    # If the radio has no separate order for its data input, Hamlib keys it in the plain way.
    return RadioInterface(name, card, "rigctld-data", advice, port, Port.HF)


def _is_built_in_cp2102(port: SerialPort) -> bool:
    """This chip is in all sorts of things, so the computer's own hub proves nothing."""
    if not port.usb or _chip_of(port) != _CP2102 or _icom_model(port):
        return False
    return not is_in_computer(hub_of(port.usb.port))


def _beside(card: Card, found: Survey, fits: Callable[[SerialPort], bool]) -> SerialPort | None:
    """The first port of the one device that fits and shares the card's hub."""
    ports = {port: port.usb for port in found.serial_ports if port.usb and fits(port)}
    if card.usb:
        hub = hub_of(card.usb.port)
        ports = {port: usb for port, usb in ports.items() if hub and hub_of(usb.port) == hub}
    else:
        ports = {port: usb for port, usb in ports.items() if hub_of(usb.port) or not usb.port}
        rivals = [_CODEC, _CM108]
        # An Icom accounts for a codec, which leaves any other port to the CM108.
        icoms = {port for port in found.serial_ports if _icom_model(port)}
        if icoms and bool(icoms & ports.keys()) == (_chip(card) == _CODEC):
            rivals = [_chip(card)]
            ports = {port: usb for port, usb in ports.items() if port in icoms} or ports
        if not _is_alone(card, found, *rivals):
            return None
    # An Icom with two chips numbers them alike, with A and B at the end.
    devices = {usb.serial[:-1] if _icom_model(port) else usb.port for port, usb in ports.items()}
    if len(devices) != 1:
        return None
    return min(ports, key=lambda port: (ports[port].serial, port.interface))


def _cm108(card: Card, found: Survey) -> HidDevice | None:
    cable = _chip(card) == _CABLE
    devices = [d for d in found.cm108s if ((d.vendor, d.product) == ALL_IN_ONE_CABLE) == cable]
    if card.usb:
        return next((device for device in devices if device.port == card.usb.port), None)
    return devices[0] if len(devices) == 1 and _is_alone(card, found, _chip(card)) else None


def _chip(card: Card) -> str:
    if not (usb := card.usb):
        named = (c for c, names in _CHIP_NAMES.items() if re.fullmatch(names, card.model, re.I))
        return next(named, "")
    if (usb.vendor, usb.product) == ALL_IN_ONE_CABLE:
        return _CABLE
    if usb.vendor == _TEXAS_INSTRUMENTS and usb.product >> 8 == 0x29:  # PCM29xx
        return _CODEC
    return _CM108 if usb.vendor in CM108_MAKERS else ""


def _is_alone(card: Card, found: Survey, *chips: str) -> bool:
    return not any(_chip(other) in chips for other in found.cards if other is not card)


def _chip_of(port: SerialPort) -> tuple[int, int]:
    return (port.usb.vendor, port.usb.product) if port.usb else (0, 0)


def _icom_model(port: SerialPort) -> str:
    """Icom writes it into the serial number."""
    named = _ICOM_MODEL.search(f"{port.usb.serial if port.usb else ''} {port.description}")
    return named[0] if named else ""
