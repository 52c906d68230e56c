"""What TUP and POLL share: each packet of data goes in one AX.25 UI frame."""

from dataclasses import replace
from functools import partial
from math import ceil

from modem.ax25.frame import ADDRESS_BYTES, MAX_INFO_BYTES, PID_TEXT, Frame, FrameType
from modem.codes.callsign import Call
from modem.dsp.audio import Samples
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import SerialMode
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.signal import speeds
from modem.modes.radio import Radio
from modem.settings.model import Settings

_FRAME_BYTES = 2 * ADDRESS_BYTES + 5  # with control, PID, checksum and flag
_STUFFING = 63 / 62  # of random data


class FramedMode(SerialMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.channel = PacketChannel(radio)

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        frames = ceil(size / (settings.paclen.vhf or MAX_INFO_BYTES))
        return 8 * (size + frames * _FRAME_BYTES) * _STUFFING / speeds(settings).vhf

    @property
    def paclen(self) -> int:
        return self.settings.paclen[self.port] or MAX_INFO_BYTES

    def send(self, data: bytes) -> None:
        for start in range(0, len(data), self.paclen):
            super().send(data[start : start + self.paclen])

    def receive(self, samples: Samples) -> None:
        for heard in self.channel.receive(samples):
            if heard.frame:
                self._hear(heard.frame, heard.data)

    def tick(self) -> None:
        call = self.settings.mycall[self.port]
        while call and self._queue and self._may_queue():
            frame = self._frame(call, self._queue[0])
            if not self.channel.send(bytes(frame), partial(self._sent, frame)):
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

    def _sent(self, frame: Frame) -> None:
        self._gone(frame.info)

    def _frame(self, call: Call, packet: bytes) -> Frame:
        raise NotImplementedError

    def _hear(self, frame: Frame, data: bytes) -> None:
        raise NotImplementedError


def carries_data(frame: Frame) -> bool:
    return frame.type is FrameType.UI and frame.pid == PID_TEXT
