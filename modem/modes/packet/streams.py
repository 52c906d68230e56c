"""A port's links, by stream number."""

from typing import NamedTuple

from modem.ax25.frame import PID_TEXT, Frame
from modem.ax25.link import Link
from modem.ax25.pace import choose_pace
from modem.ax25.recent import Recent
from modem.ax25.states import Packet, Priority, Reason, Rules, State
from modem.ax25.versions import Version
from modem.codes.callsign import Call, Route
from modem.modes.packet.channel import PacketChannel, Traffic
from modem.modes.packet.events import LinkChanged, LinkData, StreamsChanged, StreamStatus
from modem.modes.packet.monitor import Relevance
from modem.modes.packet.owners import Diversions, StreamOwner
from modem.modes.packet.signal import stream_count
from modem.modes.radio import Radio
from modem.ports import StreamId

MAX_STREAMS = 26
MAILBOX = "mailbox"  # the label of its stream
FALLBACK_SECONDS, FALLBACK_STATIONS = 12 * 3600, 256
_SECONDS_BETWEEN_SNAPSHOTS = 0.1


class OlderStations(Recent):
    """Those that took SABM but not SABME. `radio.keep` makes it outlive resets."""

    def __init__(self) -> None:
        super().__init__(FALLBACK_SECONDS, FALLBACK_STATIONS)


class Stream(NamedTuple):
    link: Link
    owner: StreamOwner | None


class Streams(Traffic):
    def __init__(self, radio: Radio, channel: PacketChannel) -> None:
        self.open: dict[int, Stream] = {}
        self.held: set[int] = set()  # their readers can take no more, now or in a later link
        self._context = radio.context
        self._port = radio.port
        self._channel = channel
        self._rules = Rules(radio.context.settings, radio.port)
        self._older = radio.keep(OlderStations)
        self._diversions = radio.keep(Diversions)
        self._turn = 0
        self._ticked_at = self._published_at = radio.context.clock.now
        self._published: tuple[StreamStatus, ...] = ()

    @property
    def count(self) -> int:
        return stream_count(self._context.settings, self._port)

    @property
    def operators(self) -> dict[int, Link]:
        return {number: link for number, (link, owner) in self.open.items() if not owner}

    def add(self, number: int, local: Call, route: Route, owner: StreamOwner | None) -> Link:
        rules, for_program = self._rules, owner is not None and owner.label != MAILBOX
        version = rules.calling_version(for_program=for_program)
        if version.is_extended and self._older.holds(route.destination, self._context.clock.now):
            version = Version.V2_0
        pace = choose_pace(rules, self._channel.signal.baud, for_program=for_program)
        link = Link(local, route, rules, version, pace)
        if owner:
            self.held.discard(number)
        link.inbound.set_busy(number in self.held)
        self.open[number] = Stream(link, owner)
        return link

    def find(self, local: Call, remote: Call) -> int | None:
        for number, (link, _) in self.open.items():
            if link.local == local and link.route.destination == remote:
                return number
        return None

    def free(self, numbers: range) -> int | None:
        return next((number for number in numbers if number not in self.open), None)

    def free_for_program(self) -> int | None:
        """From Z downward, which leaves the operator's streams until last."""
        return self.free(range(MAX_STREAMS - 1, -1, -1))

    def status(self, number: int) -> StreamStatus:
        if number not in self.open:
            return StreamStatus(StreamId(self._port, number))
        return self._describe(number, self.open[number])

    def snapshot(self) -> tuple[StreamStatus, ...]:
        return tuple(map(self.status, sorted({*range(self.count), *self.open})))

    def tick(self) -> None:
        now = self._context.clock.now
        elapsed, self._ticked_at = now - self._ticked_at, now
        busy = self._channel.busy
        for number, (link, _) in list(self.open.items()):
            link.tick(elapsed, channel_busy=busy)
            if link.reports:
                self.settle(number)
        if now - self._published_at >= _SECONDS_BETWEEN_SNAPSHOTS:
            self.publish()

    def publish(self) -> None:
        self._published_at = self._context.clock.now
        unchanged = len(self._published) == self.count and all(s.idle for s in self._published)
        if (self.open or not unchanged) and (snapshot := self.snapshot()) != self._published:
            self._published = snapshot
            self._context.emit(StreamsChanged(self._port, snapshot))

    def settle(self, number: int) -> None:
        """Pass on what a link has to report, and free its stream if it has ended."""
        if not (stream := self.open.get(number)):
            return
        link, owner = stream
        if link.state is State.DISCONNECTED:
            del self.open[number]
            if owner:
                self.held.discard(number)
            while frame := link.next_frame():
                self._channel.send(bytes(frame), priority=Priority.ACKNOWLEDGE)
        while link.reports:
            report = link.reports.popleft()
            if isinstance(report, Packet):
                self._deliver(number, stream, report)
                continue
            if report.reason in (Reason.ANSWERED, Reason.ACCEPTED):
                self._note_version(link)
            event = LinkChanged(self._describe(number, stream), *report)
            self._context.emit(event)
            if owner:
                owner.link_changed(event)

    @property
    def priority(self) -> Priority | None:
        waiting = (link.priority for link, _ in self.open.values())
        return min((priority for priority in waiting if priority is not None), default=None)

    def next_frame(self) -> Frame | None:
        """Each link in turn sends all that it may."""
        for number in sorted(self.open, key=lambda number: (number - self._turn) % MAX_STREAMS):
            if frame := self.open[number].link.next_frame():
                self._turn = number + (self.open[number].link.priority is None)
                return frame
        return None

    def relevance(self, frame: Frame) -> Relevance:
        connected = any(link.state.is_up for link in self.operators.values())
        number = self.find(frame.destination, frame.source)
        if number is None:
            return Relevance(connected)
        owner = self.open[number].owner
        return Relevance(connected, not owner, owner is not None and owner.label == MAILBOX)

    def _note_version(self, link: Link) -> None:
        if link.version.is_extended:
            self._older.forget(link.route.destination)
        elif link.fell_back:
            self._older.add(link.route.destination, self._context.clock.now)

    def _deliver(self, number: int, stream: Stream, packet: Packet) -> None:
        link, owner = stream
        name, label = StreamId(self._port, number), owner.label if owner else ""
        data = packet.data
        is_text = bool(data) and not owner and packet.pid == PID_TEXT
        if is_text and not (data := self._diversions.filter(number, data)):
            return
        event = LinkData(name, link.route.destination, data, packet.pid, label)
        if owner or packet.pid == PID_TEXT or self._context.settings.pid[self._port]:
            self._context.emit(event)
        if owner:
            owner.link_data(event)

    def _describe(self, number: int, stream: Stream) -> StreamStatus:
        link, owner = stream
        outbound = link.outbound
        return StreamStatus(
            StreamId(self._port, number),
            link.state,
            link.local,
            link.route,
            outbound.outstanding,
            len(outbound),
            outbound.size,
            link.retries,
            link.tries,
            link.inbound.rejecting,
            link.inbound.busy,
            outbound.remote_busy,
            link.permanent,
            owner.label if owner else "",
            link.version,
            link.transfer.meter.bytes_per_second,
            link.transfer.repeats,
        )
