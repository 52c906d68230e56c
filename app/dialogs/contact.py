"""Logging a contact."""

import asyncio
from collections.abc import Iterable
from datetime import UTC, datetime

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Complaint, Dialog, Field
from app.text import literal
from modem.codes.adif import Contact
from modem.errors import AllmodeError

_TIME_FORM = "%Y-%m-%d %H:%M"
_LOWEST_KHZ, _HIGHEST_KHZ = 100, 1e9


class ContactDialog(Dialog[None]):
    """It stays open, with what was typed, until the contact is on the disk."""

    keys = (("↑↓", "pick"), ("type", "to edit"), ("Enter", "log"), ("Esc", "cancel"))
    AUTO_FOCUS = "Input"
    BINDINGS = [Binding("up", "app.focus_previous"), Binding("down", "app.focus_next")]

    def __init__(self, draft: Contact, *, practice: bool, worked_before: bool) -> None:
        super().__init__("Log a practice contact" if practice else "Log a contact")
        self._draft, self._practice, self._worked_before = draft, practice, worked_before
        kilohertz = f"{draft.hertz / 1000:.2f}" if draft.hertz else ""
        self._call = _entry(draft.call, "their call sign")
        self._time = _entry(f"{draft.time:{_TIME_FORM}}")
        self._frequency = _entry(kilohertz, "as in 14070.15")
        self._mode = _entry(draft.mode)
        self._sent = _entry(draft.report_sent, "the report that you gave, as in 599")
        self._received = _entry(draft.report_received, "the report that you were given")
        self._comment = _entry("", "a name, a place")

    def contents(self) -> Iterable[Widget]:
        if self._worked_before:
            yield Static(literal(f"{self._draft.call} is in the log already."), classes="lead")
        yield Field("Call", self._call)
        yield Field("Time, UTC", self._time)
        yield Field("kHz", self._frequency)
        yield Field("Mode", self._mode)
        yield Field("Sent", self._sent)
        yield Field("Received", self._received)
        yield Field("Comment", self._comment)
        yield Complaint()

    def on_input_changed(self) -> None:
        self.complain("")

    async def on_input_submitted(self) -> None:
        if not self.is_current:  # Enter was pressed twice
            return
        logbook, practice = self.ui.engine.logbook, self._practice
        try:
            contact = self._contact()
            adding = self.ui.engine.submit(
                lambda station: logbook.add(station.context, contact, practice=practice)
            )
            path = await asyncio.wrap_future(await asyncio.wrap_future(adding))
        except AllmodeError as error:
            self.complain(str(error))
            return
        self.dismiss(None)
        self.ui.tell(f"{contact.call} is logged", f"The log is {path}.", "information")

    def _contact(self) -> Contact:
        return Contact(
            self._call.value.strip().upper(),
            _time(self._time.value.strip()),
            self._mode.value.strip().upper(),
            _hertz(self._frequency.value.strip()),
            self._sent.value.strip(),
            self._received.value.strip(),
            self._comment.value.strip(),
            self._draft.mycall,
        )


def _entry(text: str, placeholder: str = "") -> Input:
    return Input(text, placeholder, compact=True, max_length=200)


def _time(text: str) -> datetime:
    try:
        return datetime.strptime(text, _TIME_FORM).replace(tzinfo=UTC)
    except ValueError:
        raise AllmodeError(f"{text!r} is not a time", "Write it as 2025-12-31 23:59.") from None


def _hertz(text: str) -> int | None:
    if not text:
        return None
    try:
        kilohertz = float(text.replace(",", "."))
    except ValueError:
        kilohertz = 0
    if not _LOWEST_KHZ <= kilohertz <= _HIGHEST_KHZ:
        raise AllmodeError(f"{text!r} is not a frequency in kHz", "Write it as 14070.15.")
    return round(1000 * kilohertz)
