"""PK-232 parameters that are not simply a KAM's under another name."""

from typing import Any

from modem.codes.callsign import Call
from modem.commands.actions import link
from modem.commands.command import Parameter
from modem.commands.console import Console, home_port
from modem.commands.tables.views import WithWords, converted, plain, serial_field
from modem.ports import Pair, Port, StreamId
from modem.settings.compound import CALL, Interval, Timing
from modem.settings.groups.terminal import Custom
from modem.settings.kinds import CHARACTER, FLAG, BadValue, Kind, Number, abbreviates
from modem.settings.model import PARAMETERS, Settings
from modem.settings.serial import EVEN, MARK, ODD, SPACE, UNTOUCHED

SPEEDS = (45, 50, 57, 75, 100, 110, 150, 200, 300, 400, 600, 1200, 2400, 4800, 9600)
_NO_CALL = Call("PK232")
_MAILDROP_KILOBYTES = 8
_BACKSPACE, _DELETE = 0x08, 0x7F
_CTRL_F = 0x06
_PARITIES = (UNTOUCHED, ODD, SPACE, EVEN)
_ON = -1  # stands for the level that MONITOR ON means, which depends on CUSTOM
_LEVEL = WithWords(Number(0, 6), {"ON": _ON, "Yes": _ON, "OFf": 0, "No": 0})
_KISS_ON, _KISS_EXTENDED, _KISS_POLLED, _KISS_CHECKSUM = 1, 2, 4, 8


def _level(settings: Settings, given: int) -> int:
    if given != _ON:
        return given
    return 6 if settings.custom & Custom.MONITOR_ON_IS_6 else 4


def _write_monitor(settings: Settings, given: int) -> None:
    level = _level(settings, given)
    settings.set("monitor", level > 0)
    if level:
        for name, least in (("mall", 2), ("mcom", 3), ("mresp", 5)):
            settings.set(name, level >= least)
        settings.monitor_less = level in (3, 5)


def _write_mcon(settings: Settings, given: int) -> None:
    settings.set("mcon", bool(given))
    if given:
        settings.mcon_level = _level(settings, given)


def _write_case(settings: Settings, case: int) -> None:
    settings.lower_case, settings.lcok = case == 1, case != 2


def _nulls(settings: Settings) -> int:
    return max(settings.nucr, settings.nulf) or settings.nulls


def _pads(settings: Settings, name: str) -> bool:
    return bool(
        settings.in_force[name] or (settings.in_force[f"{name}_wanted"] and not _nulls(settings))
    )


def _write_nulls(settings: Settings, count: int, **changed: bool) -> None:
    wanted = {name: _pads(settings, name) for name in ("nucr", "nulf")} | changed
    settings.nulls = count
    for name, pads in wanted.items():
        settings.set(f"{name}_wanted", pads)
        settings.set(name, count if pads else 0)


def _padding(name: str, spelling: str, after: str) -> Parameter:
    return Parameter(
        spelling,
        f"Send NULLS nulls to the terminal after a {after}",
        FLAG,
        "A",
        read=lambda settings: _pads(settings, name),
        write=lambda settings, on: _write_nulls(settings, _nulls(settings), **{name: on}),
    )


class _KissOptions(Kind[int]):
    syntax = "ON or OFF, or $03 for XKISS, plus 4 if polled and 8 for checksums"
    words = FLAG.words

    def parse(self, text: str, current: int) -> int:
        return int(FLAG.parse(text, False)) if text.isalpha() else Number(0, 15).parse(text)

    def show(self, value: int) -> str:
        return CHARACTER.show(value) if value > _KISS_ON else FLAG.show(bool(value))


def _read_kiss(settings: Settings) -> int:
    if not settings.kissmode or settings.intface != "XKISS":
        return int(settings.kissmode)
    return (
        _KISS_ON
        | _KISS_EXTENDED
        | _KISS_POLLED * settings.xkpolled
        | _KISS_CHECKSUM * settings.xkchksum
    )


def _write_kiss(settings: Settings, options: int) -> None:
    if options & _KISS_ON and options > _KISS_ON:
        settings.xkpolled = bool(options & _KISS_POLLED)
        settings.xkchksum = bool(options & _KISS_CHECKSUM)
        settings.intface = "XKISS"
    elif settings.intface == "XKISS":
        settings.intface = "TERMINAL"
    settings.kissmode = bool(options & _KISS_ON)


def _write_mycall(settings: Settings, calls: Pair[Any]) -> None:
    settings.mycall = Pair(*(None if call == _NO_CALL else call for call in calls))


def _not_a_digit(console: Console, code: int) -> None:
    if chr(code) in "0123456789":
        raise BadValue("A digit names a channel", "Choose another character.", problem="range")


def _change_radio(console: Console) -> None:
    console.select(StreamId(home_port(console.settings), 0))


