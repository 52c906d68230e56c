"""Version 2.2's way to carry a packet that is longer than a frame."""

from modem.ax25.states import Packet

PID_SEGMENT = 0x08
_FIRST = 0x80  # the rest of a segment's first byte counts those that follow
_MOST_SEGMENTS = 128


def longest_packet(frame_bytes: int) -> int:
    return _MOST_SEGMENTS * (frame_bytes - 1) - 1


def cut(packet: Packet, size: int) -> list[Packet]:
    """Into packets that the other end does not join again."""
    return [
        Packet(packet.pid, packet.data[at : at + size]) for at in range(0, len(packet.data), size)
    ]


def segment(packet: Packet, frame_bytes: int) -> list[Packet]:
    pieces = cut(Packet(PID_SEGMENT, bytes([packet.pid]) + packet.data), frame_bytes - 1)
    return [
        Packet(pid, bytes([(place == 1) * _FIRST | len(pieces) - place]) + data)
        for place, (pid, data) in enumerate(pieces, 1)
    ]


class Reassembler:
    """Segments that make no whole packet are passed on as they came, so that none is lost."""

    def __init__(self) -> None:
        self._segments: list[Packet] = []

    def feed(self, packet: Packet) -> list[Packet]:
        is_segment = packet.pid == PID_SEGMENT and len(packet.data) > 1
        if is_segment and self._segments and packet.data[0] == self._to_come - 1:
            ready = []
        else:
            ready, self._segments = self._segments, []
            if not (is_segment and packet.data[0] & _FIRST):
                return [*ready, packet]
        self._segments.append(packet)
        if not self._to_come:
            whole = b"".join(data[1:] for _, data in self._segments)
            ready.append(Packet(whole[0], whole[1:]))
            self._segments = []
        return ready

    @property
    def _to_come(self) -> int:
        return self._segments[-1].data[0] & ~_FIRST
