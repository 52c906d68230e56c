"""The wizards for NAVTEX and weather fax."""

import io
from collections.abc import Iterable

from PIL import Image

from app.wizards.bench import Bench, Log
from app.wizards.guide import Guide, Order
from app.wizards.questions import Answers, Question
from modem import encode
from modem.modes.fax.events import FaxFinished
from modem.modes.fax.mode import FaxMode
from modem.modes.navtex_events import NavtexMessage
from modem.ports import Port
from modem.settings.compound import EVERYTHING
from modem.settings.model import PARAMETERS

_WARNING = "GALE WARNING: SOUTHWEST 8 SOON"
_LEAVING = "Leaving it", "Type PACKET at cmd:, or press F3 for another mode."
_LINE_SPEEDS = {
    "120": "Nearly every weather chart.",
    "60": "Some news and charts.",
    "90": "Rare.",
    "240": "Satellites.",
}
_FSPEED = {"90": 0, "60": 1, "120": 2, "240": 4}
_SHAPES = {
    "576": "IOC (index of cooperation) sets the picture's shape. Nearly all charts use 576.",
    "288": "IOC (index of cooperation) sets the picture's shape. 288 has half as many lines.",
}
_ASPECT = {"576": 2, "288": 4}
_TEST_LINES = 24


class NavtexGuide(Guide):
    name = "navtex"
    port = Port.HF
    about = (
        "Coast stations broadcast NAVTEX warnings and forecasts on 518 kHz in English, and on "
        "490 kHz in local languages. Each has ten minutes every four hours.\n\n"
        "allmode prints each message once, and keeps a log. Nothing is transmitted."
    )
    diagram = """
ZCZC E B 42
     │ │ └── serial number
     │ └──── class: A navigation, B gales, D rescue, E forecasts
     └────── station
"""
    test = "A simulated coast station that you have chosen broadcasts a gale warning."
    bench_speed = 4

    def questions(self) -> Iterable[Question]:
        how = "ALL, or YES and the letters that you want (YES E,G), or NO and those you do not."
        yield self.ask(
            "navstn",
            "Stations",
            f"Each station has a letter. {how}",
            current=EVERYTHING,
            check=lambda answers: (
                "With no station, nothing prints." * (answers["navstn"] == "NONE")
            ),
        )
        yield self.ask(
            "navmsg",
            "Classes of message",
            f"{how} Warnings and distress always print.",
            current=EVERYTHING,
        )

    def traps(self, answers: Answers) -> Iterable[str]:
        yield "Silence is normal: you may wait four hours for a station. More are heard at night."
        yield (
            "Tuning: set the radio to lower sideband (LSB) on 520.2 kHz, and trim the dial until "
            "both ends of the bargraph blink. If nothing prints then, type INVERT ON."
        )
        yield "Not for navigation: this is not an approved NAVTEX receiver."

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield Order(f"NAVSTN {answers['navstn']}", "stations to print")
        yield Order(f"NAVMSG {answers['navmsg']}", "classes to print")
        yield Order("SHIFT 170", "distance between the tones")
        yield Order("LOWTONES OFF", "pitch of the tones")
        yield Order("INVERT OFF", "receive the right way up")
        yield from self.saving()
        yield Order("NAVTEX", "put the HF radio in NAVTEX")

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield (
            "Using it",
            "Leave it running. Messages are listed on the screen as they come, and logged.",
        )
        yield _LEAVING

    def trial(self, bench: Bench, answers: Answers) -> None:
        log = Log(bench.near(self.script(answers)))
        wanted = PARAMETERS["navstn"].kind.parse(answers["navstn"], EVERYTHING)
        letter = next(each for each in "EABCDFGHIJKLMNOPQRSTUVWXYZ" if wanted.allows(each))
        text = f"ZCZC {letter}B42\n{_WARNING}\nNNNN\n".encode()
        bench.begin(text, lambda: "".join(log.text.partition("ZCZC")[1:]).encode()[: len(text)])
        coast = bench.far("Coast", "MYCALL COAST")
        coast.radios.hf.transmitter.start(piece for piece in [encode(text, self.name)])
        bench.wait(lambda: log.of(NavtexMessage), 60, "No message was copied.")
        if _WARNING in log.of(NavtexMessage)[0].text:
            bench.conclude(True, "The warning was copied without a fault.")
        else:
            bench.conclude(False, "The warning was copied with faults.")


class FaxGuide(Guide):
    name = "fax"
    port = Port.HF
    about = (
        "Weather services broadcast charts by fax, a line at a time. The pitch of one tone gives "
        "the brightness, and a chart takes about ten minutes.\n\n"
        "allmode starts and stops with the station's own signals, straightens the picture and "
        "saves it as a PNG file."
    )
    diagram = """
start tone │ phasing │ ░▒▓█ the chart, line by line █▓▒░ │ stop tone

            black 1500 Hz ◀──── 1900 ────▶ 2300 Hz white
"""
    test = "A simulated station sends a short picture, with its start and stop signals."
    bench_speed = 8

    def questions(self) -> Iterable[Question]:
        speed = next((k for k, code in _FSPEED.items() if code == self.settings.fspeed), "120")
        shape = next((k for k, code in _ASPECT.items() if code == self.settings.aspect), "576")
        yield Question("speed", "Lines a minute", "", speed, options=_LINE_SPEEDS)
        yield Question("shape", "Picture shape (IOC)", "", shape, options=_SHAPES)

    def traps(self, answers: Answers) -> Iterable[str]:
        yield (
            "Tuning: use upper sideband (USB), with the dial 1.9 kHz below the listed frequency. "
            "On the wrong sideband, black and white change places."
        )
        yield "Joining late: if the start was missed, L in the Fax tab begins drawing at once."
        yield "A chart split down the middle: J in the Fax tab slides it sideways."

    def orders(self, answers: Answers) -> Iterable[Order]:
        yield Order(f"FSPEED {_FSPEED[answers['speed']]}", f"{answers['speed']} lines a minute")
        yield Order(f"ASPECT {_ASPECT[answers['shape']]}", f"IOC {answers['shape']}")
        yield Order("INVERT OFF", "receive the right way up")
        yield from self.saving()
        yield Order("FAX", "put the HF radio in weather fax")

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        yield "Using it", "Charts are drawn in the Fax tab, and saved in the station's home folder."
        yield _LEAVING

    def trial(self, bench: Bench, answers: Answers) -> None:
        log = Log(bench.near(self.script(answers)))
        far = bench.far("Weather", f"MYCALL BENCH\n{self.script(answers)}")
        picture = io.BytesIO()
        Image.linear_gradient("L").rotate(90).resize((1200, _TEST_LINES)).save(picture, "PNG")
        bench.begin(b"", bytes)
        far.mode(Port.HF, FaxMode).send_image(picture.getvalue())
        bench.wait(lambda: log.of(FaxFinished), 150, "No picture was received.")
        chart = log.of(FaxFinished)[0]
        if chart.complete:
            bench.conclude(True, f"A picture of {chart.lines} lines came, from start to stop tone.")
        else:
            bench.conclude(False, "The picture broke off.")
