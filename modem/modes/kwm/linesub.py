"""LINESUB: raw bytes between a start and an end sequence."""

from typing import TYPE_CHECKING

from modem.ax25.access import ChannelAccess
from modem.ax25.states import Priority
from modem.codes import linesub
from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.packet.modulator import PacketModulator
from modem.modes.base import ModeStatus
from modem.modes.kwm.base import LONGEST_BURST_SECONDS, SerialMode
from modem.modes.kwm.timing import LONGEST_MESSAGE
from modem.modes.packet.channel import COURTESY_SECONDS, COURTESY_SYMBOLS
from modem.modes.packet.listening import channel_in_use
from modem.modes.packet.signal import packet_signal, speeds
from modem.modes.radio import Radio
from modem.settings.model import Settings

if TYPE_CHECKING:
    from modem.dsp.packet.bits import BitReceiver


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

    @property
    def piece_bytes(self) -> int:
        return LONGEST_MESSAGE if self.settings.msggap else linesub.LONGEST_BLOCK

    def receive(self, samples: Samples) -> None:
        if self._receiver is None:
            from modem.dsp.packet.bits import BitReceiver  # numba is slow to import

            self._receiver = BitReceiver(self._signal)
        bits = self._receiver.feed(samples)
        for data, broken_off, bits_since in self._decoder.feed(bits, self._receiver.carrier):
            if broken_off:
                self.health.lost()
            else:
                measured = linesub.bits_for(len(data)) + len(linesub.START)
                self._count_unchecked(data, self._receiver.snr_db(measured, bits_since))
            self._deliver(data)

    def tick(self) -> None:
        transmitter, full_duplex = self.transmitter, self.settings.fulldup
        if transmitter.busy:
            courtesy = COURTESY_SECONDS + COURTESY_SYMBOLS / self._signal.baud
            self._access.hold_off(self.now + self.radio.latency / RATE + courtesy)
        elif self._carrier and not full_duplex:
            self._access.heard(self.now)
        elif (
            (self._queue or self._identifier.due)
            and transmitter.permitted
            and self._access.may_send(self.now, Priority.NORMAL)
        ):
            due = self._identifier.due
            transmitter.start(self._identifier.transmission() if due else self._transmission())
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
        while self._queue and self.transmitter.sample < ends_at and not self._identifier.due:
            yield modulator.bits(linesub.START)
            yield from self._run(modulator, ends_at)
            yield modulator.bits(linesub.END)
        yield modulator.tail()

    def _run(self, modulator: PacketModulator, ends_at: int) -> Transmission:
        """A message that ends in a full block ends the run, and one that would not fit waits."""
        for blocks_left in reversed(range(linesub.BLOCKS_IN_RUN)):
            if not self._queue or self.transmitter.sample >= ends_at:
                return
            piece = self._take(linesub.LONGEST_BLOCK)
            yield modulator.bits(linesub.block(piece.data))
            self._gone(piece)
            if self._queue and (following := self._queue[0].message) != piece.message:
                size = sum(len(each.data) for each in self._queue if each.message == following)
                full = len(piece.data) == linesub.LONGEST_BLOCK
                if full or size > blocks_left * linesub.LONGEST_BLOCK:
                    return
