"""The first and last pages of a wizard, which lead a station without a radio to set one up."""

from collections.abc import Callable, Sequence

from textual.binding import Binding

from app.widgets.spans import Line
from app.wizards.guide import Guide
from app.wizards.prose import GAP
from app.wizards.steps import Reading

# What the wizard then answers.
RADIO_FIRST, RADIO_NEXT = "radio first", "radio next"


class Opening(Reading):
    BINDINGS = [Binding("r,R", "radio")]

    def __init__(self, lines: Sequence[Line], guide: Guide) -> None:
        has_radio = guide.has_radio
        offer = [
            (f"No {guide.port.name} radio is set up yet.  ", "warning bold"),
            (" R ", "primary bold reverse"),
            (" Set up a radio, and come back here", "bold"),
        ]
        super().__init__("About", lambda: lines if has_radio else [*lines, GAP, offer])
        self._has_radio = has_radio

    def action_radio(self) -> None:
        if not self._has_radio:
            self.screen.dismiss(RADIO_FIRST)


class Closing(Reading):
    def __init__(self, lines: Callable[[], Sequence[Line]], *, needs_radio: bool) -> None:
        note = [
            ("No radio yet: ", "warning bold"),
            ("Enter sets one up now. Esc leaves that for later.", ""),
        ]
        super().__init__(
            "",
            (lambda: [*lines(), GAP, note]) if needs_radio else lines,
            "Set up a radio" if needs_radio else "Close",
        )
        self._needs_radio = needs_radio

    def accept(self) -> None:
        self.screen.dismiss(RADIO_NEXT if self._needs_radio else None)
