"""What each frame does to a link, in each of its states."""

from collections.abc import Callable

from modem.ax25.connection import LINGER_SECONDS, Connection
from modem.ax25.faults import Fault, answer_without_link, fault_in, is_command, rejection, reply
from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.states import Change, Reason, State
from modem.ax25.versions import CALLS, Version

FAREWELL_BYTES = 12


def receive(link: Connection, frame: Frame) -> None:
    frame = frame.numbered(extended=link.version.is_extended)
    if link.carries_data and (fault := _fault_in(link, frame)):
        _reject(link, frame, fault)
    else:
        handlers, otherwise = _TRANSITIONS[link.state]
        handlers.get(frame.type, otherwise)(link, frame)
    may_repeat = link.carries_data and not link.outbound.remote_busy
    if may_repeat and link.limits.is_spent(link.outbound.futile_sendings):
        link.give_up(say_so=True)  # short frames get through, but the data never does
    elif link.state.is_up and link.limits.answered_too_often:
        link.give_up(say_so=True)


def _on_call(link: Connection, frame: Frame) -> None:
    link.transfer.route, link.transfer.version = frame.route_back, Version.of(frame)
    link.replies.clear()
    link.replies.append(reply(frame, FrameType.UA))
    link.come_up(Reason.ANSWERED if link.state is State.CONNECTING else Reason.ACCEPTED)


def _on_extended_call(link: Connection, frame: Frame) -> None:
    if not link.rules.answers_2_2:
        link.replies.extend(filter(None, [answer_without_link(frame)]))
    elif link.version.is_extended or link.state is not State.CONNECTING:
        _on_call(link, frame)  # of two calls that cross, both ends take the SABM


def _on_answer(link: Connection, frame: Frame) -> None:
    # An answer in version 2 shows that the path passes it, which is all that version 1 is for.
    if not link.version.is_extended:
        link.transfer.version = Version.of(frame)
    link.come_up(Reason.ANSWERED)


def _on_refusal(link: Connection, frame: Frame) -> None:
    if link.version.is_extended:
        link.fall_back()
        link.enter(State.CONNECTING)
    elif frame.type is FrameType.FRMR or (link.fell_back and link.question_due):
        pass  # it answers a SABME
    elif frame.poll or frame.role is Role.VERSION_1:  # or else it answers some older frame
        link.lose(Reason.CLOSED if link.was_up else Reason.BUSY)


def _on_hang_up(link: Connection, frame: Frame) -> None:
    # Nodes answer BYE with DISC, and never acknowledge it.
    outbound = link.outbound
    is_farewell = len(outbound) == outbound.outstanding == 1 and outbound.size <= FAREWELL_BYTES
    in_reply = is_farewell and link.state is State.CONNECTED and not link.permanent
    link.replies.append(reply(frame, FrameType.UA))
    link.lose(Reason.CLOSED)
    if in_reply:
        link.reports[-1] = Change(Reason.CLOSED, in_reply=True)


def _on_gone(link: Connection, frame: Frame) -> None:
    link.lose(Reason.CLOSED)


def _on_frame_reject(link: Connection, frame: Frame) -> None:
    link.reports.append(Change(Reason.FRMR_RECEIVED, frame.info[:3]))
    link.xid_offers = 0  # it may be XID that the other end does not know
    link.reset()


def _on_xid(link: Connection, frame: Frame) -> None:
    if answer := link.transfer.negotiate(frame):
        link.replies.append(answer)


def _on_data(link: Connection, frame: Frame) -> None:
    _acknowledged(link, frame)
    expected = link.inbound.expected
    link.reports.extend(link.transfer.accept(frame))
    if link.inbound.expected != expected:
        link.has_carried_data = True
        link.limits.note_data_received()
    _on_poll(link, frame)


def _on_poll(link: Connection, frame: Frame) -> None:
    link.transfer.note_poll(frame)


def _on_supervisory(link: Connection, frame: Frame) -> None:
    _on_poll(link, frame)
    _acknowledged(link, frame)
    if link.transfer.obey(frame):
        link.end_round_trip()
        link.enter(State.CONNECTED)


def _acknowledged(link: Connection, frame: Frame) -> None:
    if progress := link.transfer.acknowledge(frame):
        link.has_carried_data = link.tries_are_old = True
        link.limits.clear()
        link.end_round_trip()
        link.linger = link.linger and LINGER_SECONDS
    if link.state is State.CONNECTED:
        if progress:
            link.enter(State.CONNECTED)
    elif not link.outbound.outstanding or (progress and not link.version.can_poll):
        link.transfer.awaits_final = False
        link.enter(State.CONNECTED)


def _fault_in(link: Connection, frame: Frame) -> Fault:
    fault = Fault.NONE if frame.type in CALLS else fault_in(frame, link.version)
    is_impossible = frame.acknowledges and not link.outbound.is_valid(frame.nr)
    return fault | Fault.SEQUENCE if is_impossible else fault


def _reject(link: Connection, frame: Frame, fault: Fault) -> None:
    if link.version.is_extended:  # which has no FRMR
        link.reset()
        return
    link.rejection = rejection(frame, fault, link.outbound.next_number, link.inbound.expected)
    link.enter(State.FRAME_REJECT, Reason.FRMR_SENT, link.rejection)
    link.replies.append(reply(frame, FrameType.FRMR, link.rejection))
    link.question_due = False
    link.start_t1()


def _say_disconnected(link: Connection, frame: Frame) -> None:
    if is_command(frame) and (frame.poll or frame.type in (*CALLS, FrameType.DISC)):
        link.replies.append(reply(frame, FrameType.DM))


def _repeat_rejection(link: Connection, frame: Frame) -> None:
    if is_command(frame):
        link.replies.clear()
        link.replies.append(reply(frame, FrameType.FRMR, link.rejection))


def _ignore(link: Connection, frame: Frame) -> None:
    pass


_Handler = Callable[[Connection, Frame], None]

_CALLS: dict[FrameType, _Handler] = {
    FrameType.SABM: _on_call,
    FrameType.SABME: _on_extended_call,
}
_WHILE_UP: dict[FrameType, _Handler] = _CALLS | {
    FrameType.DISC: _on_hang_up,
    FrameType.DM: _on_gone,
    FrameType.FRMR: _on_frame_reject,
}
_WHILE_CARRYING_DATA: dict[FrameType, _Handler] = _WHILE_UP | {
    FrameType.I: _on_data,
    FrameType.RR: _on_supervisory,
    FrameType.RNR: _on_supervisory,
    FrameType.REJ: _on_supervisory,
    FrameType.SREJ: _on_supervisory,
    FrameType.XID: _on_xid,
    FrameType.UI: _on_poll,
}
# For each state: what each type of frame does, and what any other does.
_TRANSITIONS: dict[State, tuple[dict[FrameType, _Handler], _Handler]] = {
    State.DISCONNECTED: (_CALLS, _say_disconnected),
    State.CONNECTING: (
        {
            **_CALLS,
            FrameType.FRMR: _on_refusal,
            FrameType.UA: _on_answer,
            FrameType.DM: _on_refusal,
            FrameType.DISC: _say_disconnected,
        },
        _ignore,
    ),
    State.CONNECTED: (_WHILE_CARRYING_DATA, _ignore),
    State.WAITING: (_WHILE_CARRYING_DATA, _ignore),
    State.FRAME_REJECT: (_WHILE_UP, _repeat_rejection),
    State.DISCONNECTING: (
        {
            FrameType.UA: _on_gone,
            FrameType.DM: _on_gone,
            FrameType.DISC: _on_hang_up,
        },
        _say_disconnected,
    ),
}
