"""A radio under computer control: its PTT and its dial, whichever program speaks to it."""

import time
from abc import abstractmethod
from collections import deque
from collections.abc import Callable

from modem.devices.address import Address
from modem.devices.dial import DialHeld, Sideband
from modem.devices.keying.line import Line, Unresponsive
from modem.errors import AllmodeError

ANSWER_SECONDS = 2.0
# After keying or tuning, answers come from a cache. This also keeps questions out of an ARQ cycle.
SETTLING_SECONDS = 0.7
_QUESTION_SECONDS = 0.5


class Rig(Line):
    """One thread keys and tunes, so the two never overlap, and nothing is asked while keyed."""

    slowness = 0.02
    poll_seconds = 0.1
    program: str

    def __init__(self, address: Address) -> None:
        self.address = address
        self.dial_hz: int | None = None
        self.sideband: Sideband | None = None
        self.keyed_by_other = False  # by its microphone, say, which is not ours to stop
        self.refusals: deque[AllmodeError] = deque(maxlen=1)  # of the dial, for the operator
        self._moves: deque[tuple[int, bool]] = deque()
        self._questions: deque[Callable[[], None]] = deque(
            [self._follow_dial, self._follow_sideband, self._follow_dial, self._follow_ptt]
        )
        self._question_due = self._tuned_at = 0.0
        self._unkey_unproved = False

    @abstractmethod
    def send_ptt(self, keyed: bool) -> AllmodeError | None:
        """Returns the refusal, if there is one."""

    @abstractmethod
    def send_dial(self, hertz: int) -> bool: ...

    @abstractmethod
    def ask_ptt(self) -> bool:
        """False also if the radio cannot tell."""

    @abstractmethod
    def ask_dial(self) -> int | None: ...

    @abstractmethod
    def ask_sideband(self) -> Sideband | None: ...

    def move_dial(self, hertz: int, *, relative: bool) -> None:
        """From any thread."""
        self._moves.append((hertz, relative))

    def write(self, keyed: bool) -> None:
        refusal = self.send_ptt(keyed)
        if refusal and self.maybe_keyed and not keyed and not self.complaint:
            raise refusal  # so that it is tried again until the radio is unkeyed
        self.complaint, self.keyed_by_other = refusal, False
        if self.maybe_keyed:
            self._unkey_unproved = True
            self._question_due = time.monotonic() + SETTLING_SECONDS

    def check(self, keyed: bool) -> None:
        """One question at a time, so that a key-up never waits for long."""
        if self._moves:
            self._move_dial(keyed)
        elif not keyed and time.monotonic() >= self._question_due:
            if self._unkey_unproved:
                self._prove_unkeyed()
            else:
                self._question_due = time.monotonic() + _QUESTION_SECONDS
                self._questions[0]()
                self._questions.rotate(-1)

    def let_go(self) -> None:
        self.dial_hz = self.sideband = None
        self.keyed_by_other = False
        self._moves.clear()

    def silent(self, error: Exception, *, reached: bool) -> AllmodeError:
        reason = getattr(error, "strerror", None) or error
        return (Unresponsive if reached else AllmodeError)(
            f"{self.program} at {self.address} does not answer: {reason}",
            f"See that the radio is not transmitting, and start {self.program}."
            if self.maybe_keyed
            else f"Start {self.program}, or check its address.",
        )

    def _prove_unkeyed(self) -> None:
        """Radio energy on the cable can garble an order that the program took as obeyed."""
        if self.ask_ptt():
            self.maybe_keyed = True
            self.set(False)
            self.complaint = AllmodeError(
                f"The radio at {self.program} went on transmitting after it was unkeyed",
                "allmode keeps unkeying it. Switch it off if it does not stop.",
            )
        else:
            self._unkey_unproved = False
            if self.complaint:
                self.write(False)

    def _follow_ptt(self) -> None:
        self.keyed_by_other = self.ask_ptt()

    def _follow_dial(self) -> None:
        self.dial_hz = self.ask_dial()

    def _follow_sideband(self) -> None:
        self.sideband = self.ask_sideband()

    def _move_dial(self, keyed: bool) -> None:
        moves = [self._moves.popleft() for _ in range(len(self._moves))]
        if keyed or self.ask_ptt():
            self.refusals.append(DialHeld())
            return
        if time.monotonic() - self._tuned_at > SETTLING_SECONDS:
            self._follow_dial()  # its knob may have been turned
        target = self.dial_hz
        for hertz, relative in moves:
            target = hertz if not relative else target and target + hertz
        if target and target > 0 and self.send_dial(target):
            self.dial_hz, self._tuned_at = target, time.monotonic()
            self._question_due = self._tuned_at + SETTLING_SECONDS
        else:
            cause = f"{self.program} did not tune the radio"
            self.refusals.append(AllmodeError(cause, "Switch it on, and keep within its range."))
