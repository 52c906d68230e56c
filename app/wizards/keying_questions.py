"""The questions about a port's PTT, and how their answers and the setting stand to each other."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from app.wizards.questions import Answers, Question
from modem.devices.keying.cm108 import find_cm108
from modem.devices.keying.gpio import chip_path
from modem.devices.keying.spec import (
    Cm108Spec,
    FlrigSpec,
    GpioSpec,
    RigctldSpec,
    SerialSpec,
    parse_line_spec,
)
from modem.devices.survey import Survey
from modem.errors import AllmodeError
from modem.settings.kinds import Text

_VOX, _SERIAL, _CM108, _GPIO, _RIG = "VOX", "Serial", "CM108", "GPIO", "Rig control"
_WAYS = {
    _VOX: "No wire: the radio or interface keys when it hears audio. Choose it to listen only.",
    _SERIAL: "A pin of a serial port, as on a Digirig Mobile and most home-made cables.",
    _CM108: "A pin on the sound chip, as on a Digirig Lite and on DRA and RA boards.",
    _GPIO: "A pin of the computer itself, as radio boards for the Raspberry Pi use.",
    _RIG: "rigctld or flrig, already running, keys the radio and lets you tune it.",
}
# Each with the level that keys.
_PINS = {
    "RTS": {"rts": True},
    "DTR": {"dtr": True},
    "both": {"rts": True, "dtr": True},
    "DTR with RTS low": {"dtr": True, "rts": False},
}
_PROGRAMS = {
    "rigctld": "Hamlib's rigctld. Some radios then send from the microphone.",
    "rigctld-data": "Hamlib's rigctld, with the radio told to send its rear or USB audio.",
    "flrig": "flrig, by its XML-RPC port.",
}
_ANOTHER = "another"


def questions(found: Survey) -> Iterator[Question]:
    yield Question("way", "Push to talk (PTT) by", "", _VOX, options=_WAYS)
    by_serial, by_cm108, by_gpio = _by(_SERIAL), _by(_CM108), _by(_GPIO)

    # A built-in port is often the console, so it must be chosen on purpose.
    described = {port.device: port.description for port in found.serial_ports if port.usb}
    built_in = {port.device: "Built in" for port in found.serial_ports if not port.usb}
    described |= {_ANOTHER: "", **built_in} if built_in else {}
    yield from _device("serial", "Serial port", described, "/dev/ttyUSB0 or COM3", by_serial)
    hint = "RTS on most interfaces; DTR with RTS low on an All-In-One-Cable."
    yield Question("pins", "Pin", hint, "RTS", None, dict.fromkeys(_PINS, ""), asked=by_serial)

    described = {device.path: " ".join(device.name.split()) for device in found.cm108s}
    yield from _device("cm108", "Device", described, "/dev/hidraw0", by_cm108)
    pins = dict.fromkeys("12345678", "")
    yield Question("cm108_pin", "GPIO pin", "Nearly always 3.", "3", None, pins, asked=by_cm108)

    described = {chip.path: chip.label for chip in found.gpio_chips}
    yield from _device("chip", "GPIO chip", described, "gpiochip0", by_gpio)
    hint = "As in the board's manual: 17 is GPIO17, not pin 17 of the header."
    yield _typed("line", "Line", hint, "", by_gpio, "gpio:0:{}")

    yield Question("program", "Program", "", "rigctld", None, _PROGRAMS, asked=_by(_RIG))
    for program, usual in ("rigctld", "127.0.0.1:4532"), ("flrig", "127.0.0.1:12345"):
        yield _typed(program, "Its address", "HOST:PORT.", usual, _runs(program), "rigctld:{}")

    yield Question(
        "polarity",
        "Polarity",
        "If the radio transmits except during the test, change this.",
        "normal",
        options={"normal": "A high pin keys.", "inverted": "A low pin keys."},
        asked=_by(_SERIAL, _CM108, _GPIO),
    )


def setting(answers: Answers, found: Survey) -> str:
    names = {port.device: found.lasting_name(port) for port in found.serial_ports}
    names |= {each.path: found.lasting_name(each) for each in found.cm108s}
    names |= {each.path: found.lasting_name(each) for each in found.gpio_chips}

    def device(key: str) -> str:
        name = answers[f"{key}_name"] if answers[key] == _ANOTHER else answers[key]
        return names.get(name, name)

    way, inverted = answers["way"], answers["polarity"] == "inverted"
    if way == _SERIAL:
        pins = ("+-"[level == inverted] + pin for pin, level in _PINS[answers["pins"]].items())
        return f"{''.join(pins).removeprefix('+')}:{device('serial')}"
    if way == _CM108:
        pin = f":{answers['cm108_pin']}" * (answers["cm108_pin"] != "3")
        return f"{'-' * inverted}cm108:{device('cm108')}{pin}"
    if way == _GPIO:
        return f"{'-' * inverted}gpio:{device('chip')}:{answers['line']}"
    if way == _RIG:
        return f"{answers['program']}:{answers[answers['program'].removesuffix('-data')]}"
    return "vox"


def answers_for(text: str, found: Survey) -> dict[str, str]:
    """The answers that give this setting."""
    spec = None
    with suppress(AllmodeError):
        spec = parse_line_spec(text)
    match spec:
        case SerialSpec(name, pins):
            paths = (name, os.path.realpath(name))
            port = next((each.device for each in found.serial_ports if each.device in paths), "")
            normal = [choice for choice, levels in _PINS.items() if levels == dict(pins)]
            opposite = {pin: not level for pin, level in pins}
            inverted = [choice for choice, levels in _PINS.items() if levels == opposite]
            answers = {"way": _SERIAL, "pins": [*normal, *inverted][0]}
            return answers | _chosen("serial", port, name, bool(normal))
        case Cm108Spec(name, pin, level):
            chip = None
            with suppress(AllmodeError):
                chip = find_cm108(name, found.cm108s)
            answers = {"way": _CM108, "cm108_pin": str(pin)}
            return answers | _chosen("cm108", chip.path if chip else "", name, level)
        case GpioSpec(name, line, level):
            path = next((c.path for c in found.gpio_chips if c.path == chip_path(name)), "")
            return {"way": _GPIO, "line": str(line)} | _chosen("chip", path, name, level)
        case RigctldSpec(address, data_input):
            program = "rigctld-data" if data_input else "rigctld"
            return {"way": _RIG, "program": program, "rigctld": str(address)}
        case FlrigSpec(address):
            return {"way": _RIG, "program": "flrig", "flrig": str(address)}
    return {}


def _chosen(key: str, listed: str, name: str, high_keys: bool) -> dict[str, str]:
    device = {key: listed} if listed else {key: _ANOTHER, f"{key}_name": name}
    return device | {"polarity": "normal" if high_keys else "inverted"}


def _by(*ways: str) -> Callable[[Answers], bool]:
    return lambda answers: answers["way"] in ways


def _runs(program: str) -> Callable[[Answers], bool]:
    return lambda answers: answers["way"] == _RIG and answers["program"].startswith(program)


def _device(
    key: str, label: str, found: Mapping[str, str], example: str, asked: Callable[[Answers], bool]
) -> Iterator[Question]:
    """One of those that were found, or a name that is typed."""
    options = {name: about and f"{about}." for name, about in found.items()}
    options[_ANOTHER] = "Its name is typed on the next line."
    first = next(iter(options))
    yield Question(key, label, "", first, None, options, asked=lambda a: found and asked(a))
    hint = f"{'' if found else 'None was found. '}Type its name, such as {example}."
    yield Question(
        f"{key}_name",
        "Its name" if found else label,
        hint,
        "",
        Text(200),
        asked=lambda answers: asked(answers) and answers[key] == _ANOTHER,
    )


def _typed(
    key: str, label: str, hint: str, usual: str, asked: Callable[[Answers], bool], form: str
) -> Question:
    """It is checked as part of a setting of this `form`."""

    def check(answers: Answers) -> str:
        parse_line_spec(form.format(answers[key]))
        return ""

    return Question(key, label, hint, usual, Text(200), asked=asked, check=check)
