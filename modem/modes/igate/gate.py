"""The iGate: a session with an APRS-IS server, in bytes. The engine makes the connection."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from modem.ax25.aprs import DESTINATION, Packet
from modem.codes.callsign import Call
from modem.modes.igate.events import GateStatus
from modem.modes.igate.rules import first_line, for_internet
from modem.modes.igate.to_radio import ToRadio
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.modes.packet.mode import PacketMode
from modem.modes.radio import Radio
from modem.ports import Port

STALE_SECONDS = 10
LONGEST_LINE = 510  # without its CR LF
_MOST_WAITING = 100
_VERDICT = re.compile(rb"# *logresp +\S+ +(un)?verified")


class PasscodeRefused(Exception):
    pass


class Gate:
    """It outlives its connections, so that a server cannot reset the limit by hanging up."""

    def __init__(self, vhf: Radio, deliver: Callable[[Packet], None]) -> None:
        self.verified = False
        self._vhf = vhf
        self._clock = vhf.context.clock
        self._settings = vhf.context.settings
        self._to_radio = ToRadio(vhf, deliver)
        self._waiting: deque[tuple[float, bytes]] = deque()
        self._unfinished = b""
        self._passed = self._dropped = 0

    @property
    def call(self) -> Call | None:
        return self._settings.mycall.vhf or self._settings.mycall.hf

    def status(self, state: str) -> GateStatus:
        dropped = self._dropped + self._to_radio.dropped
        return GateStatus(state, self.verified, self._passed, self._to_radio.sent, dropped)

    def login(self, version: str) -> bytes:
        """What begins each connection."""
        self.verified, self._unfinished = False, b""
        passcode = int(self._settings.igpass or 0)
        return f"user {self.call} pass {passcode} vers allmode {version}\r\n".encode()

    def heard(self, event: FrameHeard) -> None:
        """The caller vouches that it came from the air just now."""
        frame, on_vhf = event.frame, event.port is Port.VHF
        is_packet = isinstance((self._vhf if on_vhf else self._vhf.other).mode, PacketMode)
        if not (is_packet and event.intact and frame and (packet := first_line(frame))):
            return
        if on_vhf:
            self._to_radio.heard(frame, packet)
        if passing := for_internet(packet):
            construct = "qAR" if on_vhf and self._settings.igate == "BOTH" else "qAO"
            self._queue(replace(passing, path=(*passing.path, construct, str(self.call))))

    def sent(self, event: FrameSent) -> None:
        """Our own positions and messages need no other gate to hear them."""
        frame = event.frame
        is_own = frame and (frame.source, frame.destination) == (self.call, DESTINATION)
        if frame and is_own and (packet := for_internet(first_line(frame))):
            self._queue(replace(packet, path=("TCPIP*",)))

    def next_line(self) -> bytes:
        """For the server; empty if there is none."""
        if not (self.verified and self._waiting):
            return b""
        self._passed += 1
        return self._waiting.popleft()[1]

    def drop_stale(self) -> None:
        oldest = self._clock.now - STALE_SECONDS
        while self._waiting and (
            self._waiting[0][0] < oldest or len(self._waiting) > _MOST_WAITING
        ):
            self._waiting.popleft()
            self._dropped += 1

    def receive(self, data: bytes, *, may_transmit: bool) -> None:
        """None of the server's own words are shown, since they may quote the passcode."""
        *lines, rest = re.split(rb"[\r\n]+", self._unfinished + data)
        self._unfinished = rest[: LONGEST_LINE + 1]
        for line in (line for line in lines if len(line) <= LONGEST_LINE):
            if self.verified:
                if may_transmit and (packet := Packet.parse(line)):
                    self._to_radio.offer(packet)
            elif verdict := _VERDICT.match(line):
                if verdict[1]:
                    raise PasscodeRefused
                self.verified = True

    def _queue(self, packet: Packet) -> None:
        if len(line := bytes(packet)) <= LONGEST_LINE:
            self._waiting.append((self._clock.now, line + b"\r\n"))
