"""Sending and editing macros."""

from collections.abc import Iterable

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Complaint, Dialog, Field
from app.macros import EXPLANATION, MACROS, Expanded, expand
from app.text import literal
from modem.errors import AllmodeError
from modem.settings.groups.screen import LONGEST_MACRO


class MacroDialog(Dialog[Expanded]):
    """Edits are kept as they are typed."""

    keys = (("↑↓", "pick"), ("type", "to edit"), ("Enter", "send"), ("Esc", "close"))
    AUTO_FOCUS = "#macro_cq"
    BINDINGS = [Binding("up", "app.focus_previous"), Binding("down", "app.focus_next")]

    def __init__(self, mycall: str, their_call: str) -> None:
        super().__init__("Macros", "wide")
        self._mycall = mycall
        self._call = Input(their_call, compact=True, max_length=12)

    def contents(self) -> Iterable[Widget]:
        yield Static(literal(EXPLANATION), classes="lead")
        yield Field("Their call", self._call)
        for name, title in MACROS.items():
            text = self.ui.bridge.snapshot.settings[name]
            entry = Input(
                text, id=name, compact=True, select_on_focus=False, max_length=LONGEST_MACRO
            )
            yield Field(title, entry)
        yield Complaint()

    def on_unmount(self) -> None:
        for name, text in self._edited.items():
            self.ui.bridge.set(name, text)

    def on_mount(self) -> None:
        self._edited: dict[str, str] = {}

    def on_input_changed(self, event: Input.Changed) -> None:
        self.complain("")
        if name := event.input.id:
            self._edited[name] = event.value

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if event.input is self._call:
            self.query_one("#macro_reply").focus()
            return
        try:
            self.dismiss(expand(event.value, self._mycall, self._call.value.strip()))
        except AllmodeError as error:
            self.complain(str(error))
