"""The state of one AX.25 link, and the steps by which it comes up, is reset and is lost."""

from collections import deque

from modem.ax25.frame import Frame, FrameType
from modem.ax25.limits import Limits
from modem.ax25.pace import Pace
from modem.ax25.states import Change, Packet, Reason, Rules, State
from modem.ax25.transfer import Transfer
from modem.ax25.versions import Version
from modem.ax25.xid import MOST_OFFERS
from modem.codes.callsign import Call, Route

RECALL_SECONDS = 10  # before a permanent link that was turned away calls again
LINGER_SECONDS = 210  # without progress, for the last data of a link that is to close
MAX_REPLIES = 4


class Connection:
    """`Link` takes these steps for its owner and for time, and `transitions` for each frame."""

    def __init__(
        self, local: Call, route: Route, rules: Rules, version: Version, pace: Pace
    ) -> None:
        self.local = local
        self.state = State.DISCONNECTED
        self.permanent = False
        self.fell_back = False  # from version 2.2
        self.retries = 0  # time-outs since the other end last answered
        self.tries = 0  # time-outs for the oldest frame, or with none waiting for the last
        self.transfer = Transfer(local, route, version, rules, pace)
        self.outbound, self.inbound = self.transfer.outbound, self.transfer.inbound
        self.reports: deque[Change | Packet] = deque()
        self.rules = rules
        self.pace = pace
        self.limits = Limits(rules)
        self.replies: deque[Frame] = deque(maxlen=MAX_REPLIES)
        self.t1: float | None = None
        self.round_trip: float | None = None  # so far, of data that has not timed out
        self.silence = 0.0  # T3
        self.linger: float | None = None  # set once the link is to close after sending
        self.tries_are_old = False  # `tries` is of a frame that has since been acknowledged
        self.question_due = False  # this state's own frame is due: SABM, DISC, FRMR or a poll
        self.rejection = b""
        self.xid_offers = MOST_OFFERS
        self.was_up = self.has_carried_data = self.paused = False

    @property
    def route(self) -> Route:
        return self.transfer.route

    @property
    def version(self) -> Version:
        return self.transfer.version

    @property
    def carries_data(self) -> bool:
        return self.state in (State.CONNECTED, State.WAITING)

    def command(self, kind: FrameType) -> Frame:
        return self.transfer.frame(kind, command=True, poll=True)

    def enter(self, state: State, reason: Reason | None = None, detail: bytes = b"") -> None:
        self.state, self.t1 = state, None
        self.question_due = state not in (State.CONNECTED, State.DISCONNECTED)
        self.retries = 0
        if reason:
            self.reports.append(Change(reason, detail))

    def start_t1(self) -> None:
        if self.tries_are_old:
            self.tries, self.tries_are_old = 0, False
        self.t1 = self.pace.retry_seconds(len(self.route.via), self.retries)
        if self.tries_2_2 and not self.rules.is_set("frack"):
            self.t1 /= 2  # a station that ignores SABME is not kept waiting long

    def end_round_trip(self) -> None:
        if self.round_trip is not None:
            self.pace.answered(self.round_trip)
        self.round_trip = None

    @property
    def tries_2_2(self) -> bool:
        """On a station that has yet to show that it knows it."""
        return self.state is State.CONNECTING and self.version.is_extended and not self.was_up

    def begin_call(self) -> None:
        self.enter(State.CONNECTING, Reason.RELINKING if self.was_up else Reason.CALLING)

    def fall_back(self) -> None:
        self.transfer.version, self.fell_back = Version.V2_0, True

    def reset(self) -> None:
        if self.limits.is_spent(self.limits.resets):
            self.give_up(say_so=True)
        else:
            self.limits.resets += 1
            self.begin_call()

    def give_up(self, *, say_so: bool = False) -> None:
        if self.carries_data and self.rules.settings.relink and not self.limits.resets:
            self.limits.clear()
            self.limits.resets = 1
            self.outbound.forget_sendings()
            self.begin_call()
            return
        if say_so:
            self.replies.append(self.command(FrameType.DISC))
        self.lose(Reason.RETRIES)

    def lose(self, reason: Reason) -> None:
        if not self.permanent:
            self.enter(State.DISCONNECTED, reason)
            return
        self.enter(State.CONNECTING, Reason.RELINKING if self.state.is_up else None)
        self.question_due, self.t1 = False, RECALL_SECONDS
        self.limits.clear()
        self.outbound.forget_sendings()

    def come_up(self, first_time: Reason) -> None:
        is_repeated_call = self.state.is_up and not self.has_carried_data
        reason = Reason.RESET if self.was_up else first_time
        self.transfer.restart(self.xid_offers if self.state is State.CONNECTING else 0)
        self.round_trip = None
        self.was_up, self.tries_are_old, self.has_carried_data = True, True, False
        self.enter(State.CONNECTED, None if is_repeated_call else reason)
