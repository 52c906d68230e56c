"""The PK-232's commands. Its command list gives no abbreviations; these are the customary ones."""

from dataclasses import replace
from operator import not_
from typing import Any

from modem.commands.actions import calibrate, link, mail, modes, receive, system
from modem.commands.command import Action, Command, Parameter
from modem.commands.tables.kam import CMSG, CONPERM, KAM
from modem.commands.tables.pk232_views import CWID, SPEEDS, VIEWS
from modem.commands.tables.views import WithWords, declared_by, plain
from modem.settings.compound import Timing
from modem.settings.kinds import FLAG, Kind, Number, Text
from modem.settings.model import PARAMETERS

_CODE = Number(0, 0x7F, form="${:02X}")
_UP_TO_250 = Number(0, 250)


def _clearable(kind: Kind[str]) -> Kind[str]:
    return WithWords(kind, dict.fromkeys(("%", "&", "N", "NO", "NONE", "OFF"), ""))


# Spelling: the parameter behind it, and its kind where the range is not the declared one.
_SHARED: dict[str, tuple[str, Kind[Any] | None]] = {
    "8Bitconv": ("eightbitconv", None),
    "AAb": ("aab", _clearable(Text(17))),
    "ABaud": ("ascbaud", Number(only=SPEEDS)),
    "ACRDisp": ("screenl", None),
    "ACRPack": ("cr", None),
    "ACRRtty": ("autocr", None),
    "ADelay": ("txdamtor", Number(1, 9)),
    "ALFDisp": ("autolf", None),
    "ALFPack": ("lfadd", None),
    "Ax25l2v2": ("ax25l2v2", None),
    "AXDelay": ("axdelay", Number(0, 180)),
    "Beacon": ("beacon", Timing(250)),
    "BKondel": ("bkondel", None),
    "BText": ("btext", _clearable(Text(120))),
    "CANline": ("canline", _CODE),
    "CANPac": ("canpac", _CODE),
    "CBell": ("ring", None),
    "CCitt": ("ccitt", None),
    "CHCall": ("streamca", None),
    "CHDouble": ("streamdb", None),
    "CHeck": ("check", _UP_TO_250),
    "COMmand": ("command", _CODE),
    "CONMode": ("conmode", None),
    "CONOk": ("conok", None),
    "CONStamp": ("cstamp", None),
    "CPactime": ("cpactime", None),
    "CRAdd": ("cradd", None),
    "CText": ("ctext", _clearable(Text(120))),
    "DIDdle": ("diddle", None),
    "DIGipeat": ("digipeat", None),
    "DWait": ("dwait", _UP_TO_250),
    "EAS": ("xmitecho", None),
    "Echo": ("echo", None),
    "EScape": ("escape", None),
    "Flow": ("flow", None),
    "FRack": ("frack", None),
    "FUlldup": ("fulldup", None),
    "HBaud": ("hbaud", None),
    "HEAderln": ("headerln", None),
    "HEReis": ("hereis", Number(1, 0x7F, form="${:02X}")),
    "HId": ("hid", None),
    "ILfpack": ("lfsup", None),
    "MAXframe": ("maxframe", None),
    "MBx": ("mbx", _clearable(PARAMETERS["mbx"].kind)),
    "MDMon": ("pbmon", None),
    "MProto": ("pid", None),
    "MRpt": ("mrpt", None),
    "MSPeed": ("cwspeed", None),
    "MStamp": ("mstamp", None),
    "MYAlias": ("myalias", None),
    "MYSelcal": ("myselcal", None),
    "NEwmode": ("newmode", None),
    "NOmode": ("nomode", None),
    "PACLen": ("paclen", None),
    "PACTime": ("pactime", Timing(250)),
    "PASs": ("pass_character", _CODE),
    "PASSAll": ("passall", None),
    "PErsist": ("persist", None),
    "RBaud": ("rbaud", Number(only=SPEEDS[: SPEEDS.index(300) + 1])),
    "RECeive": ("receive", _CODE),
    "REDisplay": ("redisplay", _CODE),
    "RESptime": ("resptime", _UP_TO_250),
    "REtry": ("retry", None),
    "RXRev": ("invert", WithWords(FLAG, {"TOggle": not_})),
    "SEndpac": ("sendpac", _CODE),
    "SLottime": ("slottime", _UP_TO_250),
    "STArt": ("start", _CODE),
    "STOp": ("stop", _CODE),
    "TIme": ("time", _CODE),
    "TRACe": ("trace", None),
    "TRFlow": ("trflow", None),
    "TXdelay": ("txdelay", Number(0, 120)),
    "TXFlow": ("txflow", None),
    "Unproto": ("unproto", None),
    "USers": ("users", Number(0, 10)),
    "USOs": ("usos", None),
    "XFlow": ("xflow", None),
    "XOff": ("xoff", _CODE),
    "XON": ("xon", _CODE),
}


