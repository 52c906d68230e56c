"""How much a link sends at once and how long it waits: by the parameters, or by measurement."""

from math import inf, sqrt

from modem.ax25.frame import MAX_INFO_BYTES
from modem.ax25.states import Priority, Rules
from modem.ax25.xid import EXTENDED_WINDOW

FRAME_OVERHEAD_BYTES = 20  # addresses, control, PID, check and flag
SHORTEST_FRAME_BYTES = 32
LONGEST_FRAME_SECONDS = 4  # on HF a longer one seldom escapes a fade
LONGEST_BURST_SECONDS = 20
FIRST_BURST_FRAMES = 4
LOSS_MEMORY_FRAMES = 32
LONGEST_RETRY_SECONDS = 30

_GROWTH = 4  # frames added to a burst for each one delivered
# The losses that a burst may expect. Going back repeats every frame behind a lost one.
_LOSSES_GOING_BACK, _LOSSES_SELECTIVE = 0.5, 3.0
_PAUSE_SECONDS = 0.15  # of clear channel, which shows that a sender has finished
_FADE_BITS = 600  # a sender that polls when it has finished is given this much longer


class Pace:
    """The manuals' way: MAXFRAME, PACLEN, FRACK and RESPTIME, whatever happens."""

    polls = False  # on the last frame of a burst, and then waits for the answer
    waits_for_quiet = False  # whether the response delay counts only clear channel

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    @property
    def longest_frame(self) -> int:
        return self._rules.packet_bytes

    @property
    def frame_bytes(self) -> int:
        """The best size at this moment."""
        return MAX_INFO_BYTES

    @property
    def frames_to_queue(self) -> int:
        """How many a program should keep waiting, for bursts to be full."""
        return self._rules.window

    def window(self, modulus: int, digipeaters: int, *, selective: bool) -> int:
        return self._rules.window

    def ends_burst(self, frames: int, size: int) -> bool:
        return False

    def response_delay(self, *, sender_polls: bool) -> float:
        return self._rules.response_delay

    def retry_seconds(self, digipeaters: int, retries: int) -> float:
        """T1."""
        return self._rules.patience(digipeaters)

    def priority(self, retries: int) -> Priority:
        return Priority.RETRY if retries else Priority.NORMAL

    def sent(self, size: int, *, was_lost: bool) -> None:
        """A frame of data has gone; `was_lost` if that is known of its last sending."""

    def delivered(self, frames: int) -> None:
        pass

    def answered(self, seconds: float) -> None:
        """A round trip, counting only the time in which the channel was clear."""


class MeasuredPace(Pace):
    """A parameter that the user has set still holds: sizes as limits, and times as they are."""

    def __init__(self, rules: Rules, baud: float) -> None:
        super().__init__(rules)
        self.polls = not rules.full_duplex
        self.waits_for_quiet = not rules.is_set("resptime")
        self._baud = baud
        self._delivered = 0
        self._frames = self._bytes = self._losses = 0.0  # sums that forget
        self._round_trip: float | None = None
        self._spread = 0.0

    @property
    def longest_frame(self) -> int:
        if self._rules.is_set("paclen"):
            return self._rules.packet_bytes
        fitting = int(LONGEST_FRAME_SECONDS * self._baud / 8) - FRAME_OVERHEAD_BYTES
        return max(SHORTEST_FRAME_BYTES, min(MAX_INFO_BYTES, fitting))

    @property
    def frame_bytes(self) -> int:
        """Where headers and repeats cost the same.

        A frame cannot be cut once it has a number, so the first ones are no longer than PACLEN.
        """
        most = MAX_INFO_BYTES if self._delivered else self._rules.packet_bytes
        losses = self._losses - 1  # one says little about the path
        best = sqrt(FRAME_OVERHEAD_BYTES * self._bytes / losses) if losses > 0 else inf
        return int(max(SHORTEST_FRAME_BYTES, min(most, best)))

    @property
    def frames_to_queue(self) -> int:
        """No more than one burst, since Pat gives its queue only a minute to empty."""
        frame_seconds = (self._rules.packet_bytes + FRAME_OVERHEAD_BYTES) * 8 / self._baud
        return max(1, min(self._widest_window, int(LONGEST_BURST_SECONDS / frame_seconds)))

    def window(self, modulus: int, digipeaters: int, *, selective: bool) -> int:
        # A digipeater has little memory, and hides the far end's burst from our carrier detect.
        most = self._rules.window if digipeaters else min(self._widest_window, modulus - 1)
        return most if selective else min(most, self._burst_frames(_LOSSES_GOING_BACK))

    def ends_burst(self, frames: int, size: int) -> bool:
        seconds = (size + frames * FRAME_OVERHEAD_BYTES) * 8 / self._baud
        return seconds >= LONGEST_BURST_SECONDS or frames >= self._burst_frames(_LOSSES_SELECTIVE)

    def response_delay(self, *, sender_polls: bool) -> float:
        if self._rules.full_duplex or not self.waits_for_quiet:
            return self._rules.response_delay
        return _PAUSE_SECONDS + sender_polls * _FADE_BITS / self._baud

    def retry_seconds(self, digipeaters: int, retries: int) -> float:
        usual = self._rules.patience(digipeaters)
        if self._round_trip is None or self._rules.is_set("frack"):
            return usual
        # Beyond a digipeater, or in full duplex, an answer may wait behind data that T1 counts.
        is_hidden = digipeaters or self._rules.full_duplex
        least = usual if is_hidden else max(1, 0.5 + 1.5 * _FADE_BITS / self._baud)
        first = max(least, min(self._round_trip + 4 * self._spread, LONGEST_RETRY_SECONDS))
        return min(first * (1 + retries), max(first, usual))

    def priority(self, retries: int) -> Priority:
        """One loss is more often noise than a collision, so the first retry does not back off."""
        return Priority.RETRY if retries > 1 else Priority.NORMAL

    def sent(self, size: int, *, was_lost: bool) -> None:
        kept = 1 - 1 / LOSS_MEMORY_FRAMES
        self._frames = self._frames * kept + 1
        self._bytes = self._bytes * kept + size + FRAME_OVERHEAD_BYTES
        self._losses = self._losses * kept + was_lost

    def delivered(self, frames: int) -> None:
        self._delivered += frames

    def answered(self, seconds: float) -> None:
        """Smoothed as TCP does it (RFC 6298)."""
        if self._round_trip is None:
            self._round_trip, self._spread = seconds, seconds / 2
        else:
            self._spread += (abs(seconds - self._round_trip) - self._spread) / 4
            self._round_trip += (seconds - self._round_trip) / 8

    @property
    def _widest_window(self) -> int:
        return self._rules.window if self._rules.is_set("maxframe") else EXTENDED_WINDOW

    def _burst_frames(self, losses: float) -> int:
        bearable = losses * self._frames / self._losses if self._losses else inf
        return int(max(1, min(FIRST_BURST_FRAMES + _GROWTH * self._delivered, bearable)))


def choose_pace(rules: Rules, baud: float, *, for_program: bool) -> Pace:
    return MeasuredPace(rules, baud) if rules.is_paced(for_program=for_program) else Pace(rules)
