"""The questions about the device's port, and how their answers and `--dte` stand to each other."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from app.wizards.hardware import find_hardware
from app.wizards.questions import Answers, Question
from modem.devices.address import Address
from modem.devices.keying.spec import SerialSpec, parse_line_spec
from modem.devices.serial_ports import SerialPort, lasting_name, list_serial_ports
from modem.errors import AllmodeError
from modem.settings.kinds import Text
from modem.settings.model import Settings

TYPED = ("path", "pty", "tcp", "rfc2217")  # the keys of the questions that take a name
_NONE, _SERIAL, _ANOTHER = "None", "Serial port", "another"
_KINDS = {
    _NONE: "Lines that you type on the screen are the data. Choose a port for a real device.",
    _SERIAL: "A device on a USB adapter, or on a port of this computer.",
    "pty": "A program on this computer, which opens a path as if it were a serial port.",
    "TCP": "A program that connects to a TCP port.",
    "RFC 2217": "A program that connects to a TCP port, and also needs RTS and CTS.",
}
_PREFIXES = {"pty": "pty", "TCP": "tcp", "RFC 2217": "rfc2217"}
_ADDRESS_HINT = (
    "A number alone serves this computer. HOST:PORT lets anyone who reaches it transmit."
)
_LONGEST_DESCRIPTION = 26


class PortChoices:
    """The serial ports that are free for a device, by their descriptions."""

    def __init__(self, settings: Settings, home: Path) -> None:
        self._home = home
        self._taken = _taken_ports(settings)
        self._present: list[SerialPort] = []
        self._radios: dict[str, str] = {}  # the name of the interface that a port seems to be in

    def look(self) -> bool:
        """Whether ports have come or gone. Slow: call it on a worker thread."""
        if (present := list_serial_ports()) == self._present:
            return False
        interfaces = find_hardware().interfaces if any(port.usb for port in present) else []
        self._radios = {
            each.serial_port.device: each.name for each in interfaces if each.serial_port
        }
        self._present = present
        return True

    def questions(self) -> Iterator[Question]:
        kinds = {k: hint for k, hint in _KINDS.items() if k != "pty" or sys.platform != "win32"}
        yield Question("kind", "It is connected by", "", _NONE, options=kinds)
        # Opening a port moves its pins, so a console's or a radio's must be chosen on purpose.
        likely, unlikely = {}, {}
        for label, port in self._free().items():
            if radio := self._radios.get(port.device):
                unlikely[label] = f"It seems to be part of the {radio}, and may key the radio."
            elif port.usb:
                likely[label] = "It is found again after replugging."
            else:
                unlikely[label] = "It is built in, and may be the computer's console."
        options = {**likely, _ANOTHER: "Its name is typed on the next line.", **unlikely}
        yield Question(
            "port",
            "Which port",
            "A port that keys the radio is not listed.",
            next(iter(options)),
            options=options,
            asked=lambda answers: answers["kind"] == _SERIAL and len(options) > 1,
        )
        yield Question(
            "path",
            "Its name",
            "Plug in its adapter, or type a name such as /dev/ttyUSB0 or COM3 and press Enter.",
            "",
            Text(200),
            asked=lambda answers: answers["kind"] == _SERIAL and answers["port"] == _ANOTHER,
            check=self._check_path,
        )
        hint = "allmode makes it. Give this path to your program as its serial port."
        path = str(self._home / "device.tty")
        yield Question("pty", "Its path", hint, path, Text(200), asked=_by("pty"))
        yield _address("TCP", "8010")
        yield _address("RFC 2217", "2217")

    def setting(self, answers: Answers) -> str:
        """A name that outlasts replugging, and a start in another folder."""
        if answers["kind"] == "pty":
            return f"pty:{os.path.abspath(os.path.expanduser(answers['pty']))}"
        if prefix := _PREFIXES.get(answers["kind"]):
            return f"{prefix}:{answers[prefix]}"
        if answers["kind"] == _NONE:
            return ""
        port = self._free().get(answers["port"] if answers["port"] != _ANOTHER else "")
        port = port or self._free().get(self._label_of(answers["path"]))
        return lasting_name(port, self._present) if port else answers["path"]

    def answers_for(self, text: str) -> Answers:
        """The answers that give this setting."""
        if text.lower() in ("", "none"):
            return {"kind": _NONE}
        start, _, rest = text.partition(":")
        for kind, prefix in _PREFIXES.items():
            if start.lower() == prefix:
                return {"kind": kind, prefix: rest}
        label = self._label_of(text)
        return {"kind": _SERIAL, "port": label or _ANOTHER, "path": "" if label else text}

    def _free(self) -> dict[str, SerialPort]:
        free = (port for port in self._present if _real(port.device) not in self._taken)
        return {_label(port): port for port in free}

    def _label_of(self, name: str) -> str:
        free = self._free().items()
        return next((label for label, port in free if _real(port.device) == _real(name)), "")

    def _check_path(self, answers: Answers) -> str:
        if not (name := answers["path"]):
            return "No adapter is chosen. Plug one in, or type its name."
        if name.lower() in ("stdio", "/dev/tty"):
            return "The screen needs that terminal. Give the device's port."
        use = self._taken.get(_real(name))
        return f"That port {use}. The device needs one of its own." if use else ""


def using(text: str) -> str:
    """How the operator's device or program reaches this port."""
    start, _, rest = text.partition(":")
    if not text:
        return "No port is chosen, so what you type in the terminal is the data."
    if start == "pty":
        return f"Open {rest} in your program, as its serial port."
    if start in ("tcp", "rfc2217"):
        return f"Connect your program to {'rfc2217://' * (start != 'tcp')}{Address.parse(rest)}."
    return f"The device is on {text}."


def _taken_ports(settings: Settings) -> dict[str, str]:
    taken = {}
    if settings.gpsport.baud and settings.gpsport.device:
        taken[_real(settings.gpsport.device)] = "has the GPS receiver"
    for text in (*settings.ptt, settings.keyline):
        with suppress(AllmodeError):
            if isinstance(spec := parse_line_spec(text), SerialSpec):
                taken[_real(spec.device)] = "keys the radio"
    return taken


def _real(name: str) -> str:
    return os.path.normcase(os.path.realpath(name))


def _label(port: SerialPort) -> str:
    name = os.path.basename(port.device)
    description = port.description.removesuffix(f" ({name})")[:_LONGEST_DESCRIPTION].strip()
    return f"{description} ({name})" if description not in ("", name) else name


def _by(kind: str) -> Callable[[Answers], bool]:
    return lambda answers: answers["kind"] == kind


def _address(kind: str, usual: str) -> Question:
    key = _PREFIXES[kind]

    def check(answers: Answers) -> str:
        Address.parse(answers[key])
        return ""

    return Question(
        key, "Its TCP port", _ADDRESS_HINT, usual, Text(200), asked=_by(kind), check=check
    )
