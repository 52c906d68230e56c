"""The end that is offered a file."""

from modem.yapp import packets
from modem.yapp.end import End, Stage

DECIDE_SECONDS = 100  # FBB gives up after 120


class Receiver(End):
    """It begins once SEND_INIT has come. At DECIDING call `accept` or `refuse`; at FILE_ENDED,
    store `content` and call `saved`.
    """

    def __init__(self, largest_file: int) -> None:
        super().__init__(Stage.HEADER)
        self.content = bytearray()
        self.outgoing.append(packets.READY)
        self._largest_file = largest_file

    def tick(self, elapsed: float) -> None:
        super().tick(elapsed)
        if self.stalled >= DECIDE_SECONDS:
            self.refuse("The operator did not answer")

    def accept(self) -> None:
        if self.stage is Stage.DECIDING:
            self._enter(Stage.DATA, packets.WANT_CHECKSUMS if self.checksums else packets.WANT_FILE)

    def refuse(self, why: str) -> None:
        if self.stage is Stage.DECIDING:
            self.outgoing.append(packets.with_reason(packets.NOT_READY, why))
            self.abandon(why)

    def saved(self) -> None:
        self.is_complete = True
        if self.stage is Stage.FILE_ENDED:
            self._enter(Stage.HEADER, packets.GOT_FILE)  # another file may follow

    def _follow(self, packet: bytes) -> bool:
        if self.stage is Stage.HEADER and packet[0] == packets.HEADER:
            self._consider(packets.read_header(packet))
        elif self.stage is Stage.HEADER and packet == packets.END_OF_TRANSFER:
            self._enter(Stage.OVER, packets.GOT_END)
        elif self.stage is Stage.DATA and packet[0] == packets.DATA:
            self._add(packets.read_data(packet, checksums=self.checksums))
        elif self.stage is Stage.DATA and packet == packets.END_OF_FILE:
            if self.position == self.size:
                self._enter(Stage.FILE_ENDED)
            else:
                self.cancel("The file is shorter than was announced")
        else:  # a second READY would make FBB abort
            return self.stage is Stage.HEADER and packet == packets.SEND_INIT
        return True

    def _consider(self, header: packets.Header | None) -> None:
        self._enter(Stage.DECIDING)
        self.content, self.position, self.is_complete = bytearray(), 0, False
        if not header:
            self.refuse("The header gives no name and size")
            return
        self.name, self.size, self.checksums = header
        if self.size > self._largest_file:
            self.refuse(f"The limit is {self._largest_file} bytes")

    def _add(self, piece: bytes | None) -> None:
        if piece is None:
            self.cancel("A checksum was wrong")
        elif self.position + len(piece) > self.size:
            self.cancel("The file is longer than was announced")
        else:
            self.content += piece
            self.position, self.stalled = len(self.content), 0
