"""Shows a file of commands, such as one saved for the far end, and runs it."""

from pathlib import Path

from textual.app import ComposeResult

from app.dialogs.base import paragraph
from app.dialogs.files import FileChooser
from app.ui import Ui
from app.widgets.spans import Line
from app.wizards.frame import Prose, Wizard
from app.wizards.guide import FILE_HEADING
from app.wizards.prose import GAP, points
from app.wizards.steps import Applying, Reading
from modem.codes.text import read_text
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.mode_table import modes_with

LARGEST_FILE = 64 * 1024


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
    def __init__(self, name: str, script: str) -> None:
        super().__init__("Commands", lambda: script)
        self._lines = [*paragraph(f"Enter runs these commands from {name}:"), GAP]
        self._lines += [[("  ", ""), *line] for line in paragraph(script, "bold")]
        self._prose = Prose(self._lines)

    def compose(self) -> ComposeResult:
        yield self._prose

    def complain(self, text: str) -> None:
        self._prose.show([*paragraph(f"✗ {text}", "error bold"), GAP, *self._lines[2:]])


def _farewell(running: str) -> list[Line]:
    lines: list[Line] = [[("✓ The commands have been run.", "success bold")], GAP]
    if running in modes_with(Ability.SERIAL_DATA):
        leaving = "To leave it, press Ctrl-C for cmd: and type PACKET."
        lines += points([(f"{running.upper()} is running", leaving)], "primary")
    return lines


async def begin(ui: Ui) -> None:
    text = "Choose the file that was saved at the other end."
    if not (path := await ui.ask(FileChooser("Load a settings file", text))):
        return
    try:
        commands = Preview(path.name, read_commands(path))
    except AllmodeError as error:
        ui.tell(error.cause, error.remedy, "error")
        return
    end = Reading("", lambda: _farewell(commands.modes.vhf), "Close")
    await ui.ask(Wizard("Load a settings file", [commands, end]))
