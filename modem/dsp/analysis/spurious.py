"""Tells a harmonic, a sideband or a key click from a signal of its own."""

from collections.abc import Iterable

import numpy as np

from modem.dsp.analysis.clip import TINY, Clip, moving_average
from modem.dsp.window import Reals

_RATE, _REACH_HZ = 400, 50
_SLOW_CHANGE_SECONDS = 0.5
_WEAKER = 10  # in power, at the least
_SKIRT_HZ = 100
_IN_STEP = 0.45  # as a correlation


class Envelopes:
    """How the level of each tone in a clip rises and falls."""

    def __init__(self, clip: Clip) -> None:
        self._clip = clip
        self._known: dict[float, tuple[float, Reals]] = {}

    def is_spurious(self, hertz: float, others: Iterable[float]) -> bool:
        """Whether a tone sounds with a far stronger one, or whenever that one is keyed."""
        power, (level, _) = self._measure(hertz)
        stronger = (shapes for own, shapes in map(self._measure, others) if own > _WEAKER * power)
        return any((shapes @ level).max() > _IN_STEP for shapes in stronger)

    def is_skirt(self, hertz: float, others: Iterable[float]) -> bool:
        """Whether a tone is so weak beside another that it may be one of its sidebands."""
        power = self._measure(hertz)[0]
        return any(
            self._measure(other)[0] > power * _WEAKER * (1 + ((other - hertz) / _SKIRT_HZ) ** 2)
            for other in others
        )

    def _measure(self, hertz: float) -> tuple[float, Reals]:
        """The power; and the level and its edges, each scaled for correlating."""
        if hertz not in self._known:
            band = self._clip.filtered(hertz, _REACH_HZ, _RATE, lambda x: np.cos(np.pi / 2 * x))
            level = np.abs(band)
            shapes = np.stack([level, np.abs(np.gradient(level))], axis=1)
            shapes -= moving_average(shapes, _SLOW_CHANGE_SECONDS * _RATE)
            shapes /= np.linalg.norm(shapes, axis=0) + TINY
            self._known[hertz] = float(np.mean(level**2)), shapes.T
        return self._known[hertz]
