"""Changing mode, and sending in the keyboard modes."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from modem.codes.amtor.identity import parse_identity
from modem.commands.command import NEED_MYSELCAL, Action, Refusal
from modem.commands.console import Console, InputMode
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.mode_table import MODES, RESTING_MODE, modes_with
from modem.modes.base import Mode
from modem.ports import Port
from modem.settings.kinds import BadValue, Number
from modem.station import Station

if TYPE_CHECKING:
    from modem.modes.amtor.mode import AmtorMode

(_ARQ_MODE,) = modes_with(Ability.ARQ)


def hf_mode(station: Station, *abilities: Ability) -> Any:
    """The HF mode, which must have one of these abilities."""
    mode = station.radios.hf.mode
    names = [name for ability in abilities for name in modes_with(ability)]
    if mode.name not in names:
        raise AllmodeError(
            f"The HF radio is in {mode.name.upper()}", f"This is for {', '.join(names).upper()}."
        )
    return mode


def start(
    console: Console, name: str, begin: Callable[[Any], None] | None = None, **options: Any
) -> None:
    """Put the HF radio in a mode. A KAM then takes the keyboard; a PK-232 stays at `cmd:`."""
    if not console.settings.maxusers.hf and not console.settings.behaviour.maxusers_picks_modem:
        raise AllmodeError("The HF radio is off", "Give it a stream, as in MAXUSERS 10/10.")
    mode: Any = console.station.set_mode(Port.HF, name, **options)
    if begin:
        begin(mode)
    if console.settings.speaks_pk232 or not (mode.has(Ability.KEYBOARD) or mode.declared.monitors):
        opmode(console)
    else:
        console.enter(InputMode.KEYBOARD)
        console.say(f"-{mode.banner}-")


def entry(spelling: str, help: str, name: str) -> Action:
    """The command that starts a mode, with a speed if the mode takes one."""
    if not (speed := MODES[name].speed):
        return Action(spelling, help, lambda console: start(console, name))
    option, speeds = speed[0], Number(*speed[1:])

    def run(console: Console, argument: str) -> None:
        options: dict[str, Any] = {option: speeds.parse(argument)} if argument else {}
        start(console, name, **options)

    return Action(spelling, help, run, "[words a minute]" if option == "wpm" else f"[{option}]")


def amtor(console: Console, selcal: str) -> None:
    if selcal:
        arq(console, selcal)
    else:
        _stand_by(console)


def arq(console: Console, selcal: str) -> None:
    _check_selcal(selcal)
    _stand_by(console, lambda mode: mode.call(selcal))
    console.enter(InputMode.KEYBOARD)


def fec(console: Console, selcal: str) -> None:
    if selcal:
        selfec(console, selcal)
    else:
        _stand_by(console, fec_only=True)


def send_fec(console: Console) -> None:
    _stand_by(console, lambda mode: mode.start_fec())
    console.enter(InputMode.KEYBOARD)


def selfec(console: Console, selcal: str) -> None:
    _check_selcal(selcal)
    fec_only = not console.settings.speaks_pk232
    _stand_by(console, lambda mode: mode.start_fec(selcal), fec_only=fec_only)
    console.enter(InputMode.KEYBOARD)


def break_in(console: Console) -> None:
    hf_mode(console.station, Ability.ARQ).break_in()


def _check_selcal(selcal: str) -> None:
    try:
        parse_identity(selcal)
    except AllmodeError as error:
        raise BadValue(error.cause, error.remedy) from None


def _stand_by(
    console: Console, begin: Callable[["AmtorMode"], None] | None = None, *, fec_only: bool = False
) -> None:
    """`begin` comes before the announcement, so that OPMODE tells what the mode is doing."""
    settings = console.settings
    guessed = settings.mycall.hf and not settings.speaks_pk232
    if not (settings.myselcal or settings.myident or guessed):
        raise Refusal(NEED_MYSELCAL, "Type MYSELCAL and four letters of your call sign.")
    mode: Any = console.station.radios.hf.mode
    if not (mode.has(Ability.ARQ) and mode.linked):
        start(console, _ARQ_MODE, begin, fec_only=fec_only)
    elif begin:
        begin(mode)
    elif not settings.speaks_pk232:
        console.enter(InputMode.KEYBOARD)


def leave_hf_mode(station: Station) -> None:
    """Back to packet, first ending an AMTOR contact properly."""
    mode: Any = station.radios.hf.mode
    if mode.has(Ability.ARQ):
        mode.end(then=lambda: station.set_mode(Port.HF, RESTING_MODE))
    elif not mode.has(Ability.PACKET):
        station.set_mode(Port.HF, RESTING_MODE)


def packet(console: Console) -> None:
    leave_hf_mode(console.station)
    if not console.station.radios.vhf.mode.has(Ability.PACKET):
        console.station.set_mode(Port.VHF, RESTING_MODE)
    console.say("OPMODE PACKET")


def _addresses_text_mode(console: Console) -> bool:
    addressed = console.settings.speaks_pk232 or console.stream.port is Port.HF
    return addressed and console.station.radios.hf.mode.has(Ability.TEXT)


def converse(console: Console) -> None:
    console.enter(InputMode.KEYBOARD if _addresses_text_mode(console) else InputMode.CONVERS)


def transparent(console: Console) -> None:
    console.enter(InputMode.TRANSPARENT)


def transmit(console: Console) -> None:
    mode = hf_mode(console.station, Ability.TEXT, Ability.PICTURES)
    mode.transmit()
    console.enter(InputMode.TRANSPARENT if mode.has(Ability.PICTURES) else InputMode.KEYBOARD)


def receive(console: Console) -> None:
    hf_mode(console.station, Ability.TEXT, Ability.PICTURES).receive_now()


def clear(console: Console) -> None:
    station = console.station
    if station.radios.hf.mode.has(Ability.TEXT):
        hf_mode(station, Ability.TEXT).clear()
    addressed: Any = station.radios[console.stream.port].mode
    if addressed.has(Ability.PACKET):
        addressed.clear(console.stream.number)


def opmode(console: Console) -> None:
    radios = console.station.radios
    mode = radios.vhf.mode if radios.hf.mode.has(Ability.PACKET) else radios.hf.mode
    console.say(f"OPMODE {mode.declared.opmode or mode.name.upper()} {_activity(mode)}".rstrip())


def _activity(mode: Mode) -> str:
    if mode.has(Ability.KEYBOARD) and not mode.has(Ability.SYNCHRONOUS):
        return "SEND" if mode.transmitter.busy else "RCVE"
    return mode.status().state.upper() if mode.port is Port.HF else ""


def refuse(name: str) -> Callable[[Console, str], None]:
    def refuse_mode(console: Console, argument: str) -> None:
        raise AllmodeError(f"{name} is not supported", "Use AMTOR or packet instead.")

    return refuse_mode
