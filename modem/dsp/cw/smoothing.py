"""Averages that look both ways in time, at a cost that does not depend on how far."""

import numpy as np

from modem.dsp.compiled import compiled
from modem.dsp.window import Reals


@compiled
def nearby_sums(values: Reals, reach: float) -> Reals:
    """At each place a sum of all the values, whose weights fall by e in `reach` places."""
    sums, kept = values.copy(), np.exp(-1 / reach)
    before = after = 0.0
    for place in range(len(values)):
        sums[place] += before
        before = (before + values[place]) * kept + 1e-200  # denormal numbers are slow
        sums[-1 - place] += after
        after = (after + values[-1 - place]) * kept + 1e-200
    return sums
