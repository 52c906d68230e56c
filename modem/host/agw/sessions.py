"""One AGWPE program's call signs and connections."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from math import inf

from modem.ax25.frame import PID_TEXT
from modem.ax25.states import Reason, State
from modem.codes.callsign import Call
from modem.errors import AllmodeError
from modem.host.agw.message import Message
from modem.host.program import PORTS
from modem.modes.packet.events import LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.owners import Clients, StreamOwner
from modem.ports import StreamId
from modem.station import Station

MOST_CALLS = 32
# Pat drops messages that come in a clump, as they would when a repeated frame fills a gap.
SECONDS_BETWEEN_DATA = 0.015
_CALL_KINDS = "Cvc"
_ENDED, _FAILED = "DISCONNECTED From Station", "DISCONNECTED RETRYOUT With"


@dataclass
class _Session:
    local: Call
    remote: Call
    outgoing: bool
    pid: int = PID_TEXT
    announced: bool = False
    closing: bool = False
    postponed: list[Message] = field(default_factory=list)


class Sessions(StreamOwner):
    label = "AGW"

    def __init__(self, station: Station, tell: Callable[[Message], None]) -> None:
        self._station = station
        self._tell = tell
        self._calls: set[Call] = set()
        self._open: dict[StreamId, _Session] = {}
        self._ready: list[Message] = []
        self._untold: deque[Message] = deque()
        self._data_told_at = -inf
        self._answered = [radio.keep(Clients).calls for radio in station.radios]

    def register(self, call: Call) -> None:
        """Answer this call on both radios."""
        if any(calls.get(call, self) is not self for calls in self._answered):
            raise AllmodeError(f"Another program has registered {call}", "Use another SSID.")
        if len(self._calls | {call}) > MOST_CALLS:
            raise AllmodeError(f"{call} was not registered", f"Use at most {MOST_CALLS} calls.")
        self._calls.add(call)
        for calls in self._answered:
            calls[call] = self

    def unregister(self, call: Call) -> None:
        if call in self._calls:
            self._calls.remove(call)
            for calls in self._answered:
                del calls[call]

    def obey(self, message: Message) -> None:
        """A call, data or a hang-up. A call waits for the end of a link that is closing."""
        stream = self._find(message)
        session = self._open[stream] if stream else None
        is_call = message.kind in _CALL_KINDS
        if session and (session.postponed or (is_call and session.closing)):
            session.postponed.append(message)
        elif is_call:
            self._connect(message, stream)
        elif message.kind == "D":
            self._write(message, stream)
        else:
            self._disconnect(message, stream)

    def take_postponed(self) -> list[Message]:
        """Requests to obey again, now that the link which they waited for has ended."""
        for stream, session in list(self._open.items()):
            if session.postponed:
                status = self._mode(stream).stream(stream.number)
                if status.state is State.DISCONNECTING and status.retries > 1:
                    self._mode(stream).disconnect(stream.number)  # the old path is dead
        ready, self._ready = self._ready, []
        return ready

    def tell_next(self) -> None:
        now = self._station.clock.now
        while self._untold:
            if self._untold[0].kind == "D":
                if now - self._data_told_at < SECONDS_BETWEEN_DATA:
                    return
                self._data_told_at = now
            self._tell(self._untold.popleft())

    @property
    def untold_bytes(self) -> int:
        return sum(len(message.data) for message in self._untold)

    def refuse(self, request: Message) -> None:
        """Say that there is no link, or the program would wait for ever."""
        if request.kind in f"{_CALL_KINDS}d":
            remote, words = request.destination, _ENDED if request.kind == "d" else _FAILED
            self._tell(
                Message("d", request.port, remote, request.source, _link_text(words, remote))
            )

    def frames_pending(self, message: Message) -> int:
        """Both those not yet sent and those not yet acknowledged."""
        stream = self._find(message)
        return self._mode(stream).stream(stream.number).frames if stream else 0

    @property
    def longest_queue(self) -> int:
        """In bytes."""
        queues = (
            self._mode(stream).stream(stream.number).queued
            + sum(len(bytes(message)) for message in session.postponed)
            for stream, session in self._open.items()
        )
        return max(queues, default=0)

    def hold(self, busy: bool) -> None:
        for stream in self._open:
            self._mode(stream).hold(stream.number, busy)

    def release(self) -> None:
        for call in list(self._calls):
            self.unregister(call)
        for mode in {self._mode(stream) for stream in self._open}:
            mode.release(self)

    def link_changed(self, event: LinkChanged) -> None:
        status, stream = event.status, event.stream
        assert status.local and status.route
        new = _Session(status.local, status.route.destination, event.reason is Reason.CALLING)
        session = self._open.setdefault(stream, new)
        if status.idle:
            self._announce(stream, "d", _FAILED if event.reason is Reason.RETRIES else _ENDED)
            self._ready += self._open.pop(stream).postponed
        elif status.connected and not session.announced:
            session.announced = True
            self._announce(stream, "C", f"CONNECTED {'With' if session.outgoing else 'To'} Station")

    def link_data(self, event: LinkData) -> None:
        self._pass_on(event.stream, "D", event.data, event.pid)

    def _connect(self, message: Message, stream: StreamId | None) -> None:
        if stream and self._open[stream].announced:
            self._announce(stream, "C", "CONNECTED With Station")
            return
        try:
            port, route = PORTS[message.port], message.route()[0]
            mode, local = self._station.mode(port, PacketMode), Call.parse(message.source)
            if stream:
                mode.reconnect(stream.number, route)  # one outcome answers both calls
                return
            number = mode.connect(None, route, local=local, owner=self)
        except AllmodeError:
            self.refuse(message)
            raise
        if message.kind == "c":
            self._open[StreamId(port, number)].pid = message.pid or PID_TEXT

    def _write(self, message: Message, stream: StreamId | None) -> None:
        if not stream:
            cause = f"Data for {message.destination!r} was not sent: there is no such connection"
            raise AllmodeError(cause, "Connect again.")
        pid = self._open[stream].pid if message.pid in (0, PID_TEXT) else message.pid
        self._mode(stream).write(stream.number, message.data, pid)

    def _disconnect(self, message: Message, stream: StreamId | None) -> None:
        if not stream:
            self.refuse(message)
        elif self._open[stream].announced:
            self._open[stream].closing = True
            self._mode(stream).hang_up(stream.number)
        else:
            self._mode(stream).cancel(stream.number)

    def _mode(self, stream: StreamId) -> PacketMode:
        """A change of mode ends the links, so while one is open its port does packet."""
        return self._station.mode(stream.port, PacketMode)

    def _find(self, message: Message) -> StreamId | None:
        """Programs differ on which call comes first for a connection that came in."""
        with suppress(AllmodeError):
            calls = Call.parse(message.source), Call.parse(message.destination)
            for ends in (calls, calls[::-1]):
                for stream, session in self._open.items():
                    if (
                        stream.port is PORTS[message.port]
                        and (session.local, session.remote) == ends
                    ):
                        return stream
        return None

    def _pass_on(self, stream: StreamId, kind: str, data: bytes, pid: int = 0) -> None:
        session, number = self._open[stream], PORTS.index(stream.port)
        self._untold.append(
            Message(kind, number, str(session.remote), str(session.local), data, pid)
        )
        self.tell_next()

    def _announce(self, stream: StreamId, kind: str, words: str) -> None:
        self._pass_on(stream, kind, _link_text(words, str(self._open[stream].remote)))


def _link_text(words: str, remote: str) -> bytes:
    return f"*** {words} {remote}\r\0".encode()
