"""Our own commands, and those of later firmware that programs' start-up scripts use."""

from modem.commands.actions import modes, system
from modem.commands.actions.linktest import link_test
from modem.commands.actions.messages import MESSAGE_COMMANDS
from modem.commands.command import Action, Command, Numbered, Parameter
from modem.commands.console import Console
from modem.commands.tables.aprs_station import APRS_STATION
from modem.commands.tables.kpc_views import PORT
from modem.commands.tables.views import converted, declared_by, plain
from modem.mode_table import MODES
from modem.modes.packet.signal import speeds, suits_modem
from modem.ports import Pair
from modem.settings.compound import EVERYTHING, Selection
from modem.settings.groups.hosts import GPS_BUFFERS
from modem.settings.kinds import FLAG, BadValue, Choice
from modem.settings.model import Settings


def _write_conlist(settings: Settings, on: bool) -> None:
    listed = Selection(exclude=False, items=tuple(map(str, settings.budcalls)))
    settings.cfrom = listed if on else EVERYTHING


def _suits_the_modem(console: Console, baud: Pair[int]) -> None:
    if not suits_modem(console.settings, baud.vhf):
        remedy = "Use MAXUSERS 1/0 for 1200 baud, or 0/1 for 9600."
        raise BadValue("MAXUSERS has chosen the other modem", remedy, problem="range")


def _for_each_buffer(name: str) -> Numbered:
    members = [plain(f"{name}{number}") for number in GPS_BUFFERS]
    return Numbered(members[0].spelling.split()[0], members[0].help, members)


_VIEWS = {"hbaud": plain("hbaud", read=speeds, check=_suits_the_modem)}

ADDED: tuple[Command, ...] = (
    *(_VIEWS.get(name) or plain(name) for name in declared_by("allmode")),
    *map(_for_each_buffer, ("gpshead", "lt", "ltp", "blt")),
    plain("screenl", spelling="SCREENLN", help="Another name for SCREENL"),
    plain("personality", spelling="PERSOnality", classes="O"),
    plain("lfsup", spelling="LFIgnore", help="Another name for LFSUP"),
    plain("crlfsup", spelling="CRSup", help="Another name for CRLFSUP"),
    converted(
        "excardet",
        lambda wired: Pair(*("EXTERNAL" if each else "SOFTWARE" for each in wired)),
        lambda sources: Pair(*(each == "EXTERNAL" for each in sources)),
        spelling="CD",
        kind=Choice("Internal", "External", "Software"),
        help="Where carrier detect comes from; EXTERNAL is EXCARDET ON",
    ),
    Parameter(
        "CONList",
        "Let only the stations now in BUDCALLS connect, by setting CFROM",
        FLAG,
        "O",
        read=lambda settings: not settings.cfrom.exclude,
        write=_write_conlist,
    ),
    *APRS_STATION,
    *(modes.entry(m.command, m.summary, name) for name, m in MODES.items() if m.command),
    PORT,
    Action("VErsion", "Show what the unit is, and allmode's version", system.version),
    Action("LINKTest", "Test the radio path to a station", link_test, "call [VIA calls]"),
    *MESSAGE_COMMANDS,
    Action("K", "Another name for CONVERS", modes.converse),
    Action("TOR", "Stand by in AMTOR", modes.amtor, "[selcall]"),
    Action("PACTOr", "Refused: there is no PACTOR modem", modes.refuse("PACTOR"), "[call]"),
    Action("PTConn", "Refused: there is no PACTOR modem", modes.refuse("PACTOR"), "[call]"),
    Action("PTList", "Refused: there is no PACTOR modem", modes.refuse("PACTOR"), "[call]"),
    Action("GTor", "Refused: there is no G-TOR modem", modes.refuse("G-TOR"), "[call]"),
)
