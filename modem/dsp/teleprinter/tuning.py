"""Where in its reach the receiver should listen. Tones are in cycles a bit."""

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.teleprinter.filters import MARK, SPACE
from modem.dsp.window import Reals, local_mean

_STEPS_IN_BAUD = 5
_GAIN_WORTH_A_JUMP = 1.2
_MEMORY_BITS = 70
_LEVEL_HALF_BITS = 24


class Tuning:
    """Keeps, for every offset, how much the balance of the tones has changed from bit to bit.

    A steady carrier scores little. Loud and quiet stretches count alike, and new ones the most.
    """

    def __init__(self, nominal: Reals, reach: float, bit: float) -> None:
        self.nominal = self.tones = nominal
        self._reach, self._bit = reach, bit
        self._stretch = min(0.5, float(np.ptp(nominal)) / 8, reach / 2)
        steps = int(reach * _STEPS_IN_BAUD)
        # The first pair is the one in use. The others have the nominal shift, which frees a tone
        # that has been followed to a whole baud away.
        self._pairs = nominal + np.r_[0, -steps : steps + 1][:, None] / _STEPS_IN_BAUD
        self._places = np.arange(round(bit))
        self._turns = -2j * np.pi / bit * self._places[:, None]
        self._filters = np.exp(self._turns * self._pairs.ravel()).astype(np.complex64)
        self._strengths = np.zeros(len(self._pairs))

    def search(self, samples: Complex, new: int) -> bool:
        """Take in the `new` last samples, and jump if keying is clearly stronger elsewhere."""
        if len(self._pairs) <= 2:
            return False
        self._filters[:, :2] = np.exp(self._turns * self.tones)
        last = len(samples) - len(self._places)
        firsts = np.arange(max(last - new - self._bit, 0), last, self._bit / 2).astype(np.int64)
        sizes = np.abs(samples[firsts[:, None] + self._places].astype(np.complex64) @ self._filters)
        balance = sizes[:, MARK::2] - sizes[:, SPACE::2]
        changes = np.square(balance[2:] - balance[:-2], dtype=float)
        level = local_mean(changes.sum(axis=1), _LEVEL_HALF_BITS)
        ages = np.exp(np.arange(-len(level), 0) / (2 * _MEMORY_BITS))
        self._strengths *= ages[0]
        self._strengths += (ages / (level + 1e-4 * level.max() + 1e-30)) @ changes
        best = self._strengths.argmax()
        if self._strengths[best] <= _GAIN_WORTH_A_JUMP * self._strengths[0]:
            return False
        self.tones, self._strengths[0] = self._pairs[best], self._strengths[best]
        return True

    def follow(self, tones: Reals) -> None:
        """Go to tones that have been measured, as far as they are within reach."""
        space, mark = (tones - self.nominal).tolist()
        common = min(max((space + mark) / 2, -self._reach), self._reach)
        apart = min(max((mark - space) / 2, -self._stretch), self._stretch)
        self.tones = self.nominal + np.array([common - apart, common + apart])

    def reset(self) -> None:
        self.tones, self._strengths[0] = self.nominal, self._strengths[len(self._pairs) // 2]
