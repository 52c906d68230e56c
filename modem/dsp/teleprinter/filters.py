"""Mark and space filters, each matched to one bit."""

import math

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.compiled import compiled, inlined
from modem.dsp.window import Reals

TICKS = 12  # filter outputs in a bit
SPACE, MARK = 0, 1  # rows of every pair of outputs, and the bits that they stand for


def tone_outputs(samples: Complex, tones: Reals, first: float, bit: float) -> Complex:
    """Both filters at every tick from sample `first`; `tones` are in cycles a bit.

    Each output has the phase that its tone has in the middle of the bit, however the filter is
    tuned, and is without what the other tone leaks into it.
    """
    outputs = np.empty((2, int((len(samples) - 1 - first - bit) * TICKS / bit)), np.complex128)
    sums = np.zeros(len(samples) + 1, np.complex128)
    for tone, row in zip(tones.tolist(), outputs, strict=True):
        _matched(samples, tone / bit, first, bit, sums, row)
    apart = math.pi * float(tones[MARK] - tones[SPACE])
    return outputs - math.sin(apart) / apart * outputs[::-1]


@inlined
def phasor(cycles: float) -> complex:
    return complex(math.cos(2 * math.pi * cycles), math.sin(2 * math.pi * cycles))


@compiled
def _matched(
    samples: Complex, cycles: float, first: float, bit: float, sums: Complex, outputs: Complex
) -> None:
    turn, mixer, total = phasor(-cycles), phasor(-cycles / 2), 0j
    for n in range(len(samples)):
        total += samples[n] * mixer
        sums[n + 1] = total
        mixer *= turn
    step = bit / TICKS
    turn, mixer = phasor(cycles * step), phasor(cycles * (first + bit / 2))
    for n in range(len(outputs)):
        start = first + n * step
        low, high = int(start), int(start + bit)
        before = sums[low] + (start - low) * (sums[low + 1] - sums[low])
        after = sums[high] + (start + bit - high) * (sums[high + 1] - sums[high])
        outputs[n] = (after - before) * mixer
        mixer *= turn
