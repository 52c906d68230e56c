"""Typing a frequency for the dial."""

from collections.abc import Iterable

from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Complaint, Dialog
from app.text import literal
from modem.devices.dial import parse_frequency
from modem.errors import AllmodeError
from modem.ports import Port


class FrequencyDialog(Dialog[int]):
    """Gives hertz."""

    keys = (("Enter", "tune"), ("Esc", "cancel"))

    def __init__(self, port: Port, dial_hz: int) -> None:
        super().__init__(f"Tune the {port.name} radio")
        self._entry = Input(f"{dial_hz / 1000:.3f}".rstrip("0").rstrip("."), compact=True)

    def contents(self) -> Iterable[Widget]:
        text = "The dial frequency in kHz, or with a unit, as in 144.8 MHz."
        return Static(literal(text), classes="lead"), self._entry, Complaint()

    def on_input_submitted(self) -> None:
        try:
            self.dismiss(parse_frequency(self._entry.value))
        except AllmodeError as error:
            self.complain(str(error))
