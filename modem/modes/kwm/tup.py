"""TUP: serial data in plain UI frames, which digipeaters may carry."""

from collections import deque
from dataclasses import replace
from math import ceil

from modem.ax25.access import STEP_SECONDS
from modem.ax25.digipeater import Digipeater, is_listed
from modem.ax25.frame import MAX_INFO_BYTES, Frame, Role
from modem.ax25.states import Priority
from modem.codes import hdlc
from modem.codes.callsign import Call, Route
from modem.modes.kwm.base import Piece
from modem.modes.kwm.copies import Copies
from modem.modes.kwm.framed import FramedMode, carries_data
from modem.modes.kwm.timing import LONGEST_MESSAGE, key_up_seconds
from modem.modes.packet.events import FrameHeard
from modem.modes.radio import Radio
from modem.settings.model import Settings

_TUPTIME_STEP_SECONDS = 0.1
_TURN_ROUND_SECONDS = 0.25  # for a digipeater to decode a frame, and to end its own
_REST_OF_MESSAGE_SECONDS = 2  # of a clear channel, after which the rest is taken to be lost


class TupMode(FramedMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self._digipeater = Digipeater(self.settings, self.port)
        self._copies = Copies()
        self._quiet_until = 0.0
        self._held: deque[tuple[float, bytes]] = deque()  # heard too early, and when it is due
        self._last: Frame | None = None
        self._begun: dict[Call, tuple[bytes, float]] = {}  # each sender's message, and its deadline

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        seconds, route = super().air_seconds(settings, size), settings.unproto.vhf
        if not (route and route.via):
            return seconds
        frames = ceil(size / (settings.paclen.vhf or MAX_INFO_BYTES))
        each_hop = seconds + frames * (key_up_seconds(settings) + _TURN_ROUND_SECONDS)
        return (1 + len(route.via)) * each_hop

    @property
    def piece_bytes(self) -> int:
        return LONGEST_MESSAGE if self.settings.msggap else self.paclen

    def tick(self) -> None:
        for source, (data, deadline) in list(self._begun.items()):
            if self.channel.busy:
                self._begun[source] = data, max(deadline, self.now + _REST_OF_MESSAGE_SECONDS)
            elif self.now >= deadline:
                self.health.lost()
                self._held.append((self._quiet_until, self._begun.pop(source)[0]))
        self._release()
        super().tick()

    @property
    def _route(self) -> Route:
        return self.settings.unproto[self.port] or Route(Call("CQ"))

    def _may_queue(self) -> bool:
        alone = not (self.channel.queued or self.channel.sending)
        in_turn = self.now >= self._quiet_until and (alone or not self._route.via)
        return in_turn and super()._may_queue()

    def _frame(self, call: Call, packet: bytes) -> Frame:
        destination, via = self._route
        queue = self._queue
        goes_on = (
            self.settings.msggap > 0 and len(queue) > 1 and queue[1].message == queue[0].message
        )
        frame = Frame(call, destination, via=via, poll=goes_on, info=packet)
        # A repeat is marked, so that it stays distinct even if a digipeater sends both at once.
        if via and frame == self._last:
            return replace(frame, role=Role.RESPONSE)
        return frame

    def _sent(self, frame: Frame, piece: Piece) -> None:
        super()._sent(frame, piece)
        self._last = frame
        if frame.via:
            self._keep_quiet(len(frame.via) * self._hop_seconds(bytes(frame)))

    def _hear(self, frame: Frame, heard: FrameHeard) -> None:
        relay = self._digipeater.relay(frame, heard.data, self.now)
        if relay and relay.port is self.port:
            self.channel.send(relay.data, priority=Priority.DIGIPEAT)
        if not carries_data(frame):
            return
        hop = self._hop_seconds(heard.data)
        is_copy = bool(frame.via) and self._copies.is_copy(frame, self.now, hop)
        if not is_copy and self._wanted(frame):
            self._gather(frame, hop, heard.details.snr_db)
        if frame.via:
            to_live = (len(frame.via) - frame.repeated) * hop
            self._keep_quiet(to_live + self.settings.tuptime * _TUPTIME_STEP_SECONDS)

    def _gather(self, frame: Frame, hop_seconds: float, snr_db: float) -> None:
        """Under MSGGAP, the poll bit says that the message goes on in the sender's next frame."""
        data = self._begun.pop(frame.source, (b"", 0.0))[0] + frame.info
        if frame.poll and self.settings.msggap and len(data) < LONGEST_MESSAGE:
            wait = len(frame.via) * hop_seconds + _REST_OF_MESSAGE_SECONDS
            self._begun[frame.source] = data, self.now + wait
        else:
            self.health.heard(snr_db)
            self._held.append((self._quiet_until, data))
            self._release()

    def _wanted(self, frame: Frame) -> bool:
        settings = self.settings
        if frame.source == settings.mycall[self.port]:
            if not frame.repeated and not settings.fulldup:
                cause = f"Data from another {frame.source} is taken for your own, and dropped"
                self.warn(cause, "Give each station a MYCALL of its own.")
            return False
        if settings.budlist and settings.budcalls:
            ends = (frame.source, frame.destination)
            return any(is_listed(call, settings.budcalls) for call in ends)
        return not (settings.suplist and is_listed(frame.source, settings.supcalls))

    def _release(self) -> None:
        while self._held and self._held[0][0] <= self.now:
            self._deliver(self._held.popleft()[1])

    def _hop_seconds(self, data: bytes) -> float:
        key_up = (self.settings.txdelay[self.port] + self.settings.axdelay) * STEP_SECONDS
        return key_up + len(hdlc.encode(data)) / self.channel.signal.baud + _TURN_ROUND_SECONDS

    def _keep_quiet(self, seconds: float) -> None:
        self._quiet_until = max(self._quiet_until, self.now + seconds)
        self.channel.hold_off(seconds)
