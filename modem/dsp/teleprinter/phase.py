"""How this sender's phase runs on from bit to bit, learnt from the characters that it has sent.

Each tone turns at its own frequency, and slips by a fixed angle for every bit of the other tone.
One oscillator that is shifted slips by the shift times the true length of a bit, so a small error
of speed matters. Two oscillators that run freely do not slip at all. A keyer that
is slower one way than the other adds an angle at each pair of changes. Angles are in cycles.
"""

from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.teleprinter.filters import MARK, SPACE, TICKS
from modem.dsp.teleprinter.timing import Integers
from modem.dsp.window import Reals

_ERROR_STEP = 0.025
_ERRORS = np.arange(-14, 15) * _ERROR_STEP  # of a tone, in cycles a bit
_ERROR_COSTS = (_ERRORS / 0.12) ** 2 / 2
_SLIPS = np.arange(48) / 48
_SLIP_SPREAD = 0.04
_ODD_SLIP_COST, _NO_SLIP_COST = 4.0, -1.0
_BIASES = np.arange(12) / 12
_BIAS_COST, _BIAS_SHARE = 6.0, 0.04  # of the fit, by which a law with bias must be better
_OTHER_TONES_SAY = 0.1  # keeps noise from leading away a tone that is faded or seldom used
_LINK_DOUBT = 1.0


class PhaseLaw(NamedTuple):
    tones: Reals  # in cycles a bit
    slip: float  # gained by mark in a bit of space, and lost by space in a bit of mark
    bias: float  # gained by both at each change from mark to space

    @classmethod
    def of_one_oscillator(cls, tones: Reals) -> "PhaseLaw":
        return cls(tones, float(tones[SPACE] - tones[MARK]), 0.0)

    @property
    def runs_freely(self) -> bool:
        return self.slip == self.bias == 0

    def turns(self, places: Integers) -> Complex:
        """By tone and bit: what undoes the phase, but for the slip and bias of earlier spaces."""
        rates = self.tones - (self.slip, 0)
        return np.exp(-2j * np.pi * rates[:, None] * places)


class PhaseFit:
    """Finds the law under which the bits of each tone add up best."""

    def __init__(self, bits: int) -> None:
        self.shape = (2, bits, bits, bits // 2 + 1)
        self._lag_turns = -2j * np.pi * np.arange(bits)
        self._by_error = np.exp(np.outer(_ERRORS, self._lag_turns))
        by_slip = np.exp(np.outer(self._lag_turns, _SLIPS))
        self._by_slip = np.array([by_slip.conj(), by_slip])
        self._by_bias = np.exp(np.outer(self._lag_turns[: self.shape[3]], _BIASES))

    def best(self, products: Complex, tones: Reals) -> PhaseLaw:
        """`products` sums pairs of bits: by tone, by distance, and by how many bits of the other
        tone and how many changes to space lie between. The true tones are near `tones`.
        """
        centred = products * np.exp(tones[:, None] * self._lag_turns)[:, :, None, None]
        apart = (_SLIPS - (tones[SPACE] - tones[MARK] - 0.5)) % 1 - 0.5
        costs = np.minimum(apart * apart / (2 * _SLIP_SPREAD**2), _ODD_SLIP_COST)
        costs[0] = _NO_SLIP_COST
        fit, errors, slip = self._without_bias(centred.sum(axis=3), costs)
        by_bias = (centred.sum(axis=1) @ self._by_bias).transpose(0, 2, 1) @ self._by_slip
        if bias := int(by_bias.real.sum(axis=0).argmax()) // len(_SLIPS):
            biased, its_errors, its_slip = self._without_bias(
                centred @ self._by_bias[:, bias], costs
            )
            if biased > fit + _BIAS_COST + _BIAS_SHARE * abs(fit):
                return PhaseLaw(tones + its_errors, its_slip, float(_BIASES[bias]))
        return PhaseLaw(tones + errors, slip, 0.0)

    def _without_bias(self, products: Complex, slip_costs: Reals) -> tuple[float, Reals, float]:
        """How well the best law fits, its errors of tone and its slip."""
        fits = (self._by_error @ products @ self._by_slip).real - _ERROR_COSTS[:, None]
        by_slip = fits.max(axis=1).sum(axis=0) - slip_costs
        slip = by_slip.argmax()
        fits = fits[:, :, slip] + _OTHER_TONES_SAY * fits[::-1, :, slip]
        return float(by_slip[slip]), np.array([_peak(fit) for fit in fits]), float(_SLIPS[slip])


def foretell(sums: Complex, ends: Complex, starts: Integers, tones: Reals) -> Complex:
    """By side, tone and character: what those before say of its start, and those after of its end.

    `sums` has each tone's bits added at the phase of a character's start, and `ends` the turn from
    there to its end. The turn across a gap is learnt too, and believed as far as it is steady.
    """
    foretold = np.zeros((2, *sums.shape), np.complex128)
    across = np.exp(2j * np.pi / TICKS * tones[:, None] * (starts[1:] - starts[:-1]))
    products = sums[:, 1:] * (sums[:, :-1] * ends[:-1] * across).conj()
    sizes = np.sqrt(np.abs(products)) + 1e-9
    links = (products / sizes).sum(axis=1) / (sizes.sum(axis=1) + _LINK_DOUBT)
    across *= (links * np.abs(links) ** 2)[:, None]
    turns = ends.tolist()
    for tone, (own, steps) in enumerate(zip(sums.tolist(), across.tolist(), strict=True)):
        before, after = [0j] * len(own), [0j] * len(own)
        for n, step in enumerate(steps):
            before[n + 1] = (own[n] + before[n]) * turns[n] * step
        for n in reversed(range(len(steps))):
            after[n] = (own[n + 1] + after[n + 1] / turns[n + 1]) * steps[n].conjugate()
        foretold[:, tone] = before, after
    return foretold


def _peak(fit: Reals) -> float:
    place = min(max(int(fit.argmax()), 1), len(fit) - 2)
    before, middle, after = fit[place - 1 : place + 2].tolist()
    bend = 2 * middle - before - after
    part = min(max((after - before) / (2 * bend), -1), 1) if bend > 0 else 0
    return float(_ERRORS[place] + part * _ERROR_STEP)
