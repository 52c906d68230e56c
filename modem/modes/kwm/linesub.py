"""LINESUB: raw bytes between a start and an end sequence."""

from typing import TYPE_CHECKING

from modem.ax25.access import ChannelAccess
from modem.ax25.states import Priority
from modem.codes import linesub
from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.packet.modulator import PacketModulator
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import LONGEST_BURST_SECONDS, SerialMode
from modem.modes.packet.channel import COURTESY_SECONDS, COURTESY_SYMBOLS
from modem.modes.packet.listening import channel_in_use
from modem.modes.packet.signal import packet_signal, speeds
from modem.modes.radio import Radio
from modem.settings.model import Settings

if TYPE_CHECKING:
    from modem.dsp.packet.bits import BitReceiver

_BLOCKS_IN_RUN = 8  # then the start is sent again, for a receiver that has lost its place


class LinesubMode(SerialMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self._access = ChannelAccess(self.settings, self.port, self.context.random)
        self._signal = packet_signal(self.settings, self.port)
        self._receiver: BitReceiver | None = None
        self._decoder = linesub.LinesubDecoder()

    @classmethod
    def air_seconds(cls, settings: Settings, size: int) -> float:
        return linesub.bits_for(size) / speeds(settings).vhf

    def receive(self, samples: Samples) -> None:
        if self._receiver is None:
            from modem.dsp.packet.bits import BitReceiver  # numba is slow to import

            self._receiver = BitReceiver(self._signal)
        bits = self._receiver.feed(samples)
        self._deliver(self._decoder.feed(bits, self._receiver.carrier))

    def tick(self) -> None:
        transmitter, full_duplex = self.transmitter, self.settings.fulldup
        if transmitter.busy:
            courtesy = COURTESY_SECONDS + COURTESY_SYMBOLS / self._signal.baud
            self._access.hold_off(self.now + self.radio.latency / RATE + courtesy)
        elif self._carrier and not full_duplex:
            self._access.heard(self.now)
        elif (
            self._queue
            and transmitter.permitted
            and self._access.may_send(self.now, Priority.NORMAL)
        ):
            transmitter.start(self._transmission())
        super().tick()

    def setting_changed(self, name: str) -> None:
        if (signal := packet_signal(self.settings, self.port)) != self._signal:
            self._signal, self._receiver = signal, None

    def status(self) -> ModeStatus:
        signal = self._signal
        return ModeStatus(
            f"LINESUB {signal.baud:g}",
            () if signal.is_g3ruh else (signal.mark, signal.space),
            signal.baud,
            receiving=self._carrier,
            pending=bool(self.waiting),
        )

    @property
    def _carrier(self) -> bool:
        receiver = self._receiver if self.radio.has_audio else None
        return channel_in_use(self.radio, receiver is not None and receiver.carrier)

    def _transmission(self) -> Transmission:
        modulator = PacketModulator(self._signal)
        ends_at = self.transmitter.sample + LONGEST_BURST_SECONDS * RATE
        yield modulator.preamble(self._access.key_up_seconds(self.now))
        while self._queue and self.transmitter.sample < ends_at:
            yield modulator.bits(linesub.START)
            for _ in range(_BLOCKS_IN_RUN):
                if self.transmitter.sample < ends_at and (
                    data := self._take(linesub.LONGEST_BLOCK)
                ):
                    yield modulator.bits(linesub.block(data))
                    self._gone(data)
            yield modulator.bits(linesub.END)
        yield modulator.tail()
