"""The practice band's packet stations: ECHO, RELAY, FAR and BBS."""

from modem.ax25.frame import FrameType
from modem.ax25.states import Reason
from modem.codes.callsign import Call, Route
from modem.devices.channel import Antenna, SimulatedChannel
from modem.events import Event
from modem.modes.packet.events import FrameHeard, LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.ports import Port
from modem.practice.aprs_partners import Aircraft, Correspondent
from modem.practice.far_end import FarEnd
from modem.practice.partner import Partner, practice_station
from modem.station import Listener, Station

_VHF_BEACON_SECONDS = 40
_HF_BEACON_SECONDS = 7
_QUIET_AFTER_CONTACT_SECONDS = 20
_WELCOME = (
    "Welcome to the practice mailbox\r"
    "Nothing here goes on the air. Write with S and a call sign, and leave with B."
)


class Beacon(Listener):
    """Sends its texts in turn, but keeps out of the way of a contact."""

    def __init__(
        self, station: Station, port: Port, first: float, *texts: str, via: str = ""
    ) -> None:
        self._station, self._port, self._due, self._texts = station, port, first, texts
        self._via = (Call(via),) if via else ()
        station.attach(self)

    def tick(self) -> None:
        now = self._station.clock.now
        if now < self._due:
            return
        self._due = now + (_VHF_BEACON_SECONDS if self._port is Port.VHF else _HF_BEACON_SECONDS)
        text, self._texts = self._texts[0], (*self._texts[1:], self._texts[0])
        route = Route(Call("APRS" if text.startswith("!") else "BEACON"), self._via)
        self._station.mode(self._port, PacketMode).unproto(text.encode(), route)

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard) and event.frame and event.frame.type is not FrameType.UI:
            self._due = max(self._due, self._station.clock.now + _QUIET_AFTER_CONTACT_SECONDS)


class Sysop(Listener):
    """Posts the welcome once the station has been told the date."""

    def __init__(self, station: Station) -> None:
        self._station = station
        station.attach(self)

    def tick(self) -> None:
        self._station.mailbox.add(self._station.context, "ALL", _WELCOME)
        self._station.detach(self)


class Echo(Listener):
    """Greets a caller, and sends back whatever it is sent."""

    def __init__(self, station: Station, port: Port) -> None:
        self._mode = station.mode(port, PacketMode)
        self._name = station.settings.mycall[port]
        self._held: set[int] = set()
        station.attach(self)

    def on_event(self, event: Event) -> None:
        if isinstance(event, LinkChanged) and event.reason is Reason.ACCEPTED:
            assert event.status.route
            greeting = (
                f"Hello {event.status.route.destination}, this is {self._name}."
                " I repeat whatever you send.\r"
            )
            self._mode.write(event.stream.number, greeting.encode())
        elif isinstance(event, LinkData) and self._mode.stream(event.stream.number).connected:
            self._mode.write(event.stream.number, event.data)
            if not self._mode.room(event.stream.number):
                self._held.add(event.stream.number)
                self._mode.hold(event.stream.number, True)

    def tick(self) -> None:
        for number in [number for number in self._held if self._mode.room(number)]:
            self._held.remove(number)
            self._mode.hold(number, False)


def populate(channel: SimulatedChannel, operator: Antenna, seed: int) -> FarEnd:
    vhf = Port.VHF
    echo, relay, far = (
        practice_station(call, seed + place, users="10", digipeat=str(call == "RELAY"))
        for place, call in enumerate(("ECHO", "RELAY", "FAR"))
    )
    bbs = practice_station("BBS", seed + 3, pbbs="50", digipeat="OFF")
    Sysop(bbs)
    for station in (echo, relay, far, bbs):
        channel.add(station)
    for station in (echo, relay, far):
        Echo(station, vhf)
    for station in (echo, bbs):
        channel.separate(far, station)
    operator.out_of_range.add(channel.antenna(far))
    channel.antenna(far).out_of_range.add(operator)

    # The places are in the open Atlantic, so that they are nobody's.
    Beacon(echo, vhf, 0.5, "Practice station. Type C ECHO to connect.")
    Beacon(relay, vhf, 3, "!4500.00N/03000.00W#Practice digipeater")
    weather = "!4530.00N/02920.00W_220/008g014t057h82b10132"
    Beacon(far, vhf, 6, "Out of your range. Type C FAR VIA RELAY.", weather, via="RELAY")
    Beacon(bbs, vhf, 10, "Practice mailbox. Type C BBS to read and write mail.")
    Aircraft(bbs)
    Correspondent(echo)
    return FarEnd(channel, operator, seed + 4)


def hf_packet(mode: str, seed: int) -> Partner:
    partner = Partner(seed)
    Echo(partner.station, Port.HF)
    Beacon(partner.station, Port.HF, 0.5, "Practice station on HF. Pick stream A/H, then C ECHO.")
    return partner
