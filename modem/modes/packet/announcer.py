"""What a port sends of its own accord: beacons and identification."""

from modem.ax25.aprs import DESTINATION
from modem.ax25.frame import PID_TEXT, Frame, Role
from modem.codes.callsign import Call, Route
from modem.errors import AllmodeError
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.position import WAITING_SECONDS, PositionBeacon
from modem.modes.packet.tracker import Tracker
from modem.modes.radio import Radio
from modem.ports import Port

HID_SECONDS = 570
STEP_SECONDS = 10  # the unit of BEACON and MID


class Announcer:
    def __init__(self, radio: Radio, channel: PacketChannel) -> None:
        self._radio = radio
        self._port = radio.port
        self._clock = radio.context.clock
        self._settings = radio.context.settings
        self._channel = channel
        self._beacon_from: float | None = self._clock.now  # None once AFTER has sent its one
        self._beacon = b""
        self._tracker = Tracker(radio.context)
        self._position = PositionBeacon(radio)
        self._relaying_since: float | None = None
        self._sending_since: float | None = None

    def unproto(
        self,
        route: Route,
        info: bytes,
        source: Call | None = None,
        pid: int = PID_TEXT,
        repeated: int = 0,
    ) -> bytes:
        source = source or own_call(self._radio)
        role = Role.COMMAND if self._settings.ax25l2v2[self._port] else Role.VERSION_1
        return bytes(
            Frame(
                source,
                route.destination,
                via=route.via,
                repeated=repeated,
                role=role,
                pid=pid,
                info=info,
            )
        )

    def heard(self, frame: Frame | None) -> None:
        if frame is None or frame.source != self._settings.mycall[self._port]:
            self._note_activity()

    def sent(self, data: bytes) -> None:
        if self._sending_since is None:
            self._sending_since = self._clock.now
        if data != self._beacon:
            self._note_activity()

    def relayed(self) -> None:
        if self._relaying_since is None:
            self._relaying_since = self._clock.now

    def restart_beacon(self) -> None:
        self._beacon_from = self._clock.now

    def identify(self) -> None:
        settings = self._settings
        wants_frame = settings.hid[self._port] or not settings.behaviour.id_needs_hid
        if not (wants_frame or settings.mid):
            raise AllmodeError("No identification is switched on", "Set HID ON, or set MID.")
        if settings.mid:
            self._send_morse()
        if wants_frame:
            self._send_identity()

    def tick(self) -> None:
        settings, now = self._settings, self._clock.now
        if settings.mycall[self._port] is None:
            self.restart_beacon()
            return
        if self._is_due(self._sending_since, settings.mid * STEP_SECONDS):
            self._send_morse()
        if self._is_due(self._relaying_since, HID_SECONDS * settings.hid[self._port]):
            self._send_identity()
        every, steps = settings.beacon[self._port]
        if self._is_due(self._beacon_from, steps * STEP_SECONDS):
            self._beacon_from = now if every else None
            self._send_beacon()
        if self._port is Port.VHF:
            for route, text in self._tracker.due():
                self._send_unless_waiting(self.unproto(route, text))
            if report := self._position.due():
                frame = self.unproto(Route(DESTINATION, settings.aprspath), report)
                self._channel.send(frame, within=WAITING_SECONDS)

    def _note_activity(self) -> None:
        if not self._settings.beacon[self._port].every:
            self._beacon_from = self._clock.now

    def _is_due(self, since: float | None, seconds: float) -> bool:
        return since is not None and 0 < seconds <= self._clock.now - since

    def _to(self, name: str) -> Route:
        path = self._settings.unproto[self._port]
        return Route(Call(name), path.via if path else ())

    def _send_beacon(self) -> None:
        settings = self._settings
        unproto = settings.behaviour.beacon_follows_unproto and settings.unproto[self._port]
        route = unproto or self._to("BEACON")
        self._beacon = self.unproto(route, settings.btext.encode(errors="replace"))
        if settings.btext:
            self._send_unless_waiting(self._beacon)

    def _send_unless_waiting(self, frame: bytes) -> None:
        if not self._channel.holds(frame):
            self._channel.send(frame)

    def _send_morse(self) -> None:
        self._channel.send_morse(own_call(self._radio).base)
        self._sending_since = None

    def _send_identity(self) -> None:
        settings, port, mycall = self._settings, self._port, own_call(self._radio)
        alias = settings.myalias[port] if settings.alias[port] else None
        words: list[Call | str | None]
        if settings.behaviour.id_says_digipeater:
            words = [alias, mycall, "digipeater"]
        else:
            words = [
                f"{mycall}/R" if settings.digipeat[port] else mycall,
                f"{alias}/D" if alias else None,
                f"{settings.mygate}/G" if settings.gateway and settings.mygate else None,
            ]
        text = " ".join(str(word) for word in words if word)
        self._channel.send(self.unproto(self._to("ID"), text.encode()))
        self._relaying_since = None


def own_call(radio: Radio) -> Call:
    if call := radio.context.settings.mycall[radio.port]:
        return call
    raise AllmodeError("Nothing is sent before your call sign is set", "Type MYCALL and your call.")
