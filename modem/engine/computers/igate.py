"""Joins the iGate to its APRS-IS server, while the station is on real radios."""

from collections.abc import Callable
from functools import partial
from importlib import metadata

from modem.devices.address import Address
from modem.devices.wires.tcp_client import TcpClient
from modem.engine.radios.troubles import Trouble
from modem.engine.status import PortStatus
from modem.events import Event, Notice
from modem.modes.igate.events import GateReporter, GateStatus
from modem.modes.igate.gate import Gate, PasscodeRefused
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.ports import Pair, Port
from modem.station import Listener, Station

SILENT_SECONDS = 90  # servers send a comment every 20 s
LOGIN_SECONDS = 30
LONGEST_WAIT_SECONDS = 300
SETTLING_SECONDS = 1  # the receiver may still hold the end of a recording

RealPorts = Callable[[], Pair[PortStatus] | None]  # None on a simulated band


class Igate(Listener, GateReporter):
    def __init__(self, station: Station, real_ports: RealPorts) -> None:
        self._station = station
        self._settings = station.settings
        self._real_ports = real_ports
        self._gate = Gate(station.radios.vhf, partial(station.messenger.receive, port=Port.VHF))
        self._client: TcpClient | None = None
        self._trouble = Trouble("iGate", each_cause=True)
        self._account: object = None  # what the client was opened for
        self._hindrance = ""
        self._live_from = [0.0 for _ in Port]
        self._version = metadata.version("allmode")
        station.attach(self)

    @property
    def status(self) -> GateStatus | None:
        if self._settings.igate == "OFF":
            return None
        if not (client := self._client):
            return self._gate.status(f"Off, because {self._hindrance}")
        if not self._gate.verified:
            return self._gate.status(str(client.problem or "Connecting"))
        idle = "" if any(map(self._is_live, Port)) else ", but no radio has live audio"
        return self._gate.status(f"Connected to {self._settings.igserver}{idle}")

    def on_event(self, event: Event) -> None:
        if not (self._client and isinstance(event, FrameHeard | FrameSent)):
            return
        if not self._is_live(event.port):
            return
        if isinstance(event, FrameHeard):
            self._gate.heard(event)
        else:
            self._gate.sent(event)

    def exchange(self) -> None:
        self._follow_settings()
        live = Pair(*map(self._is_live, Port))
        if not (client := self._client):
            return
        gate, now = self._gate, self._station.clock.now
        was_verified = gate.verified
        if client.poll(now):
            client.write(gate.login(self._version))
        try:
            gate.receive(client.read(), may_transmit=live.vhf)
        except PasscodeRefused:
            client.fail(f"refuses the passcode for {gate.call}", "Correct IGPASS.")
        if not gate.verified and client.connected and now - client.connected_at > LOGIN_SECONDS:
            client.fail("has not answered the login")
        gate.verified &= client.connected
        gate.drop_stale()
        while client.has_room and (line := gate.next_line()):
            client.write(line)
        if gate.verified and not was_verified:
            if not client.problem:
                text = f"The iGate is connected to {self._settings.igserver}"
                self._station.emit(Notice(text, "", "information"))
            client.problem = None
        self._trouble.follow(client.problem, self._station.emit)

    def close(self) -> None:
        if self._client:
            self._client.close()
        self._client = self._trouble.problem = None
        self._gate.verified = False

    def _is_live(self, port: Port) -> bool:
        ports, now = self._real_ports(), self._station.clock.now
        if not (ports and ports[port].live):
            self._live_from[port] = now + SETTLING_SECONDS
        return now >= self._live_from[port]

    def _follow_settings(self) -> None:
        settings = self._settings
        is_on, hindrance = settings.igate != "OFF", self._why_not()
        account = (is_on, hindrance, self._gate.call, settings.igserver, settings.igpass)
        if account == self._account:
            return
        self.close()
        if is_on and hindrance and hindrance != self._hindrance:
            self._station.emit(Notice(f"The iGate is off, because {hindrance}", "", "information"))
        elif is_on and not hindrance:
            self._client = TcpClient(
                "APRS-IS server",
                Address.parse(settings.igserver),
                silent_seconds=SILENT_SECONDS,
                longest_wait=LONGEST_WAIT_SECONDS,
            )
        self._account, self._hindrance = account, hindrance

    def _why_not(self) -> str:
        settings = self._settings
        if settings.igate == "OFF":
            return ""
        reasons = (
            (not self._real_ports(), "this band is simulated"),
            (not self._gate.call, "MYCALL is not set"),
            (not settings.igserver, "IGSERVER is not set"),
            (settings.igpass is None, "IGPASS is not set"),
        )
        return next((words for holds, words in reasons if holds), "")
