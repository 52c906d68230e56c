"""A frame is its kind, a radio's digit, a stream's letter and then data, framed as in KISS."""

import re
from math import inf

from modem.codes.kiss import Unwrapper, wrap
from modem.commands.actions import modes
from modem.commands.command import Refusal
from modem.commands.interpreter import execute, split
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import Event
from modem.host.hostmode import MONITOR_BACKLOG, HostMode, text_of
from modem.host.kantronics.status import mode_report, stream_report
from modem.host.line import SerialLine
from modem.host.program import PORTS
from modem.host.terminal.headers import monitor_text, trace_text
from modem.host.terminal.messages import refusal_message
from modem.host.terminal.output import Tag
from modem.host.terminal.switches import soft_switch
from modem.modes.amtor.events import ArqEnded, ArqLinked, ArqTurn
from modem.modes.packet.events import (
    ConnectRefused,
    FrameHeard,
    FrameIgnored,
    FrameSent,
    LinkChanged,
    LinkData,
)
from modem.ports import Port, StreamId
from modem.settings.kinds import BadValue, abbreviates
from modem.station import Station

LONGEST_FRAME = 3 + 1024
_ADDRESSED = re.compile(rb"([CD])([012])([0A-Z])(.*)", re.DOTALL)
_NO_STREAM = -1  # never has a link, so data for it goes unproto or in the radio's mode
_REPLY, _RESET = b"C00", b"S00"
_TEXT_HEADERS = {Tag.RECEIVED: b"D20", Tag.SENT: b"E20", Tag.REPLY: _REPLY}


def _header(kind: str, port: Port, stream: str = "0") -> bytes:
    return f"{kind}{PORTS.index(port) + 1}{stream}".encode()


def _stream(digit: bytes, letter: bytes) -> StreamId:
    port = Port.HF if digit == b"2" else Port.VHF
    return StreamId(port, _NO_STREAM if letter == b"0" else letter[0] - ord("A"))


def _explanation(error: AllmodeError) -> list[str]:
    if isinstance(error, BadValue):
        return [f"EH? {error}"]
    return error.lines if isinstance(error, Refusal) else [str(error)]


class KantronicsHost(HostMode):
    label = "Host mode"

    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station, line)
        self._frames = Unwrapper(LONGEST_FRAME)
        self.deliver(_RESET)

    def receive(self, data: bytes) -> None:
        too_long = self._frames.too_long
        self.take(self._frames.feed(data))
        if self._frames.too_long > too_long:
            remedy = f"Keep frames within {LONGEST_FRAME} bytes."
            self._refuse(Port.VHF, AllmodeError("A frame was too long, and was dropped", remedy))

    def peer_attached(self, attached: bool) -> None:
        self._frames.forget()
        super().peer_attached(attached)

    def must_wait(self, block: bytes) -> bool:
        match = _ADDRESSED.fullmatch(block)
        if not match or match[1] != b"D":
            return False
        return self.is_full(_stream(match[2], match[3]), len(match[4]))

    def obey(self, block: bytes) -> None:
        """Anything else is noise, or text from a program that thinks we are at `cmd:`."""
        match = _ADDRESSED.fullmatch(block)
        stream = _stream(match[2], match[3]) if match else StreamId(Port.HF, _NO_STREAM)
        try:
            if match and match[1] == b"C":
                self._command(stream, text_of(match[4]))
            elif match:
                self.send(stream, match[4])
            elif block in (b"Q", b"q"):
                self.close()
            elif block == b"?":
                self.deliver(b"?0" + mode_report(self.station.radios.hf.mode))
            elif block == b"\x18":
                modes.hf_mode(self.station, Ability.TEXT).clear()
            elif block in (b"T", b"E", b"R", b"X"):
                soft_switch(self.console, block.decode())
        except AllmodeError as error:
            self._refuse(stream.port, error)

    def deliver(self, block: bytes) -> None:
        self.write(wrap(block))

    def report_text(self, tag: Tag, text: bytes) -> None:
        self.offer(_TEXT_HEADERS[tag], text, MONITOR_BACKLOG)

    def report(self, event: Event) -> None:
        match event:
            case LinkData():
                self.offer(_header("D", event.stream.port, event.stream.letter), event.data, inf)
            case LinkChanged():
                header = _header("S", event.stream.port, event.stream.letter)
                for line in self.link_lines(event):
                    self.offer(header, f"{line}\r".encode())
            case ConnectRefused():
                self.offer(_header("R", event.port), f"{refusal_message(event)}\r".encode())
            case ArqLinked():
                text = f"<LINKED TO {event.other}>" if event.other else "<LINKED>"
                self.offer(_header("S", event.port), text.encode())
            case ArqEnded():
                self.offer(_header("S", event.port), b"<AMTOR STANDBY>")
            case ArqTurn():
                self.offer(_header("I", event.port, "1" if event.sending else "0"))
            case FrameHeard() | FrameSent() | FrameIgnored():
                self._monitor(event)

    def _monitor(self, event: FrameHeard | FrameSent | FrameIgnored) -> None:
        text = monitor_text(event, self.station)
        if text and isinstance(event, FrameHeard) and self.settings.trace:
            trace = trace_text(event.data)
            self.offer_monitored(_header("T", event.port), trace)
            text = text.removeprefix(trace)
        self.offer_monitored(_header("M", event.port), text)

    def _command(self, stream: StreamId, line: str) -> None:
        """Every command is answered, if only by an empty frame: programs wait for that."""
        if abbreviates(line, "Status"):
            self.deliver(_REPLY + stream_report(self.station))
            return
        self.console.select(StreamId(stream.port, max(stream.number, 0)))
        # The program speaks a KAM's commands; to a PK-232, RESET would clear every parameter.
        if self.settings.speaks_pk232 and split(line)[0].isalnum():
            line = f"KAM:{line}"
        try:
            if stream.number != _NO_STREAM:
                self.require_ours(stream)
            replies = self.replies_to(lambda: execute(self.console, line))
        except AllmodeError as error:
            replies = [each.encode(errors="replace") for each in _explanation(error)]
        self.offer(_REPLY, b"".join(reply + b"\r" for reply in replies), inf)

    def _refuse(self, port: Port, error: AllmodeError) -> None:
        """Without stars, which programs would take for news of a link."""
        self.offer(_header("S", port), f"{error}\r".encode(errors="replace"))
        self.complain(error)
