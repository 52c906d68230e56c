"""The data of a link that is up: I frames, and the supervisory frames that answer them."""

from dataclasses import replace
from math import ceil

from modem.ax25 import segments
from modem.ax25.faults import is_command, reply
from modem.ax25.frame import MAX_INFO_BYTES, PID_TEXT, Frame, FrameType
from modem.ax25.meter import Meter
from modem.ax25.pace import Pace
from modem.ax25.states import Packet, Rules
from modem.ax25.versions import Version
from modem.ax25.window import ReceiveWindow, SendWindow
from modem.ax25.xid import Negotiation, Recovery, Terms
from modem.codes.callsign import Call, Route


class Transfer:
    """Its link decides when it may run, and what to do when no answer comes."""

    def __init__(
        self, local: Call, route: Route, version: Version, rules: Rules, pace: Pace
    ) -> None:
        self.local = local
        self.route = route
        self.version = version
        self.outbound = SendWindow()
        self.inbound = ReceiveWindow()
        self.meter = Meter()
        self.repeats = 0  # frames of data sent again, in all
        self._rules = rules
        self._pace = pace
        self._reassembler = segments.Reassembler()
        self._sender_polls = False
        self.restart(offers=0)

    def restart(self, offers: int) -> None:
        """Data that was not acknowledged is kept, and sent again under new numbers."""
        rules, patience = self._rules, self._rules.patience(len(self.route.via))
        ours = Terms(Recovery.SREJ_LIST, retry_milliseconds=int(patience * 1000))
        ours = ours._replace(retries=rules.retries, full_duplex=rules.full_duplex)
        self.negotiation = Negotiation(ours, offers=offers if self.version.is_extended else 0)
        self.outbound.renumber(self.version.modulus)
        self.inbound.renumber(self.version.modulus)
        self.awaits_final = False
        self._polled_by: Frame | None = None
        self._burst: list[int] = []  # the sizes sent since the other end was last heard
        self._burst_is_over = False

    def write(self, data: bytes, pid: int) -> None:
        """Other protocols have packets of their own, which PACLEN must not cut."""
        size = self._pace.longest_frame if pid == PID_TEXT else max(1, len(data))
        for packet in segments.cut(Packet(pid, bytes(data)), size):
            self.outbound.add(packet)

    def tick(self, elapsed: float, *, channel_busy: bool) -> None:
        if not (channel_busy and self._pace.waits_for_quiet):
            self.inbound.tick(elapsed)
        self.meter.tick(elapsed, working=channel_busy or bool(self.outbound))

    # Frames that arrive

    def acknowledge(self, frame: Frame) -> bool:
        """Take what any I or supervisory frame says, and return whether that was progress."""
        self._burst, self._burst_is_over = [], False
        self.negotiation.offer_again()
        before = self.outbound.size
        count = self.outbound.acknowledge(frame.nr) if frame.acknowledges else 0
        if count:
            self._pace.delivered(count)
            self.meter.add(before - self.outbound.size)
        return count > 0

    def note_poll(self, frame: Frame) -> None:
        if frame.poll and is_command(frame) and frame.type is not FrameType.SREJ:
            self._polled_by = frame
            self.inbound.ask_again()

    def accept(self, frame: Frame) -> list[Packet]:
        """The packets that an I frame completes."""
        self._sender_polls |= frame.poll
        if not self._rules.full_duplex:
            self.inbound.ask_again()
        packet = Packet(PID_TEXT if frame.pid is None else frame.pid, frame.info)
        delay = self._pace.response_delay(sender_polls=self._sender_polls)
        arrived = self.inbound.accept(frame.ns, packet, delay)
        if arrived:
            self.meter.add(sum(len(packet.data) for packet in arrived))
        joined = (whole for packet in arrived for whole in self._reassembler.feed(packet))
        return [piece for packet in joined for piece in _for_reader(packet)]

    def obey(self, frame: Frame) -> bool:
        """Act on a supervisory frame, and return whether it is the answer to our poll."""
        outbound, was_busy = self.outbound, self.outbound.remote_busy
        outbound.remote_busy = frame.type is FrameType.RNR
        is_final = self.awaits_final and not is_command(frame)
        is_final &= frame.poll or not self.version.can_poll
        self.awaits_final &= not is_final
        if frame.type is FrameType.SREJ:
            is_complete = frame.poll and not self._rules.full_duplex
            outbound.repeat(frame.wanted, only=is_complete)
        elif is_final or frame.type is FrameType.REJ or (was_busy and not outbound.remote_busy):
            outbound.rewind()
        return is_final

    def negotiate(self, frame: Frame) -> Frame | None:
        """Take an XID, and return the answer if it needs one."""
        self.negotiation.settle(frame.info)
        terms = self.negotiation.terms
        self.inbound.recovery = terms.recovery
        return (
            reply(frame, FrameType.XID, terms.encode(command=False)) if is_command(frame) else None
        )

    # Frames to send

    @property
    def owes_answer(self) -> bool:
        return self._polled_by is not None or self.inbound.answer_due

    @property
    def may_send_data(self) -> bool:
        if self._burst_is_over or not self.outbound:
            return False
        terms = self.negotiation.terms
        selective = terms.recovery is not Recovery.REJ
        window = self._pace.window(self.version.modulus, len(self.route.via), selective=selective)
        return self.outbound.is_open(min(window, terms.window))

    def frame(self, kind: FrameType, *, command: bool, poll: bool, info: bytes = b"") -> Frame:
        (destination, via), role = self.route, self.version.role(command=command)
        extended = kind.has_nr and self.version.is_extended
        return Frame(
            self.local, destination, kind, via, 0, role, poll, info=info, extended=extended
        )

    def urgent_frame(self) -> Frame | None:
        """What goes ahead of data, since data cannot say it."""
        if poll := self._polled_by:
            self._polled_by = None
            return replace(self.report(), role=reply(poll, FrameType.RR).role, poll=True)
        if self.inbound.needs_own_frame:
            return self.report()
        if self.negotiation.offer_due:
            return self.frame(FrameType.XID, command=True, poll=True, info=self.negotiation.offer())
        return None

    def report(self, *, command: bool = False) -> Frame:
        kind, nr, info = self.inbound.report(command=command)
        # The final bit of an SREJ says that all before it has arrived.
        poll = command or (kind is FrameType.SREJ and nr == self.inbound.expected)
        return replace(self.frame(kind, command=command, poll=poll, info=info), nr=nr)

    def enquiry(self) -> Frame:
        """After a time-out. Version 1 cannot poll, so it repeats its oldest data."""
        self.awaits_final = True
        if self.version.can_poll or not self.outbound:
            return self.report(command=True)
        self.outbound.rewind()
        return replace(self.data(), poll=True)

    def data(self) -> Frame:
        is_repeat = self.outbound.is_repeating
        if not is_repeat:
            self._fit_next_packet()
        ns, (pid, info) = self.outbound.take()
        # On going back, nothing is known of the frames behind the first.
        is_known = self.inbound.recovery is not Recovery.REJ or not self._burst
        self._pace.sent(len(info), was_lost=is_repeat and is_known)
        self.repeats += is_repeat
        self._burst.append(len(info))
        if not self.inbound.busy:
            self.inbound.answer_in = None
        if self._pace.polls and self.version.can_poll:
            is_long = self._pace.ends_burst(len(self._burst), sum(self._burst))
            self._burst_is_over = is_long or not self.may_send_data
            self.awaits_final = self._burst_is_over
        frame = self.frame(FrameType.I, command=True, poll=self._burst_is_over, info=info)
        return replace(frame, ns=ns, nr=self.inbound.expected, pid=pid)

    def _fit_next_packet(self) -> None:
        """Cut it at the last moment, when most is known of the other end and of the channel."""
        packet, most = self.outbound.first_unsent, self.negotiation.terms.frame_bytes
        size = len(packet.data)
        if packet.pid == PID_TEXT:
            count = max(ceil(size / most), round(size / self._pace.frame_bytes))
            pieces = segments.cut(packet, ceil(size / count))
        elif size > most and self.version.is_extended:
            first, *rest = segments.cut(packet, segments.longest_packet(most))
            pieces = [*segments.segment(first, most), *rest]
        else:
            pieces = segments.cut(packet, most)
        if len(pieces) > 1:
            self.outbound.replace_first_unsent(pieces)


def _for_reader(packet: Packet) -> list[Packet]:
    """Programs have room for text of one frame's length at a time."""
    is_long_text = packet.pid == PID_TEXT and len(packet.data) > MAX_INFO_BYTES
    return segments.cut(packet, MAX_INFO_BYTES) if is_long_text else [packet]
