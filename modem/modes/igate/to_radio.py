"""The iGate's transmitting half: who is within reach, and how much may be sent to them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from modem.ax25.aprs import DESTINATION, Kind, Packet
from modem.ax25.frame import MAX_INFO_BYTES, Frame
from modem.ax25.hops import hops_asked, hops_made
from modem.ax25.recent import Recent
from modem.codes.callsign import Call
from modem.modes.igate.rules import FROM_INTERNET, NOT_TO_RADIO, addressee, names_any
from modem.modes.packet.mode import PacketMode
from modem.modes.radio import Radio

LATELY_SECONDS = 1800
STALE_SECONDS = 30
_COPY_SECONDS = 10  # shorter than a sender's retry, which must get through
_LONGEST_FRAME_SECONDS = 10
_REMEMBERED = 1000
_WINDOWS = ((60, 1), (300, 2))  # seconds, and how many times IGLIMIT fits in them


@dataclass
class _Turn:
    at: float  # until its frame has been sent, the latest that this could be


class ToRadio:
    def __init__(self, radio: Radio, deliver: Callable[[Packet], None]) -> None:
        """`deliver` is given the messages for MYCALL."""
        self._deliver = deliver
        self.sent = self.dropped = 0
        self._radio = radio
        self._settings = radio.context.settings
        self._clock = radio.context.clock
        self._local = Recent(LATELY_SECONDS, _REMEMBERED)
        self._online = Recent(LATELY_SECONDS, _REMEMBERED)
        self._owed_position = Recent(LATELY_SECONDS, _REMEMBERED)
        self._copies = Recent(_COPY_SECONDS, _REMEMBERED)
        self._turns: list[_Turn] = []

    def heard(self, frame: Frame, packet: Packet) -> None:
        now = self._clock.now
        if hops_made(frame) <= hops_asked(self._settings.igvia):
            self._local.add(packet.source, now)
        if (inner := packet.inner) and names_any(inner, FROM_INTERNET):
            self._online.add(packet.source, now)  # it is an iGate itself
            self._copies.add((inner.source, inner.info), now)

    def offer(self, packet: Packet) -> None:
        """Messages for local stations are sent, and then the next position of their sender."""
        now, source, to = self._clock.now, packet.source, addressee(packet)
        mycall, is_local = self._settings.mycall[self._radio.port], self._local.holds(source, now)
        if is_local and names_any(packet, FROM_INTERNET):
            self._online.add(source, now)
        is_barred = names_any(packet, NOT_TO_RADIO) or source == str(mycall)
        if not mycall or is_barred or self._copies.holds((source, packet.info), now):
            return
        if to == str(mycall):
            if self._take_turn(packet):  # for the acknowledgement
                self._deliver(packet)
        elif is_local or self._settings.igate != "BOTH":
            return
        elif self._local.holds(to, now) and not self._online.holds(to, now):
            if self._send(packet, mycall):
                self._owed_position.add(source, now)
        elif packet.kind is Kind.POSITION and self._owed_position.holds(source, now):
            self._owed_position.forget(source)
            self._send(packet, mycall)

    def _send(self, packet: Packet, mycall: Call) -> bool:
        mode = self._radio.mode
        info = b"}" + bytes(replace(packet, path=("TCPIP", f"{mycall}*")))
        fits = len(info) <= MAX_INFO_BYTES
        if not (isinstance(mode, PacketMode) and fits and (turn := self._take_turn(packet))):
            return False

        def sent() -> None:
            turn.at = self._clock.now
            self.sent += 1

        frame = Frame(mycall, DESTINATION, via=self._settings.igvia, info=info)
        return mode.channel.send(bytes(frame), sent, within=STALE_SECONDS)

    def _take_turn(self, packet: Packet) -> _Turn | None:
        """Frames that wait for a clear channel count too, so they cannot bunch up on the air."""
        now, limit = self._clock.now, self._settings.iglimit
        turns = self._turns = [each for each in self._turns if now - each.at <= _WINDOWS[-1][0]]
        for seconds, times in _WINDOWS:
            if sum(now - each.at <= seconds for each in turns) >= times * limit:
                self.dropped += 1
                return None
        self._copies.add((packet.source, packet.info), now)
        turns.append(_Turn(now + STALE_SECONDS + _LONGEST_FRAME_SECONDS))
        return turns[-1]
