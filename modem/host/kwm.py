"""The serial port while it carries a device's data in TUP, POLL, LINESUB or MODEM."""

import re

from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import DataReceived, Event
from modem.host.escape import EscapeGuard
from modem.host.line import SerialLine
from modem.host.messages import Incoming, Outgoing
from modem.host.packetizer import LONGEST_PACKET, Packetizer
from modem.host.port import READ_SIZE, HostPort
from modem.host.terminal.flow import FlowControl
from modem.mode_table import RESTING_MODE
from modem.modes.kwm.base import SerialMode
from modem.ports import Port
from modem.station import Station

QUIT = b"0000QUIT"
MOST_BACKLOG = 256 * 1024
_SECONDS_TO_RESUME = 0.2  # for a device that was held back to be read again
_PATIENCE_SECONDS = 15  # with data that is not moving, when leaving


def carries_serial_data(station: Station) -> bool:
    return station.radios.vhf.mode.has(Ability.SERIAL_DATA)


def send_line(station: Station, data: bytes) -> bool:
    """Send a line typed on the screen. False if it asks to leave the mode, which is then done."""
    mode = station.mode(Port.VHF, SerialMode)
    if mode.has(Ability.POLLING) and data == QUIT:
        station.set_mode(Port.VHF, RESTING_MODE)
        return False
    if len(data) >= mode.room():
        raise AllmodeError("The radio is still sending earlier lines", "Wait, and send it again.")
    mode.send(data + bytes([station.settings.sendpac]) * station.settings.cr)
    return True


class KwmPort(HostPort):
    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station)
        self._line = line
        self._mode = mode = station.mode(Port.VHF, SerialMode)
        self._unframed = mode.has(Ability.UNFRAMED)
        self._flow = FlowControl(self.settings)
        self._incoming, self._outgoing = Incoming(mode, line), Outgoing(mode, line)
        clock = line.input_clock
        self._escape = EscapeGuard(self.settings, clock, self._incoming.feed, self._leave)
        self._transparent = not (mode.has(Ability.POLLING) and self.settings.conmode == "CONVERS")
        self._packets = Packetizer(self.settings, clock, mode.send, convers=True)
        self._typed = b""  # the start of the present line, in case it is QUIT
        self._signals = b""
        self._held_back_at = -_SECONDS_TO_RESUME
        self._leaving: tuple[int, float] | None = None  # bytes still to go, and since when
        self._wire_up()

    def receive(self, data: bytes) -> None:
        if self._leaving:
            return
        if self._flow.obeys(self._transparent) and not self._unframed:
            data = bytes(code for code in data if not self._flow.takes(code, self._transparent))
        if not self._transparent:
            self._take_lines(data)
        elif self._keyed_by_rts:
            self._incoming.feed(data)
        else:
            self._escape.feed(data)

    def receive_silence(self) -> None:
        if self.closed or self.station.radios.vhf.mode is not self._mode:
            return
        if not self.room():
            self._held_back_at = self.station.clock.now
        # A device that we are holding back has not paused, so its message is not over.
        elif self.station.clock.now - self._held_back_at >= _SECONDS_TO_RESUME:
            self._incoming.tick()
            self._packets.tick()
            self._escape.tick()

    def room(self) -> int:
        room = self._mode.room()
        return 0 if self._leaving or room < LONGEST_PACKET else min(room, READ_SIZE)

    @property
    def cts(self) -> bool:
        return self._mode.cts and not self._flow.sender_paused and not self._leaving

    def take_output(self, most: int) -> bytes:
        signals, self._signals = self._signals[:most], self._signals[most:]
        held = self._line.holds_output or self._flow.output_stopped(self._transparent)
        if held and not self._unframed and not self.closed:
            return signals
        return signals + self._outgoing.take(most - len(signals), spaced=not self.closed)

    @property
    def backlog(self) -> int:
        return self._outgoing.size + len(self._signals)

    def set_rts(self, active: bool) -> None:
        self._mode.rts = active

    def receive_break(self) -> None:
        self.close()

    def peer_attached(self, attached: bool) -> None:
        self._flow.release()

    def on_event(self, event: Event) -> None:
        if isinstance(event, DataReceived) and event.port is Port.VHF:
            if self.backlog + len(event.data) <= MOST_BACKLOG:
                self._outgoing.add(event.data)
            else:
                self._mode.health.lost()
                cause = "Received data is being dropped, as nothing reads the serial port"
                self._mode.warn(cause, "Check the program or device on it, and its RTS line.")

    def tick(self) -> None:
        if self.station.radios.vhf.mode is not self._mode:
            self.close()
        elif self._leaving:
            self._go_on_leaving(*self._leaving)
        else:
            self._wire_up()
            self.receive_silence()
            if not self._unframed:
                self._signals += self._flow.signal(self._mode.room(), self._transparent)

    def close(self) -> None:
        self._signals += self._flow.signal(READ_SIZE, self._transparent)
        self._mode.rts = False
        super().close()

    @property
    def _keyed_by_rts(self) -> bool:
        keying = self.settings.keying
        return self._unframed and self._line.control_lines and keying != "DATA"

    def _wire_up(self) -> None:
        line = self._line
        self._mode.rts = line.rts
        self._mode.use_port(line.framing, keyed_by_rts=self._keyed_by_rts, uart=line.uart)

    def _take_lines(self, data: bytes) -> None:
        ends = bytes([self.settings.sendpac]) + b"\r"
        for piece in re.split(b"([%s])" % re.escape(ends), data):
            if not self._packets.pending and not QUIT.startswith(self._typed.lstrip(b"\n")):
                self._typed = b""  # PACTIME or PACLEN has ended the line
            if self._mode.polls and not self._typed and b"\n" not in ends:
                piece = piece.lstrip(b"\n")  # that of a CR LF, which would hide the next number
            is_end = len(piece) == 1 and piece in ends
            if is_end and QUIT in (self._typed.lstrip(b"\n"), self._packets.pending):
                self._packets.pending.clear()
                self._leave()
                return
            self._typed = b"" if is_end else (self._typed + piece)[: len(QUIT) + 2]
            self._packets.feed(piece)

    def _leave(self) -> None:
        self._incoming.end()
        self._packets.flush()
        self._go_on_leaving(-1, 0)

    def _go_on_leaving(self, waiting: int, since: float) -> None:
        """What the device has already given us goes out first."""
        now = self.station.clock.now
        if waiting != self._mode.waiting or self._mode.transmitter.keyed:
            self._leaving = (self._mode.waiting, since := now)
        if self._mode.drained or now - since > _PATIENCE_SECONDS:
            self.close()
