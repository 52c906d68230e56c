"""Sheds detectors when the computer cannot keep up, and takes them on again when it can."""

from modem.dsp.audio import Effort
from modem.events import Notice

WINDOW_SECONDS = 2.0
_TOO_BUSY, _AT_EASE = 0.75, 0.2
_WINDOWS_TO_SHED = 2
_FIRST_CALM_SECONDS, _LONGEST_CALM_SECONDS = 60.0, 3600.0
_HICCUP_SECONDS = 1.0  # one longer step was a suspension; several in a row are the load


class Load:
    def __init__(self) -> None:
        self.effort = Effort.FULL
        self._window_start: float | None = None
        self._busy = self._last_step = 0.0
        self._busy_windows = 0
        self._calm_since = 0.0
        self._calm_needed = _FIRST_CALM_SECONDS
        self._hopeless = False

    def add(self, now: float, busy: float) -> Notice | None:
        """Count the seconds that a step took. A change of effort comes with a notice."""
        if self._window_start is None:
            self._window_start = self._calm_since = now
        self._busy += busy if self._last_step > _HICCUP_SECONDS else min(busy, _HICCUP_SECONDS)
        self._last_step = busy
        if now - self._window_start < WINDOW_SECONDS:
            return None
        share = self._busy / (now - self._window_start)
        self._window_start, self._busy = now, 0.0
        self._busy_windows = self._busy_windows + 1 if share > _TOO_BUSY else 0
        if share > _AT_EASE:
            self._calm_since = now
        if self._busy_windows >= _WINDOWS_TO_SHED:
            self._busy_windows = 0
            return self._shed()
        if self.effort < Effort.FULL and now - self._calm_since >= self._calm_needed:
            self.effort, self._calm_since, self._hopeless = Effort(self.effort + 1), now, False
            self._calm_needed = min(2 * self._calm_needed, _LONGEST_CALM_SECONDS)
            return Notice("More detectors are running again", "", "information")
        return None

    def _shed(self) -> Notice | None:
        if self.effort > Effort.LIGHT:
            self.effort = Effort(self.effort - 1)
            return Notice(
                "This computer is not keeping up, so fewer detectors are running",
                "Weak signals may be missed. Close other programs.",
            )
        if self._hopeless:
            return None
        self._hopeless = True
        return Notice(
            "This computer is not keeping up even with the fewest detectors",
            "Close other programs, or use one port only.",
        )
