"""What the sender and the receiver share: framing, cancelling and giving up."""

from enum import Enum, auto

from modem.yapp import packets

STALL_SECONDS = 180
CANCEL_SECONDS = 60  # for data that was already on its way


class Stage(Enum):
    STARTING = auto()
    HEADER = auto()
    DECIDING = auto()  # the receiver's operator
    DATA = auto()
    FILE_ENDED = auto()
    FINISHING = auto()
    CANCELLING = auto()
    OVER = auto()


class End:
    """One end of a transfer. Each packet in `outgoing` is for a frame of its own."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.outgoing: list[bytes] = []
        self.name = ""
        self.size = 0
        self.position = 0  # bytes known to have crossed
        self.is_complete = False  # the receiver has stored the file, whatever happens later
        self.failure = ""
        self.checksums = False
        self.stalled = 0.0  # seconds without progress
        self._waiting = bytearray()

    def feed(self, data: bytes) -> bytes:
        """Returns the text that came before or after the transfer."""
        self._waiting += data
        text = b""
        while self.stage is not Stage.OVER:
            stray = packets.take_text(self._waiting)
            if stray and self.stage is Stage.DATA:
                self.cancel("Text came in the middle of the file")
            if self.stage is not Stage.CANCELLING:
                text += stray
            if not (packet := packets.take_packet(self._waiting, checksums=self.checksums)):
                return text
            self._take(packet)
        text += self._waiting
        self._waiting.clear()
        return text

    def tick(self, elapsed: float) -> None:
        self.stalled += elapsed
        if self.stage is Stage.CANCELLING and self.stalled >= CANCEL_SECONDS:
            self.stage = Stage.OVER
        elif self.stalled >= STALL_SECONDS:
            self.cancel(f"Nothing moved for {STALL_SECONDS} s")
            self.stage = Stage.OVER

    def cancel(self, why: str) -> None:
        if self.stage not in (Stage.CANCELLING, Stage.OVER):
            self.failure = why
            self.outgoing.append(packets.with_reason(packets.CANCEL, why))
            may_be_no_peer = self.stage in (Stage.STARTING, Stage.HEADER)
            self._enter(Stage.OVER if may_be_no_peer else Stage.CANCELLING)

    def abandon(self, why: str) -> None:
        """End without a word to the other station."""
        if self.stage is not Stage.OVER:
            self.failure, self.stage = self.failure or why, Stage.OVER

    def _take(self, packet: bytes) -> None:
        if packet[0] == packets.CANCEL:
            self.outgoing.append(packets.GOT_CANCEL)
            self._ended_by_peer("cancelled", packet)
        elif self.stage is Stage.CANCELLING:
            if packet == packets.GOT_CANCEL:
                self.stage = Stage.OVER
        elif packet[0] != packets.TEXT and not self._follow(packet):
            self.cancel("The other station does not follow YAPP")

    def _follow(self, packet: bytes) -> bool:
        """Act on a packet, if it has a place at this stage."""
        raise NotImplementedError

    def _ended_by_peer(self, verb: str, packet: bytes) -> None:
        reason = packets.read_reason(packet)
        self.abandon(f"The other station {verb} it" + f": {reason}" * bool(reason))

    def _enter(self, stage: Stage, reply: bytes = b"") -> None:
        self.stage, self.stalled = stage, 0
        if reply:
            self.outgoing.append(reply)
