"""Whether a receiver is still copying the signal that a search confirmed."""

_LEEWAY = 0.15
_LEEWAY_AFTER_PAUSE = 0.015  # another station may have begun, at nearly the same speed
_LEEWAY_FOR_NOISE = 0.2  # of what the fit lacks
_WARY_SECONDS = 3
_LEARNING = 0.1


class Trust:
    """Times are in seconds. Once it is lost, only `grant` brings it back."""

    def __init__(self) -> None:
        self._fit, self._until = 0.0, -1.0
        self._last_result = self._wary_until = 0.0
        self._usual_gap = 0.5
        self._lasts_over_pauses = True

    def grant(self, fit: float, until: float, *, over_pauses: bool) -> None:
        self._lasts_over_pauses = over_pauses
        self._fit, self._until, self._wary_until = fit, until, 0.0

    def holds(self, now: float) -> bool:
        return now <= self._until

    def weigh(self, fit: float, now: float) -> None:
        """The receiver has given a result, and this is its fit."""
        gap, self._last_result = now - self._last_result, now
        pause = 2 * self._usual_gap + 0.4
        if gap > pause:
            self._wary_until = now + _WARY_SECONDS
        self._usual_gap += _LEARNING * (min(gap, pause) - self._usual_gap)
        is_wary = now < self._wary_until
        leeway = (_LEEWAY_AFTER_PAUSE if is_wary else _LEEWAY) + _LEEWAY_FOR_NOISE * (1 - self._fit)
        if fit < self._fit - leeway or (is_wary and not self._lasts_over_pauses):
            self._until = -1.0
        elif not is_wary:
            self._fit += _LEARNING * (fit - self._fit) * (1 if fit > self._fit else _LEARNING)
