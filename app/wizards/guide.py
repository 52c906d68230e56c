"""The description of one mode's wizard, with no screen in it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from app.wizards.bench import Bench
from app.wizards.questions import Answers, Question
from modem.codes.callsign import MAX_DIGIPEATERS
from modem.commands.command import Parameter, slow_modem_only
from modem.commands.interpreter import split
from modem.commands.personality import personality
from modem.modes.packet.signal import speeds
from modem.ports import Port
from modem.settings.compound import CALL, Calls
from modem.settings.kinds import BadValue
from modem.settings.model import PARAMETERS, Settings

FILE_HEADING = "# allmode commands, version 1"
OVERDRIVE = (
    "Too loud: turn speech processing off, and lower the transmit level (XMITLVL) until the "
    "radio's ALC (automatic level control) meter barely moves."
)
_ORDERS_DIALECT = "KAM"
_SPEEDS = {
    "1200": "Works through the microphone and speaker sockets of any FM radio.",
    "4800": "Needs the radio's flat-audio data socket, often marked 9600.",
    "9600": "The fastest. Needs the radio's flat-audio data socket, often marked 9600.",
}


class Order(NamedTuple):
    """A command, and what it is for."""

    line: str
    purpose: str


class Guide:
    """`settings` is a copy, from which the suggestions are drawn."""

    name: ClassVar[str]
    port: ClassVar[Port]
    about: ClassVar[str]
    diagram: ClassVar[str]
    test: ClassVar[str]  # what the bench test does
    bench_speed: ClassVar[float] = 1  # slow modes are shown faster than life
    if_not_started: ClassVar[str] = ""  # a remedy

    def __init__(self, settings: Settings, *, practising: bool = False) -> None:
        self.settings = settings
        self.practising = practising

    def questions(self) -> Iterable[Question]:
        raise NotImplementedError

    def traps(self, answers: Answers) -> Iterable[str]:
        raise NotImplementedError

    def orders(self, answers: Answers) -> Iterable[Order]:
        """In the KAM's words."""
        raise NotImplementedError

    def far_answers(self, answers: Answers) -> Answers | None:
        """What the other station would answer, if there is one to set up."""
        return None

    def trial(self, bench: Bench, answers: Answers) -> None:
        raise NotImplementedError

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        """Headings and paragraphs: how to use the mode, and how to leave it."""
        raise NotImplementedError

    # Commands

    def commands(self, answers: Answers) -> list[Order]:
        """In the words of the station's personality."""
        return [Order(self._translated(line), purpose) for line, purpose in self.orders(answers)]

    def script(self, answers: Answers) -> str:
        return "\n".join(order.line for order in self.commands(answers))

    def far_script(self, answers: Answers) -> str:
        far = self.far_answers(answers)
        assert far is not None
        lines, script = [FILE_HEADING, f"PERSONALITY {self.settings.personality}"], self.script(far)
        if "MAXUSERS" not in script:  # whose meaning depends on the personality
            lines.append(f"MAXUSERS {self.settings.show('maxusers')}")
        return "\n".join([*lines, script, ""])

    def for_port(self, command: str, value: str, purpose: str) -> Order:
        """Set one radio's half of a parameter."""
        if self.port is Port.VHF and self._has_one_modem:  # whose halves are its two speeds
            return Order(f"{command} {value}", purpose)
        if slow_modem_only(self.settings):  # the HF radio's half is on the right, and never alone
            shown = personality(self.settings.personality).find(command)
            assert isinstance(shown, Parameter)
            return Order(f"{command} {shown.show(self.settings).split('/')[0]}/{value}", purpose)
        half = f"{value}/" if self.port is Port.HF else f"/{value}"
        return Order(f"{command} {half}", purpose)

    def call_order(self, answers: Answers) -> Order:
        calls = self.settings.mycall
        if all(calls) and calls.hf != calls.vhf:
            return self.for_port("MYCALL", answers["call"], "your call sign")
        return Order(f"MYCALL {answers['call']}", "your call sign")

    def radio_orders(self, answers: Answers) -> Iterable[Order]:
        """The speed and key-up delay of the VHF radio."""
        speed = answers["hbaud"]
        if self._has_one_modem:
            streams = max(self.settings.maxusers)
            chosen = f"{streams}/0" if speed == "1200" else f"0/{streams}"
            yield Order(f"MAXUSERS {chosen}", "choose the slow or the fast modem")
        yield self.for_port("HBAUD", speed, "speed on the air")
        yield self.for_port("TXDELAY", answers["txdelay"], "key-up delay")

    def saving(self) -> Iterable[Order]:
        if self.settings.behaviour.changes_need_perm:
            yield Order("PERM", "keep all settings for the next start")

    @property
    def _has_one_modem(self) -> bool:
        return self.settings.behaviour.maxusers_picks_modem and not all(self.settings.maxusers)

    def _translated(self, line: str) -> str:
        word, argument, _ = split(line)
        command = personality(self.settings.personality).find(word)
        if isinstance(command, Parameter) and self.settings.personality != _ORDERS_DIALECT:
            try:
                command.kind.parse(argument.strip("/"), self._value_of(command))
            except BadValue:
                return f"{_ORDERS_DIALECT}:{line}"
        return line

    def _value_of(self, command: Parameter) -> Any:
        value = command.read(self.settings)
        return value[self.port] if command.per_port else value

    # Questions that several modes ask

    @property
    def has_radio(self) -> bool:
        return self.settings.audio[self.port] not in ("", "none")

    def present(self, name: str) -> str:
        declared = PARAMETERS[name]
        value = speeds(self.settings) if name == "hbaud" else self.settings.in_force[name]
        return declared.kind.show(value[self.port] if declared.per_port else value)

    def ask(self, name: str, label: str, hint: str, **details: Any) -> Question:
        """About a parameter, whose declaration does the checking."""
        usual = Question(name, label, hint, self.present(name), PARAMETERS[name].kind)
        return replace(usual, **details)

    def pick(self, name: str, label: str, hint: str, options: Mapping[str, str]) -> Question:
        now = self.present(name)
        return Question(
            name, label, hint, now if now in options else next(iter(options)), None, options
        )

    def ask_call(self) -> Question:
        hint = "Nothing is transmitted without it. Add -1 to -15 to tell your stations apart."
        return Question("call", "Your call sign", hint, self.present("mycall"), CALL)

    def ask_far_call(self) -> Question:
        mine = self.settings.mycall[self.port]
        return Question(
            "far_call",
            "Far end's call sign",
            "It may be your own call with another number after it.",
            str(mine._replace(ssid=mine.ssid % 15 + 1)) if mine else "",
            CALL,
            check=lambda answers: (
                "The two ends need different calls." * (answers["far_call"] == answers["call"])
            ),
        )

    def ask_path(self) -> Question:
        route = self.settings.unproto[self.port]
        return Question(
            "via",
            "Relay through",
            "Digipeaters: stations that repeat a frame to carry it further. Give their calls in "
            "order, with commas between, or leave this empty for a direct path.",
            ",".join(map(str, route.via if route else ())),
            Calls(MAX_DIGIPEATERS),
            optional=True,
            check=_check_path,
        )

    def ask_speed(self) -> Question:
        return self.pick("hbaud", "Speed on the air", "Both ends must use the same.", _SPEEDS)

    def ask_key_up(self) -> Question:
        return self.ask(
            "txdelay",
            "Key-up delay (10 ms)",
            "TXDELAY: the wait between keying the radio and sending, in 10 ms steps. Too short "
            "loses data, and too long wastes the channel. Most radios need 15 to 30.",
        )


def other_end(answers: Answers) -> dict[str, str]:
    """The same link seen from its far end."""
    back = ",".join(reversed(answers.get("via", "").split(",")))
    return {**answers, "call": answers["far_call"], "far_call": answers["call"], "via": back}


def _check_path(answers: Answers) -> str:
    ends = {answers["call"], answers["far_call"]} & set(filter(None, answers["via"].split(",")))
    return f"{ends.pop()} is an end of the link. List only the stations between." if ends else ""
