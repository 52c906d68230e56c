"""What the APRS wizard asks, suggests and sets."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from app.wizards.guide import Guide, Order
from app.wizards.questions import Answers, Question
from modem.declaration import Ability
from modem.mode_table import modes_with
from modem.ports import Port
from modem.settings.aprs_kinds import PasscodeKind, Server
from modem.settings.kinds import Kind
from modem.settings.serial import GpsPortKind, GpsPortSettings


class Region(NamedTuple):
    megahertz: str
    prefixes: str  # of its call signs, roughly


REGIONS = {
    "North America": Region("144.390", "[KNW]|A[A-L]|V[AEOY]|X[EF]"),
    "Australia": Region("145.175", "VK"),
    "New Zealand": Region("144.575", "Z[LM]"),
    "Japan": Region("144.660", "J[A-S]|7[J-N]"),
    "China, Taiwan": Region("144.640", "B|VR"),
    "South-east Asia": Region("144.390", "Y[B-H]|9[MVW]|HS|E2"),
    "Brazil": Region("145.570", "P[P-Y]"),
    "Argentina, Uruguay": Region("144.930", "L[O-W]|C[VX]"),
    "Chile, Colombia": Region("144.390", "C[A-E]|H[JK]"),
    "Europe, Africa": Region("144.800", ""),
}
_SENDING = {
    "No": "Your position stays private.",
    "Fixed": "From a place that you type in.",
    "Moving": "From a GPS, more often at speed and on corners.",
}
_MESSAGING = {"No": "Messages to you are not acknowledged.", "Yes": "Short texts, with receipts."}
_DIGIPEATING = {
    "No": "A digipeater repeats others' frames, to carry them further.",
    "Fill-in": "For a home in a weak spot: it repeats first hops that nobody else has repeated.",
    "Wide": "For a high site. Ask the local operators first, since too many jam the channel.",
}
_GATING = {
    "No": "An iGate passes what it hears to APRS-IS, the network behind the online maps.",
    "Receive": "What you hear goes to APRS-IS. Nothing from there is transmitted.",
    "Both": "Messages from APRS-IS are also transmitted, to stations heard in the last half hour.",
}
_PRESETS = {"No": "OFF", "Fill-in": "FILLIN", "Wide": "WIDE"}
_LOCAL_GPSD = "localhost:2947"


class _Receiver(Kind[str]):
    syntax = f"gpsd's address, as {_LOCAL_GPSD}, or a speed and a device, as 4800 /dev/ttyUSB0"

    def parse(self, text: str, current: str = "") -> str:
        if ":" in text and "/" not in text:
            return Server().parse(text)
        port = GpsPortKind().parse(text, GpsPortSettings(4800))
        if not (port.device and port.baud):
            raise self.not_understood(text)
        return f"{port.baud} {port.device}"


class _TypedPasscode(Kind[str]):
    syntax = "the number that goes with your call sign"

    def parse(self, text: str, current: str = "") -> str:
        if (passcode := PasscodeKind().parse(text)) is None:
            raise self.not_understood("")
        return str(int(passcode))


def _sends(answers: Answers) -> bool:
    return answers["send"] != "No"


def _moves(answers: Answers) -> bool:
    return answers["send"] == "Moving"


def _gates(answers: Answers) -> bool:
    return answers["gate"] != "No"


def _originates(answers: Answers) -> bool:
    return _sends(answers) or answers["message"] == "Yes"


def _takes_part(answers: Answers) -> bool:
    return _originates(answers) or _gates(answers) or answers["digipeat"] != "No"


class AprsGuide(Guide):
    name = "aprs"
    port = Port.VHF

    def aims(self) -> Iterable[Question]:
        settings = self.settings
        call = str(settings.mycall.vhf or "N0CALL")
        region = next(name for name, each in REGIONS.items() if re.match(each.prefixes, call))
        regions = {name: f"APRS is on {each.megahertz} MHz FM." for name, each in REGIONS.items()}
        sending = "Moving" if settings.possource == "GPS" else "Fixed"
        for key, label, now, options in (
            ("region", "Region", region, regions),
            ("send", "Send my position", sending if any(settings.posbeacon) else "No", _SENDING),
            ("message", "Exchange messages", "Yes" if settings.aprsmsg else "No", _MESSAGING),
            ("digipeat", "Digipeat", self._digipeating, _DIGIPEATING),
            ("gate", "Gate to the internet", settings.igate.title().replace("Off", "No"), _GATING),
        ):
            yield Question(key, label, "", now, None, options)

    def questions(self) -> Iterable[Question]:
        gps = self.settings.gpsport
        hint = "Add -9 for a car, -7 on foot, or -10 for an iGate. A home needs nothing added."
        yield replace(self.ask_call(), hint=hint, asked=_takes_part)
        yield self.ask(
            "myposition",
            "Where you are",
            "Degrees as 41.7147N 72.7272W, or a locator as FN31PR. It centres the map.",
            optional=True,
            asked=lambda answers: not _moves(answers),
            check=lambda answers: (
                "This is needed, to be sent." * (_sends(answers) and not answers["myposition"])
            ),
        )
        yield Question(
            "gps",
            "GPS receiver",
            f"Give {_Receiver.syntax}.",
            f"{gps.baud} {gps.device}"
            if gps.baud and gps.device
            else self.settings.gpsd or _LOCAL_GPSD,
            _Receiver(),
            asked=_moves,
        )
        hint = "HOUSE, CAR, WALKER, BICYCLE, TRUCK, BOAT, BALLOON, or the two characters of any."
        yield self.ask("mysymbol", "Symbol on maps", hint, asked=_sends)
        hint = "A few words sent with each position."
        yield self.ask("postext", "Comment", hint, optional=True, asked=_sends)
        hint = (
            "EVERY 30 (minutes) is enough for a fixed station. SMART and your usual speed in km/h "
            "sends every 3 minutes at that speed, on corners, and seldom when you stop."
        )
        yield self.ask("posbeacon", "How often", hint, asked=_sends)
        hint = (
            "Each hop multiplies the load on a shared channel. WIDE2-1 is one hop, for a fixed "
            "station. WIDE1-1,WIDE2-1 is two, for a moving one."
        )
        yield self.ask("aprspath", "Path", hint, optional=True, asked=_originates)
        hint = "The pools are noam, soam, euro, asia and aunz, as in euro.aprs2.net:14580."
        yield self.ask(
            "igserver",
            "APRS-IS server",
            hint,
            asked=_gates,
            check=lambda answers: "This is needed." * (not answers["igserver"]),
        )
        is_known = self.settings.igpass is not None
        hint = (
            "Leave it empty to keep the one that is set."
            if is_known
            else (
                "APRS-IS gives each licensed call sign a number. Use the one from any other APRS "
                "program, or ask your club."
            )
        )
        yield Question(
            "igpass", "Passcode", hint, "", _TypedPasscode(), optional=is_known, asked=_gates
        )

    def suggestions(self, aims: Answers) -> Answers:
        """What suits these aims. A station that already sends in that way keeps its own."""
        settings, moves = self.settings, _moves(aims)
        if moves:
            symbol = "CAR"
        elif aims["digipeat"] != "No":
            symbol = "DIGIPEATER" if aims["digipeat"] == "Wide" else "FILLIN"
        else:
            symbol = {"No": "HOUSE", "Receive": "RXGATE", "Both": "IGATE"}[aims["gate"]]
        suited = {
            "mysymbol": symbol,
            "posbeacon": "SMART 100" if moves else "EVERY 30",
            "aprspath": "WIDE1-1,WIDE2-1" if moves else "WIDE2-1",
        }
        if any(settings.posbeacon) and moves == (settings.possource == "GPS"):
            return {name: self.present(name) for name in suited}
        return suited

    def orders(self, answers: Answers) -> Iterable[Order]:
        settings = self.settings
        if _takes_part(answers):
            yield self.call_order(answers)
        if self.present("hbaud") != "1200":
            yield from self.radio_orders({"hbaud": "1200", "txdelay": self.present("txdelay")})
        if settings.intface.lower() in modes_with(Ability.SERIAL_DATA):
            yield Order("INTFACE TERMINAL", f"no longer start in {settings.intface}")
        if answers["myposition"] and not _moves(answers):
            yield Order(f"MYPOSITION {answers['myposition']}", "where you are")
        if _originates(answers):
            yield Order(f"APRSPATH {answers['aprspath'] or 'NONE'}", "who relays your frames")
        yield from self._beacon_orders(answers)
        is_on = "ON" if answers["message"] == "Yes" else "OFF"
        yield Order(f"APRSMSG {is_on}", "acknowledging messages")
        if answers["digipeat"] != self._digipeating:
            yield Order(f"APRSDIGI {_PRESETS[answers['digipeat']]}", "repeating others' frames")
        if _gates(answers):
            yield Order(f"IGSERVER {answers['igserver']}", "the APRS-IS server")
            if answers["igpass"]:
                yield Order(f"IGPASS {answers['igpass']}", "its passcode")
        yield Order(f"IGATE {answers['gate'].upper() if _gates(answers) else 'OFF'}", "the iGate")
        yield from self.saving()

    def farewell(self, answers: Answers) -> Iterable[tuple[str, str]]:
        frequency = REGIONS[answers["region"]].megahertz
        yield "Tune the radio", f"{frequency} MHz FM, with no tone and the squelch open."
        yield "Watching", "Stations appear in the Monitor and Heard tabs, and on the map."
        if _sends(answers):
            yield "Your position", "The first goes out shortly. POSBEACON OFF stops them."
        if answers["message"] == "Yes":
            yield "Messages", "Type APRSSEND, a call and your text, or use the Messages tab."
        if _gates(answers):
            yield "The iGate", "IGATE turns green in the top line. IGSTATUS says more."
        if self.practising:
            yield "Practice", "Nothing goes to a real radio, and the iGate stays off."

    @property
    def _digipeating(self) -> str:
        return tuple(_DIGIPEATING)[min(self.settings.widen.vhf * self.settings.digipeat.vhf, 2)]

    def _beacon_orders(self, answers: Answers) -> Iterable[Order]:
        if not _sends(answers):
            yield Order("POSBEACON OFF", "send no position")
            return
        if _moves(answers):
            gps = answers["gps"]
            yield Order(f"{'GPSPORT' if ' ' in gps else 'GPSD'} {gps}", "the GPS receiver")
            if " " in gps and self.settings.gpsd:
                yield Order("GPSD %", "in place of gpsd")
        yield Order(f"POSSOURCE {'GPS' if _moves(answers) else 'FIXED'}", "which position is sent")
        yield Order(f"MYSYMBOL {answers['mysymbol']}", "how maps draw you")
        if answers["postext"] != self.settings.postext:
            yield Order(f"POSTEXT {answers['postext'] or '%'}", "your comment")
        yield Order(f"POSBEACON {answers['posbeacon']}", "when it is sent")
