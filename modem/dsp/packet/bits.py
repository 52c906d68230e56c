"""Audio to raw bits, for modes that do their own framing."""

import numpy as np

from modem.codes.hdlc import Bits
from modem.dsp.audio import Effort, Samples
from modem.dsp.packet.demodulator import Demodulator
from modem.dsp.packet.measure import measure
from modem.dsp.packet.signal import PacketSignal
from modem.dsp.packet.streams import Stream


class BitReceiver:
    """The inverse of `PacketModulator.bits`. Noise gives random bits: heed `carrier`.

    The clock is recovered from level changes, so the sender must avoid long runs of ones.
    """

    def __init__(self, signal: PacketSignal) -> None:
        self._signal = signal
        self._demodulator = Demodulator(signal)
        self._stream = Stream(self._demodulator.detectors[0], 0)
        self._position = 0

    @property
    def carrier(self) -> bool:
        return self._demodulator.carrier

    def feed(self, samples: Samples) -> Bits:
        pieces = [np.zeros(0, np.uint8)]
        for _ in self._demodulator.steps(samples, Effort.LIGHT):
            start, self._position = self._position, self._stream.count
            pieces.append(self._stream.data_bits(start, self._position, self._signal.is_g3ruh))
        return np.concatenate(pieces)

    def snr_db(self, count: int, bits_since: int) -> float:
        """Of `count` recent bits, which ended `bits_since` before the last one given out."""
        end, baseband = self._position - bits_since, self._demodulator.baseband
        return measure(self._signal, baseband, self._stream, end - count, end).snr_db
