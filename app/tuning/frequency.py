"""Typing a frequency for the dial."""

import re
from collections.abc import Iterable
from decimal import Decimal

from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Complaint, Dialog
from app.text import literal
from modem.errors import AllmodeError
from modem.ports import Port

_UNITS = {"h": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_HIGHEST_HZ = 300 * 10**9


def parse_frequency(text: str) -> int:
    """In hertz. A number without a unit is in kHz, as the dial is shown."""
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]*)?)\s*([kmg]?hz|[kmg])?", text.strip().lower())
    hertz = round(Decimal(match[1]) * _UNITS[(match[2] or "k")[0]]) if match else 0
    if 0 < hertz <= _HIGHEST_HZ:
        return hertz
    raise AllmodeError(f"{text!r} is not a frequency", "Give kHz, as in 14080.5, or 144.8 MHz.")


class FrequencyDialog(Dialog[int]):
    """Gives hertz."""

    keys = (("Enter", "tune"), ("Esc", "cancel"))

    def __init__(self, port: Port, dial_hz: int) -> None:
        super().__init__(f"Tune the {port.name} radio")
        self._entry = Input(f"{dial_hz / 1000:.3f}".rstrip("0").rstrip("."), compact=True)

    def contents(self) -> Iterable[Widget]:
        text = "The dial frequency in kHz, as in 14080.5; or add a unit, as in 144.8 MHz."
        return Static(literal(text), classes="lead"), self._entry, Complaint()

    def on_input_submitted(self) -> None:
        try:
            self.dismiss(parse_frequency(self._entry.value))
        except AllmodeError as error:
            self.complain(str(error))
