"""Plain KISS with ACKMODE: whole frames to and from both radios."""

from enum import IntEnum
from functools import partial

from modem.codes.hdlc import MAX_FRAME_BYTES
from modem.codes.kiss import Unwrapper, wrap
from modem.codes.kiss_crc import without_crc
from modem.errors import AllmodeError
from modem.events import Event
from modem.host.program import PORTS, ProgramPort
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from modem.station import Station

ID_BYTES = 2  # of ACKMODE
_LONGEST = 1 + ID_BYTES + MAX_FRAME_BYTES + 1  # with the command byte and a checksum


class Command(IntEnum):
    """The low half of a frame's first byte. The high half is the radio's number."""

    DATA = 0
    TXDELAY = 1
    PERSIST = 2
    SLOTTIME = 3
    TXTAIL = 4
    FULLDUP = 5
    ACKMODE = 12
    POLL = 14


def carries_data(frame: bytes) -> bool:
    """Whether this is, or begins, a frame for one of our radios to send."""
    number, command = divmod(frame[0], 16) if frame else (len(PORTS), 0)
    return number < len(PORTS) and command in (Command.DATA, Command.ACKMODE)


class KissClient(ProgramPort):
    label = "KISS"

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self._frames = Unwrapper(_LONGEST)

    def receive(self, data: bytes) -> None:
        too_long = self._frames.too_long
        for frame in self._frames.feed(data):
            try:
                if not self.closed:
                    self._obey(frame)
            except AllmodeError as error:
                self.complain(error)
        if self._frames.too_long > too_long:
            self.complain(self.wrong_size())

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard) and event.intact:
            self._give(bytes([PORTS.index(event.port) << 4 | Command.DATA]) + event.data)

    def _obey(self, frame: bytes) -> None:
        """Text between frames looks like a frame too, but of no radio, command or length known."""
        frame = without_crc(frame)
        (number, command), body = divmod(frame[0], 16), frame[1:]
        if number >= len(PORTS):
            return
        port = PORTS[number]
        if command == Command.DATA:
            self.transmit(port, body)
        elif command == Command.ACKMODE:
            self.transmit(port, body[ID_BYTES:], partial(self._give, frame[: 1 + ID_BYTES]))
        elif len(body) == 1:
            self._set_parameter(port, command, body[0])

    def _set_parameter(self, port: Port, command: int, value: int) -> None:
        """Programs send these at every start, so they are not saved."""
        override = self.settings.override
        if command == Command.TXDELAY:
            override("txdelay", value, port)
        elif command == Command.PERSIST:
            override("persist", value)
            override("ppersist", True)
        elif command == Command.SLOTTIME:
            override("slottime", value)
        elif command == Command.TXTAIL:
            override("txtail", value, port)
        elif command == Command.FULLDUP and port is Port.VHF:
            override("fulldup", bool(value))

    def _give(self, frame: bytes) -> None:
        self.write(wrap(frame))
