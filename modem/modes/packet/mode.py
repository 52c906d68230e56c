"""Packet on one port: what the operator and programs may ask of it."""

from collections.abc import Callable
from dataclasses import replace

from modem.ax25.digipeater import Digipeater, Relay
from modem.ax25.frame import MAX_INFO_BYTES, PID_TEXT, Frame, FrameType
from modem.ax25.link import Link
from modem.ax25.states import Rules, State
from modem.codes.callsign import Call, Route
from modem.dsp.audio import Samples
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.base import Mode, ModeStatus
from modem.modes.packet.announcer import Announcer, own_call
from modem.modes.packet.answering import Answerer
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import SendingStopped, StreamStatus
from modem.modes.packet.mail import MailService
from modem.modes.packet.owners import Clients, Diversions, StreamOwner
from modem.modes.packet.permanent import remember, remembered
from modem.modes.packet.streams import Streams
from modem.modes.radio import Radio
from modem.ports import Port, StreamId

STREAM_ROOM_BYTES = 8192  # senders are held back beyond this
STREAM_LIMIT_BYTES = 262_144  # and refused beyond this
BLINK_SECONDS = 10  # of the CON light, for a call that comes while the operator is busy on HF


class PacketMode(Mode):
    """Streams are counted from zero. Whatever cannot be done raises `AllmodeError`."""

    radio: Radio

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.channel = PacketChannel(radio)
        self._clients = radio.keep(Clients)
        self._streams = Streams(radio, self.channel)
        self._mail = MailService(radio, self._streams)
        self._answerer = Answerer(radio, self.channel, self._streams, self._mail)
        self._announcer = Announcer(radio, self.channel)
        self._digipeater = Digipeater(self.settings, self.port)
        self.channel.traffic, self.channel.on_sent = self._streams, self._announcer.sent

    def streams(self) -> tuple[StreamStatus, ...]:
        """The operator's MAXUSERS streams, and any others that are in use."""
        return self._streams.snapshot()

    def stream(self, number: int) -> StreamStatus:
        return self._streams.status(number)

    def connect(
        self,
        number: int | None,
        route: Route,
        *,
        local: Call | None = None,
        owner: StreamOwner | None = None,
    ) -> int:
        """Call a station on this stream, or with None on a free one, and return its number."""
        streams, mycall = self._streams, own_call(self.radio)
        local = local or mycall
        self.require_enabled()
        if number is None:
            number = streams.free_for_program() if owner else streams.free(range(streams.count))
        if number is None or not (owner or 0 <= number < streams.count):
            raise AllmodeError("No such stream is free", "Disconnect one, or raise MAXUSERS.")
        for taken in (number, streams.find(local, route.destination)):
            if taken is not None and taken in streams.open:
                status = self.stream(taken)
                cause = f"Stream {status.stream} is in use with {status.route}"
                raise AllmodeError(cause, "Disconnect it first.")
        self._answerer.hosted.forget((local, route.destination))
        streams.add(number, local, route, owner).call()
        streams.settle(number)
        return number

    def reconnect(self, number: int, route: Route) -> None:
        link = self._link(number)
        if route.destination != link.route.destination or link.state is State.DISCONNECTING:
            cause = f"This stream is not connected to {route.destination}"
            raise AllmodeError(cause, "RECONNECT changes only the path.")
        link.call(route)
        self._streams.settle(number)
        remember(self.settings, self.port, self._streams)

    def disconnect(self, number: int, *, after_sending: bool = False) -> None:
        """Asked a second time, give up without waiting for the answer."""
        link = self._link(number)
        if link.permanent:
            raise AllmodeError("This connection is permanent", "Set CONPERM OFF first.")
        link.close(after_sending=after_sending)
        self._streams.settle(number)

    def hang_up(self, number: int) -> None:
        """A program's disconnect: its data goes first, unless it asks again."""
        link = self._link(number)
        self.disconnect(number, after_sending=link.was_up and not link.is_closing)

    def cancel(self, number: int) -> None:
        """End a call that has not been answered, without waiting for anything."""
        self._link(number).cancel()
        self._streams.settle(number)

    def write(
        self, number: int, data: bytes, pid: int = PID_TEXT, *, diverted: bool = False
    ) -> None:
        """Each call starts a new frame. Data may be queued while the call is still being made."""
        link = self._link(number)
        if not diverted and number in self.radio.keep(Diversions).readers:
            cause = "Nothing else can be sent on this stream during a file transfer"
            raise AllmodeError(cause, "Wait, or stop the transfer.")
        if link.outbound.size + len(data) > STREAM_LIMIT_BYTES:
            raise AllmodeError("Too much is waiting on this stream", "Wait until it has been sent.")
        link.write(data, pid)

    def room(self, number: int | None = None) -> int:
        """Bytes that a stream should be given; for an idle stream or none, unconnected bytes."""
        if number is None or number not in self._streams.open:
            return self.channel.room() // 2 * Rules(self.settings, self.port).packet_bytes
        return max(0, STREAM_ROOM_BYTES - self._streams.open[number].link.outbound.size)

    def clear(self, number: int) -> int:
        """Throw away what has not yet been sent, and return how many bytes that was."""
        if number not in self._streams.open:
            return 0
        return self._link(number).outbound.discard_unsent()

    def hold(self, number: int, busy: bool) -> None:
        """Tell the other station by RNR that we can take no more, or that we can again."""
        (self._streams.held.add if busy else self._streams.held.discard)(number)
        if number in self._streams.open:
            self._link(number).inbound.set_busy(busy)

    def set_tries(self, number: int, tries: int) -> None:
        link = self._link(number)
        link.retries = link.tries = tries

    def set_permanent(self, number: int, permanent: bool) -> None:
        self._link(number).permanent = permanent
        remember(self.settings, self.port, self._streams)
        self.settings.conperm = any(self.settings.permanent_links)

    def send(self, data: bytes) -> None:
        """Unconnected text, to the UNPROTO path."""
        route, size = self.settings.unproto[self.port], Rules(self.settings, self.port).packet_bytes
        for start in range(0, len(data), size):
            if route and self.settings.txuifram:
                self.unproto(data[start : start + size], route)

    def unproto(
        self,
        data: bytes,
        route: Route,
        *,
        source: Call | None = None,
        pid: int = PID_TEXT,
        repeated: int = 0,
    ) -> None:
        """`repeated` is how many of the digipeaters are marked as passed."""
        own_call(self.radio)
        self.require_enabled()
        for start in range(0, len(data) or 1, MAX_INFO_BYTES):
            info = data[start : start + MAX_INFO_BYTES]
            if not self.channel.send(self._announcer.unproto(route, info, source, pid, repeated)):
                raise AllmodeError("Too many frames are waiting", "Wait until they have been sent.")

    def send_frame(self, data: bytes, sent: Callable[[], None] | None = None) -> bool:
        """A whole frame from a program, as `PacketChannel.send`."""
        frame = Frame.parse(data)
        if frame and frame.type is not FrameType.UI:
            self._answerer.hosted.add((frame.source, frame.destination), self.now)
        return self.channel.send(data, sent)

    def identify(self) -> None:
        self.require_enabled()
        self._announcer.identify()

    def release(self, owner: StreamOwner) -> None:
        """A program has gone: answer its calls no more, and close its links."""
        calls = self._clients.calls
        for call in [call for call in calls if calls[call] is owner]:
            del calls[call]
        for number, stream in list(self._streams.open.items()):
            if stream.owner is owner:
                self.hold(number, False)
                if stream.link.state is State.CONNECTING and not stream.link.was_up:
                    self.cancel(number)
                else:
                    self.disconnect(number, after_sending=True)

    def require_enabled(self) -> None:
        if not self.channel.enabled:
            raise AllmodeError(f"The {self.port.name} port is off", "Give it streams by MAXUSERS.")

    def start(self) -> None:
        for number, route in remembered(self.settings, self.port).items():
            try:
                self._link(self.connect(number, route)).permanent = True
            except AllmodeError as error:
                self.context.emit(
                    Notice(f"CONPERM cannot call {route}: {error.cause}", error.remedy)
                )

    def receive(self, samples: Samples) -> None:
        for event in self.channel.receive(samples):
            self._announcer.heard(event.frame)
            if event.frame is None or self._is_left_to_host(event.frame):
                continue
            if event.frame.arrived:
                self._answerer.receive(event.frame)
            if relay := self._digipeater.relay(event.frame, event.data, self.now):
                self._relay(relay)

    def tick(self) -> None:
        self._mail.tick()
        self._streams.tick()
        if self.channel.enabled and not self._clients.raw_only:
            self._announcer.tick()
        if self.settings.conperm and not any(self.settings.permanent_links):
            self._keep_first_link()
        for relay in self._digipeater.due(self.now):
            self._relay(relay)
        self.channel.tick()

    def stop(self) -> None:
        for number, (link, _) in list(self._streams.open.items()):
            link.abandon()
            self._streams.settle(number)
        self._streams.publish()

    def abort(self) -> None:
        self._digipeater.clear()
        self.channel.clear()
        for number, (link, _) in list(self._streams.open.items()):
            if not (link.state.is_up or link.permanent):
                link.abandon()
                self._streams.settle(number)
                continue
            link.pause()
            stream, discarded = StreamId(self.port, number), link.outbound.discard_unsent()
            self.context.emit(SendingStopped(stream, discarded))
            if discarded:
                cause = f"{discarded} bytes on stream {stream} were not sent"
                self.context.emit(Notice(cause, "The link is still up."))

    def setting_changed(self, name: str) -> None:
        self.channel.setting_changed(name)
        if name == "beacon":
            self._announcer.restart_beacon()
        elif name == "conperm" and not self.settings.conperm:
            for link in self._streams.operators.values():
                link.permanent = False
            if any(self.settings.permanent_links):
                self.settings.set("permanent_links", "")

    def retune(self, centre_hz: float) -> None:
        if self.port is Port.VHF or self.channel.signal.is_g3ruh:
            super().retune(centre_hz)
        self.channel.retune(centre_hz)

    def status(self) -> ModeStatus:
        links = [link for link, _ in self._streams.open.values()]
        since_call = self.now - self._answerer.called_at
        is_unattended = self.port is Port.VHF and self.radio.other.mode.name != self.name
        return replace(
            self.channel.status(),
            blinked=is_unattended and since_call < BLINK_SECONDS and since_call % 1 >= 0.5,
            connected=any(link.state.is_up for link in links),
            pending=any(link.outbound for link in links),
        )

    def _link(self, number: int) -> Link:
        if number not in self._streams.open:
            stream = StreamId(self.port, number)
            raise AllmodeError(f"Stream {stream} is not connected", "Use CONNECT first.")
        return self._streams.open[number].link

    def _is_left_to_host(self, frame: Frame) -> bool:
        """Beside a KISS host, the screen's links and those of other programs still work."""
        is_linked = self._streams.find(frame.destination, frame.source) is not None
        is_wanted = frame.arrived and (is_linked or frame.destination in self._clients.calls)
        return self._clients.raw_only and not is_wanted

    def _keep_first_link(self) -> None:
        for number, link in sorted(self._streams.operators.items()):
            if link.state.is_up:
                self.set_permanent(number, True)
                return

    def _relay(self, relay: Relay) -> None:
        port, data, priority, within = relay
        mode = self if port is self.port else self.radio.other.mode
        if isinstance(mode, PacketMode) and mode.channel.send(data, None, priority, within):
            mode._announcer.relayed()
