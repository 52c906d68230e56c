"""The two directions of a link's numbered data."""

from collections import Counter, deque
from typing import NamedTuple

from modem.ax25.frame import MODULUS, FrameType
from modem.ax25.states import Packet
from modem.ax25.xid import Recovery


class SendWindow:
    """Packets stay until they are acknowledged, so that any of them can be sent again.

    A packet's place counts from the oldest.
    """

    def __init__(self) -> None:
        self.size = 0  # bytes, sent or not
        self.outstanding = 0  # packets sent at least once
        self.remote_busy = False
        self._packets: deque[Packet] = deque()
        self._modulus = MODULUS
        self._oldest = 0  # V(A)
        self._to_repeat: set[int] = set()
        self._sendings: Counter[int] = Counter()  # of each place, since the last progress

    def __len__(self) -> int:
        return len(self._packets)

    @property
    def next_number(self) -> int:
        return (self._oldest + self._next) % self._modulus

    @property
    def is_repeating(self) -> bool:
        return bool(self._to_repeat)

    @property
    def futile_sendings(self) -> int:
        """The most times that a packet which is wanted again has been sent without progress."""
        return max((self._sendings[place] for place in self._to_repeat), default=0)

    @property
    def first_unsent(self) -> Packet:
        return self._packets[self.outstanding]

    def add(self, packet: Packet) -> None:
        self._packets.append(packet)
        self.size += len(packet.data)

    def replace_first_unsent(self, pieces: list[Packet]) -> None:
        self.size += sum(len(piece.data) for piece in pieces) - len(self.first_unsent.data)
        del self._packets[self.outstanding]
        for place, piece in enumerate(pieces, self.outstanding):
            self._packets.insert(place, piece)

    def is_open(self, window: int) -> bool:
        return self._next < min(window, len(self._packets)) and not self.remote_busy

    def take(self) -> tuple[int, Packet]:
        number, place = self.next_number, self._next
        self._to_repeat.discard(place)
        self._sendings[place] += not self.remote_busy
        self.outstanding = max(self.outstanding, place + 1)
        return number, self._packets[place]

    def is_valid(self, nr: int) -> bool:
        return self._place(nr) <= self.outstanding

    def acknowledge(self, nr: int) -> int:
        """Returns how many packets that settled."""
        if count := self._place(nr):
            for _ in range(count):
                self.size -= len(self._packets.popleft().data)
            self._oldest = nr
            self.outstanding -= count
            self._to_repeat = {place - count for place in self._to_repeat if place >= count}
            self._sendings = Counter(range(self.outstanding))
        return count

    def rewind(self) -> None:
        self._to_repeat = set(range(self.outstanding))

    def repeat(self, numbers: list[int], *, only: bool) -> None:
        places = {place for place in map(self._place, numbers) if place < self.outstanding}
        self._to_repeat = places if only else self._to_repeat | places

    def forget_sendings(self) -> None:
        self._sendings.clear()

    def renumber(self, modulus: int) -> None:
        if modulus != self._modulus:
            self._modulus, self.outstanding = modulus, 0
        self._oldest, self.remote_busy = 0, False
        self.rewind()

    def start_empty(self) -> None:
        """Only straight after `renumber`, when the other end waits for none of it."""
        self.outstanding = 0
        self.rewind()
        self.forget_sendings()
        self.discard_unsent()

    def discard_unsent(self) -> int:
        before = self.size
        while len(self._packets) > self.outstanding:
            self.size -= len(self._packets.pop().data)
        return before - self.size

    @property
    def _next(self) -> int:
        return min(self._to_repeat, default=self.outstanding)

    def _place(self, number: int) -> int:
        return (number - self._oldest) % self._modulus


class Report(NamedTuple):
    """The supervisory frame that says how things stand."""

    type: FrameType
    nr: int
    info: bytes = b""


class ReceiveWindow:
    """What has arrived, and what the other end has still to be told about it."""

    def __init__(self) -> None:
        self.busy = False
        self.renumber(MODULUS)

    def renumber(self, modulus: int) -> None:
        self.expected = 0  # V(R)
        self.recovery = Recovery.REJ
        self.rejecting = False
        self.answer_in: float | None = 0.0 if self.busy else None  # T2
        self._modulus = modulus
        self._reject_owed = False
        self._missed_while_busy = False
        self._early: dict[int, Packet] = {}  # those beyond a gap, under selective reject
        self._asked: set[int] = set()

    @property
    def answer_due(self) -> bool:
        return self.answer_in is not None and self.answer_in <= 0

    def accept(self, ns: int, packet: Packet, delay: float) -> list[Packet]:
        """Returns the packets to deliver now."""
        self.answer_in, ready = delay, []
        ahead = (ns - self.expected) % self._modulus
        if self.busy:
            self._missed_while_busy = True
        elif not ahead or (self.recovery is not Recovery.REJ and ahead < self._modulus // 2):
            self._early[ns] = packet
            while self.expected in self._early:
                ready.append(self._early.pop(self.expected))
                self._asked.discard(self.expected)
                self.expected = (self.expected + 1) % self._modulus
            self.rejecting, self._reject_owed = bool(self._early), False
        elif self.recovery is Recovery.REJ:
            is_repeat = ahead == self._modulus - 1
            if not (self.rejecting or is_repeat):
                self.rejecting = self._reject_owed = True
            if self._reject_owed:
                self.answer_in = 0
        return ready

    def set_busy(self, busy: bool) -> None:
        if busy != self.busy:
            self.busy, self.answer_in = busy, 0
            if self._missed_while_busy and not busy:
                self.rejecting = self._reject_owed = True
                self._missed_while_busy = False

    def ask_again(self) -> None:
        """What SREJ has asked for should have come by now."""
        self._asked.clear()

    def tick(self, elapsed: float) -> None:
        if self.answer_in is not None:
            self.answer_in -= elapsed

    @property
    def needs_own_frame(self) -> bool:
        """RNR, REJ and SREJ cannot ride on data as a plain acknowledgement can."""
        if self.busy:
            return self.answer_due
        return (self.answer_due and self._reject_owed) or bool(self._to_ask())

    def report(self, *, command: bool) -> Report:
        """It settles what was owed."""
        self.answer_in = None
        if self.busy:
            return Report(FrameType.RNR, self.expected)
        reject, self._reject_owed = self._reject_owed, False
        if command or not (missing := self._to_ask()):
            return Report(FrameType.REJ if reject else FrameType.RR, self.expected)
        if len(missing) > 1 and self.recovery is not Recovery.SREJ_LIST:
            missing, self.answer_in = missing[:1], 0
        self._asked.update(missing)
        return Report(FrameType.SREJ, missing[0], bytes(number << 1 for number in missing[1:]))

    def _to_ask(self) -> list[int]:
        span = max(((ns - self.expected) % self._modulus for ns in self._early), default=0)
        numbers = ((self.expected + ahead) % self._modulus for ahead in range(span))
        return [ns for ns in numbers if ns not in self._early and ns not in self._asked]
