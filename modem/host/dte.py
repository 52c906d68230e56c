"""The unit's RS-232 port, which speaks one protocol at a time."""

import re
from collections import deque
from collections.abc import Callable

from modem.declaration import Ability
from modem.events import Event, Notice, Restarted, SettingChanged
from modem.host.autobaud import Autobaud
from modem.host.gps import GpsPort
from modem.host.kantronics import KantronicsHost
from modem.host.kiss import SerialKiss
from modem.host.kwm import KwmPort
from modem.host.line import SerialLine
from modem.host.pk232.port import Pk232Host
from modem.host.port import HostPort
from modem.host.terminal.port import Terminal
from modem.mode_table import RESTING_MODE, modes_with
from modem.ports import Port
from modem.settings.serial import USUAL_BAUD, SerialSettings
from modem.station import Station

# Each closes itself to go back to `cmd:`.
PROTOCOLS: dict[str, Callable[[Station, SerialLine], HostPort]] = {
    "TERMINAL": Terminal,
    "KISS": SerialKiss,
    "XKISS": SerialKiss,
    "GPS": GpsPort,
    "HOST": KantronicsHost,
    "PK232 HOST": Pk232Host,
    "TUP": KwmPort,
    "POLL": KwmPort,
    "LINESUB": KwmPort,
    "MODEM": KwmPort,
}
_EIGHT_BITS = ("KISS", "XKISS", "PK232 HOST")  # whatever AWLEN and PARITY say
_MOST_LEFT_OVER = 2 * 1024 * 1024  # unread output of earlier protocols
# A protocol can end only after one of these bytes; what follows is for the next protocol.
_PIECE = re.compile(rb"[^\r\n\x03\x17\xc0]*.?", re.DOTALL)


