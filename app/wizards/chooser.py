"""Asks what the operator is trying to connect, and recommends a mode."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from textual.actions import SkipAction
from textual.app import ComposeResult

from app.aims import Aim
from app.ui import Ui
from app.widgets.painted import Caption
from app.widgets.rows import Rows
from app.widgets.spans import Line
from app.wizards.frame import Prose, Step, Wizard
from app.wizards.guide import Guide
from app.wizards.prose import GAP, drawing
from app.wizards.registry import entry, open_wizard, source_of


class Need(NamedTuple):
    """Leads to a wizard, or to more questions."""

    words: str
    why: str
    wizard: str = ""
    further: Sequence["Need"] = ()
    speaks: str = ""  # a serial device's protocol


_OTHER_DEVICES = (
    Need(
        "Two devices, and bad data must never get through",
        "It checks every frame, and drops a damaged one.",
        "tup",
    ),
    Need("Devices too far apart, with a station between them", "It alone can use relays.", "tup"),
    Need(
        "One computer that calls many simple devices in turn",
        "It gives each device a number.",
        "poll",
    ),
    Need(
        "Devices with their own addresses and checks",
        "It adds the least delay.",
        "linesub",
    ),
    Need(
        "Equipment built for a Bell 202 modem", "It sends the plain tones, keyed by RTS.", "modem"
    ),
)
_CHECKS_ITSELF = "It adds the least delay. To go through a relay, open the TUP wizard instead."
_DEVICES = (
    Need("Modbus RTU: meters, drives, controllers", _CHECKS_ITSELF, "linesub", speaks="Modbus RTU"),
    Need("DNP3: outstations of water and power networks", _CHECKS_ITSELF, "linesub", speaks="DNP3"),
    Need("NMEA: a GPS, or boat instruments", "It passes on only good data.", "tup", speaks="NMEA"),
    Need("Lines of text: a scale, a logger", "It passes on only good data.", "tup", speaks="Text"),
    Need(
        "Other, or I do not know",
        "Also for many devices called in turn, and for Bell 202 equipment.",
        further=_OTHER_DEVICES,
    ),
)
_PEOPLE = (
    Need(
        "Nearby stations and mailboxes, with an FM radio",
        "It is free of errors, and can be relayed.",
        "packet",
    ),
    Need(
        "Distant stations and mailboxes, with an SSB radio",
        "It is free of errors, but needs a good path.",
        "hf-packet",
    ),
    Need("Anyone who answers, or a contest", "It is simple, and the most often heard.", "rtty"),
    Need("Anyone far away, with a few watts", "It is narrow, and copies weak signals.", "psk31"),
    Need("Someone who wants small letters and punctuation", "It has the whole keyboard.", "ascii"),
    Need("Someone on a poor path, without errors", "It repeats whatever was damaged.", "amtor"),
    Need("Morse operators", "It reads and sends Morse for you.", "cw"),
)
_BROADCASTS = (
    Need("Warnings and forecasts for ships", "It prints each message once.", "navtex"),
    Need("Weather charts", "It draws and saves each picture.", "fax"),
    Need(
        "Weather bulletins as text", "Most are sent at 50 baud, with a shift near 425 Hz.", "rtty"
    ),
)
NEEDS = (
    Need(
        Aim.DEVICES,
        "Sensors, meters, controllers or computers: TUP, POLL, LINESUB or MODEM.",
        further=_DEVICES,
    ),
    Need(Aim.PEOPLE, "Packet, RTTY, PSK31, ASCII, AMTOR or Morse code.", further=_PEOPLE),
    Need(
        Aim.BROADCASTS,
        "Weather and warnings by NAVTEX, fax or RTTY. You need only a receiver.",
        further=_BROADCASTS,
    ),
    Need(
        "Use APRS: positions, messages, a digipeater or an iGate",
        "Watch stations on a map, or take part, with an FM radio.",
        "aprs",
    ),
    Need(
        "Send Winlink mail, or attach another program",
        "Pat, Xastir, LinBPQ and others use the radios by AGWPE or KISS.",
        "programs",
    ),
    Need(
        "Set up a radio",
        "Your call sign, a sound card and keying; or practice without a radio.",
        "first-run",
    ),
    Need(
        "Load a settings file",
        "Run the commands that a wizard saved at the other end of a link.",
        "load",
    ),
)


class Needs(Rows[Need]):
    marks_cursor = True

    def action_turn_page(self, pages: int) -> None:
        raise SkipAction  # these keys belong to the wizard

    def row(self, item: Need, width: int) -> Line:
        return [(f" {'▸' if item is self.current else ' '} {item.words}", "")]

    def moved(self) -> None:
        self.query_ancestor(Asking).advise()

    def chosen(self, item: Need) -> None:
        self.query_ancestor(Asking).accept()


class Asking(Step):
    DEFAULT_CSS = "Asking > Caption { height: 2; }"

    def __init__(self, title: str, question: str, needs: Callable[[], Sequence[Need]]) -> None:
        super().__init__(title)
        self._question, self._needs = question, needs
        self._list, self._advice = Needs(), Prose()
        self._advice.can_focus = False

    @property
    def need(self) -> Need:
        return self._list.current or NEEDS[0]

    @property
    def wanted(self) -> bool:
        return bool(self._needs())

    def compose(self) -> ComposeResult:
        yield from (Caption([(self._question, "bold")]), self._list, self._advice)

    def enter(self) -> None:
        if self._list.items != self._needs():
            self._list.cursor = 0
        self._list.styles.height = len(self._needs()) + 1
        self._list.show(self._needs())
        self.advise()

    def advise(self) -> None:
        need = self.need
        guide = source_of(need.wizard) if need.wizard else None
        if isinstance(guide, type) and issubclass(guide, Guide):
            title = entry(need.wizard).title
            advice = [(f"Use {title}. ", "success bold"), (need.why, "")]
            self._advice.show([advice, GAP, *drawing(guide.diagram)])
            self.forward = f"Set up {title}"
        else:
            self._advice.show([[(need.why, "")]])
            self.forward = "Next"
        self.wizard.relabel()

    def accept(self) -> None:
        if self.need.wizard:
            self.screen.dismiss(self.need.wizard)
        else:
            super().accept()


async def begin(ui: Ui) -> None:
    aim = Asking("Your aim", "What do you want to do?", lambda: NEEDS)
    await _recommend(ui, lambda: aim.need, aim)


async def begin_with(ui: Ui, aim: Aim) -> None:
    await _recommend(ui, lambda: next(need for need in NEEDS if need.words == aim))


async def _recommend(ui: Ui, aim: Callable[[], Need], *earlier: Asking) -> None:
    mode = Asking("The mode", "What is at the other end?", lambda: aim().further)
    link = Asking(
        "The link",
        "Which is most like yours?",
        lambda: mode.need.further if mode.need in aim().further else (),
    )
    wizard = Wizard("Choose a mode", [*earlier, mode, link])
    if name := await ui.ask(wizard):
        await open_wizard(ui, name, mode.need.speaks if wizard.step is mode else "")
