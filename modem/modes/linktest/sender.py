"""Sends each test frame in a transmission of its own, so that its key-up tries no one's data."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from modem.ax25.access import STEP_SECONDS, ChannelAccess
from modem.ax25.frame import Frame
from modem.ax25.states import Priority
from modem.dsp.audio import Transmission
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.signal import PacketSignal
from modem.modes.base import Transceiver
from modem.modes.packet.channel import COURTESY_SECONDS
from modem.modes.packet.events import FrameSent

PATIENCE_SECONDS = 20  # with a busy channel, after which a frame is dropped
_MOST_WAITING = 4


class _Waiting(NamedTuple):
    frame: Frame
    txdelay: int | None
    since: float
    keyed: Callable[[], None] | None


class Sender:
    def __init__(self, radio: Transceiver) -> None:
        self.waiting: deque[_Waiting] = deque(maxlen=_MOST_WAITING)
        self._radio, self._context = radio, radio.context
        self._access = ChannelAccess(radio.context.settings, radio.port, radio.context.random)

    def send(
        self, frame: Frame, txdelay: int | None = None, keyed: Callable[[], None] | None = None
    ) -> None:
        now = self._context.clock.now
        self._access.heard(now)
        self.waiting.append(_Waiting(frame, txdelay, now, keyed))

    def tick(self, signal: PacketSignal, fec: str, *, carrier: bool) -> None:
        """Only while a frame is waiting."""
        now, transmitter = self._context.clock.now, self._radio.transmitter
        if now - self.waiting[0].since > PATIENCE_SECONDS:
            self.waiting.popleft()
        elif transmitter.busy:
            self._access.hold_off(now + COURTESY_SECONDS)
        elif carrier and not self._context.settings.fulldup:
            self._access.heard(now)
        elif self._access.may_send(now, Priority.NORMAL):
            frame, txdelay, _, keyed = self.waiting.popleft()
            seconds = self._access.key_up_seconds(now)
            if txdelay is not None:
                usual = self._context.settings.txdelay[self._radio.port]
                seconds += (txdelay - usual) * STEP_SECONDS
            modulator = PacketModulator(signal, fec)
            if transmitter.start(self._transmission(modulator, frame, seconds)) and keyed:
                keyed()

    def _transmission(
        self, modulator: PacketModulator, frame: Frame, key_up_seconds: float
    ) -> Transmission:
        yield modulator.preamble(round(key_up_seconds, 3))
        yield modulator.frame(bytes(frame))
        time = self._context.clock.daytime()
        self._context.emit(FrameSent(self._radio.port, frame, bytes(frame), time))
        yield modulator.tail()
