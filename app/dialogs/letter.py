"""Writing a message."""

import asyncio
from collections.abc import Iterable
from concurrent.futures import Future
from dataclasses import dataclass

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input, TextArea

from app.dialogs.base import Complaint, Dialog, Field
from modem.errors import AllmodeError
from modem.mailbox.box import address, own_name
from modem.mailbox.message import Message
from modem.station import Station

_FIRST_SIZE_KB = 20


@dataclass
class Draft:
    to: str = ""
    subject: str = ""
    body: str = ""


class LetterDialog(Dialog[None]):
    """The draft keeps what was typed until the message is on disk."""

    keys = (("F2 or ^S", "save"), ("Tab", "next field"), ("Esc", "close"))
    BINDINGS = [Binding("ctrl+s,f2", "save")]

    def __init__(self, draft: Draft) -> None:
        super().__init__("Write mail")
        self._draft = draft
        self._to = Input(draft.to, placeholder="a call sign, or ALL", compact=True, max_length=9)
        self._subject = Input(draft.subject, compact=True, max_length=80)
        self._body = TextArea(draft.body, compact=True)

    def contents(self) -> Iterable[Widget]:
        return Field("To", self._to), Field("Subject", self._subject), self._body, Complaint()

    def on_mount(self) -> None:
        if self._draft.to and self._draft.subject:
            self._body.focus()

    def on_unmount(self) -> None:
        draft = self._draft
        draft.to, draft.subject, draft.body = self._to.value, self._subject.value, self._body.text

    def on_input_submitted(self) -> None:
        self.focus_next()

    async def action_save(self) -> None:
        to, text = self._to.value, f"{self._subject.value}\n{self._body.text}".strip("\n")
        if not text.strip():
            self.complain("The message is empty.")
            return
        stored: Future[Message | AllmodeError] = Future()
        has_title = bool(self._subject.value)
        self.ui.bridge.run(lambda station: _post(station, to, text, has_title, stored))
        outcome = await asyncio.wrap_future(stored)
        if isinstance(outcome, AllmodeError):
            self.complain(str(outcome))
            return
        self._to.value = self._subject.value = self._body.text = ""
        self.dismiss(None)
        remedy = f"{outcome.to} can read it by connecting to your mailbox."
        self.ui.tell(f"Message {outcome.number} saved", remedy, "information")


def _post(
    station: Station, to: str, text: str, has_title: bool, stored: Future[Message | AllmodeError]
) -> None:
    try:
        to, sender = address(to), own_name(station.settings)
        if not station.settings.pbbs:
            station.settings.pbbs = _FIRST_SIZE_KB
        station.mailbox.add(
            station.context, to, text, stored.set_result, sender=sender, has_title=has_title
        )
    except AllmodeError as error:
        stored.set_result(error)