class Dte(HostPort):
    """`autobaud` is for a real device, where the computer's speed has to be found.

    Without a `line` whose clocks the caller keeps, bytes are timed by the station's clock.
    """

    def __init__(
        self,
        station: Station,
        *,
        control_lines: bool = False,
        autobaud: bool = False,
        line: SerialLine | None = None,
    ) -> None:
        super().__init__(station)
        self.line = line or SerialLine(station.clock, station.clock, control_lines)
        self._may_autobaud = autobaud
        self._found_baud = 0  # since allmode started
        self._dtr: bool | None = None  # None if there is no such line
        self._dtr_wired = False
        self._framing = self.settings.serial_settings()
        self._switch_wanted = False
        self.protocol_name = "TERMINAL"
        self.protocol = HostPort(station)
        self._skips_line_feed = False
        self._unread: deque[bytes] = deque()
        self._power_on()

    @property
    def serial_settings(self) -> SerialSettings:
        """What a real device should be set to now."""
        if isinstance(self.protocol, Autobaud):
            return SerialSettings(self.protocol.baud)
        if self.settings.speaks_pk232 and self.protocol_name in _EIGHT_BITS:
            return self.line.framing._replace(bits=8, parity="N")
        return self.line.framing

    @property
    def carries_messages(self) -> bool:
        return isinstance(self.protocol, KwmPort)

    @property
    def writes_whole(self) -> bool:
        """A message must have no gap even if we are held up, which makes flow control slow."""
        flow_control = self.line.rts_wired or self.settings.trflow
        return self.carries_messages and (self.settings.msggap > 0 or not flow_control)

    @property
    def cts(self) -> bool:
        return self.protocol.cts

    @property
    def dcd(self) -> bool:
        return not self.settings.dcdconn or self.protocol.dcd

    @property
    def backlog(self) -> int:
        return super().backlog + self.protocol.backlog

    def receive(self, data: bytes) -> None:
        self._unread.extend(filter(None, _PIECE.findall(data)))
        while self._unread and not self._command_unfinished:
            piece = self._unread.popleft()
            protocol, skips, self._skips_line_feed = self.protocol, self._skips_line_feed, False
            if skips and piece == b"\n":
                continue
            protocol.receive(piece)
            self.station.deliver_events()
            self._follow_protocol()
            self._skips_line_feed = self.protocol is not protocol and piece.endswith(b"\r")

    def room(self) -> int:
        return 0 if self._unread else self.protocol.room()

    def take_output(self, most: int) -> bytes:
        obeyed = self.settings.speaks_pk232 and (self._dtr_wired or not self.settings.xflow)
        self.line.dtr_holds = obeyed and self._dtr is False
        left_over = super().take_output(most)
        return left_over + self.protocol.take_output(most - len(left_over))

    def set_rts(self, active: bool) -> None:
        if active != self.line.rts:
            self.line.rts = active
            self.line.rts_wired |= active
            self.protocol.set_rts(active)

    def set_dtr(self, active: bool | None) -> None:
        self._dtr = active
        self._dtr_wired = active is not None and (active or self._dtr_wired)

    def receive_silence(self) -> None:
        self.protocol.receive_silence()
        self._follow_protocol()

    def receive_break(self) -> None:
        self.protocol.receive_break()
        self._follow_protocol()

    def peer_attached(self, attached: bool) -> None:
        if attached != self.line.peer:
            self.line.peer = attached
            if not attached:
                self.set_rts(False)
                self.line.rts_wired = False
            self.protocol.peer_attached(attached)

    def on_event(self, event: Event) -> None:
        if isinstance(event, Restarted):
            self._framing = self.settings.serial_settings()
            self.line.first_start = False
            if self._framing.baud:
                self._found_baud = 0
            self._power_on(search=event.power_cycle)
        elif isinstance(event, SettingChanged):
            at_once = event.name == "kissmode" and self.settings.speaks_pk232
            self._switch_wanted |= at_once or event.name == "host"

    def tick(self) -> None:
        self._follow_protocol()
        if self._unread:
            self.receive(b"")

    def close(self) -> None:
        self.protocol.close()
        super().close()

    @property
    def _command_unfinished(self) -> bool:
        """A script's next command may depend on mail that is still being written."""
        return isinstance(self.protocol, Terminal) and self.protocol.session.waiting_for_disk > 0

    def _follow_protocol(self) -> None:
        if isinstance(self.protocol, Autobaud):
            if self.protocol.closed:
                self._found_baud = self.settings.found_baud = self.protocol.baud
                if self.settings.speaks_pk232:  # which keeps it as TBAUD
                    self.settings.serial = self.settings.serial._replace(baud=self._found_baud)
                self._start("TERMINAL", sign_on=True)
        elif self.protocol.closed:
            self._back_to_commands()
        elif self._switch_wanted:
            self._switch_wanted = False
            chosen = self._chosen() if self.settings.host or self.settings.kissmode else "TERMINAL"
            if chosen != self.protocol_name:
                self._start(chosen, sign_on=False)

    def _chosen(self) -> str:
        settings = self.settings
        if settings.kissmode:
            return "XKISS" if settings.intface == "XKISS" else "KISS"
        if settings.host:
            return "PK232 HOST"
        mode = settings.intface.lower()
        failed = (
            mode in modes_with(Ability.SERIAL_DATA) and mode != self.station.radios.vhf.mode.name
        )
        return "TERMINAL" if failed else settings.intface

    def _power_on(self, *, search: bool = True) -> None:
        chosen, known = self._chosen(), self._framing.baud or self._found_baud
        search &= self._may_autobaud and (self.settings.autobaud or not known)
        if chosen == "MODEM" and self.line.rts and self.settings.keying != "DATA":
            self._back_to_commands(sign_on=True)
        elif chosen == "TERMINAL" and search:
            self._retire()
            likely = known or self.settings.found_baud
            self.protocol_name, self.protocol = chosen, Autobaud(self.station, likely)
        else:
            self._start(chosen, sign_on=True)

    def _back_to_commands(self, *, sign_on: bool = False) -> None:
        if self.station.radios.vhf.mode.has(Ability.SERIAL_DATA):
            self.station.set_mode(Port.VHF, RESTING_MODE)
        elif (
            self.protocol_name == self.settings.intface
            and self.protocol_name.lower() not in modes_with(Ability.SERIAL_DATA)
        ):
            self.settings.intface = "TERMINAL"  # a program's way out outlasts a reset
        for name in ("host", "kissmode"):
            if self.settings.in_force[name]:
                self.settings.set(name, False)
        self._start("TERMINAL", sign_on=sign_on)

    def _start(self, name: str, *, sign_on: bool) -> None:
        self._retire()
        baud = self._found_baud or self._framing.baud or self._assumed_baud(tell=sign_on)
        self.line.framing = self._framing._replace(baud=baud)
        self.line.sign_on = sign_on
        self.protocol_name = name
        self.protocol = PROTOCOLS[name](self.station, self.line)

    def _assumed_baud(self, *, tell: bool) -> int:
        """A protocol other than the terminal cannot invite an asterisk."""
        if not self._may_autobaud:
            return USUAL_BAUD
        found = self.settings.found_baud
        if tell:
            why = "which autobaud last found" if found else "as no speed is set"
            cause = f"The serial port is at {found or USUAL_BAUD} baud, {why}"
            self.station.emit(Notice(cause, "Set MODE to choose its speed.", "information"))
        return found or USUAL_BAUD

    def _retire(self) -> None:
        self._switch_wanted = False
        self.protocol.close()
        self.write(self.protocol.take_output(self.protocol.backlog))
        del self._output[:-_MOST_LEFT_OVER]
