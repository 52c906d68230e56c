"""Which character was sent: every code is tried against all of a character's bits at once.

Where a sender's phase follows a law, each code foretells the phase of every bit, and the bits add
as voltages rather than as powers. Mark and space are summed apart, which leaves the path free to
fade or delay them differently. The same codes are also weighed without regard to phase, and the
signal itself shows which way deserves belief.
"""

import math
from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.teleprinter.codes import (
    BY_PHASE,
    BY_POWER,
    CLARITY,
    MEASURES,
    SCATTER,
    SENT_POWER,
    best_codes,
    measure,
)
from modem.dsp.teleprinter.filters import MARK, SPACE, TICKS
from modem.dsp.teleprinter.levels import Levels
from modem.dsp.teleprinter.phase import PhaseFit, PhaseLaw, foretell
from modem.dsp.teleprinter.timing import Integers
from modem.dsp.window import Reals

_LEAST_TRUST, _MOST_TRUST = -30.0, 4.0  # log odds that the phase follows its law
_TRUST_CHARACTERS = 3.0
_NEIGHBOURS_TRUST = 3.0
_SOFTNESS = 0.3  # of a bit's energy, lost in two changes of tone when they are faded in and out
_TILT_OF_NOISE = 0.025  # the variance of the logarithm of mark over space
_REMEMBERED_CODES, _UNSEEN_COUNT, _MOST_FAVOUR = 300, 2.0, 2.5
_FLUTTER = 0.07  # of the power, in changes of strength within a character
_CLEAR, _FLUTTER_DOUBT = 5.0, 15.0  # in the units of clarity


class Characters(NamedTuple):
    """What was heard of each. Its bits run from the stop bit before it to its own."""

    starts: Integers  # in ticks since the audio began
    before: Integers  # what came before each
    bits: Complex  # by character, tone and bit, over the amplitude of the noise
    amplitudes: Reals  # by character and tone, likewise

    def part(self, which: slice | np.ndarray) -> "Characters":
        return Characters(
            self.starts[which], self.before[which], self.bits[which], self.amplitudes[which]
        )

    @classmethod
    def joined(cls, runs: list["Characters"]) -> "Characters":
        return cls(*map(np.concatenate, zip(*runs, strict=True)))


