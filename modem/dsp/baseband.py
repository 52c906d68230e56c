"""A slice of the audio band, moved to zero frequency and thinned to a low rate."""

import numpy as np
from numpy.typing import NDArray

from modem.dsp.audio import RATE, Samples

Complex = NDArray[np.complex128]


class Baseband:
    """Streams `centre` ± `half_width` Hz as complex samples at `rate`, a divisor of 48 kHz.

    The filter is `seconds` long: it delays by half of that, and its edges are 3/`seconds` Hz wide.
    """

    def __init__(self, centre: float, half_width: float, rate: int, seconds: float) -> None:
        self._step = RATE // rate
        offsets = np.arange(round(seconds * RATE)) / RATE
        low_pass = np.sinc(2 * half_width * (offsets - offsets.mean())) * np.hamming(len(offsets))
        taps = 2 * low_pass / low_pass.sum() * np.exp(-2j * np.pi * centre * offsets)
        # In rows of one step, so that each sample is read once. Zeros fill out the first row.
        rows = (
            np.pad(taps, (-len(taps) % self._step, 0)).astype(np.complex64).reshape(-1, self._step)
        )
        self._taps = rows.T.copy().view(np.float32)
        self._span = len(rows)
        self._held = np.zeros(rows.size - self._step, np.float32)
        self._cycles_per_output = centre / rate
        self._made = 0

    def feed(self, samples: Samples) -> Complex:
        audio = np.concatenate([self._held, samples], dtype=np.float32)
        rows = len(audio) // self._step
        count = rows - self._span + 1
        self._held = audio[count * self._step :]
        self._made += count
        if not count:
            return np.zeros(0, np.complex128)
        with np.errstate(all="ignore"):
            parts = audio[: rows * self._step].reshape(rows, -1) @ self._taps
            # Each output is the sum of a diagonal.
            down, size = parts.strides[0], 2 * parts.itemsize
            diagonals = np.ndarray((count, self._span), np.complex64, parts, 0, (down, down + size))
            filtered = np.einsum("ij->i", diagonals)
        if not np.isfinite(filtered).all():  # one such sample would stay in every average for good
            filtered = np.nan_to_num(filtered, posinf=0, neginf=0)
        cycles = np.arange(self._made - count, self._made) * self._cycles_per_output
        return np.exp(-2j * np.pi * cycles) * filtered
