"""The wizards for RTTY, ASCII and CW."""

from collections.abc import Iterable
from typing import ClassVar

from app.wizards.bench import Bench, Log
from app.wizards.guide import OVERDRIVE, Guide, Order
from app.wizards.questions import Answers, Question
from modem.modes.keyboard import KeyboardMode
from modem.ports import Port
from modem.station import Station

UPSIDE_DOWN = (
    "Upside down: a strong, well-tuned signal that prints nonsense has its tones swapped. "
    "Use lower sideband (LSB), or type INVERT ON."
)
_FULL_POWER = "Heat: the radio gives full power all the time that it sends. Use half power or less."
_SHIFTS = {
    "170": "Radio amateurs use this.",
    "425": "Weather and commercial stations; it also copies their 450 Hz.",
    "850": "Military and older stations.",
}
_TONE_SETS = {
    "OFF": "LOWTONES OFF puts the mark tone at 2125 Hz, which keeps its harmonics off the air.",
    "ON": "LOWTONES ON puts the mark tone at 1275 Hz, for a radio with narrow audio.",
}


class KeyboardGuide(Guide):
    port = Port.HF
    test = "You send a line to a simulated station, which types back what it copied."
    bench_speed = 3
    line: ClassVar[str] = "CQ TEST 599 K"

    def bench_script(self, answers: Answers) -> str:
        return (
            f"PERSONALITY {self.settings.personality}\n{self.script({**answers, 'call': 'BENCH'})}"
        )

    def starting(self, purpose: str) -> Iterable[Order]:
        yield from self.saving()
        yield Order(self.name.upper(), purpose)

    def ask_low_tones(self) -> Question:
        return self.pick("lowtones", "Low tones", "", _TONE_SETS)

    def leaving(self) -> tuple[str, str]:
        keys = "Ctrl-C" if self.settings.speaks_pk232 else "Ctrl-C twice"
        return "Leaving it", f"Press F3 for another mode, or {keys} for cmd: and then type PACKET."

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield "Tuning", self.tuning()
        yield (
            "Sending",
            "Type your text, and press F7 to transmit. F8 goes back to receiving when it has all "
            "gone, and Esc stops at once.",
        )
        yield self.leaving()

    def tuning(self) -> str:
        return "Turn the dial until the ends of the bargraph blink in turn. F4 enlarges it."

    def trial(self, bench: Bench, answers: Answers) -> None:
        def send(station: Station, text: str, listener: Log) -> None:
            mode = station.mode(Port.HF, KeyboardMode)
            mode.type_text(f"{text} ")
            mode.transmit()
            mode.receive_when_empty()
            bench.wait(lambda: not mode.transmitter.busy, 120, "The radio stayed keyed.")
            bench.wait(lambda: self.line in listener.text, 20, "The line was not copied.")

        near = bench.near(self.script(answers))
        far = bench.far("Far end", self.bench_script(answers))
        here, there = Log(near), Log(far)
        bench.begin(self.line.encode(), lambda: here.text.strip().encode())
        send(near, self.line, there)
        send(far, there.text.strip(), here)
        bench.stop_clock()
        bench.conclude(True, "Each end copied the other.")


class RttyGuide(KeyboardGuide):
    name = "rtty"
    about = (
        "RTTY (radio teletype) sends capitals and figures by switching between two tones, called "
        "mark and space. The distance between them is the shift.\n\n"
        "Stations take turns, as in speech. Nothing is checked, so noise shows as wrong letters."
    )
    diagram = """
space 2295 Hz      ┌───┐   ┌───┐   ┌───────┐   ┌───┐
mark  2125 Hz   ───┘   └───┘   └───┘       └───┘   └───

bargraph           MARK █░░░░░░░░█ SPACE   on tune
"""
    speed_parameter = "rbaud"
    speed_hint = "Radio amateurs use 45, and most weather stations 50 or 75."

    def questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask(self.speed_parameter, "Speed (baud)", self.speed_hint)
        yield self.pick("shift", "Shift (Hz)", "The distance between the two tones.", _SHIFTS)
        yield self.ask_low_tones()

    def traps(self, answers: Answers) -> Iterable[str]:
        yield UPSIDE_DOWN
        yield _FULL_POWER
        yield OVERDRIVE

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield Order(f"{self.speed_parameter.upper()} {answers[self.speed_parameter]}", "speed")
        yield Order(f"SHIFT {answers['shift']}", "distance between the tones")
        yield Order(f"LOWTONES {answers['lowtones']}", "pitch of the tones")
        yield Order("INVERT OFF", "receive the right way up")
        yield from self.starting(f"put the HF radio in {self.name.upper()}")


class AsciiGuide(RttyGuide):
    name = "ascii"
    about = (
        "ASCII is sent like RTTY, by switching between a mark and a space tone, but it has small "
        "letters and all the punctuation of a keyboard.\n\n"
        "It is faster, so it needs a cleaner signal. Nothing is checked."
    )
    speed_parameter = "ascbaud"
    speed_hint = "110 is usual. 300 needs a good path and a wider shift."
    line = "Testing: 1, 2, 3 [ok]"


class CwGuide(KeyboardGuide):
    name = "cw"
    about = (
        "CW is Morse code: one tone, switched on and off. allmode sends what you type, and prints "
        "what it hears, finding the other operator's speed by itself.\n\n"
        "It gets through when little else does."
    )
    diagram = """
tone        ███ █ ███ █   ███ ███ █ ███
                 C              Q

bargraph    █████████░   swings furthest when on tune
"""
    line = "CQ TEST"

    def questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask(
            "cwspeed",
            "Words a minute",
            "How fast you send. Most contacts run at 15 to 25.",
            suggested=str(self.settings.cwspeed if self.settings.cwspeed != 10 else 20),
        )
        yield self.ask("cwtone", "Pitch (Hz)", "Match your radio's CW pitch, often 600 to 800.")
        yield self.ask(
            "cwband",
            "Filter width (Hz)",
            "A narrow filter shuts out neighbours, but is harder to tune.",
        )

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "Audio or key: the Morse goes out as a tone, so put the radio in SSB or its data "
            "mode. In its CW mode, it needs a key line from a serial port."
        )
        yield "Too fast: people answer at the speed you send, and may not be using a computer."
        yield OVERDRIVE

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield Order(f"CWSPEED {answers['cwspeed']}", "sending speed")
        yield Order(f"CWTONE {answers['cwtone']}", "pitch")
        yield Order(f"CWBAND {answers['cwband']}", "width of the receive filter")
        yield from self.starting("put the HF radio in Morse")

    def tuning(self) -> str:
        return "Turn the dial until the bargraph swings furthest to the right with each dash."
