"""Choosing a radio's sound card while watching its level, and its keying with a timed test."""

import asyncio
from collections.abc import Callable, Iterable
from functools import partial

from textual.binding import Binding
from textual.widget import Widget
from textual.worker import Worker

from app.text import neutral
from app.tuning.meters import level_meter
from app.ui import BACKGROUND
from app.widgets.painted import Caption
from app.widgets.spans import Line, wrapped
from app.wizards import audio_questions, keying_questions
from app.wizards.audio_questions import NONE, SDR
from app.wizards.form import Form
from app.wizards.frame import Key
from app.wizards.hardware import Hardware, Overrides
from app.wizards.prose import WIDTH
from modem import RATE
from modem.codes.callsign import Call
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.ports import Port

TEST_SECONDS = 2
_METER_SECONDS = 0.15
_METER_MEMORY = RATE // 2  # the level is the peak of this many samples
_OPENING_SECONDS = 0.6
_NO_CARD = (
    "No sound card was found. Plug one in, press Esc, and open “Set up a radio” from F2. "
    "Or choose an SDR, or go back and practise without a radio."
)


class Report(Caption):
    DEFAULT_CSS = "Report { height: 4; }"

    def tell(self, *lines: Line) -> None:
        self.say(*(row for line in lines for row in wrapped(line, WIDTH)))


class CardStep(Form):
    DEFAULT_CSS = "CardStep > #hint { height: 5; }"

    def __init__(
        self, engine: Engine, hardware: Hardware, overrides: Overrides, wanted: Callable[[], bool]
    ) -> None:
        self._before = engine.settings.audio
        self._filled_for: Port | None = None
        port = audio_questions.port_to_set_up(hardware, self._before)
        super().__init__("Sound card", audio_questions.questions(hardware, port, engine.home))
        self._hardware, self._overrides, self._wanted = hardware, overrides, wanted
        self._found, self._meter = Caption(), Report()
        self._tried: tuple[str, Port] | None = None
        self._first_sample: int | None = None
        self._reading: Worker[None] | None = None

    @property
    def wanted(self) -> bool:
        return self._wanted()

    @property
    def port(self) -> Port:
        return Port[self.marks.answers["radio"]]

    @property
    def audio(self) -> str:
        return audio_questions.setting(self.marks.answers)

    @property
    def source(self) -> str:
        return self.marks.answers["input"]

    @property
    def sending_card(self) -> str:
        return audio_questions.sending_card(self.marks.answers)

    @property
    def unchanged(self) -> bool:
        """Whether the port sent through this card before."""
        before = audio_questions.answers_for(self._before[self.port], self._hardware)
        return audio_questions.sending_card(before) == self.sending_card

    def below(self) -> Iterable[Widget]:
        yield from (self._found, self._meter)

    def on_mount(self) -> None:
        self._watch = self.set_interval(_METER_SECONDS, self._measure, pause=True)

    def check(self) -> None:
        if (port := self.port) is not self._filled_for:
            self._filled_for = port
            proposal = audio_questions.proposal(self._hardware, self._before, port)
            self.suggest({"radio": port.name, **proposal})
        interface = self._hardware.interface_of(self.source)
        self._found.say([(f"Recognised: {interface.name}", "success bold")] if interface else ())
        super().check()

    def enter(self) -> None:
        super().enter()
        self._tried = None
        self._watch.resume()

    def leave(self) -> None:
        self._watch.pause()
        if not self.marks.problems:
            self._try()

    def _try(self) -> None:
        if (chosen := (self.audio, self.port)) != self._tried:
            self._tried, self._first_sample = chosen, None
            self._overrides.use("audio", *chosen)

    def _measure(self) -> None:
        # A pipe is made when it is tried, so a name must not be tried while it is being typed.
        if self.marks.problems or (self.source == SDR and self.here not in ("sdr_output", "side")):
            self._tried = None
            self._meter.tell([("Move down to “Audio to the radio” to see the level.", "muted")])
        else:
            self._try()
            if not self._reading or self._reading.is_finished:  # a slow engine is waited for
                read = partial(self._show_level, self.audio, self.port)
                self._reading = self.run_worker(read, group=BACKGROUND)

    async def _show_level(self, audio: str, port: Port) -> None:
        found = self._hardware.found
        reading = await self.ui.bridge.ask(lambda station: station.radios[port].tuning())
        if not reading or (audio, port) != self._tried:
            return
        if self._first_sample is None:
            self._first_sample = reading.sample
        if self.source == NONE and not any(card.inputs for card in found.cards):
            self._complain(str(found.sound_problem or _NO_CARD))
        elif self.source == NONE:
            self._meter.tell([("This radio will be switched off.", "muted")])
        elif problem := self.ui.engine.status.ports[port].problem:
            self._complain(problem)
        elif reading.sample - self._first_sample < _METER_MEMORY:
            # The meter still holds the practice band, or the card that was tried before.
            self._meter.tell([("Waiting for its audio…", "muted")])
        else:
            advice = "Open the squelch, and turn the radio's volume until the level is ok."
            self._meter.tell(level_meter(reading), [(advice, "muted")])

    def _complain(self, problem: str) -> None:
        self._meter.tell([(f"✗ {neutral(problem)}", "error bold")])


