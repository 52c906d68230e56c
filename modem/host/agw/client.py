"""One program on the AGWPE server."""

from collections import Counter, deque
from collections.abc import Callable

from modem.ax25.frame import PID_TEXT
from modem.codes.callsign import Call
from modem.errors import AllmodeError
from modem.events import Event
from modem.host.agw import reports
from modem.host.agw.message import Message, MessageReader
from modem.host.agw.sessions import Sessions
from modem.host.program import PORTS, ProgramPort
from modem.modes.packet.channel import MAX_QUEUED_FRAMES
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.modes.packet.mode import STREAM_LIMIT_BYTES, PacketMode
from modem.ports import Port
from modem.station import Station

BUSY_FROM = 65_536  # bytes that the program has not read; its stations are then told to wait
# Far more than a terminal may queue, as holding a program back stops all its connections.
MOST_QUEUED = STREAM_LIMIT_BYTES // 2
_FOR_NO_PORT = "RGXxmk"


class AgwClient(ProgramPort):
    label = "AGW"

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._reader = MessageReader()
        self._sessions = sessions = Sessions(station, self._tell)
        self._wants: set[str] = set()  # m for monitoring, k for raw frames
        self._own_frames: deque[bytes] = deque(maxlen=2 * MAX_QUEUED_FRAMES)  # raw, not yet sent
        self._bytes_heard: Counter[Port] = Counter()
        self._requests: dict[str, Callable[[Message], None]] = {
            "R": lambda message: self._answer(message, reports.VERSION),
            "G": lambda message: self._answer(message, reports.port_list(self.settings)),
            "g": self._report_capabilities,
            "H": self._report_heard,
            "y": self._report_queue,
            "Y": lambda message: self._answer_count(message, sessions.frames_pending(message)),
            "X": self._register,
            "x": lambda message: sessions.unregister(Call.parse(message.source)),
            "K": self._send_raw,
            **dict.fromkeys("mk", self._toggle),
            **dict.fromkeys("MV", self._send_unproto),
            **dict.fromkeys("CvcDd", sessions.obey),
        }

    def receive(self, data: bytes) -> None:
        try:
            for message in self._reader.feed(data):
                self._obey(message)
        except AllmodeError as error:
            self.close()
            self.complain(AllmodeError(f"A program was dropped: {error.cause}", error.remedy))

    def room(self) -> int:
        return super().room() if self._sessions.longest_queue < MOST_QUEUED else 0

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard):
            if not event.intact:
                return
            self._bytes_heard[event.port] += len(event.data)
        elif not isinstance(event, FrameSent):
            return
        # A program that runs its own link layer must not take its own frames for another's.
        if isinstance(event, FrameSent) and event.data in self._own_frames:
            self._own_frames.remove(event.data)
        elif "k" in self._wants:
            self._tell(reports.raw(event))
        if event.frame and "m" in self._wants:
            self._tell(reports.monitored(event, event.frame))

    def tick(self) -> None:
        self._sessions.tell_next()
        self._sessions.hold(self.backlog + self._sessions.untold_bytes >= BUSY_FROM)
        for message in self._sessions.take_postponed():
            self._obey(message)

    def close(self) -> None:
        super().close()
        self._sessions.release()

    def _obey(self, message: Message) -> None:
        """A login, like any kind that we do not know, needs no answer."""
        if message.kind not in self._requests:
            return
        try:
            if message.port >= len(PORTS) and message.kind not in _FOR_NO_PORT:
                for answer in reports.for_missing_radio(message):
                    self._tell(answer)
                self._sessions.refuse(message)
                cause = f"There is no radio number {message.port}"
                raise AllmodeError(cause, "Set the program to 0 for VHF, or 1 for HF.")
            self._requests[message.kind](message)
        except AllmodeError as error:
            self.complain(error)

    def _tell(self, message: Message) -> None:
        if not self.closed:
            self.write(bytes(message))

    def _answer(self, request: Message, data: bytes) -> None:
        self._tell(request._replace(data=data, pid=0))

    def _answer_count(self, request: Message, count: int) -> None:
        self._answer(request, count.to_bytes(4, "little"))

    def _toggle(self, message: Message) -> None:
        self._wants ^= {message.kind}

    def _register(self, message: Message) -> None:
        try:
            self._sessions.register(Call.parse(message.source))
        except AllmodeError:
            self._answer(message, b"\0")
            raise
        self._answer(message, b"\1")

    def _send_unproto(self, message: Message) -> None:
        (route, passed, data), source = message.route(), Call.parse(message.source)
        mode = self.sender(PORTS[message.port])
        mode.unproto(data, route, source=source, pid=message.pid or PID_TEXT, repeated=passed)

    def _send_raw(self, message: Message) -> None:
        self.transmit(PORTS[message.port], frame := message.data[1:])
        self._own_frames.append(frame)

    def _report_capabilities(self, message: Message) -> None:
        radio = self.station.radios[PORTS[message.port]]
        self._answer(message, reports.capabilities(radio, self._bytes_heard[radio.port]))

    def _report_heard(self, message: Message) -> None:
        for entry in reports.heard_list(self.station.radios[PORTS[message.port]]):
            self._tell(entry)

    def _report_queue(self, message: Message) -> None:
        mode, count = self.station.radios[PORTS[message.port]].mode, 0
        if isinstance(mode, PacketMode):
            count = mode.channel.queued + sum(stream.frames for stream in mode.streams())
        self._answer_count(message, count)
