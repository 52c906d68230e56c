"""Choosing a radio's sound card while watching its level, and its keying with a timed test."""

import asyncio
from collections.abc import Callable, Iterable

from textual.binding import Binding
from textual.widget import Widget

from app.text import neutral
from app.tuning.meters import level_meter
from app.ui import BACKGROUND
from app.widgets.painted import Caption
from app.widgets.spans import Line, wrapped
from app.wizards.form import Form
from app.wizards.frame import Key
from app.wizards.hardware import Hardware, Overrides
from app.wizards.prose import WIDTH
from app.wizards.questions import Answers, Question
from modem.codes.callsign import Call
from modem.devices.keying.spec import parse_line_spec
from modem.errors import AllmodeError
from modem.ports import Port
from modem.settings.kinds import Text

TEST_SECONDS = 2
_METER_SECONDS = 0.15
_OPENING_SECONDS = 0.6
_NONE = "none"
_RADIOS = {
    "VHF": "An FM radio, for packet and the serial data modes.",
    "HF": "An SSB radio, for RTTY, Morse, AMTOR, NAVTEX, fax and slow packet.",
}
_SIDES = {
    "mono": "The usual wiring.",
    "left": "One stereo card can serve two radios, one on each side.",
    "right": "One stereo card can serve two radios, one on each side.",
}
_KEYINGS = {
    "VOX": "No wire: the radio or interface keys when it hears audio. Choose it to listen only.",
    "RTS": "The RTS pin of a serial port, as on a Digirig and most home-made cables.",
    "DTR": "The DTR pin of a serial port.",
    "rigctld": "Hamlib's rigctld, already running, keys the radio by its control port.",
    "CM108": "A pin on the sound chip, as on AIOC, DRA and RA boards.",
}


class Report(Caption):
    DEFAULT_CSS = "Report { height: 4; }"

    def tell(self, *lines: Line) -> None:
        self.say(*(row for line in lines for row in wrapped(line, WIDTH)))


class CardStep(Form):
    DEFAULT_CSS = "CardStep > #hint { height: 5; }"

    def __init__(
        self, hardware: Hardware, overrides: Overrides, audio: str, wanted: Callable[[], bool]
    ) -> None:
        super().__init__("Sound card", _card_questions(hardware, audio))
        self._hardware, self._overrides, self._wanted = hardware, overrides, wanted
        self._meter = Report()
        self._tried: tuple[str, Port] | None = None

    @property
    def wanted(self) -> bool:
        return self._wanted()

    @property
    def port(self) -> Port:
        return Port[self.marks.answers["radio"]]

    @property
    def audio(self) -> str:
        answers = self.marks.answers
        heard, sent, side = answers["input"], answers["output"], answers["side"]
        if heard == _NONE:
            return _NONE
        name = heard if sent in (heard, "the same card") else f"{heard}+{sent}"
        return name if side == "mono" else f"{name}:{side}"

    def below(self) -> Iterable[Widget]:
        yield self._meter

    def on_mount(self) -> None:
        self._watch = self.set_interval(_METER_SECONDS, self._measure, pause=True)

    def enter(self) -> None:
        super().enter()
        self._tried = None
        self._watch.resume()

    def leave(self) -> None:
        self._watch.pause()
        self._try()

    def _try(self) -> None:
        if (chosen := (self.audio, self.port)) != self._tried:
            self._tried = chosen
            self._overrides.use("audio", *chosen)

    def _measure(self) -> None:
        self._try()
        self.run_worker(self._show_level(self.port), group=BACKGROUND, exclusive=True)

    async def _show_level(self, port: Port) -> None:
        if problem := self._hardware.problem or self.ui.engine.status.ports[port].problem:
            self._meter.tell([(f"✗ {neutral(problem)}", "error bold")])
        elif self.audio == _NONE:
            self._meter.tell([("This radio will be switched off.", "muted")])
        elif reading := await self.ui.bridge.ask(lambda station: station.radios[port].tuning()):
            advice = "Open the squelch, and turn the radio's volume until the level is ok."
            self._meter.tell(level_meter(reading), [(advice, "muted")])


