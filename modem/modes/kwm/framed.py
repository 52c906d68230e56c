"""What TUP and POLL share: each packet of data goes in one AX.25 UI frame."""

from dataclasses import replace
from functools import partial
from math import ceil

from modem.ax25.frame import ADDRESS_BYTES, MAX_INFO_BYTES, PID_TEXT, Frame, FrameType
from modem.codes.callsign import Call
from modem.dsp.audio import Samples
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import Piece, SerialMode
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import FrameHeard
from modem.modes.packet.signal import speeds
from modem.modes.radio import Radio
from modem.settings.model import Settings

_FRAME_BYTES = 2 * ADDRESS_BYTES + 5  # with control, PID, checksum and flag
_STUFFING = 63 / 62  # of random data
_DECODING_SECONDS = 0.3  # a frame may be given out this long after its carrier has gone
_SHORTEST_SIGNAL_SECONDS = 0.1


class FramedMode(SerialMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.channel = PacketChannel(radio)
        self._carrier: tuple[float, float] | None = None  # when it was first and last heard
        self._decoded = False

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        frames = ceil(size / (settings.paclen.vhf or MAX_INFO_BYTES))
        return 8 * (size + frames * _FRAME_BYTES) * _STUFFING / speeds(settings).vhf

    @property
    def paclen(self) -> int:
        return self.settings.paclen[self.port] or MAX_INFO_BYTES

    @property
    def piece_bytes(self) -> int:
        return self.paclen

    def send_part(self, data: bytes) -> None:
        for start in range(0, len(data), self.paclen):
            super().send_part(data[start : start + self.paclen])

    def receive(self, samples: Samples) -> None:
        frames = self.channel.receive(samples)
        for heard in frames:
            if heard.frame:
                self._hear(heard.frame, heard)
        self._count_losses(decoded=bool(frames))

    def tick(self) -> None:
        call = self.settings.mycall[self.port]
        if self._identifier.due:
            self.channel.send_morse(self._identifier.take_call())
        while call and self._queue and self._may_queue():
            frame = self._frame(call, self._queue[0].data)
            if not self.channel.send(bytes(frame), partial(self._sent, frame, self._queue[0])):
                self.warn("Data is waiting, as the VHF radio is off", "Set MAXUSERS 10/10.")
                break
            self._queue.popleft()
        if call:  # without one, the channel would throw its frames away
            self.channel.tick()
        super().tick()

    def abort(self) -> None:
        super().abort()
        self.channel.clear()

    def setting_changed(self, name: str) -> None:
        self.channel.setting_changed(name)

    def status(self) -> ModeStatus:
        status = self.channel.status()
        label = f"{self.name.upper()} {status.label}"
        return replace(status, label=label, pending=bool(self.waiting))

    def _may_queue(self) -> bool:
        return self.channel.room() > 0

    def _sent(self, frame: Frame, piece: Piece) -> None:
        self._gone(piece)

    def _count_losses(self, *, decoded: bool) -> None:
        """A signal from which no frame came."""
        first, last = self._carrier or (self.now, self.now)
        self._decoded |= decoded
        if self.channel.carrier or decoded:
            self._carrier = first, self.now
        elif self._carrier and self.now - last > _DECODING_SECONDS:
            shortest = _SHORTEST_SIGNAL_SECONDS + 8 * _FRAME_BYTES / self.channel.signal.baud
            if last - first >= shortest and not self._decoded:
                self.health.lost()
            self._carrier, self._decoded = None, False

    def _frame(self, call: Call, packet: bytes) -> Frame:
        raise NotImplementedError

    def _hear(self, frame: Frame, heard: FrameHeard) -> None:
        raise NotImplementedError


def carries_data(frame: Frame) -> bool:
    return frame.type is FrameType.UI and frame.pid == PID_TEXT
