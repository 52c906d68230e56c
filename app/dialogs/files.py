"""Choosing a file by typing its name or by walking through folders."""

import asyncio
import os
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Complaint, Dialog
from app.text import literal, neutral
from app.ui import Ui
from app.widgets.rows import Rows
from app.widgets.spans import Line
from modem.errors import AllmodeError

LARGEST_FILE_READ_WHOLE = 32_000_000
_MOST_LISTED = 2000


class Folder(Rows[str], can_focus=False):
    """Names in a folder; those of folders end in a separator."""

    def __init__(self, take: Callable[[str], None]) -> None:
        super().__init__()
        self._take = take

    def row(self, item: str, width: int) -> Line:
        return [(f" {neutral(item)}", "primary" if item.endswith(os.sep) else "")]

    def when_empty(self) -> str:
        return " No file here begins like that."

    def moved(self) -> None:
        self.marks_cursor = True

    def chosen(self, item: str) -> None:
        self._take(item)


class FileChooser(Dialog[Path]):
    keys = (("↑↓", "pick"), ("Tab", "complete"), ("Enter", "choose"), ("Esc", "cancel"))
    BINDINGS = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("tab", "complete"),
    ]

    def __init__(self, heading: str, text: str, *, start: Path | None = None) -> None:
        """With `start`, the file need not exist yet."""
        super().__init__(heading)
        self._text, self._new = text, start is not None
        value = str(start) if start else os.path.join(Path.cwd(), "")
        self._path = Input(value, compact=True, select_on_focus=False)
        self._folder = Folder(self._take)

    def contents(self) -> Iterable[Widget]:
        return Static(literal(self._text), classes="lead"), self._path, self._folder, Complaint()

    def on_input_changed(self) -> None:
        folder, begun = os.path.split(os.path.expanduser(self._path.value))
        try:
            with os.scandir(folder or ".") as entries:
                wanted = (each for each in entries if _begins(each.name, begun))
                names = [
                    each.name + os.sep * each.is_dir() for each in islice(wanted, _MOST_LISTED)
                ]
        except (OSError, ValueError):
            names = []
        self._folder.cursor, self._folder.marks_cursor = 0, False
        self._folder.items = [os.pardir + os.sep] * (not begun) + sorted(names, key=str.lower)
        self._folder.redraw()
        self.complain("")

    def action_move(self, rows: int) -> None:
        self._folder.action_move(rows * self._folder.marks_cursor)

    def action_complete(self) -> None:
        if name := self._folder.current:
            self._fill_in(name)

    def on_input_submitted(self) -> None:
        if self._folder.marks_cursor and self._folder.current:
            self._take(self._folder.current)
        else:
            self._finish()

    def _take(self, name: str) -> None:
        self._fill_in(name)
        if not name.endswith(os.sep):
            self._finish()

    def _fill_in(self, name: str) -> None:
        path = os.path.normpath(os.path.join(os.path.dirname(self._path.value), name))
        self._path.value = os.path.join(path, "") if name.endswith(os.sep) else path
        self._path.action_end()

    def _finish(self) -> None:
        path = os.path.expanduser(self._path.value)
        if os.path.isdir(path or "."):
            self.complain("That is a folder. Add the name of a file.")
        elif self._new and not os.path.isdir(os.path.dirname(path) or "."):
            self.complain("There is no such folder. Choose one from the list.")
        elif not self._new and not os.path.isfile(path):
            self.complain("There is no such file. Pick one with the arrow keys.")
        else:
            self.dismiss(Path(path))


async def ask_for_content(ui: Ui, heading: str, text: str) -> bytes | None:
    path = await ui.ask(FileChooser(heading, text))
    try:
        return await asyncio.to_thread(_read, path) if path else None
    except AllmodeError as error:
        ui.tell(error.cause, error.remedy)
        return None


def _begins(name: str, begun: str) -> bool:
    return name.lower().startswith(begun.lower()) and (bool(begun) or not name.startswith("."))


def _read(path: Path) -> bytes:
    try:
        if path.stat().st_size > LARGEST_FILE_READ_WHOLE:
            limit = f"{LARGEST_FILE_READ_WHOLE // 1_000_000} MB"
            raise AllmodeError(f"{path.name} is larger than {limit}", "Choose a smaller file.")
        return path.read_bytes()
    except OSError as error:
        cause = f"{path.name} cannot be read: {error.strerror}"
        raise AllmodeError(cause, "Check its permissions.") from error
