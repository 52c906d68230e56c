"""Counts that bound how long a link goes on without progress, whatever the other end answers."""

from modem.ax25.states import Rules

MOST_REPEATS = 64  # where RETRY 0 means for ever, which is meant for a station that is silent
PROMPT_BUSY_POLLS = 32  # after these, each waits twice as long as the last
MOST_BUSY_POLLS = 40
MOST_EXTENDED_CALLS = 4  # with fewer, a poor path is too often taken for an older station
MOST_ANSWERS = 100
CHECK_SECONDS = 10  # one answer in this time is not counted, as stations test idle links


class Limits:
    """Only progress clears them. An answer does not, nor does a reset of the link."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self.clear()

    def clear(self) -> None:
        self.resets = 0  # that we began
        self.busy_polls = 0
        self.answers = 0.0

    def note_data_received(self) -> None:
        self.resets, self.answers = 0, 0.0

    def tick(self, elapsed: float) -> None:
        self.answers = max(0.0, self.answers - elapsed / CHECK_SECONDS)

    @property
    def answered_too_often(self) -> bool:
        return self.answers >= MOST_ANSWERS

    def is_spent(self, attempts: int) -> bool:
        return self._rules.is_too_many(attempts) or attempts > MOST_REPEATS

    @property
    def busy_too_long(self) -> bool:
        return self.busy_polls >= MOST_BUSY_POLLS

    def busy_poll_seconds(self, digipeaters: int) -> float:
        doublings = max(0, self.busy_polls + 1 - PROMPT_BUSY_POLLS)
        return self._rules.patience(digipeaters) * 2.0**doublings

    def is_time_for_sabm(self, unanswered: int) -> bool:
        """SABME gets at most half of the tries."""
        return unanswered >= MOST_EXTENDED_CALLS or self._rules.is_too_many(2 * unanswered)
