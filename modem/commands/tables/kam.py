"""The KAM's commands, and those that the KWM adds to them."""

from typing import Any

from modem.codes.callsign import guess_selcal
from modem.commands.actions import calibrate, link, mail, modes, system
from modem.commands.command import Action, Command, Parameter
from modem.commands.console import Console
from modem.commands.tables.kpc_views import KWM_PORT, switched_list, write_maxusers
from modem.commands.tables.views import WithWords, converted, declared_by, plain, serial_field
from modem.ports import Pair
from modem.settings.compound import Path
from modem.settings.kinds import FLAG, BadValue, Kind, Number, abbreviates
from modem.settings.model import PARAMETERS, Settings
from modem.settings.serial import SerialFormat

_HIGHEST_SEVEN_BIT = 0x7F


def _out_of_range(cause: str, remedy: str) -> BadValue:
    return BadValue(cause, remedy, problem="range")


def _fits_the_word_length(console: Console, value: Any) -> None:
    highest = max(value) if isinstance(value, Pair) else value
    if highest > _HIGHEST_SEVEN_BIT and not console.settings.eightbitconv:
        raise _out_of_range("That code needs eight bits", "Set 8BITCONV ON first.")


def _leaves_a_radio(console: Console, streams: Pair[int]) -> None:
    if not any(streams):
        raise _out_of_range("One radio must stay on", "Give at least one of them a stream.")
    link.require_no_links(console)


def _selcal(settings: Settings) -> str:
    call = settings.mycall.hf
    return settings.myselcal or (guess_selcal(call) if call else "")


def _unlisted(name: str, **changes: Any) -> Parameter:
    """A parameter that the manual's DISPLAY classes leave out."""
    return plain(name, classes="O", **changes)


class _Greeting(Kind[str]):
    syntax = "ON, OFF, or DISC to disconnect after it"
    words = ("ON", "OFF", "DISC")

    def parse(self, text: str, current: str) -> str:
        return "DISC" if abbreviates(text, "Disc") else FLAG.show(FLAG.parse(text, False))


def _read_cmsg(settings: Settings) -> Pair[str]:
    both = zip(settings.cmsg, settings.cmsg_hangs_up, strict=True)
    return Pair(*("DISC" if on and hangs_up else FLAG.show(on) for on, hangs_up in both))


def _write_cmsg(settings: Settings, words: Pair[str]) -> None:
    settings.cmsg = Pair(*(word != "OFF" for word in words))
    settings.cmsg_hangs_up = Pair(*(word == "DISC" for word in words))


CMSG = plain("cmsg", kind=_Greeting(), read=_read_cmsg, write=_write_cmsg)

_VIEWS = {
    **{
        name: plain(name, check=_fits_the_word_length)
        for name in ("canpac", "redisplay", "sendpac", "streamsw")
    },
    **{name: _unlisted(name) for name in ("dayusa", "kamport", "mypbbs", "pbmon")},
    "check": plain("check", spelling="CHEck", kind=Number(0, 31)),
    "ascbaud": plain("ascbaud", kind=Number(45, 1200)),
    "cmdtime": converted("cmdtime", lambda seconds: -int(-seconds // 1), float, kind=Number(0, 15)),
    "cmsg": CMSG,
    "maxusers": plain(
        "maxusers",
        by_modem=False,
        write=write_maxusers,
        check=_leaves_a_radio,
        after_change=system.reset_after_change,
    ),
    "mycall": plain("mycall", check=link.require_no_links),
    "mygate": plain("mygate", read=lambda settings: settings.mygate or settings.mycall.vhf),
    "myselcal": plain("myselcal", read=_selcal),
    "pbbs": _unlisted("pbbs", check=link.require_no_links, after_change=system.reset_after_change),
}

KAM: tuple[Command, ...] = (
    *(_VIEWS.get(name) or plain(name) for name in declared_by("kam")),
    serial_field(
        "baud",
        "ABaud",
        Number(only=(0, 300, 600, 1200, 2400, 4800, 9600)),
        "Speed of the serial port from the next reset; 0 is autobaud",
    ),
    Action("AMtor", "Stand by in AMTOR, or call a station in ARQ", modes.amtor, "[selcall]"),
    modes.entry("Ascii", "Put the HF radio in ASCII", "ascii"),
    Action("CALibrate", "Send or measure the two VHF tones", calibrate.balance),
    Action(
        "Connect", "Call a station; alone, show the link's state", mail.connect, f"[{Path.syntax}]"
    ),
    Action("CONVers", "Send what you type, a line at a time", modes.converse),
    modes.entry("CW", "Put the HF radio in Morse", "cw"),
    Action("DAytime", "Set or show the clock used for stamps", system.daytime, "[yymmddhhmm[ss]]"),
    Action("Disconnect", "End the current link; twice, give up at once", link.disconnect),
    Action(
        "Fec", "AMTOR mode B; with a selcall, send to that station alone", modes.fec, "[selcall]"
    ),
    Action("Id", "Identify the station now", link.identify),
    modes.entry("Lamtor", "Listen to other people's AMTOR", "lamtor"),
    Action("MHClear", "Empty the list of stations heard", link.clear_heard),
    Action("MHeard", "List the stations heard; * is through a digipeater", link.heard, "[CLEAR]"),
    Action("PBDisconnect", "Hang up on the mailbox's caller", mail.hang_up),
    Action("PBKill", "Delete a message", mail.kill, "number"),
    Action("PBList", "List the messages in the mailbox", mail.list_messages),
    Action("PBRead", "Show a message", mail.read, "number"),
    Action("PBSend", "Leave a message in the mailbox", mail.send, "CALL,text"),
    Action("PErm", "Save the parameters for the next start", system.perm),
    Action("REconnect", "Reach the same station by another path", link.reconnect, Path.syntax),
    Action("RESEt", "Start both radios afresh, keeping the parameters", system.reset),
    modes.entry("Rtty", "Put the HF radio in Baudot RTTY", "rtty"),
    Action("Status", "Show the state of every stream", link.status),
    Action("Trans", "Send every byte as it is", modes.transparent),
)

CONPERM = link.Permanence(**vars(plain("conperm")))

_KWM_VIEWS = {
    "conperm": CONPERM,
    "serial": plain("serial", kind=SerialFormat(0, 1200, 1800, 2400, 4800, 9600, 19200)),
    "intface": plain("intface", kind=WithWords(PARAMETERS["intface"].kind, {"LSub": "LINESUB"})),
}

KWM: tuple[Command, ...] = (
    *(_KWM_VIEWS.get(name) or plain(name) for name in declared_by("kwm")),
    switched_list("budlist", "budcalls"),
    switched_list("suplist", "supcalls"),
    KWM_PORT,
    Action("RESTOre", "Return every parameter to its default", system.restore, "D"),
)
