"""The receiving half of a packet port: carrier detect, frames, and the record of them."""

from math import inf
from typing import TYPE_CHECKING

from modem.ax25.frame import Frame
from modem.ax25.heard import HeardList
from modem.dsp.audio import Samples
from modem.dsp.packet.signal import HeardFrame, PacketSignal
from modem.modes.base import Transceiver
from modem.modes.packet.events import FrameHeard, FrameIgnored
from modem.modes.packet.monitor import Monitor, Relevance
from modem.settings.groups.terminal import Custom

if TYPE_CHECKING:
    from modem.dsp.packet.receiver import PacketReceiver

_DELIVERY_SECONDS = 0.5  # a frame may be delivered this long after its carrier has gone


def channel_in_use(radio: Transceiver, modem_carrier: bool) -> bool:
    """Under EXCARDET the squelch line decides alone; on a PK-232 it adds to the modem's verdict."""
    settings = radio.context.settings
    squelch_open = radio.squelch_line == settings.squelch
    if _depends_on_squelch(radio):
        return squelch_open
    # A pin with nothing on it reads low, so low counts as busy only when EXCARDET asks for it.
    return modem_carrier or (settings.heeds_squelch and squelch_open)


def _depends_on_squelch(radio: Transceiver) -> bool:
    return radio.context.settings.excardet[radio.port] and radio.squelch_line is not None


class Reception:
    def __init__(self, radio: Transceiver, signal: PacketSignal) -> None:
        self.signal = signal
        self._radio = radio
        self._context = radio.context
        self._settings = radio.context.settings
        self._monitor = Monitor(self._settings, radio.port)
        self._receiver: PacketReceiver | None = None
        self._fed = 0
        self._carrier_at = -inf
        self._overruns = radio.overruns

    def tune(self, signal: PacketSignal) -> None:
        if signal != self.signal:
            self.signal, self._receiver = signal, None

    @property
    def carrier(self) -> bool:
        hears_data = self._radio.has_audio and self._receiver is not None and self._receiver.carrier
        return channel_in_use(self._radio, hears_data)

    def feed(self, samples: Samples) -> list[HeardFrame]:
        if self._receiver is None:
            from modem.dsp.packet.receiver import PacketReceiver  # numba is slow to import

            self._receiver, self._fed = PacketReceiver(self.signal), 0
        overruns, self._overruns = self._overruns, self._radio.overruns
        if self._overruns > overruns and self._receiver.carrier:
            self._explain("RX OVERRUN")
        self._receiver.effort = self._radio.effort
        self._receiver.keep_bad = self._settings.passall[self._radio.port] or self._settings.whynot
        frames = self._receiver.feed(samples)
        self._fed += len(samples)
        if self.carrier:
            self._carrier_at = self._context.clock.now
        return [frame for frame in frames if self._admits(frame)]

    def announce(
        self, details: HeardFrame, frame: Frame | None, relevance: Relevance
    ) -> FrameHeard:
        port, time = self._radio.port, self._context.clock.daytime()
        shown, why_not, text_only, bell = self._monitor.judge(frame, len(details.data), relevance)
        samples_ago = self._fed - details.sample
        event = FrameHeard(port, frame, details, time, shown, text_only, bell, samples_ago)
        if frame and event.intact and not self._settings.passall[port]:
            self._radio.keep(HeardList).add(frame, time, details.snr_db)
        self._context.emit(event)
        if why_not:
            self._explain(why_not)
        return event

    def _admits(self, frame: HeardFrame) -> bool:
        settings = self._settings
        if not frame.whole:
            self._explain("BIT RESIDUE")
            return False
        if not frame.crc_ok and not settings.passall[self._radio.port]:
            self._explain("PASSALL")
            return False
        custom = settings.custom if settings.behaviour.custom_can_require_carrier else 0
        longest_ago = _DELIVERY_SECONDS + 8 * len(frame.data) / self.signal.baud
        had_carrier = self._context.clock.now - self._carrier_at <= longest_ago
        if (custom & Custom.NEEDS_CARRIER or _depends_on_squelch(self._radio)) and not had_carrier:
            self._explain("DCD THRESHOLD")
            return False
        return True

    def _explain(self, reason: str) -> None:
        if self._settings.whynot:
            self._context.emit(FrameIgnored(self._radio.port, reason))
