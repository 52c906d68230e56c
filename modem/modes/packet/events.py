"""What packet tells the world."""

from dataclasses import dataclass
from datetime import datetime

from modem.ax25.frame import PID_TEXT, Frame
from modem.ax25.states import Reason, State
from modem.ax25.versions import Version
from modem.codes.callsign import Call, Route
from modem.codes.place import Place
from modem.dsp.packet.signal import HeardFrame
from modem.events import Event
from modem.ports import Port, StreamId

_BUSY = {
    (True, False): "device busy",
    (False, True): "remote busy",
    (True, True): "both devices busy",
}


@dataclass(frozen=True)
class StreamStatus:
    stream: StreamId
    state: State = State.DISCONNECTED
    local: Call | None = None
    route: Route | None = None
    unacknowledged: int = 0  # frames on their way
    frames: int = 0  # those, and the ones not yet sent
    queued: int = 0  # the bytes in `frames`
    retries: int = 0  # since the other station last answered
    tries: int = 0  # retries of the oldest frame, or with none waiting of the last
    rejecting: bool = False
    busy: bool = False
    remote_busy: bool = False
    permanent: bool = False
    owner: str = ""  # empty for the operator's own streams
    version: Version | None = None
    bytes_per_second: int = 0  # both ways together, while there was data to move
    repeats: int = 0  # frames of data sent again, since the link began

    @property
    def connected(self) -> bool:
        return self.state.is_up

    @property
    def idle(self) -> bool:
        return self.state is State.DISCONNECTED

    @property
    def condition(self) -> str:
        """The state in the KAM's words, without the other station's call."""
        busy = _BUSY.get((self.busy, self.remote_busy))
        if self.state is State.WAITING and busy:
            return f"Waiting ACK and {busy}"
        if self.state is not State.CONNECTED:
            return self.state.value
        if self.rejecting:
            return f"REJ sent and {busy}" if busy else "REJ frame sent"
        if busy:
            return busy.replace("remote", "remote device").capitalize()
        return self.state.value


@dataclass(frozen=True)
class FrameHeard(Event):
    """Every frame heard. `shown` is the verdict of the MONITOR commands, for the terminal."""

    port: Port
    frame: Frame | None  # None if the bytes are not AX.25
    details: HeardFrame
    time: datetime
    shown: bool = False
    text_only: bool = False  # MBX: no header
    bell: bool = False  # MBELL
    samples_ago: int = 0  # from its end to that of the audio received so far

    @property
    def data(self) -> bytes:
        return self.details.data

    @property
    def intact(self) -> bool:
        """Only such a frame may be acted on or handed to a program."""
        return self.details.crc_ok and not self.details.repaired


@dataclass(frozen=True)
class FrameSent(Event):
    port: Port
    frame: Frame | None
    data: bytes
    time: datetime


@dataclass(frozen=True)
class FrameIgnored(Event):
    """Under WHYNOT: the reason that a frame is not shown."""

    port: Port
    reason: str


@dataclass(frozen=True)
class LinkChanged(Event):
    """Once a link has ended, `status.queued` is how many bytes were not delivered."""

    status: StreamStatus
    reason: Reason
    detail: bytes = b""  # the three bytes of an FRMR
    in_reply: bool = False  # the other end hung up straight after a short line, such as BYE

    @property
    def stream(self) -> StreamId:
        return self.status.stream


@dataclass(frozen=True)
class LinkData(Event):
    stream: StreamId
    remote: Call
    data: bytes
    pid: int = PID_TEXT
    owner: str = ""


@dataclass(frozen=True)
class StreamsChanged(Event):
    """All of a port's streams, at most ten times a second."""

    port: Port
    streams: tuple[StreamStatus, ...]


@dataclass(frozen=True)
class SendingStopped(Event):
    """The stop key emptied this stream's queue: whatever was feeding it should stop too."""

    stream: StreamId
    discarded: int


@dataclass(frozen=True)
class ConnectRefused(Event):
    port: Port
    caller: Route
    called: Call
    reason: str  # CONOK, CFROM, USERS or PBBS BUSY


@dataclass(frozen=True)
class OwnPosition(Event):
    """Where the GPS says that we are, at most every few seconds."""

    place: Place
