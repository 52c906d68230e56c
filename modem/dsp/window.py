"""A smooth mean over a sliding window."""

import numpy as np
from numpy.typing import NDArray

from modem.dsp.compiled import compiled

Reals = NDArray[np.float64]


@compiled
def local_mean(values: Reals, reach: int) -> Reals:
    """A mean at each place, weighted by a triangle that ends `reach` places each way."""
    count, half = len(values), max(reach // 2, 1)
    sums, means = np.zeros(count + 1), values.copy()
    for _ in range(2):
        for place in range(count):
            sums[place + 1] = sums[place] + means[place]
        for place in range(count):
            low, high = max(place - half, 0), min(place + half + 1, count)
            means[place] = (sums[high] - sums[low]) / (high - low)
    return means
