"""Writing an APRS message."""

from collections.abc import Iterable

from textual.widget import Widget
from textual.widgets import Input

from app.dialogs.base import Complaint, Dialog, Field
from app.text import neutral
from app.widgets.painted import Caption
from modem.ax25.aprs import LONGEST_TEXT
from modem.errors import AllmodeError
from modem.station import Station


class MessageDialog(Dialog[None]):
    keys = (("Enter", "send"), ("Tab", "next field"), ("Esc", "cancel"))

    def __init__(self, to: str = "", text: str = "") -> None:
        super().__init__("APRS message")
        self._to = Input(neutral(to), placeholder="a call sign", compact=True, max_length=9)
        self._text = Input(neutral(text), compact=True, select_on_focus=False)
        self._room = Caption()

    def contents(self) -> Iterable[Widget]:
        return Field("To", self._to), Field("Text", self._text), self._room, Complaint()

    def on_mount(self) -> None:
        self.on_input_changed()
        if self._to.value:
            self._text.focus()

    def on_input_changed(self) -> None:
        length = len(self._text.value.strip().encode(errors="replace"))
        ink = "muted" if length <= LONGEST_TEXT else "error bold"
        self._room.say([(f"{'':12}{length} of {LONGEST_TEXT}. Anyone can read it.", ink)])

    async def on_input_submitted(self, event: Input.Submitted) -> None:
        to, text = self._to.value, self._text.value
        if event.input is self._to:
            self._text.focus()
        elif refusal := await self.ui.bridge.ask(lambda station: _send(station, to, text)):
            self.complain(refusal)
        elif self.is_active:
            self.dismiss(None)


def _send(station: Station, to: str, text: str) -> str:
    try:
        station.messenger.send(to, text)
    except AllmodeError as error:
        return str(error)
    return ""
