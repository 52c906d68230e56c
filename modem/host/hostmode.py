"""What the two host modes share: commands and data in blocks, with each side held to the other."""

from collections import deque
from collections.abc import Callable, Iterable

from modem.ax25.frame import MAX_INFO_BYTES
from modem.codes.ascii import AsciiDecoder
from modem.commands.actions.link import status_of
from modem.commands.actions.modes import receive
from modem.commands.console import InputMode
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import DataReceived, Event, TextReceived, TextSent
from modem.host.line import SerialLine
from modem.host.program import ProgramPort
from modem.host.terminal import backpressure
from modem.host.terminal.filters import RunningText
from modem.host.terminal.messages import link_messages
from modem.host.terminal.output import Tag
from modem.host.terminal.session import Session
from modem.modes.base import Mode
from modem.modes.keyboard import KeyboardMode
from modem.modes.packet.events import LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.ports import StreamId
from modem.station import Station

# Bytes waiting for the program, beyond which monitoring is dropped, and then all but link data.
MONITOR_BACKLOG, MESSAGE_BACKLOG = 32 * 1024, 128 * 1024
# Bytes waiting on a stream or in the serial line, beyond which the program is not read.
STREAM_BACKLOG = LINE_BACKLOG = 64 * 1024
_BYTES_AT_ONCE = 256  # so that a flood of commands cannot hold up the audio


def text_of(data: bytes) -> str:
    return AsciiDecoder().text(data + b"\r").strip(" \0\r\n")


