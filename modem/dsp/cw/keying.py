"""How much the marks that were copied look like Morse, for telling it from other signals."""

from statistics import median
from typing import NamedTuple

import numpy as np

from modem.dsp.cw.fist import Fist
from modem.dsp.cw.marks import Marks
from modem.dsp.cw.tone import TONE_RATE
from modem.dsp.window import Reals

_NOISE_BAND_HZ = 3000
_TOLERANCE = 0.33  # of the logarithm of a length
_FEWEST_OF_A_KIND = 0.15  # as a share of the marks


class Keying(NamedTuple):
    fit: float = 0.0  # from 0 to 1
    wpm: float = 0.0
    snr_db: float = -np.inf  # key down, against the noise in 3 kHz
    marks: int = 0  # how many were judged


def keying_of(marks: Marks, fist: Fist) -> Keying:
    if not len(marks.ends):
        return Keying()
    snr_db = float(10 * np.log10(median(marks.powers.tolist()) * TONE_RATE / _NOISE_BAND_HZ))
    return Keying(_timing_fit(marks.lengths, marks.gaps, fist), fist.wpm, snr_db, len(marks.ends))


def _timing_fit(lengths: Reals, gaps: Reals, fist: Fist) -> float:
    """The share of marks that are a dot or a dash after a proper gap.

    It is less if dots, dashes, gaps within characters or gaps between them are scarce.
    """

    def near(values: Reals, usual: float) -> np.ndarray:
        return np.abs(np.log(values / usual)) < _TOLERANCE

    def share(flags: np.ndarray) -> float:
        return int(np.count_nonzero(flags)) / len(flags)

    dots, dashes, inner = near(lengths, fist.dot), near(lengths, fist.dash), near(gaps, fist.gap)
    outer = gaps > fist.character_gap * np.exp(-_TOLERANCE)
    scarcest = min(share(dots), share(dashes), share(inner) / 2, share(outer))
    return share((dots | dashes) & (inner | outer)) * min(scarcest / _FEWEST_OF_A_KIND, 1)
