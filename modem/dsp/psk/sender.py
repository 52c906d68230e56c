"""Makes PSK audio. The level follows a cosine through each reversal, which keeps it narrow."""

import numpy as np

from modem.dsp.audio import RATE, Samples
from modem.dsp.oscillator import Oscillator
from modem.dsp.psk.signal import PskSignal

_LEADER_SECONDS = _TAIL_SECONDS = 1.024


class PskSender:
    """`signal` may be changed between calls."""

    def __init__(self, signal: PskSignal) -> None:
        self.signal = signal
        self._oscillator = Oscillator()
        self._level = 0.0

    def opening(self) -> Samples:
        """Reversals, from which a receiver learns the pitch and the timing."""
        idle = "0" * round(_LEADER_SECONDS * self.signal.baud)
        return np.concatenate([self._glide(np.ones(1)), self.bits(idle)])

    def bits(self, bits: str) -> Samples:
        return self._glide(self._level * np.cumprod([1 if bit == "1" else -1 for bit in bits]))

    def closing(self) -> Samples:
        """A plain carrier, which closes the other station's squelch."""
        steady = "1" * round(_TAIL_SECONDS * self.signal.baud)
        return np.concatenate([self.bits(steady), self._glide(np.zeros(1))])

    def _glide(self, levels: np.ndarray) -> Samples:
        length = round(RATE / self.signal.baud)
        levels = np.append(self._level, levels)
        self._level = levels[-1]
        rise = np.sin(np.pi / 2 * np.arange(length) / length) ** 2
        envelope = (levels[:-1, None] + np.diff(levels)[:, None] * rise).ravel().astype(np.float32)
        return envelope * self._oscillator.sweep(np.full(len(envelope), self.signal.tone))
