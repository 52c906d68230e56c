"""The AMTOR wizard."""

from collections.abc import Iterable

from app.wizards.bench import Bench, Log
from app.wizards.guide import OVERDRIVE, Order
from app.wizards.guides.keyboard import UPSIDE_DOWN, KeyboardGuide
from app.wizards.questions import Answers, Question
from modem.codes.callsign import Call, guess_selcal
from modem.modes.amtor.mode import AmtorMode
from modem.ports import Port


class AmtorGuide(KeyboardGuide):
    name = "amtor"
    about = (
        "AMTOR is RTTY that mends its own errors. In a contact (ARQ), three letters go at a time "
        "and the other station answers each group, so both radios chirp twice a second.\n\n"
        "To call anyone, a broadcast (FEC) sends every letter twice instead. Stations are called "
        "by a four-letter selcall."
    )
    diagram = """
you      [HEL]      [LO ]         [LO ]      [ALL]
far end        [ok]       [again]       [ok]       [ok]
         ◀─ 0.45 s ─▶
"""
    test = "You call a simulated station, send a line and hand over; it sends the line back."

    def questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask(
            "myselcal",
            "Your selcall",
            "The four letters that others call you by. Leave it empty for the custom: the first "
            "letter of your call sign and its last three.",
            optional=True,
        )
        yield self.ask(
            "txdamtor",
            "Key-up delay (10 ms)",
            "TXDAMTOR: how long the radio takes to start sending. 3 to 5 suits most; a long delay "
            "shortens your range.",
        )
        yield self.ask_low_tones()

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "Slow switching: the radio must turn between sending and receiving within 50 ms. "
            "Key it by a PTT line, not by VOX, and set its AGC to fast."
        )
        yield UPSIDE_DOWN
        yield OVERDRIVE

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        selcal = answers["myselcal"] or guess_selcal(Call.parse(answers["call"]))
        yield Order(f"MYSELCAL {selcal}", "the letters that you answer to")
        yield Order(f"TXDAMTOR {answers['txdamtor']}", "key-up delay")
        yield Order("SHIFT 170", "distance between the tones")
        yield Order(f"LOWTONES {answers['lowtones']}", "pitch of the tones")
        yield Order("INVERT OFF", "receive the right way up")
        yield from self.starting("stand by for calls and broadcasts")

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield "Standing by", "Calls to you are answered, and broadcasts are printed."
        yield "Calling", "At cmd:, type ARQ and the other station's selcall. Type +? to hand over."
        yield self.leaving()

    def trial(self, bench: Bench, answers: Answers) -> None:
        near = bench.near(self.script(answers))
        far = bench.far("Far end", self.bench_script({**answers, "myselcal": ""}))
        here, there = Log(near), Log(far)
        ours, theirs = (station.mode(Port.HF, AmtorMode) for station in (near, far))
        bench.begin(self.line.encode(), lambda: here.text.strip().encode())
        ours.call(far.settings.myselcal)
        ours.type_text(f"{self.line}+?")
        bench.wait(lambda: self.line in there.text, 40, "The far end did not get your line.")
        theirs.type_text(self.line)
        bench.wait(lambda: self.line in here.text, 40, "The answer did not come back.")
        bench.stop_clock()
        bench.conclude(True, "The stations linked, and each copied the other.")
