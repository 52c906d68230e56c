"""The APRS wizard: what the operator wants, the details that this needs, and the commands."""

from collections.abc import Callable, Iterable

from textual.app import ComposeResult
from textual.widget import Widget
from textual.widgets import Input

from app.dialogs.base import paragraph
from app.text import neutral
from app.ui import Ui
from app.widgets.painted import Caption
from app.widgets.spans import Line
from app.wizards.form import Form
from app.wizards.frame import Prose, Wizard
from app.wizards.guide import Order
from app.wizards.guides.aprs import AprsGuide
from app.wizards.prose import GAP, command_list, points
from app.wizards.questions import Answers
from app.wizards.radio_offer import Closing
from app.wizards.steps import Applying
from modem.commands.catalog import without_secret
from modem.mode_table import RESTING_MODE
from modem.ports import Port
from modem.settings.model import Settings
from modem.station import Station


class Aims(Form):
    DEFAULT_CSS = "Aims > Caption { height: 3; }"

    def above(self) -> Iterable[Widget]:
        yield Caption(
            [("APRS shares positions, weather and short messages on one channel.", "")],
            [("You can always watch. What else do you want to do?", "bold")],
        )


class Details(Form):
    def __init__(self, guide: AprsGuide, aims: Form) -> None:
        super().__init__("Details", guide.questions())
        self._guide, self._aims = guide, aims
        for row in self._rows:
            if row.question.key == "igpass" and isinstance(row.entry, Input):
                row.entry.password = True

    def earlier(self) -> Answers:
        return self._aims.marks.answers

    def enter(self) -> None:
        self.offer(self._guide.suggestions(self.earlier()))
        super().enter()


class Commands(Applying):
    def __init__(self, orders: Callable[[], list[Order]]) -> None:
        super().__init__("Commands", lambda: "\n".join(order.line for order in orders()))
        self._orders, self._prose = orders, Prose()

    def compose(self) -> ComposeResult:
        yield self._prose

    def enter(self) -> None:
        self._show(paragraph("Enter runs these. You can also type them yourself."))

    def complain(self, text: str) -> None:
        self._show(paragraph(f"✗ {text}", "error bold"))

    def _show(self, lead: list[Line]) -> None:
        orders = [(neutral(without_secret(line)), purpose) for line, purpose in self._orders()]
        self._prose.show([*lead, GAP, *command_list(orders)])


def _start_packet(station: Station) -> None:
    """The PACKET command would also stop whatever HF is doing."""
    if station.radios.vhf.mode.name != RESTING_MODE:
        station.set_mode(Port.VHF, RESTING_MODE)


async def begin(ui: Ui) -> str | None:
    guide = AprsGuide(Settings(ui.engine.settings.in_force), practising=ui.engine.status.practice)
    aims = Aims("Your aims", guide.aims())
    details = Details(guide, aims)
    commands = Commands(lambda: guide.commands(details.marks.answers))
    commands.afterwards = _start_packet

    def farewell() -> list[Line]:
        done: Line = [("✓ APRS is set up.", "success bold")]
        return [done, GAP, *points(guide.farewell(details.marks.answers), "primary")]

    end = Closing(farewell, needs_radio=not (guide.has_radio or guide.practising))
    return await ui.ask(Wizard("APRS wizard", [aims, details, commands, end]))