class HostMode(ProgramPort):
    """A block is given and taken without its framing: a header, and then its data."""

    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station)
        self.line = line
        self.console = Session(station, self._console_says)
        self.console.is_program = True
        self._receivers = backpressure.Receivers(self.console)
        self._running_text = RunningText(self.settings)
        self._blocks: deque[bytes] = deque()
        self._replies: list[bytes] | None = None
        self._keyed: Mode | None = None  # the HF mode that this program set sending

    # For each protocol to supply

    def obey(self, block: bytes) -> None:
        raise NotImplementedError

    def must_wait(self, block: bytes) -> bool:
        """Whether this is data for which there is no room yet."""
        raise NotImplementedError

    def deliver(self, block: bytes) -> None:
        """Queue a block that the program did not ask for."""
        raise NotImplementedError

    def report(self, event: Event) -> None:
        """Offer the program whatever the protocol has to say about an event."""
        raise NotImplementedError

    def report_text(self, tag: Tag, text: bytes) -> None:
        """The same for HF text, RECEIVED or SENT, and a REPLY that comes after its command."""
        raise NotImplementedError

    # From the program

    def take(self, blocks: Iterable[bytes]) -> None:
        self._blocks += blocks
        while self._blocks and not (self.closed or self._stalled()):
            was_sending = self._hf_sends()
            self.obey(self._blocks.popleft())
            if self._hf_sends() and not was_sending:
                self._keyed = self.station.radios.hf.mode
            self.station.deliver_events()  # a reset replaces this port

    def room(self) -> int:
        return 0 if self._blocks else _BYTES_AT_ONCE

    def replies_to(self, command: Callable[[], object]) -> list[bytes]:
        """Run a command, and return its lines without their ends. Raises `AllmodeError`."""
        replies: list[bytes] = []
        self._replies = replies
        try:
            command()
            if self.console.dialogue:
                raise AllmodeError("That command needs a terminal", "Leave host mode first.")
        finally:
            self.console.enter(InputMode.COMMAND)
            self._replies = None
        return replies

    def send(self, stream: StreamId, data: bytes) -> None:
        """On the stream's link, or else in whatever way its radio sends: in packet, unproto."""
        mode = self.station.radios[stream.port].mode
        if isinstance(mode, PacketMode) and not mode.stream(stream.number).idle:
            self.require_ours(stream)
            mode.write(stream.number, data)
        else:
            mode.send(data)

    def require_ours(self, stream: StreamId) -> None:
        if owner := status_of(self.station, stream).owner:
            raise AllmodeError(f"Stream {stream} is in use by {owner}", "Choose another.")

    def free_bytes(self, stream: StreamId) -> int:
        """How much more a program that minds its manners should send."""
        mode = self.station.radios[stream.port].mode
        return mode.room(stream.number) if isinstance(mode, PacketMode) else mode.room()

    def is_full(self, stream: StreamId, size: int) -> bool:
        """Only a queue that is draining counts, as the block to start it may be behind this one."""
        mode, status = self.station.radios[stream.port].mode, status_of(self.station, stream)
        if not status.idle:
            return status.queued >= STREAM_BACKLOG
        if isinstance(mode, PacketMode):
            return bool(mode.channel.queued) and mode.room() < size
        return mode.transmitter.busy and not mode.room()

    # To the program

    def offer(self, header: bytes, data: bytes = b"", most: float = MESSAGE_BACKLOG) -> None:
        """Deliver data, in blocks that programs have room for, unless `most` bytes are waiting."""
        if self.backlog >= most:
            cause = "Output is being dropped, as nothing takes it from the serial port"
            self.complain(AllmodeError(cause, "Check the program on it."))
            return
        for start in range(0, len(data) or 1, MAX_INFO_BYTES):
            self.deliver(header + data[start : start + MAX_INFO_BYTES])

    def offer_monitored(self, header: bytes, text: bytes) -> None:
        """In one block, since a program reads each as one frame."""
        if text and self.line.peer and self.backlog < MONITOR_BACKLOG:
            self.deliver(header + text)

    def link_lines(self, event: LinkChanged) -> list[str]:
        lines = link_messages(event, self.settings, self.station.clock.daytime())
        return [line.rstrip("\a") for line in lines]

    def on_event(self, event: Event) -> None:
        if self.closed or self._unattended or backpressure.is_for_a_screen(self.console, event):
            return
        match event:
            case TextReceived():
                is_ascii = self.station.radios[event.port].mode.has(Ability.FULL_ASCII)
                if text := self._running_text.convert(event.text, is_ascii, event.data):
                    self.report_text(Tag.RECEIVED, text)
            case DataReceived():
                self.report_text(Tag.RECEIVED, event.data)
            case TextSent() if self.settings.xmitecho:
                self.report_text(Tag.SENT, event.text.replace("\n", "\r").encode())
            case LinkChanged() if event.status.owner:
                pass
            case LinkData() if event.owner:
                pass
            case _:
                self.report(event)

    def take_output(self, most: int) -> bytes:
        return b"" if self.line.holds_output and not self.closed else super().take_output(most)

    # Both ways

    def tick(self) -> None:
        self.take(())
        if not self.closed:
            self._receivers.update(0 if self._unattended else self.backlog, 0)

    def peer_attached(self, attached: bool) -> None:
        if not attached:
            self._unkey()

    def close(self) -> None:
        if not self.closed:
            self._receivers.update(0, 0)
            self._unkey()
        super().close()

    @property
    def _unattended(self) -> bool:
        return not self.line.peer and bool(backpressure.screens(self.console))

    def _stalled(self) -> bool:
        return len(self._output) >= LINE_BACKLOG or self.must_wait(self._blocks[0])

    def _console_says(self, tag: Tag, line: bytes, stream: StreamId | None) -> None:
        if self._replies is not None:
            self._replies.append(line.removesuffix(b"\r"))
        elif not self.closed:
            self.report_text(Tag.REPLY, line)

    def _hf_sends(self) -> bool:
        mode = self.station.radios.hf.mode
        return mode.transmitting if isinstance(mode, KeyboardMode) else mode.transmitter.busy

    def _unkey(self) -> None:
        """The program has gone, and cannot end what it started."""
        mode, self._keyed = self._keyed, None
        if mode is not self.station.radios.hf.mode:
            return
        if isinstance(mode, KeyboardMode):
            mode.receive_when_empty()
        elif mode and mode.has(Ability.PICTURES):
            receive(self.console)
