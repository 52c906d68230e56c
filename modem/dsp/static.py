"""Blanks the clicks of lightning and engines before a narrow filter can smear them."""

from functools import lru_cache

import numpy as np

from modem.dsp.audio import RATE, Samples

_PIECE = RATE // 1000
_PIECES_EACH_SIDE = 7
_CLICK_OVER_USUAL = 6.0
_LOUDEST = 1e3


def without_clicks(audio: Samples) -> Samples:
    """A click is much louder than most of the milliseconds around it, as no keyed tone is."""
    pieces = audio[: len(audio) // _PIECE * _PIECE].reshape(-1, _PIECE)
    power = np.einsum("ij,ij->i", pieces, pieces)
    loudest = power.max()
    if not loudest <= _PIECE * _LOUDEST**2:
        return without_clicks(np.nan_to_num(audio).clip(-_LOUDEST / 2, _LOUDEST / 2))
    if loudest <= _CLICK_OVER_USUAL * power.min():
        return audio
    usual = np.sort(power[_surroundings(len(power))], axis=1)[:, _PIECES_EACH_SIDE]
    clicks = (power > _CLICK_OVER_USUAL * usual).nonzero()[0]
    if len(clicks):
        audio = audio.copy()
        pieces = audio[: pieces.size].reshape(-1, _PIECE)
        pieces[clicks] *= (usual[clicks] / power[clicks])[:, None]
    return audio


@lru_cache(maxsize=16)
def _surroundings(count: int) -> np.ndarray:
    """Repeating the ends spares a tone that starts or stops just inside them."""
    around = np.arange(-_PIECES_EACH_SIDE, _PIECES_EACH_SIDE + 1)
    return (np.arange(count)[:, None] + around).clip(0, count - 1)
