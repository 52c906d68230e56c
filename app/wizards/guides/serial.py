"""What the wizards of the four serial data modes share."""

from collections.abc import Iterable
from math import ceil

from app.wizards.bench import Bench
from app.wizards.device import Device
from app.wizards.guide import Guide, Order, other_end
from app.wizards.guides.protocols import OTHER, PROTOCOLS, Protocol
from app.wizards.port_questions import using
from app.wizards.questions import Answers, Question
from modem.declaration import load
from modem.mode_table import MODES
from modem.modes.kwm.timing import gap_seconds, key_up_seconds
from modem.ports import Port
from modem.settings.kinds import Number
from modem.settings.model import PARAMETERS, Settings, default_among
from modem.settings.serial import SerialFormat, SerialSettings

SAME_SERIAL = (
    "Serial settings: each end must match the device plugged into it, or that device sees only "
    "garbage."
)
_SLOW_SPEEDS = (300, 600)  # which MODE does not take
_SPEEDS = (*_SLOW_SPEEDS, 1200, 1800, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
_PK232_PARITY = {"N": 0, "O": 1, "E": 3}
_FULL_LOAD = 0.9  # of the radio's time
_TIME_OUT_MARGIN = 1.5


def protocol(answers: Answers) -> Protocol:
    return PROTOCOLS[answers["speaks"]]


def is_other(answers: Answers) -> bool:
    return answers["speaks"] == OTHER


class SerialGuide(Guide):
    port = Port.VHF
    test = "A message goes in at your serial port, and the far device sends it back."
    speaks = OTHER  # the first suggestion
    fastest = max(_SPEEDS)  # on the serial port
    serial_hint = (
        "Speed, parity (N, E or O), data bits and stop bits, as in 9600,N,8,1. The device's "
        "manual gives them."
    )
    handling_seconds = 0.25  # a message's share of the sound cards' and the receiver's delay

    def questions(self) -> Iterable[Question]:
        yield self.ask_protocol()
        yield self.ask_serial()
        yield from self.ask_traffic()
        yield from self.link_questions()

    def link_questions(self) -> Iterable[Question]:
        """Those that follow the questions about the device."""
        raise NotImplementedError

    def suggestions(self, answers: Answers) -> Answers:
        """Those that depend on what the device speaks."""
        return {"size": str(protocol(answers).message_bytes)}

    def far_answers(self, answers: Answers) -> Answers:
        return other_end(answers)

    # The device

    def ask_protocol(self) -> Question:
        options = {name: each.about for name, each in PROTOCOLS.items()}
        return Question("speaks", "The device speaks", "", self.speaks, options=options)

    def ask_serial(self) -> Question:
        serial = self.settings.serial_settings()
        speeds = [speed for speed in _SPEEDS if speed <= self.fastest]
        serial = serial if serial.baud in speeds else SerialSettings(min(self.fastest, 9600))
        return self.ask(
            "serial",
            "Its speed and format",
            self.serial_hint,
            suggested=str(serial),
            current=serial,
            kind=SerialFormat(*speeds),
        )

    def ask_traffic(self) -> Iterable[Question]:
        hint = "Only to check that the radio keeps up. It is measured if the device is talking."
        for key, label, usual in (
            ("size", "Bytes in a message", PROTOCOLS[self.speaks].message_bytes),
            ("rate", "Messages a minute", 60),
        ):
            kind = Number(1, 99_999)
            yield Question(
                key, label, hint, str(usual), kind, asked=lambda a: not protocol(a).polled
            )

    # Whether the radio keeps up

    def outrun(self, answers: Answers) -> str:
        """A warning, if the device sends more than the radio can."""
        if protocol(answers).polled:  # its master waits for each answer
            return ""
        size, rate = int(answers["size"]), int(answers["rate"])
        share = rate / 60 * self._air_seconds(self._link_settings(answers), size)
        if share < _FULL_LOAD:
            return ""
        faster = ", or choose a higher speed on the air" * (answers.get("hbaud", "9600") != "9600")
        return (
            f"The device would outrun the radio: it needs {share:.0%} of the air time, so its data "
            f"would come ever later. Have it send less{faster}."
        )

    def time_out(self, answers: Answers) -> str:
        """What to set in the program that asks."""
        spoken, settings = protocol(answers), self._link_settings(answers)
        serial = settings.serial_settings()
        size = spoken.message_bytes if spoken.polled else int(answers["size"])
        each_way = gap_seconds(settings, serial) + key_up_seconds(settings) + self.handling_seconds
        seconds = sum(
            each_way + 2 * count * serial.character_seconds + self._air_seconds(settings, count)
            for count in (spoken.request_bytes or size, size)
        )
        who = f"your {answers['speaks']} master" if spoken.polled else "a program that asks"
        return (
            f"Time-out: {ceil(2 * _TIME_OUT_MARGIN * seconds) / 2:g} s is the one to set in {who}. "
            f"An answer of {size} bytes takes about {seconds:.1f} s, plus the device's own time."
        )

    def _air_seconds(self, settings: Settings, size: int) -> float:
        return float(load("modem.modes", MODES[self.name].source).air_seconds(settings, size))

    def _link_settings(self, answers: Answers) -> Settings:
        settings = Settings({name: self.settings.in_force[name] for name in ("axdelay", "txtail")})
        for name in ("serial", "hbaud", "txdelay", "paclen"):
            if name in answers:
                settings.set_text(name, answers[name])
        if answers.get("via"):
            settings.set_text("unproto", f"CQ VIA {answers['via']}")
        settings.set_text("pactime", "AFTER 1")
        settings.msggap = protocol(answers).msggap
        return settings

    # Commands

    def serial_orders(self, serial: str) -> Iterable[Order]:
        baud, comma, framing = serial.partition(",")
        if int(baud) in _SLOW_SPEEDS:
            yield Order(f"{'KAM:' * self.settings.speaks_pk232}ABAUD {baud}", "serial speed")
            yield Order(f"MODE {comma}{framing}", "serial framing")
        else:
            yield Order(f"MODE {serial}", "speed and framing of the serial port")
        if self.settings.behaviour.parity_is_framing:
            yield Order(f"PARITY {_PK232_PARITY[serial.split(',')[1]]}", "its parity")

    def message_orders(self, spoken: Protocol) -> Iterable[Order]:
        """What ends a message, and who may speak when."""
        gap = f"a message ends after {spoken.msggap:g} silent characters"
        yield Order(
            "PACTIME AFTER 1",
            "lets Ctrl-C leave the mode" if spoken.msggap else "send after a pause of 0.1 s",
        )
        yield from self._unless_usual(
            "msggap", spoken.msggap, gap if spoken.msggap else "and by no other rule"
        )
        yield from self._unless_usual("msgcheck", spoken.msgcheck, "checksum that ends a message")
        if spoken.msggap:
            yield from self._unless_usual("trflow", False, "XON and XOFF are data")
            yield from self._unless_usual("txflow", False, "add no XON or XOFF")
        if spoken.takes_turns:
            yield self.for_port("DWAIT", "0", "answer without a pause")
            yield from self._unless_usual("persist", 255, "and without waiting for a slot")

    def _unless_usual(self, name: str, value: object, purpose: str) -> Iterable[Order]:
        """Nothing, if both this station and a new one have that value."""
        in_force = self.settings.in_force
        if not value == in_force[name] == default_among(in_force, name):
            yield Order(f"{name.upper()} {PARAMETERS[name].kind.show(value)}", purpose)

    def entering(self) -> Iterable[Order]:
        for name in ("kissmode", "host"):
            if self.settings.in_force[name]:
                yield Order(f"{name.upper()} OFF", "free the serial port")
        yield Order(f"INTFACE {self.name.upper()}", "the mode to start in")
        yield from self.saving()
        yield Order("RESTART", "start it now; this ends any contact")

    def way_out(self, answers: Answers) -> str:
        if not (pause := self.settings.cmdtime):
            return "send a break"
        return f"send Ctrl-C three times, with a {pause:g}-second pause before and after"

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield "Using it", using(answers.get("dte", ""))
        if answers.get("dte"):
            yield "Time-out", self.time_out(answers).partition(": ")[2]
            leaving = f"On the screen, type PACKET. On the serial port, {self.way_out(answers)}."
        else:
            leaving = (
                f"Press Ctrl-C for cmd: and type PACKET. On a serial port, {self.way_out(answers)}."
            )
        yield "Leaving it", leaving
        keep = " and then PERM" * self.settings.behaviour.changes_need_perm
        yield "Next time", f"It starts by itself until you type INTFACE TERMINAL{keep}."

    # The bench test

    def message(self, answers: Answers) -> bytes:
        return protocol(answers).sample

    def expected_at_far_end(self, answers: Answers, message: bytes) -> bytes:
        return message

    def trial(self, bench: Bench, answers: Answers) -> None:
        near = Device(bench.near(self.script(answers)))
        bench.relays(answers.get("via", ""))
        far = Device(bench.far("Far end", self.far_script(answers)))
        message = bytes(byte & near.word_mask for byte in self.message(answers))
        expected = self.expected_at_far_end(answers, message)
        bench.begin(message, near.read)
        near.write(message, bench)
        bench.wait(lambda: len(far.read()) >= len(expected), 60, "Nothing reached the far end.")
        bench.wait(lambda: near.finished, 5, "Your transmitter stayed keyed.")
        far.write(far.read(), bench)
        bench.wait(lambda: len(near.read()) >= len(message), 60, "The answer did not come back.")
        bench.stop_clock()
        if far.read() == expected and near.read() == message:
            bench.conclude(True, "Every byte came back unchanged.")
        else:
            bench.conclude(False, "Some bytes were changed on the way.")
