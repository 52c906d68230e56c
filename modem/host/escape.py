"""The way out of transparent data: quiet, three COMMAND characters, quiet."""

from collections.abc import Callable

from modem.modes.context import Clock
from modem.settings.model import Settings

ESCAPE_LENGTH = 3
# Programs pause for exactly CMDTIME, and we learn the time only once an audio block.
_GUARD_FRACTION = 0.9


class EscapeGuard:
    """Passes data on, holding back COMMAND characters until it is clear what they are."""

    def __init__(
        self,
        settings: Settings,
        clock: Clock,
        on_data: Callable[[bytes], None],
        on_escape: Callable[[], None],
    ) -> None:
        self._settings = settings
        self._clock = clock
        self._on_data = on_data
        self._on_escape = on_escape
        self._held = b""
        self._last_input = clock.now

    def feed(self, data: bytes) -> None:
        if not data:
            return
        candidate = self._held + data
        possible = self._settings.pactime.steps or self._settings.speaks_pk232
        guarded = bool(self._held) or (possible and self._quiet_for(_GUARD_FRACTION))
        self._last_input = self._clock.now
        if guarded and candidate in bytes([self._settings.command]) * ESCAPE_LENGTH:
            self._held = candidate
        else:
            self._held = b""
            self._on_data(candidate)

    def tick(self) -> None:
        if self._held and self._quiet_for(1):
            held, self._held = self._held, b""
            if len(held) == ESCAPE_LENGTH:
                self._on_escape()
            else:
                self._on_data(held)

    def _quiet_for(self, fraction: float) -> bool:
        return 0 < self._settings.cmdtime * fraction <= self._clock.now - self._last_input