class KeyingStep(Form):
    DEFAULT_CSS = "KeyingStep > #hint { height: 1fr; }"
    BINDINGS = [Binding("ctrl+t", "test", priority=True)]

    def __init__(
        self,
        engine: Engine,
        hardware: Hardware,
        overrides: Overrides,
        card: CardStep,
        call: Callable[[], Call],
    ) -> None:
        super().__init__("Keying", keying_questions.questions(hardware.found))
        self._hardware, self._overrides, self._card, self._call = hardware, overrides, card, call
        self._before = engine.settings.ptt
        self._filled_for: tuple[str, Port] | None = None
        self._found, self._key, self._outcome = Report(), Key("Ctrl-T", "test", self), Report()
        self._testing = False

    @property
    def wanted(self) -> bool:
        return self._card.wanted

    @property
    def ptt(self) -> str:
        return keying_questions.setting(self.marks.answers, self._hardware.found)

    def above(self) -> Iterable[Widget]:
        yield self._found

    def below(self) -> Iterable[Widget]:
        yield from (self._key, self._outcome)

    def enter(self) -> None:
        if (chosen := (self._card.sending_card, self._card.port)) != self._filled_for:
            self._filled_for = chosen
            self._propose()
        super().enter()
        self._key.label(f"Test: transmit a tone for {TEST_SECONDS} seconds")
        self._outcome.tell([("First connect an antenna, and find a clear frequency.", "muted")])

    def _propose(self) -> None:
        """A radio that is set up already keeps its keying."""
        interface = self._hardware.interface_of(self._card.sending_card)
        kept = self._before[self._card.port] if self._card.unchanged or not interface else ""
        answers = keying_questions.answers_for(
            kept or (interface.ptt if interface else ""), self._hardware.found
        )
        rows: list[Line] = []
        if interface:
            if interface.serial_port:
                answers.setdefault("serial", interface.serial_port.device)
            advice = interface.advice if interface.ptt else "Its keying device could not be told."
            name = (f"{neutral(interface.name)}: ", "success bold")
            rows = [*wrapped([name, (neutral(advice), "")], WIDTH), ()]
        self._found.say(*rows)
        self._found.styles.height = len(rows)
        self.suggest(answers)

    def action_test(self) -> None:
        if self.marks.problems:
            self.accept()
        elif self._card.audio == NONE:
            self._outcome.tell([("✗ The test needs a sound card. PgUp goes back.", "error bold")])
        elif not self._testing:
            self._testing = True
            self.run_worker(self._test(self._card.port), group=BACKGROUND)

    async def _test(self, port: Port) -> None:
        self._overrides.use("mycall", self._call(), port)
        self._overrides.use("ptt", self.ptt, port)
        self._outcome.tell([("Opening the keying line…", "muted")])
        await asyncio.sleep(_OPENING_SECONDS)
        try:
            await self._transmit(port)
        except AllmodeError as error:
            self._outcome.tell([(f"✗ {neutral(str(error))}", "error bold")])
        else:
            advice = "If the radio's transmit light did not come on, try another way of keying."
            self._outcome.tell([("✓ Keyed, and released again.", "success bold")], [(advice, "")])
        self._testing = False

    async def _transmit(self, port: Port) -> None:
        bridge = self.ui.bridge
        await asyncio.wrap_future(bridge.engine.test_ptt(port, TEST_SECONDS))
        self._outcome.tell([("● Transmitting. Esc stops it.", "error bold")])
        while await bridge.ask(lambda station: station.radios[port].transmitter.busy):
            await asyncio.sleep(_METER_SECONDS)
        if problem := bridge.engine.status.ports[port].problem:
            raise AllmodeError(problem)