class CharacterReader:
    def __init__(self, inner_bits: int, tones: Reals) -> None:
        self._places = np.arange(inner_bits + 3)
        self._ticks = (self._places - 1) * TICKS
        self._fit = PhaseFit(len(self._places))
        self._scratch = np.zeros((1 << inner_bits, 3), np.complex128), np.zeros(1 << inner_bits)
        self.restart(tones)

    def restart(self, tones: Reals) -> None:
        """Forget the sender."""
        self.flutter = False  # the tones fade within a character, so only a plain comparison holds
        self._trust = _LEAST_TRUST
        self._counts, self._favour = np.zeros((2, len(self._scratch[1])))
        self._use(PhaseLaw.of_one_oscillator(tones))

    def note(self, codes: Integers) -> None:
        """Codes that this sender has used a lot will win a close decision."""
        self._counts *= math.exp(-len(codes) / _REMEMBERED_CODES)
        self._counts += np.bincount(codes, minlength=len(self._counts))
        self._favour = np.minimum(np.log1p(self._counts / _UNSEEN_COUNT), _MOST_FAVOUR)

    def cut(
        self, outputs: Complex, levels: Levels, starts: Integers, before: Integers, first_tick: int
    ) -> Characters:
        """The characters that start at these ticks of `outputs`."""
        ticks = starts[:, None] + self._ticks
        middles = ticks[:, len(self._ticks) // 2]
        if self.law.runs_freely:  # such senders round their bits, and so the filter is rounded
            turn = np.exp(2j * np.pi / TICKS * self.law.tones)[:, None, None]
            early, late = (outputs.take(ticks + step, 1, mode="clip") for step in (-1, 1))
            bits = (early * turn + late / turn) / 2
        else:
            bits = outputs.take(ticks, 1)
        bits = bits.transpose(1, 0, 2) / levels.noise[middles, None, None]
        amplitudes = levels.amplitudes.take(middles, 1).T
        return Characters(starts + first_tick, before, bits.copy(), amplitudes.copy())

    def read(self, heard: Characters) -> tuple[Integers, Reals]:
        """Codes and their measures, by what is already known of the sender."""
        measures = np.zeros((len(heard.starts), len(MEASURES)))
        codes, _ = self._choose(*self._search(heard, measures))
        self._measure(heard, codes, measures)
        return codes, measures

    def study(self, heard: Characters, tones: Reals) -> tuple[Integers, Reals]:
        """Codes and their measures, after learning the sender's ways from these characters."""
        if not len(heard.starts):
            return self.read(heard)
        heard = heard._replace(amplitudes=_steadied(heard.amplitudes))
        measures = np.zeros((len(heard.starts), len(MEASURES)))
        codes, _ = self._choose(*self._search(heard, measures))
        _, products = self._measure(heard, codes, measures)
        self._use(self._fit.best(products, tones))
        weights = np.minimum(np.maximum(measures[:, CLARITY], 0), _CLEAR)
        scatter = weights @ (measures[:, SCATTER] / measures[:, SENT_POWER])
        self.flutter = bool(scatter > _FLUTTER * (weights.sum() + _FLUTTER_DOUBT))

        found, scores = self._search(heard, measures)
        advantage = np.sort(scores[:, BY_PHASE] - scores[:, BY_POWER])[len(scores) // 2]
        trust = -np.inf if self.flutter else _TRUST_CHARACTERS * advantage
        self._trust = min(max(trust, _LEAST_TRUST), _MOST_TRUST)
        codes, best = self._choose(found, scores)
        sums, _ = self._measure(heard, codes, measures)
        if self._trust > 0:
            foretold = foretell(sums[:, :2].T, sums[:, 2], heard.starts, self.law.tones)
            found, scores = self._search(heard, measures, foretold)
            agrees = scores[:, BY_PHASE] + self._trust + _NEIGHBOURS_TRUST > best
            codes = np.where(agrees, found[:, BY_PHASE], codes)
        return codes, measures

    def _use(self, law: PhaseLaw) -> None:
        self.law, self._turns = law, law.turns(self._places)

    def _search(
        self, heard: Characters, measures: Reals, foretold: Complex | None = None
    ) -> tuple[Integers, Reals]:
        count = len(heard.starts)
        codes, scores = np.zeros((count, 2), np.int64), np.zeros((count, 2))
        best_codes(
            heard.bits * self._turns,
            heard.amplitudes,
            self.law.slip,
            self.law.bias,
            _SOFTNESS * self.law.runs_freely,
            self.flutter,
            np.zeros((2, 2, count), np.complex128) if foretold is None else foretold,
            self._favour,
            *self._scratch,
            codes,
            scores,
            measures,
        )
        return codes, scores

    def _choose(self, codes: Integers, scores: Reals) -> tuple[Integers, Reals]:
        by_power, by_phase = scores[:, BY_POWER], scores[:, BY_PHASE] + self._trust
        chosen = np.where(by_phase > by_power, codes[:, BY_PHASE], codes[:, BY_POWER])
        return chosen, np.maximum(by_power, by_phase)

    def _measure(
        self, heard: Characters, codes: Integers, measures: Reals
    ) -> tuple[Complex, Complex]:
        sums = np.zeros((len(codes), 3), np.complex128)
        products = np.zeros(self._fit.shape, np.complex128)
        law = (self._turns, self.law.slip, self.law.bias)
        measure(heard.bits, heard.amplitudes, *law, self.flutter, codes, measures, sums, products)
        return sums, products


def _steadied(amplitudes: Reals) -> Reals:
    """Without those changes in the balance of the tones that noise alone would seem to make."""
    tilts = np.log(amplitudes[:, MARK] / amplitudes[:, SPACE])
    tilts -= tilts.sum() / len(tilts)
    doubt = min(_TILT_OF_NOISE * len(tilts) / (tilts @ tilts + 1e-9), 1)
    return amplitudes * np.exp(tilts[:, None] * (doubt / 2, -doubt / 2))
