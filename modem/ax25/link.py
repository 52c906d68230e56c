"""One AX.25 link, as its owner and the transmitter see it. It does no I/O and reads no clock.

Frames are made only when the transmitter asks for them, so none carries a stale number.
"""

from modem.ax25 import transitions
from modem.ax25.connection import LINGER_SECONDS, Connection
from modem.ax25.faults import is_command
from modem.ax25.frame import PID_TEXT, Frame, FrameType
from modem.ax25.states import Priority, Reason, State
from modem.codes.callsign import Route


class Link(Connection):
    """The owner drains `reports` after each call, and takes frames while `priority` is set."""

    @property
    def is_closing(self) -> bool:
        return self.linger is not None or self.state is State.DISCONNECTING

    def call(self, route: Route | None = None) -> None:
        """Connect, or start a link afresh by another path."""
        self.transfer.route = route or self.route
        self.paused = False
        self.outbound.forget_sendings()
        self.begin_call()

    def close(self, *, after_sending: bool = False) -> None:
        self.permanent = self.paused = False
        if self.state is State.DISCONNECTING:
            if not after_sending:
                self.enter(State.DISCONNECTED, Reason.RETRIES)
        elif after_sending and self.outbound:
            self.linger = self.linger or LINGER_SECONDS
        elif self.state is State.CONNECTING and not self.rules.settings.dbldisc:
            self.enter(State.DISCONNECTED, Reason.CLOSED)
        else:
            if self.state.is_up and self.inbound.answer_in is not None:
                self.replies.append(self.transfer.report())
            self.enter(State.DISCONNECTING, Reason.CLOSING)

    def cancel(self) -> None:
        """End a call at once. One DISC goes, in case only the answer was lost."""
        if self.rules.settings.dbldisc:
            self.replies.append(self.command(FrameType.DISC))
        self.enter(State.DISCONNECTED, Reason.CLOSED)

    def abandon(self) -> None:
        self.replies.clear()
        self.enter(State.DISCONNECTED, Reason.ABANDONED)

    def pause(self) -> None:
        """Hold what is still to be sent until either end has something new to say."""
        is_quiet = self.state is State.CONNECTED and not (self.outbound or self.replies)
        self.paused = not is_quiet or self.inbound.answer_in is not None

    def write(self, data: bytes, pid: int = PID_TEXT) -> None:
        self.paused = False
        self.transfer.write(data, pid)

    def receive(self, frame: Frame) -> None:
        self.silence = 0
        self.paused &= not is_command(frame)
        transitions.receive(self, frame)
        if self.paused:
            self.pause()  # unless that frame has settled everything

    def tick(self, elapsed: float, *, channel_busy: bool = False) -> None:
        if self.paused:
            return
        self.transfer.tick(elapsed, channel_busy=channel_busy)
        self.limits.tick(elapsed)
        self.silence += elapsed
        if self.linger is not None and self.state.is_up:
            self.linger -= 0 if channel_busy else elapsed
            if self.linger <= 0 or not self.outbound:
                self.close()
        if self.t1 is not None:
            if not channel_busy and self.priority is None:
                self.t1 -= elapsed
                if self.round_trip is not None:
                    self.round_trip += elapsed
            if self.t1 <= 0:
                self._time_out()
        elif self.state is State.CONNECTED:
            self._tend()

    @property
    def priority(self) -> Priority | None:
        """How urgent the next frame is; None if there is nothing to send."""
        if self.paused:
            return None
        if self.replies or (self.carries_data and self.transfer.owes_answer):
            return Priority.ACKNOWLEDGE
        if self.question_due:
            # Backing off would only delay the SABM that is to follow.
            return Priority.NORMAL if self.tries_2_2 else self.pace.priority(self.retries)
        offers = self.carries_data and self.transfer.negotiation.offer_due
        return Priority.NORMAL if offers or self._may_send_data else None

    def next_frame(self) -> Frame | None:
        if self.priority is None:
            return None
        frame = self._next_frame()
        # While we are busy, the other end is right to go on asking.
        if self.state.is_up and not (is_command(frame) or self.inbound.busy):
            self.limits.answers += frame.poll or frame.type is not FrameType.SREJ
        return frame

    def _next_frame(self) -> Frame:
        if self.replies:
            return self.replies.popleft()
        if self.carries_data and (frame := self.transfer.urgent_frame()):
            return frame
        if self.question_due:
            self.question_due = False
            self.start_t1()
            return self._question()
        if self._may_send_data:
            self.start_t1()
            self.round_trip = 0.0
            return self.transfer.data()
        return self.transfer.report()

    @property
    def _may_send_data(self) -> bool:
        return self.state is State.CONNECTED and self.transfer.may_send_data

    def _question(self) -> Frame:
        if self.state is State.WAITING:
            return self.transfer.enquiry()
        if self.state is State.FRAME_REJECT:
            info = self.rejection
            return self.transfer.frame(FrameType.FRMR, command=False, poll=False, info=info)
        is_calling = self.state is State.CONNECTING
        return self.command(self.version.call_type if is_calling else FrameType.DISC)

    def _tend(self) -> None:
        if self.outbound:
            if self.priority is None:
                self.start_t1()
                if self.outbound.remote_busy:
                    self.t1 = self.limits.busy_poll_seconds(len(self.route.via))
        elif self.silence >= self.rules.check_after:
            self.limits.clear()
            if self.version.can_poll:
                self.enter(State.WAITING)
            elif self.permanent:
                self.begin_call()
            else:
                self.close()

    def _time_out(self) -> None:
        self.t1, self.round_trip, self.question_due = None, None, True
        self.transfer.negotiation.offer_again()
        if self.tries_2_2 and self.limits.is_time_for_sabm(self.retries + 1):
            self.fall_back()
        elif self.state is State.CONNECTED and self.limits.busy_too_long:
            self.give_up(say_so=True)
            return
        elif self.rules.is_too_many(self.retries + 1):
            (self.reset if self.state is State.FRAME_REJECT else self.give_up)()
            return
        self.retries += 1
        self.tries += 1
        if self.state is State.CONNECTED:
            self.limits.busy_polls += self.outbound.remote_busy
            self.state = State.WAITING