def _parameters() -> list[Parameter]:
    own = [plain(name) for name in declared_by("pk232")]
    shared = [
        plain(name, spelling=spelling, kind=kind or PARAMETERS[name].kind)
        for spelling, (name, kind) in _SHARED.items()
    ]
    by_name = {
        parameter.name: parameter for parameter in (*own, *shared, *VIEWS, CWID, CMSG, CONPERM)
    }
    return [
        replace(each, one_radio=True, classes=each.classes.replace("X", "R"))
        for each in by_name.values()
    ]


def _as_on_the_kam(name: str, spelling: str) -> Command:
    return replace(next(each for each in KAM if each.name == name), spelling=spelling)


PK232: tuple[Command, ...] = (
    *_parameters(),
    _as_on_the_kam("AMTOR", "AMtor"),
    _as_on_the_kam("ASCII", "AScii"),
    _as_on_the_kam("CONNECT", "Connect"),
    _as_on_the_kam("CONVERS", "CONVerse"),
    _as_on_the_kam("CW", "MORse"),
    _as_on_the_kam("DAYTIME", "DAytime"),
    _as_on_the_kam("DISCONNECT", "Disconnect"),
    _as_on_the_kam("ID", "Id"),
    _as_on_the_kam("LAMTOR", "AList"),
    _as_on_the_kam("MHEARD", "MHeard"),
    _as_on_the_kam("RTTY", "BAudot"),
    _as_on_the_kam("TRANS", "Trans"),
    Action("AChg", "Take the turn from the other AMTOR station", modes.break_in),
    Action("ARq", "Call a station in AMTOR mode A", modes.arq, "selcall"),
    Action("CALibrate", "Key the transmitter and send steady tones", calibrate.tones),
    Action("CStatus", "Show the state of every channel", link.channel_status, "[SHORT]"),
    modes.entry("FAx", "Put the HF radio in weather fax", "fax"),
    Action("FEc", "Start sending in AMTOR mode B", modes.send_fec),
    Action("JUstify", "Move the fax picture sideways", receive.justify, "half inches, 0 to 25"),
    Action("Lock", "Force letters, hold the Morse speed, or start a fax now", receive.lock),
    Action("MDCheck", "Log on to your own mailbox", mail.log_on),
    modes.entry("NAvtex", "Put the HF radio in NAVTEX", "navtex"),
    Action("Nums", "Force figures in received text", receive.figures),
    Action("OK", "Change to the mode that SIGNAL found", receive.accept_signal),
    Action("Opmode", "Show the mode and what it is doing", modes.opmode),
    Action("PAcket", "Put both radios back in packet", modes.packet),
    Action("Rcve", "Stop sending and receive", modes.receive),
    Action("RESET", "Return every parameter to its default", system.restore_defaults),
    Action("RESTArt", "Switch off and on; parameters that are not saved are lost", system.restart),
    Action("SELfec", "Start sending to one station in AMTOR mode B", modes.selfec, "selcall"),
    Action("SIgnal", "Work out what the HF signal is", receive.identify),
    Action("TClear", "Throw away what is waiting to be sent", modes.clear),
    modes.entry("TDm", "Put the HF radio in TDM", "tdm"),
    Action("TRIes", "Show or set the tries of the current frame", link.tries, "[0 to 15]"),
    Action("Xmit", "Key the transmitter and send what you type", modes.transmit),
)