VIEWS = (
    serial_field(
        "bits", "AWlen", Number(7, 8), "Data bits on the serial port from the next restart"
    ),
    serial_field(
        "baud", "TBaud", Number(only=SPEEDS), "Speed of the serial port from the next restart", 1200
    ),
    converted(
        "axhang",
        lambda steps: round(steps / 10),
        lambda steps: steps * 10,
        kind=Number(0, 20),
        help="How long a voice repeater stays up, making AXDELAY needless, in 100 ms steps",
    ),
    converted(
        "cmdtime",
        lambda seconds: round(seconds * 10),
        lambda steps: steps / 10,
        kind=Number(0, 250),
        help="Quiet around the escape from transparent mode, in 100 ms steps; 0 needs a break",
    ),
    converted(
        "delete",
        lambda code: code == _DELETE,
        lambda on: _DELETE if on else _BACKSPACE,
        spelling="DELete",
        kind=FLAG,
        help="Delete with DEL rather than with backspace",
    ),
    converted(
        "parity",
        lambda parity: 0 if parity == MARK else _PARITIES.index(parity),
        lambda number: _PARITIES[number],
        kind=Number(0, 3),
        help="Parity on the serial port from the next restart: 0 or 2 none, 1 odd, 3 even",
    ),
    converted(
        "kamport",
        lambda port: port == "VHF",
        lambda on: "VHF" if on else "HF",
        spelling="Vhf",
        kind=FLAG,
        help="Work packet on the VHF radio; OFF is the HF radio, with its narrow shift",
        check=link.require_no_links,
        after_change=_change_radio,
    ),
    Parameter(
        "CASedisp",
        "Case of letters sent to the terminal: 0 as they are, 1 small, 2 capitals",
        Number(0, 2),
        "A",
        read=lambda settings: int(settings.lower_case) if settings.lcok else 2,
        write=_write_case,
    ),
    Parameter(
        "CHSwitch",
        "Character that, with a digit, selects a channel",
        CHARACTER,
        "C",
        read=lambda settings: settings.streamsw.vhf,
        write=lambda settings, code: settings.set("streamsw", code, Port.VHF),
        check=_not_a_digit,
    ),
    Parameter(
        "KIss", "Speak KISS on the serial port now", _KissOptions(), "A", _read_kiss, _write_kiss
    ),
    Parameter(
        "MAILdrop",
        "Let callers use the mailbox",
        FLAG,
        "I",
        read=lambda settings: settings.pbbs > 0,
        write=lambda settings, on: settings.set(
            "pbbs", on * (settings.pbbs or _MAILDROP_KILOBYTES)
        ),
    ),
    Parameter(
        "MCon",
        "The MONITOR level while you are connected",
        _LEVEL,
        "M",
        read=lambda settings: settings.mcon_level * settings.mcon[home_port(settings)],
        write=_write_mcon,
    ),
    Parameter(
        "Monitor",
        "Frames to show: 1 unconnected, 2 text, 3 calls, 4 answers, 5 all, 6 with their numbers",
        _LEVEL,
        "M",
        read=lambda settings: settings.monitor_level(home_port(settings)),
        write=_write_monitor,
    ),
    plain(
        "mycall",
        kind=CALL,
        read=lambda settings: Pair(*(call or _NO_CALL for call in settings.mycall)),
        write=_write_mycall,
        check=link.require_no_links,
    ),
    _padding("nucr", "NUCr", "carriage return"),
    _padding("nulf", "NULf", "line feed"),
    Parameter(
        "NULLs", "How many nulls NUCR and NULF send", Number(0, 30), "A", _nulls, _write_nulls
    ),
    plain(
        "custom",
        kind=WithWords(
            PARAMETERS["custom"].kind, dict.fromkeys(("ON", "Yes"), PARAMETERS["custom"].default)
        ),
    ),
)


class _Cwid(Kind[tuple[int, Interval]]):
    """The PK-232's CWID is a character, and the KPC's is a period."""

    code = WithWords(
        Number(0, 0x7F, form="${:02X}"), {"ON": _CTRL_F, "Yes": _CTRL_F, "OFf": 0, "No": 0}
    )
    syntax = f"{code.syntax}; or EVERY or AFTER, then 0 to 255 minutes"
    words = Timing.words

    def parse(self, text: str, current: tuple[int, Interval]) -> tuple[int, Interval]:
        word = text.split(" ")[0].rstrip("0123456789")
        if abbreviates(word, "Every") or abbreviates(word, "After"):
            return current[0], Timing().parse(text, current[1])
        return self.code.parse(text, current[0]), current[1]

    def show(self, value: tuple[int, Interval]) -> str:
        code, period = value
        shown = [self.code.show(code)] * bool(code or not period.steps)
        return " ".join(shown + [str(period)] * bool(period.steps))


def _write_cwid(settings: Settings, value: tuple[int, Interval]) -> None:
    settings.cwid, settings.cwid_interval = value


CWID = plain(
    "cwid",
    kind=_Cwid(),
    read=lambda settings: (settings.cwid, settings.cwid_interval),
    write=_write_cwid,
    help="Character that sends your call in Morse; EVERY n does so in the serial data modes",
)
