"""Reads the short bursts of ARQ, each by itself, from the outputs of the tone filters."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from modem.codes.amtor.ccir476 import MARKS_IN_WORD, WORD_BITS
from modem.dsp.baseband import Complex
from modem.dsp.sync.tones import MARK, SPACE, TICK_RATE

BAUD = 100
BIT = TICK_RATE // BAUD
WORD = WORD_BITS * BIT
BLOCK_WORDS = 3
CYCLE = 45 * BIT

_LEAST_CONTRAST = 7.0  # signal power over noise power; noise alone makes about 3
_SAFE_MARGIN = 8.0  # log odds of a word against its nearest rival
_ROUGHEST = 7.0  # the worst bit's error over the median
_RIPPLE = 0.01  # of the signal's power: error that even a clean signal has
_DROPOUT = 0.25
_LEAST_RATIO_IN_STEP = 7.0  # of sent tone to unsent; in noise it is seldom over 5
_LEAST_MARGIN_IN_STEP = 5.0
_NOISES_IN_ERROR = 1.5  # all of the idle filter's noise and half of the other's
_PLACES = 1 << np.arange(WORD_BITS)
_TINY = 1e-30


class Burst(NamedTuple):
    end: int  # tick
    words: tuple[int, ...]
    level: float
    contrast: float


class BurstReader:
    def __init__(self, least_margin: float = _SAFE_MARGIN, kept_cycles: int = 4) -> None:
        self._least_margin = least_margin
        self.now = 0  # ticks so far
        self._sizes = np.zeros((kept_cycles * CYCLE, 2))

    def feed(self, outputs: Complex) -> None:
        """Take at most two cycles of ticks."""
        self._sizes = np.concatenate([self._sizes[len(outputs) :], np.abs(outputs)])
        self.now += len(outputs)

    def levels(self, first: int, last: int) -> np.ndarray:
        """The output of the stronger filter at each of these ticks."""
        return self._sizes[np.arange(first, last + 1) - self.now].max(axis=1)

    def read(self, first_end: int, last_end: int, words: int, invert: bool = False) -> list[Burst]:
        """Every clear run of valid words that ends between two past ticks, strongest first."""
        ends = np.arange(max(first_end, self.now - len(self._sizes) + words * WORD), last_end + 1)
        if not len(ends):
            return []
        bit_ends = ends[:, None] - BIT * np.arange(words * WORD_BITS)[::-1] - self.now
        sizes = self._sizes[:, ::-1] if invert else self._sizes
        lean = sizes[:, MARK] - sizes[:, SPACE]
        peaks = _peaks(np.abs(lean)[bit_ends].sum(axis=1))
        by_word = bit_ends[peaks].reshape(-1, words, WORD_BITS)
        marks = lean[by_word] > 0
        valid = (marks.sum(axis=2) == MARKS_IN_WORD).all(axis=1)
        bursts = (
            _weigh(int(end), sizes[ticks], self._least_margin)
            for end, ticks in zip(ends[peaks][valid], by_word[valid], strict=True)
        )
        return sorted(filter(None, bursts), key=lambda burst: -burst.level)

    def read_expected(self, end: int, leeway: int, invert: bool) -> Burst | None:
        """The likeliest block near a tick where one is known to end, unless none seems there.

        It may be weak and uneven, as when a louder station has just turned down the radio's gain.
        """
        ends = np.arange(end - leeway, min(end + leeway, self.now - 1) + 1)
        bit_ends = ends[:, None] - BIT * np.arange(BLOCK_WORDS * WORD_BITS)[::-1] - self.now
        if not len(ends) or bit_ends.min() < -len(self._sizes):
            return None
        sizes = self._sizes[bit_ends.reshape(-1, BLOCK_WORDS, WORD_BITS)]
        mark, space = sizes[..., int(not invert)], sizes[..., int(invert)]
        ranked = np.sort(mark - space)
        most_space, least_mark = ranked[..., -MARKS_IN_WORD - 1], ranked[..., -MARKS_IN_WORD]
        marks = mark - space > most_space[..., None]
        sent, unsent = np.where(marks, mark, space), np.where(marks, space, mark)
        noise = (unsent**2).mean(axis=(1, 2)) + _TINY
        ratios = (sent**2).mean(axis=(1, 2)) / noise
        best = ratios.argmax()
        level = float(sent[best].mean())
        margin = 2 * level * (least_mark - most_space)[best].min() / noise[best]
        if ratios[best] < _LEAST_RATIO_IN_STEP or margin < _LEAST_MARGIN_IN_STEP:
            return None
        words = tuple((marks[best] @ _PLACES).tolist())
        return Burst(int(ends[best]), words, level, float(ratios[best]))


def _peaks(values: np.ndarray) -> np.ndarray:
    padded = np.concatenate([np.zeros(BIT // 2), values, np.zeros(BIT // 2)])
    return np.flatnonzero(sliding_window_view(padded, BIT + 1).argmax(axis=1) == BIT // 2)


def _weigh(end: int, sizes: np.ndarray, least_margin: float) -> Burst | None:
    """One noise word in four has the right number of marks, so a burst must also be clear.

    Static that covers only two bits can turn one valid word into another, so it must be even too.
    """
    stronger, weaker = sizes.max(axis=2), sizes.min(axis=2)
    marks = sizes[..., MARK] > sizes[..., SPACE]
    level = float(stronger.mean())
    expected = np.where(marks, stronger[marks].mean(), stronger[~marks].mean())
    errors = (stronger - expected) ** 2 + weaker**2 + _TINY
    noise = np.maximum(errors.mean(), errors.mean(axis=1, keepdims=True)) / _NOISES_IN_ERROR
    odds = 2 * level * (stronger - weaker) / noise
    margins = np.where(marks, odds, np.inf).min(axis=1) + np.where(marks, np.inf, odds).min(axis=1)
    contrast = float(_NOISES_IN_ERROR * level**2 / errors.mean())
    if contrast < _LEAST_CONTRAST or margins.min() < least_margin:
        return None
    rough = errors.max() > _ROUGHEST * (np.median(errors) + _RIPPLE * level**2)
    if rough or stronger.min() < _DROPOUT * expected.min():
        return None
    return Burst(end, tuple((marks @ _PLACES).tolist()), level, contrast)
