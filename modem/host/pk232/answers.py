"""Answers in the form that host mode gives them: result codes, values and two reports."""

from enum import IntEnum

from modem.ax25.states import State
from modem.commands import command as refusals
from modem.commands.command import Command, Parameter, Refusal
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.modes.base import Mode
from modem.modes.packet.events import StreamStatus
from modem.settings.compound import OneCall, Path
from modem.settings.kinds import BadValue, Text


class Result(IntEnum):
    OK = 0x00
    BAD = 0x01
    TOO_MANY = 0x02
    NOT_ENOUGH = 0x03
    TOO_LONG = 0x04
    RANGE = 0x05
    CALLSIGN = 0x06
    UNKNOWN = 0x07
    NOT_WHILE_CONNECTED = 0x09
    NEED_MYCALL = 0x0A
    NEED_MYSELCAL = 0x0B
    ALREADY_CONNECTED = 0x0C
    NOT_WHILE_DISCONNECTED = 0x0D
    WRONG_MODE = 0x15
    BAD_BLOCK = ord("W")
    BAD_CONTROL = ord("Y")

    def __bytes__(self) -> bytes:
        return bytes([self.value])


_REFUSALS = {
    refusals.NOT_WHILE_CONNECTED: Result.NOT_WHILE_CONNECTED,
    refusals.NEED_MYCALL: Result.NEED_MYCALL,
    refusals.NEED_MYSELCAL: Result.NEED_MYSELCAL,
    refusals.CANNOT_CONNECT: Result.ALREADY_CONNECTED,
    refusals.CANNOT_DISCONNECT: Result.NOT_WHILE_DISCONNECTED,
}
_LINK_STATES = {
    State.DISCONNECTED: 0,
    State.CONNECTING: 1,
    State.FRAME_REJECT: 2,
    State.DISCONNECTING: 3,
    State.CONNECTED: 4,
    State.WAITING: 4,
}
_SWITCHES = {b"ON": b"Y", b"OFF": b"N"}
_PLAIN_MODES = {"rtty": "BA", "ascii": "AS", "cw": "MO"}
_LISTENING_MODES = {"lamtor": "AL", "navtex": "NA", "tdm": "TV", "fax": "FA"}
_STANDBY, _PHASING, _CHANGEOVER, _IDLE, _TRAFFIC, _ERROR = "012345"
_ARQ_STATES = {"calling": _PHASING, "rephasing": _PHASING, "changeover": _CHANGEOVER}


def result_of(error: AllmodeError, command: Command, argument: str) -> Result:
    if isinstance(error, Refusal):
        return _REFUSALS.get(error.cause, Result.WRONG_MODE)
    if not isinstance(error, BadValue):
        return Result.WRONG_MODE
    if not argument:
        return Result.NOT_ENOUGH
    kind = command.kind if isinstance(command, Parameter) else None
    if error.problem == "extra" or not command.syntax:
        return Result.TOO_MANY
    if error.problem == "range":
        return Result.TOO_LONG if isinstance(getattr(kind, "kind", kind), Text) else Result.RANGE
    takes_calls = isinstance(kind, OneCall | Path) or command.name == "CONNECT"
    return Result.CALLSIGN if takes_calls else Result.BAD


def value_in(replies: list[bytes], command: Command) -> bytes | None:
    """What a query found, if the reply is the command's name and a value."""
    name, _, value = b"".join(replies[:1]).partition(b" ")
    if name != command.name.encode():
        return None
    is_switch = isinstance(command, Parameter) and "ON" in command.kind.words
    return _SWITCHES.get(value, value) if is_switch else value


def link_report(status: StreamStatus, version_2: bool) -> bytes:
    numbers = (_LINK_STATES[status.state], version_2, status.frames, status.tries, status.permanent)
    return bytes(0x30 | min(number, 0x0F) for number in numbers) + f"{status.route or ''}".encode()


def mode_report(mode: Mode) -> bytes:
    """The HF mode's mnemonic, what it is doing if it has such states, and S or R."""
    status = mode.status()
    way = "S" if mode.transmitter.busy else "R"
    if mode.has(Ability.KEYBOARD) and not mode.has(Ability.SYNCHRONOUS):
        speed = f"{round(getattr(mode, 'wpm', 0)):02}" * mode.has(Ability.MORSE)
        report = _PLAIN_MODES.get(mode.name, "AS") + way + speed  # ASCII is the nearest to others
    elif mode.name in _LISTENING_MODES:
        active = status.connected or mode.transmitter.busy
        report = _LISTENING_MODES[mode.name] + (_TRAFFIC if active else _STANDBY) + way
    elif not mode.has(Ability.ARQ):
        report = "PA"
    elif status.state == "standby":
        report = f"AM{_STANDBY}R"
    else:
        report = _amtor_report(status.state, status.pending, bool(getattr(mode, "waiting", "")))
    return report.encode()


def _amtor_report(state: str, flowing: bool, has_text: bool) -> str:
    sends = state in ("calling", "sending", "FEC sending")
    doing = _IDLE if sends and not has_text else _TRAFFIC
    if state.startswith("FEC"):
        return f"FE{doing}{'S' if sends else 'R'}"
    return f"AC{_ARQ_STATES.get(state, doing if flowing else _ERROR)}{'S' if sends else 'R'}"