def _card_questions(hardware: Hardware, present: str) -> Iterable[Question]:
    inputs = [card.name for card in hardware.cards if card.inputs]
    outputs = [card.name for card in hardware.cards if card.outputs]
    likely = [name for name in inputs if name in present] + [x for x in inputs if "USB" in x]
    yield Question("radio", "Which radio", "", "VHF", options=_RADIOS)
    yield Question(
        "input",
        "Audio from the radio",
        "The sound card that the radio's speaker or data socket is wired to.",
        [*likely, *inputs, _NONE][0],
        options=dict.fromkeys([*inputs, _NONE], ""),
    )
    yield Question(
        "output",
        "Audio to the radio",
        "Some systems list a card's input and its output under different names.",
        "the same card",
        options=dict.fromkeys(["the same card", *outputs], ""),
        asked=lambda answers: answers["input"] != _NONE,
    )
    yield Question(
        "side", "Channel", "", "mono", None, _SIDES, asked=lambda answers: answers["input"] != _NONE
    )


class KeyingStep(Form):
    DEFAULT_CSS = "KeyingStep > #hint { height: 6; }"
    BINDINGS = [Binding("ctrl+t", "test", priority=True)]

    def __init__(
        self, hardware: Hardware, overrides: Overrides, card: CardStep, call: Callable[[], Call]
    ) -> None:
        super().__init__("Keying", _keying_questions(hardware))
        self._overrides, self._card, self._call = overrides, card, call
        self._key, self._outcome = Key("Ctrl-T", "test", self), Report()
        self._testing = False

    @property
    def wanted(self) -> bool:
        return self._card.wanted

    @property
    def ptt(self) -> str:
        return _ptt(self.marks.answers)

    def below(self) -> Iterable[Widget]:
        yield from (self._key, self._outcome)

    def enter(self) -> None:
        super().enter()
        self._key.label(f"Test: transmit a tone for {TEST_SECONDS} seconds")
        self._outcome.tell([("First connect an antenna, and find a clear frequency.", "muted")])

    def action_test(self) -> None:
        if self.marks.problems:
            self.accept()
        elif self._card.audio == _NONE:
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


def _ptt(answers: Answers) -> str:
    way = answers["keying"].lower()
    if way == "vox":
        return way
    inverted = "-" * (answers.get("polarity") == "low" and way != "rigctld")
    return f"{inverted}{way}:{answers[way if way in answers else 'serial']}"


def _check_ptt(answers: Answers) -> str:
    parse_line_spec(_ptt(answers))
    return ""


def _keying_questions(hardware: Hardware) -> Iterable[Question]:
    def place(key: str, label: str, hint: str, found: list[str], *ways: str) -> Question:
        return Question(
            key,
            label,
            hint,
            found[0] if found else "",
            Text(200),
            asked=lambda answers: answers["keying"] in ways,
            check=_check_ptt,
        )

    ports = [port.device for port in hardware.serial_ports]
    yield Question("keying", "Push to talk (PTT) by", "", "VOX", options=_KEYINGS)
    yield place("serial", "Serial port", _found(ports, "/dev/ttyUSB0 or COM3"), ports, "RTS", "DTR")
    yield place("rigctld", "Its address", "HOST:PORT.", ["127.0.0.1:4532"], "rigctld")
    yield place("cm108", "Device", _found(hardware.cm108, "/dev/hidraw0"), hardware.cm108, "CM108")
    yield Question(
        "polarity",
        "It keys when the pin is",
        "Nearly always high. If the radio transmits except during the test, change this.",
        "high",
        options={"high": "", "low": ""},
        asked=lambda answers: answers["keying"] in ("RTS", "DTR", "CM108"),
    )


def _found(devices: list[str], example: str) -> str:
    if devices:
        return f"Found: {', '.join(devices[:6])}."
    return f"None was found. Plug it in, and type its name, such as {example}."
