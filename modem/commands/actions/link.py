"""Packet links: calling, hanging up, and the state of the streams."""

from dataclasses import dataclass

from modem.ax25.heard import HeardList
from modem.ax25.states import State
from modem.codes.callsign import Call, Route
from modem.commands.actions.system import stamp
from modem.commands.command import (
    CANNOT_CONNECT,
    CANNOT_DISCONNECT,
    CANNOT_RECONNECT,
    NEED_MYCALL,
    NOT_WHILE_CONNECTED,
    Parameter,
    Refusal,
)
from modem.commands.console import Console, home_port
from modem.modes.packet.events import StreamStatus
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.signal import stream_count
from modem.ports import Port, StreamId
from modem.settings.compound import PATH
from modem.settings.groups.terminal import Custom
from modem.settings.kinds import FLAG, BadValue, Number, abbreviates
from modem.settings.model import Settings
from modem.station import Station

_CLEARING_WORDS = ("Clear", "%", "&", "None", "OFf")
_NUMBERED_CHANNELS = 10


def packet_modes(station: Station) -> list[PacketMode]:
    return [radio.mode for radio in station.radios if isinstance(radio.mode, PacketMode)]


def status_of(station: Station, stream: StreamId) -> StreamStatus:
    """The streams of a radio that is in another mode are idle."""
    mode = station.radios[stream.port].mode
    return mode.stream(stream.number) if isinstance(mode, PacketMode) else StreamStatus(stream)


def links(station: Station) -> list[StreamStatus]:
    return [each for mode in packet_modes(station) for each in mode.streams() if not each.idle]


def far_call(status: StreamStatus) -> Call | None:
    return status.route.destination if status.route else None


def channel_name(settings: Settings, number: int) -> str:
    """A stream's letter, or on a PK-232 its digit."""
    numbered = settings.speaks_pk232 and not settings.custom & Custom.LETTERED_CHANNELS
    return str(number) if numbered and number < _NUMBERED_CHANNELS else chr(ord("A") + number)


def describe(status: StreamStatus) -> str:
    condition = status.condition
    return f"{condition} to {status.route}" if condition == State.CONNECTED.value else condition


def link_state_line(console: Console) -> str:
    line = f"Link state is: {describe(status_of(console.station, console.stream))}"
    return line if console.settings.speaks_pk232 else f"{_name(console, console.stream)} {line}"


def require_no_links(console: Console, value: object = None) -> None:
    if links(console.station):
        raise Refusal(NOT_WHILE_CONNECTED, "Disconnect first; STATUS shows the links.")


def connect(console: Console, argument: str) -> None:
    if not argument:
        console.say(link_state_line(console))
        return
    route, mode = _route(argument), _addressed(console)
    _require_call(console)
    if not mode.stream(console.stream.number).idle:
        raise _refusal(console, CANNOT_CONNECT, "Disconnect first, or choose another stream.")
    mode.connect(console.stream.number, route)
    console.calling.add(console.stream)


def reconnect(console: Console, argument: str) -> None:
    route, status = _route(argument), status_of(console.station, console.stream)
    if not status.connected or far_call(status) != route.destination:
        raise _refusal(console, CANNOT_RECONNECT, "It changes only the path of a link that is up.")
    _addressed(console).reconnect(console.stream.number, route)


def disconnect(console: Console) -> None:
    if status_of(console.station, console.stream).idle:
        raise _refusal(console, CANNOT_DISCONNECT, "This stream has no link.")
    mode = _addressed(console)
    (mode.hang_up if console.is_program else mode.disconnect)(console.stream.number)


def identify(console: Console) -> None:
    _require_call(console)
    _addressed(console).identify()


def tries(console: Console, argument: str) -> None:
    before = status_of(console.station, console.stream).tries
    if argument:
        count = Number(0, 15).parse(argument)
        _addressed(console).set_tries(console.stream.number, count)
    console.say(f"{'was' if argument else 'TRIES'} {before}")


def status(console: Console) -> None:
    for each in _listed(console, tuple(Port), short=console.settings.statshrt):
        in_use = "I/O " * (each.stream == console.stream)
        console.say(f"{_name(console, each.stream)} Stream {in_use}{_summary(each)}")


def channel_status(console: Console, argument: str) -> None:
    if argument and not abbreviates(argument, "Short"):
        raise BadValue(f"{argument!r} is not understood", "Type CSTATUS alone, or CSTATUS S.")
    for each in _listed(console, (console.stream.port,), short=bool(argument)):
        name, in_use = (
            channel_name(console.settings, each.stream.number),
            each.stream == console.stream,
        )
        console.say(f"Ch. {name} - {'IO ' * in_use}{_summary(each)}")


def heard(console: Console, argument: str) -> None:
    if any(abbreviates(argument, word) for word in _CLEARING_WORDS):
        clear_heard(console)
    elif argument:
        raise BadValue(f"{argument!r} is not understood", "Type MHEARD alone, or MHEARD CLEAR.")
    settings = console.settings
    for radio in console.station.radios:
        elsewhere = "" if radio.port is home_port(settings) else f" {radio.port.name}"
        for each in radio.keep(HeardList).stations:
            call = f"{each.call}{'*' * each.digipeated}"
            console.say(f"{call:10} {stamp(settings, each.last)}{elsewhere}")


def clear_heard(console: Console) -> None:
    for radio in console.station.radios:
        radio.keep(HeardList).clear()


@dataclass(frozen=True)
class Permanence(Parameter):
    """CONPERM belongs to the current stream whenever that has a link."""

    def run(self, console: Console, argument: str) -> None:
        status = status_of(console.station, console.stream)
        if status.idle:
            super().run(console, argument)
            return
        if argument:
            _addressed(console).set_permanent(console.stream.number, FLAG.parse(argument, False))
        console.say(f"{'was' if argument else self.name} {FLAG.show(status.permanent)}")


def _addressed(console: Console) -> PacketMode:
    return console.station.mode(console.stream.port, PacketMode)


def _require_call(console: Console) -> None:
    if not console.settings.mycall[console.stream.port]:
        raise Refusal(NEED_MYCALL, "Type MYCALL and your call sign.")


def _route(argument: str) -> Route:
    route = PATH.parse(argument)
    if not route:
        raise PATH.not_understood(argument)
    return route


def _refusal(console: Console, cause: str, remedy: str) -> Refusal:
    return Refusal(cause, remedy, link_state_line(console))


def _name(console: Console, stream: StreamId) -> str:
    """The radio's letter is left off when only one is in use."""
    both = all(stream_count(console.settings, port) for port in Port)
    return str(stream) if both else stream.letter


def _listed(console: Console, ports: tuple[Port, ...], *, short: bool) -> list[StreamStatus]:
    modes = (mode for mode in packet_modes(console.station) if mode.port in ports)
    streams = (each for mode in modes for each in mode.streams())
    return [each for each in streams if not (short and each.idle) or each.stream == console.stream]


def _summary(status: StreamStatus) -> str:
    text = describe(status)
    unnamed = status.route and str(status.route) not in text
    remarks = [str(status.route) if unnamed else "", "permanent" * status.permanent, status.owner]
    in_brackets = ", ".join(filter(None, remarks))
    return "#" * bool(status.frames) + text + f" ({in_brackets})" * bool(in_brackets)
