"""Whether a receiver is still copying the signal that a search confirmed."""

CLEAR_FIT = 0.8

_LEEWAY = 0.15
_LEEWAY_FOR_NOISE = 0.2  # of what the fit lacks
_PAUSE_SECONDS = 0.3  # beyond the usual gap between results
_SHORTEST_PAUSE_SECONDS = 1.2
_LEARNING = 0.1
_STEADY_LEEWAY = 0.02


class Trust:
    """Times are in seconds. Once it is lost, only `grant` brings it back."""

    def __init__(self) -> None:
        self._fit, self._until = 0.0, -1.0
        self._last_result, self._usual_gap = 0.0, 1.0
        self._lasts_over_pauses = True
        self.is_steady = False  # the last result came on time and fitted as well as ever

    def grant(self, fit: float, until: float, *, over_pauses: bool) -> None:
        self._fit, self._until, self._lasts_over_pauses = fit, until, over_pauses

    def holds(self, now: float) -> bool:
        return now <= self._until

    def weigh(self, fit: float, now: float) -> None:
        """The receiver has given a result, and this is its fit."""
        gap, self._last_result = now - self._last_result, now
        pause = max(self._usual_gap + _PAUSE_SECONDS, _SHORTEST_PAUSE_SECONDS)
        self._usual_gap += _LEARNING * (min(gap, pause) - self._usual_gap)
        self.is_steady = gap <= pause and fit >= max(self._fit - _STEADY_LEEWAY, CLEAR_FIT)
        has_fallen = fit < self._fit - _LEEWAY - _LEEWAY_FOR_NOISE * (1 - self._fit)
        if has_fallen or (gap > pause and not self._lasts_over_pauses):
            self._until = -1.0
        else:  # a fit that sinks slowly must still be noticed
            self._fit += _LEARNING * (fit - self._fit) * (1 if fit > self._fit else _LEARNING)
