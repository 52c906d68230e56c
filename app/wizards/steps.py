"""The steps that show text, save the far end's file, and apply the commands."""

from collections.abc import Callable, Sequence
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding

from app.dialogs.base import paragraph
from app.dialogs.files import FileChooser
from app.text import neutral
from app.tuning.requests import take_keyboard
from app.widgets.spans import Line
from app.wizards.frame import Prose, Step
from app.wizards.prose import GAP, columns
from modem import run_script
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.host.terminal.screen import ScreenSession
from modem.mode_table import modes_with
from modem.ports import Pair, Port
from modem.station import Station

_ROWS_FOR_COMMANDS = 9


class Reading(Step):
    def __init__(
        self, title: str, lines: Callable[[], Sequence[Line]], forward: str = "Next"
    ) -> None:
        super().__init__(title)
        self.forward = forward
        self._lines = lines
        self.prose = Prose()

    def compose(self) -> ComposeResult:
        yield self.prose

    def enter(self) -> None:
        self.prose.show(self._lines())


class FarEnd(Reading):
    BINDINGS = [Binding("s,S", "save")]

    def __init__(self, script: Callable[[], str], file_name: Callable[[], str]) -> None:
        super().__init__("Far end", self._page)
        self._script, self._file_name = script, file_name
        self._outcome: Line = ()

    def leave(self) -> None:
        self._outcome = ()

    def action_save(self) -> None:
        start = self.ui.engine.home / self._file_name()
        chooser = FileChooser("Save for the far end", "Name the file.", start=start)
        self.app.push_screen(chooser, self._save)

    def _save(self, path: Path | None) -> None:
        if path is None:
            return
        content = self._script().encode()
        try:
            path = _unused(path, content)
            path.write_bytes(content)
            self._outcome = [(f"✓ Saved as {neutral(str(path))}", "success bold")]
        except OSError as error:
            words = f"✗ It could not be saved: {error.strerror}. Press S and try another folder."
            self._outcome = [(words, "error bold")]
        self.enter()

    def _page(self) -> list[Line]:
        return [
            *paragraph("The station at the far end needs these matching commands:"),
            GAP,
            *columns(self._script().splitlines()[1:], _ROWS_FOR_COMMANDS),
            GAP,
            [(" S ", "primary bold reverse"), (" Save them in a file", "bold")],
            *paragraph("To load it there, press F2 and choose “Load a settings file”."),
            GAP,
            self._outcome,
        ]


def _unused(path: Path, content: bytes) -> Path:
    """Another file of that name is kept, and ours gets a number."""
    chosen, number = path, 1
    while chosen.exists() and not (chosen.is_file() and chosen.read_bytes() == content):
        number += 1
        chosen = path.with_stem(f"{path.stem}-{number}")
    return chosen


class Applying(Step):
    """The last step that can be cancelled: going on from it runs `script` on the station."""

    forward = "Apply"

    def __init__(self, title: str, script: Callable[[], str], port: Port | None = None) -> None:
        """Afterwards the terminal is brought to `port`, and `modes` names what is running."""
        super().__init__(title)
        self.modes = Pair("", "")
        self.afterwards: Callable[[Station], None] = lambda station: None
        self._script, self._port = script, port

    def complain(self, text: str) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        if not self.busy:
            self.busy = True
            self.run_worker(self._apply(self._script()))

    async def _apply(self, script: str) -> None:
        outcome = await self.ui.bridge.ask_session(lambda session: self._run(session, script))
        self.busy = False
        if isinstance(outcome, Pair):
            self.modes = outcome
            self.wizard.turn(1)
        else:
            self.complain(outcome or "The station has stopped. Press Esc, and start allmode again.")

    def _run(self, session: ScreenSession, script: str) -> Pair[str] | str:
        """On the engine's thread. Gives the modes, or what went wrong."""
        station = session.station
        try:
            run_script(station, script)
        except AllmodeError as error:
            return str(error)
        station.deliver_events()
        self.afterwards(station)
        modes = Pair(*(radio.mode.name for radio in station.radios))
        typed = modes_with(Ability.PACKET) + modes_with(Ability.KEYBOARD)
        if self._port is not None and modes[self._port] in typed:
            take_keyboard(session, self._port)
        return modes
