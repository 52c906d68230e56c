"""The first wizard: a call sign, and then the practice band or a real radio."""

import asyncio

from textual.widget import Widget

from app.dialogs.base import paragraph
from app.ui import Ui
from app.widgets.spans import Line
from app.wizards.form import Form
from app.wizards.frame import Prose, Wizard
from app.wizards.hardware import Hardware, Overrides, find_hardware
from app.wizards.prose import points
from app.wizards.questions import Answers, Question
from app.wizards.radio_steps import CardStep, KeyingStep
from app.wizards.steps import Reading
from modem.codes.callsign import Call
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.settings.compound import CALL
from modem.station import Station

_WELCOME = (
    "allmode turns this computer and a radio into a data station: packet, APRS, RTTY, PSK31, "
    "Morse, AMTOR, weather broadcasts, and serial data for devices."
)
_PRACTISE = "Practise without a radio"
_USE_A_RADIO = "Use a radio"
_STARTS = {
    _PRACTISE: "Simulated stations answer you, and nothing is transmitted.",
    _USE_A_RADIO: "You need a sound card wired to the radio, and to transmit, a way to key it.",
}


class Welcome(Form):
    DEFAULT_CSS = "Welcome > #welcome { height: 3; }"

    def above(self) -> list[Widget]:
        welcome = Prose(paragraph(_WELCOME), id="welcome")
        welcome.can_focus = False
        return [welcome]


class Summary(Reading):
    def __init__(self, setup: "Setup") -> None:
        super().__init__("Finish", setup.summary, "Finish")
        self._setup = setup

    def accept(self) -> None:
        self.run_worker(self._finish(), exclusive=True)

    async def _finish(self) -> None:
        try:
            await self._setup.keep()
        except AllmodeError as error:
            self.prose.show(paragraph(f"✗ {error}", "error bold"))
        else:
            super().accept()


class Setup(Wizard):
    def __init__(self, engine: Engine, hardware: Hardware, *, newcomer: bool) -> None:
        call = engine.settings.mycall.vhf or engine.settings.mycall.hf
        hint = (
            "Nothing is transmitted without it. With no licence, use N0CALL to practise or to "
            "listen."
        )
        found = ", ".join(each.name for each in hardware.interfaces)
        start = _PRACTISE if newcomer else _USE_A_RADIO
        self._welcome = Welcome(
            "Welcome",
            [
                Question("call", "Your call sign", hint, str(call or ""), CALL),
                Question(
                    "start", "To begin", found and f"Plugged in: {found}.", start, options=_STARTS
                ),
            ],
        )
        self._overrides = Overrides(engine)
        self._card = CardStep(engine, hardware, self._overrides, lambda: not self._practising)
        self._keying = KeyingStep(engine, hardware, self._overrides, self._card, lambda: self._call)
        super().__init__("Set up allmode", [self._welcome, self._card, self._keying, Summary(self)])

    @property
    def _answers(self) -> Answers:
        return self._welcome.marks.answers

    @property
    def _call(self) -> Call:
        return Call.parse(self._answers["call"])

    @property
    def _practising(self) -> bool:
        return self._answers["start"] == _PRACTISE

    def on_unmount(self) -> None:
        self._overrides.undo()

    def summary(self) -> list[Line]:
        if self._practising:
            facts = [
                ("Call sign", str(self._call)),
                ("The practice band", "Simulated stations, on a noisy simulated channel."),
                ("First try", "Type C ECHO to connect, and then a line, which ECHO sends back."),
                ("Another day", "Start with allmode --practice to come back to it."),
                ("When you have a radio", "Press F2, and choose “Set up a radio”."),
            ]
        else:
            port = self._card.port
            facts = [
                ("Call sign", str(self._call)),
                (f"{port.name} audio", self._card.audio),
                (f"{port.name} keying", self._keying.ptt),
                ("Next", "Press F2 for the wizard of the mode that you want, and F1 for help."),
                ("A second radio", f"Run this wizard again from F2, and pick {port.other.name}."),
            ]
        return points(facts, "primary")

    async def keep(self) -> None:
        call, practising = self._call, self._practising
        devices = {} if practising else {"audio": self._card.audio, "ptt": self._keying.ptt}
        port = self._card.port

        def save(station: Station) -> None:
            if call not in station.settings.mycall or not all(station.settings.mycall):
                station.settings.set("mycall", call)
            for name, value in devices.items():
                station.settings.set(name, value, port)
            station.save_settings()

        engine = self.ui.engine
        self._overrides.undo(keep_band=True)
        await asyncio.wrap_future(engine.submit(save))
        await asyncio.wrap_future(engine.set_practice(practising))


async def begin(ui: Ui) -> None:
    # It opens by itself once. Whoever opens it after that has come to set up a radio.
    newcomer, ui.engine.first_run = ui.engine.first_run, False
    await ui.ask(Setup(ui.engine, await asyncio.to_thread(find_hardware), newcomer=newcomer))
