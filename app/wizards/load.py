"""Shows a file of commands, such as one saved for the far end, and runs it."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from textual.app import ComposeResult

from app.dialogs.base import paragraph
from app.dialogs.files import FileChooser
from app.ui import Ui
from app.widgets.spans import Line
from app.wizards.device_step import DeviceStep
from app.wizards.frame import Prose, Step, Wizard
from app.wizards.guide import FILE_HEADING
from app.wizards.guides.serial import SerialGuide
from app.wizards.port_questions import using
from app.wizards.prose import GAP, points
from app.wizards.radio_offer import Closing
from app.wizards.steps import Applying
from modem.codes.text import read_text
from modem.declaration import Ability, load
from modem.errors import AllmodeError
from modem.mode_table import MODES, modes_with
from modem.settings.model import Settings
from modem.settings.serial import EVEN, ODD, UNTOUCHED

LARGEST_FILE = 64 * 1024
_SERIAL_COMMANDS = {"PERSONALITY": "personality", "MODE": "serial", "ABAUD": "serial"}


def read_commands(path: Path) -> str:
    remedy = "Choose a file that a wizard has saved."
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise AllmodeError(f"{path.name} cannot be read: {error.strerror}", remedy) from error
    text = read_text(content)
    if len(content) > LARGEST_FILE or "\0" in text or not text.strip():
        raise AllmodeError(f"{path.name} is not a file of commands", remedy)
    heading = text.split("\n", 1)[0].strip()
    if heading != FILE_HEADING and heading.startswith(FILE_HEADING.rstrip("0123456789")):
        raise AllmodeError(f"{path.name} is from a later allmode", "Update this copy first.")
    return text


class Preview(Applying):
    def __init__(self, name: str, script: Callable[[], str]) -> None:
        super().__init__("Commands", script)
        self._name, self._prose = name, Prose()

    def compose(self) -> ComposeResult:
        yield self._prose

    def enter(self) -> None:
        self._show(paragraph(f"Enter runs these commands from {self._name}:"))

    def complain(self, text: str) -> None:
        self._show(paragraph(f"✗ {text}", "error bold"))

    def _show(self, lead: list[Line]) -> None:
        commands = ([("  ", ""), *line] for line in paragraph(self._script(), "bold"))
        self._prose.show([*lead, GAP, *commands])


def _last(command: str, script: str) -> re.Match[str] | None:
    found = re.finditer(rf"^[ \t]*(?:KAM:)?{command} +(\S+)", script, re.I | re.M)
    return next(reversed(list(found)), None)


def serial_guide(script: str, station: Settings) -> SerialGuide | None:
    """That of the serial data mode which the script starts, with the script's serial settings."""
    name = entering[1].lower() if (entering := _last("INTFACE", script)) else ""
    if name not in modes_with(Ability.SERIAL_DATA):
        return None
    settings = Settings(station.in_force)
    for command, parameter in _SERIAL_COMMANDS.items():
        with suppress(AllmodeError):  # running the script will name the line
            if given := _last(command, script):
                settings.set_text(parameter, given[1])
    settings.parity = {"O": ODD, "E": EVEN}.get(settings.serial.parity, UNTOUCHED)  # as MODE has it
    guide: SerialGuide = load("app.wizards.guides", MODES[name].wizards[0].guide)(settings)
    return guide


def with_serial(script: str, guide: SerialGuide, serial: str) -> str:
    """The device at this end need not be set like the one at the other."""
    entering = _last("INTFACE", script)
    if serial == guide.ask_serial().suggested or not entering:
        return script
    orders = "".join(f"{order.line}\n" for order in guide.serial_orders(serial))
    return script[: entering.start()] + orders + script[entering.start() :]


def _farewell(running: str, port: str) -> list[Line]:
    lines: list[Line] = [[("✓ The commands have been run.", "success bold")], GAP]
    if running in modes_with(Ability.SERIAL_DATA):
        leaving = "Type PACKET." if port else "Press Ctrl-C for cmd: and type PACKET."
        facts = [(f"{running.upper()} is running", using(port)), ("Leaving it", leaving)]
        lines += points(facts, "primary")
    return lines


async def begin(ui: Ui) -> str | None:
    text = "Choose the file that was saved at the other end."
    if not (path := await ui.ask(FileChooser("Load a settings file", text))):
        return None
    try:
        script = read_commands(path)
    except AllmodeError as error:
        ui.tell(error.cause, error.remedy, "error")
        return None
    engine = ui.engine
    steps: list[Step] = []
    if guide := serial_guide(script, engine.settings):
        lead = f"This file sets up {guide.name.upper()}. Where is the device at this end?"
        device = DeviceStep(engine, [], [guide.ask_serial()], lead=lead)
        commands = Preview(
            path.name, lambda: with_serial(script, guide, device.marks.answers["serial"])
        )
        commands.afterwards = device.keep
        steps.append(device)
    else:
        commands = Preview(path.name, lambda: script)
    end = Closing(
        lambda: _farewell(commands.modes.vhf, engine.settings.dte),
        needs_radio=bool(guide and not (guide.has_radio or engine.status.practice)),
    )
    return await ui.ask(Wizard("Load a settings file", [*steps, commands, end]))
