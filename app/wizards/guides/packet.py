"""The wizards for packet on VHF and on HF."""

from collections.abc import Iterable
from dataclasses import replace

from app.wizards.bench import Bench, Log
from app.wizards.guide import OVERDRIVE, Guide, Order, other_end
from app.wizards.questions import Answers, Question
from modem import PacketMode
from modem.codes.callsign import Call, Route
from modem.declaration import Ability
from modem.mode_table import modes_with
from modem.modes.packet.events import LinkData
from modem.ports import Port

_LINE = b"Hello from the bench\r"
_TONES = {
    "1600/1800": "The usual pair. The other station may use any, if it tunes to suit.",
    "2110/2310": "Suits a radio whose narrow filter is centred for RTTY.",
}
_LINKS = {
    "Fast": "Calls with AX.25 2.2 and fits its pace to the path. Older stations still connect.",
    "Classic": "Calls with AX.25 2.0, and keeps the fixed timing of the manuals.",
}


def _route(answers: Answers) -> str:
    return answers["far_call"] + (f" VIA {answers['via']}" if answers.get("via") else "")


class PacketGuide(Guide):
    name = "packet"
    port = Port.VHF
    about = (
        "Packet sends text in short checked frames. Once you connect to a station, anything "
        "lost is sent again, so each line arrives exactly as it was typed.\n\n"
        "Many stations share one frequency by taking turns, and any of them can relay for the "
        "others."
    )
    diagram = """
┌─────┐ ── connect? ──▶ ┌─────────┐
│     │ ◀──── yes ───── │         │
│ you │ ─── Hello ────▶ │ far end │
└─────┘ ◀── got it ──── └─────────┘
"""
    test = "You connect to a simulated station and send a line, which it sends back."

    def questions(self) -> Iterable[Question]:
        yield self.ask_call()
        yield self.ask_partner()
        yield self.ask_speed()
        yield self.ask_key_up()
        yield self.ask_path()
        yield self.ask_link()

    def ask_link(self) -> Question:
        return Question("link", "Connections", "", "Fast", None, _LINKS)

    def ask_partner(self) -> Question:
        usual = self.ask_far_call()
        return replace(
            usual,
            label="Station to call",
            hint="A friend, a mailbox, or a second station of your own. You can call others later.",
            suggested="ECHO" if self.practising else usual.suggested,
        )

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "Too loud: most signals that cannot be copied are overdriven. Start with the "
            "transmit level low (XMITLVL), and check it with CALIBRATE."
        )
        yield (
            "Squelch and battery saver: both cut off the start of a frame. Open the squelch; "
            "allmode tells data from noise by itself."
        )
        yield "Retries that never end: the far end is missing your first bytes. Raise TXDELAY."

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield self.call_order(answers)
        yield from self.radio_orders(answers)
        if self.settings.intface.lower() in modes_with(Ability.SERIAL_DATA):
            yield Order("INTFACE TERMINAL", f"no longer start in {self.settings.intface}")
        yield from self.starting(answers)

    def starting(self, answers: Answers) -> Iterable[Order]:
        who = "ON" if answers["link"] == "Fast" else "AGW"
        for_whom = "" if who == "ON" else ", for programs only"
        yield self.for_port("AX25L2V2", "ON", "the newer link rules")
        yield self.for_port("V22", who, f"try AX.25 2.2 first{for_whom}")
        yield self.for_port("PACE", who, f"fit the pace to the path{for_whom}")
        yield from self.saving()
        yield Order("PACKET", "put both radios in packet")

    def far_answers(self, answers: Answers) -> Answers:
        return other_end(answers)

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield (
            "Using it",
            f"Frames that you hear appear in the monitor. Type CONNECT {_route(answers)} at cmd: "
            "to call, and then each line that you type is sent.",
        )
        yield "Leaving it", "Press Ctrl-C for cmd:, and type DISCONNECT to end the contact."

    def trial(self, bench: Bench, answers: Answers) -> None:
        near = bench.near(self.script(answers))
        bench.relays(answers.get("via", ""))
        far = bench.far("Far end", self.far_script(answers))
        here, there = Log(near), Log(far)
        ours, theirs = (station.mode(self.port, PacketMode) for station in (near, far))

        def data(log: Log) -> bytes:
            return b"".join(event.data for event in log.of(LinkData))

        via = tuple(map(Call.parse, filter(None, answers.get("via", "").split(","))))
        bench.begin(b"", lambda: data(here))
        ours.connect(0, Route(Call.parse(answers["far_call"]), via))
        bench.wait(lambda: ours.stream(0).connected, 90, "The far end did not accept the call.")
        bench.begin(_LINE, bench.incoming)
        ours.write(0, _LINE)
        bench.wait(lambda: len(data(there)) >= len(_LINE), 90, "Your line did not arrive.")
        theirs.write(0, data(there))
        bench.wait(lambda: len(data(here)) >= len(_LINE), 90, "The answer did not come back.")
        bench.stop_clock()
        bench.conclude(data(here) == _LINE, "You were connected, and the line came back.")


class HfPacketGuide(PacketGuide):
    name = "hf-packet"
    port = Port.HF
    about = (
        "HF packet is the same checked, connected packet as on VHF, slowed to 300 baud and sent "
        "as two tones 200 Hz apart through an SSB radio.\n\n"
        "Fading spoils long frames, so they are kept short and few are sent at a time."
    )
    bench_speed = 2

    def questions(self) -> Iterable[Question]:
        now = f"{self.settings.mark}/{self.settings.space}"
        yield self.ask_call()
        yield self.ask_partner()
        yield Question(
            "tones", "Tones (Hz)", "", now if now in _TONES else "1600/1800", None, _TONES
        )
        yield self.ask_key_up()
        yield self.ask(
            "paclen",
            "Bytes in a frame",
            "PACLEN: 32 for a poor path, 64 for a fair one, and 128 only for a very good one.",
            suggested="64",
        )
        yield self.ask_link()

    def traps(self, answers: Answers) -> Iterable[str]:
        yield "Tuning: turn the dial until both end segments of the bargraph flicker."
        yield OVERDRIVE
        yield "The dial is not the signal: stations with other tones show other dial readings."

    def orders(self, answers: Answers) -> Iterable[Order]:
        mark, space = answers["tones"].split("/")
        yield self.call_order(answers)
        yield self.for_port("HBAUD", "300", "speed on the air")
        yield Order(f"MARK {mark}", "the lower tone")
        yield Order(f"SPACE {space}", "the higher tone")
        yield self.for_port("TXDELAY", answers["txdelay"], "key-up delay")
        yield self.for_port("PACLEN", answers["paclen"], "most bytes in a frame")
        at_once = "4" if answers["link"] == "Fast" else "1"
        yield self.for_port("MAXFRAME", at_once, "most frames sent at a time")
        yield from self.starting(answers)
