"""The end that has the file."""

from datetime import datetime

from modem.yapp import packets
from modem.yapp.end import End, Stage

ASK_SECONDS, MOST_ASKS = 20, 6  # while the other operator starts a receiver


class Sender(End):
    def __init__(self, name: str, content: bytes, changed: datetime) -> None:
        super().__init__(Stage.STARTING)
        self.name, self.size = name, len(content)
        self.outgoing.append(packets.SEND_INIT)
        self._content = content
        self._header = packets.header(name, self.size, changed)
        self._asks = 1
        self._written = 0

    def tick(self, elapsed: float) -> None:
        super().tick(elapsed)
        if self.stage is Stage.STARTING and self.stalled >= self._asks * ASK_SECONDS:
            self._asks += 1
            if self._asks > MOST_ASKS:
                self.abandon("The other station did not start a YAPP receiver")
            else:
                self.outgoing.append(packets.SEND_INIT)

    def fill(self, room: int, queued: int, frame_bytes: int) -> None:
        """Make packets for a link that has this much room, and this much not yet acknowledged."""
        if self.stage not in (Stage.DATA, Stage.FILE_ENDED):
            return
        step = min(max(frame_bytes - packets.DATA_OVERHEAD_BYTES, 1), packets.MOST_DATA_BYTES)
        packet_bytes = step + 2 + self.checksums
        if (crossed := self._written - queued * step // packet_bytes) > self.position:
            self.position, self.stalled = crossed, 0
        for _ in range(room // packet_bytes if self.stage is Stage.DATA else 0):
            if not (piece := self._content[self._written : self._written + step]):
                self._enter(Stage.FILE_ENDED, packets.END_OF_FILE)
                break
            self.outgoing.append(packets.data(piece, checksums=self.checksums))
            self._written += len(piece)

    def _follow(self, packet: bytes) -> bool:
        is_asking = self.stage in (Stage.STARTING, Stage.HEADER)
        if is_asking and packet == packets.READY:
            if self.stage is Stage.STARTING:  # each ask may get an answer
                self._enter(Stage.HEADER, self._header)
        elif is_asking and packet in (packets.WANT_FILE, packets.WANT_CHECKSUMS):
            self._begin(0, packet == packets.WANT_CHECKSUMS)
        elif is_asking and (resume := packets.read_resume(packet)):
            self._begin(*resume)
        elif packet[0] == packets.NOT_READY:
            self._ended_by_peer("refused", packet)
        elif self.stage is Stage.FILE_ENDED and packet == packets.GOT_FILE:
            self.position, self.is_complete = self.size, True
            self._enter(Stage.FINISHING, packets.END_OF_TRANSFER)
        elif self.stage is Stage.FINISHING and packet == packets.GOT_END:
            self._enter(Stage.OVER)
        else:
            return False
        return True

    def _begin(self, position: int, checksums: bool) -> None:
        if position > self.size:
            self.cancel("The other station has a longer file of that name")
        else:
            self.position = self._written = position
            self.checksums = checksums
            self._enter(Stage.DATA)
