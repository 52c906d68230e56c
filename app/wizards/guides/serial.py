"""What the wizards of the four serial data modes share."""

from collections.abc import Iterable

from app.wizards.bench import Bench
from app.wizards.device import Device
from app.wizards.guide import Guide, Order, other_end
from app.wizards.questions import Answers, Question
from modem.ports import Port
from modem.settings.serial import SerialFormat, SerialSettings

SAME_SERIAL = (
    "Serial settings: each end must match the device plugged into it, or that device sees only "
    "garbage."
)
LATENCY = (
    "Time: a radio answers far later than a cable does. Set your program's time-out well above "
    "the round trip in the bench test."
)
_SLOW_SPEEDS = (300, 600)  # which MODE does not take
_SPEEDS = (*_SLOW_SPEEDS, 1200, 1800, 2400, 4800, 9600, 19200)
_PK232_PARITY = {"N": 0, "O": 1, "E": 3}
_MESSAGE = b"Level 4.72 m, pump on \x00\x7e\xff\r"


class SerialGuide(Guide):
    port = Port.VHF
    test = "A message goes in at your serial port, and the far device sends it back."

    def far_answers(self, answers: Answers) -> Answers:
        return other_end(answers)

    def ask_serial(self, fastest: int = max(_SPEEDS)) -> Question:
        serial = self.settings.serial_settings()
        speeds = [speed for speed in _SPEEDS if speed <= fastest]
        serial = serial if serial.baud in speeds else SerialSettings(min(fastest, 9600))
        return self.ask(
            "serial",
            "Device's speed, format",
            "Speed, parity (N, E or O), data bits and stop bits of the device that you plug in, "
            "as in 9600,N,8,1. Its manual gives them.",
            suggested=str(serial),
            current=serial,
            kind=SerialFormat(*speeds),
        )

    def serial_orders(self, serial: str) -> Iterable[Order]:
        baud, comma, framing = serial.partition(",")
        if int(baud) in _SLOW_SPEEDS:
            yield Order(f"{'KAM:' * self.settings.speaks_pk232}ABAUD {baud}", "serial speed")
            yield Order(f"MODE {comma}{framing}", "serial framing")
        else:
            yield Order(f"MODE {serial}", "speed and framing of the serial port")
        if self.settings.behaviour.parity_is_framing:
            yield Order(f"PARITY {_PK232_PARITY[serial.split(',')[1]]}", "its parity")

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
        if self.has_serial_port:
            yield "Using it", "The serial port now carries data, and the screen shows the traffic."
            leaving = f"On the screen, type PACKET. On the serial port, {self.way_out(answers)}."
        else:
            yield (
                "Using it",
                "No serial port is attached, so what you type in the terminal is the data. For a "
                "real device, start allmode with its port, as in --dte /dev/ttyUSB0.",
            )
            leaving = (
                f"Press Ctrl-C for cmd: and type PACKET. On a serial port, {self.way_out(answers)}."
            )
        yield "Leaving it", leaving
        keep = " and then PERM" * self.settings.behaviour.changes_need_perm
        yield "Next time", f"It starts by itself until you type INTFACE TERMINAL{keep}."

    def message(self, answers: Answers) -> bytes:
        return _MESSAGE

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
