"""Takes out the echoes of multipath, which double every line of a chart.

Fax is sent at a constant strength, and an echo makes that ripple. So the filter that best flattens
the ripple undoes the echo, and no known picture is needed to find it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from modem.dsp.baseband import Complex

REACH = 20  # points each way, which is 3.3 ms
_BLOCK = 750  # points in which the paths change little
_ROUNDS = 6
_KEPT = 0.9  # of the last filter, so that the same path goes on setting the timing
_LEAST_PULL, _PULL_PER_RIPPLE = 0.01, 0.5
_FLAT = 0.002
_WORTH_USING, _JUDGED_BLOCKS = 0.6, 8
_NO_FILTER = (np.arange(-REACH, REACH + 1) == 0).astype(np.complex128)


class Equaliser:
    def __init__(self) -> None:
        self._points = np.zeros(2 * REACH + 1, np.complex128)
        self._taps = _NO_FILTER
        self._ripples = np.zeros(2)  # of late, as heard and as equalised

    def add(self, points: Complex) -> Complex:
        """Returns the turn from each point to the next as it was heard, REACH points late."""
        self._points = np.concatenate([self._points[-2 * REACH - 1 :], points])
        return turns(self._points[REACH:-REACH])

    def without_echoes(self) -> Complex:
        """The same turns again, equalised."""
        around = sliding_window_view(self._points, len(_NO_FILTER))
        blocks = (around[first : first + _BLOCK + 1] for first in range(0, len(around) - 1, _BLOCK))
        return np.concatenate([turns(self._flattened(block)) for block in blocks])

    def _flattened(self, around: Complex) -> Complex:
        heard = around[:, REACH]
        ripple = _ripple(heard)
        if max(ripple, self._ripples[0]) < _FLAT or not heard.any():
            return heard
        around = around / np.linalg.norm(heard) * np.sqrt(len(heard))
        back = around.conj().T / len(heard)
        # A plain white line says nothing of other pitches, so the filter is pulled to its start.
        pull = _LEAST_PULL + _PULL_PER_RIPPLE * ripple
        inverse = np.linalg.inv(back @ around + pull * np.eye(len(_NO_FILTER)))
        plain = _NO_FILTER * np.exp(1j * np.angle(self._taps[REACH]))
        taps = start = _KEPT * self._taps + (1 - _KEPT) * plain
        for _ in range(_ROUNDS):
            points = around @ taps
            taps = inverse @ (back @ (points / (np.abs(points) + 1e-9)) + pull * start)
        points = around @ taps
        self._taps = taps
        self._ripples += (np.array([ripple, _ripple(points)]) - self._ripples) / _JUDGED_BLOCKS
        return points if self._ripples[1] < _WORTH_USING * self._ripples[0] else heard


def turns(points: Complex) -> Complex:
    return points[1:] * points[:-1].conj()


def _ripple(points: Complex) -> float:
    """The share of the power that is not steady."""
    sizes = np.abs(points)
    return float(sizes.var() / (sizes @ sizes / len(sizes) + 1e-30))
