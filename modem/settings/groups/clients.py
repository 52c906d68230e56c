"""The PK-232's host mode, and what the start-up scripts of later firmware expect to find."""

from typing import TypeVar

from modem.settings.kinds import CHARACTER, FLAG, BadValue, Kind, Text
from modem.settings.parameter import Param, PortParam, both
from modem.settings.serial import GpsPortKind, GpsPortSettings

T = TypeVar("T")


class _Forgiving(Kind[T]):
    """For a parameter whose place in a settings file of version 1 may hold any text."""

    def __init__(self, kind: Kind[T]) -> None:
        self.kind = kind
        self.syntax, self.words = kind.syntax, kind.words

    def parse(self, text: str, current: T) -> T:
        return self.kind.parse(text, current)

    def show(self, value: T) -> str:
        return self.kind.show(value)

    def restore(self, stored: object, default: T) -> T:
        try:
            return self.kind.restore(stored, default)
        except BadValue:
            return default


def _accepted(spelling: str, purpose: str) -> Param[str]:
    return Param(spelling, Text(40), "", "O", purpose, origin="allmode", no_effect=True)


class ClientSettings:
    host = Param(
        "HOST", FLAG, False, "A", "Speak the PK-232's host mode on the serial port", origin="pk232"
    )
    hpoll = Param(
        "HPoll", FLAG, True, "A", "In host mode, send nothing until polled", origin="pk232"
    )
    rawhdlc = Param(
        "RAWhdlc", FLAG, False, "A", "In host mode, exchange whole frames", origin="pk232"
    )
    mxmit = Param("MXmit", FLAG, False, "O", "Monitor your own frames too", origin="allmode")
    cmsg_hangs_up = PortParam("CMSG_HANGS_UP", FLAG, both(False), "", "CMSG DISC", origin="allmode")
    arqbbs = _accepted("ARQBbs", "Open the mailbox to AMTOR callers")
    autobaud = Param(
        "AUTOBaud",
        _Forgiving(FLAG),
        False,
        "O",
        "Look for the terminal's speed at every start, even if one is set",
        origin="allmode",
    )
    expert = _accepted("EXPert", "Show the advanced commands")
    gpsport = Param(
        "GPSPort",
        _Forgiving(GpsPortKind()),
        GpsPortSettings(),
        "O",
        "Read a GPS receiver on a second serial port; speed 0 is off",
        origin="allmode",
    )
    lgetchar = Param(
        "LGetchar",
        _Forgiving(CHARACTER),
        0,
        "O",
        "Character that prints the LT buffers on the serial port; 0 is none",
        origin="allmode",
    )
    mygtcall = _accepted("MYGTcall", "Your G-TOR call sign")
    myptcall = _accepted("MYPTcall", "Your PACTOR call sign")
    pt200 = _accepted("PT200", "Allow 200 baud PACTOR")
    pterrs = _accepted("PTErrs", "Errors allowed in a PACTOR link")
    pthuff = _accepted("PTHuff", "Compress PACTOR text")
    ptover = _accepted("PTOver", "PACTOR changeover character")
    txuifram = Param(
        "TXUifram",
        _Forgiving(FLAG),
        True,
        "O",
        "Send text typed with no link as unconnected frames; beacons and ID go either way",
        origin="allmode",
    )
