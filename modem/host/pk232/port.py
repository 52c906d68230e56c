"""The high half of a block's control byte says what it is, and the low half names a channel."""

from collections import deque
from math import inf

from modem.commands.actions.link import status_of
from modem.commands.actions.modes import hf_mode
from modem.commands.console import home_port
from modem.commands.personality import personality
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import Event, SettingChanged
from modem.host.hostmode import MONITOR_BACKLOG, HostMode, text_of
from modem.host.line import SerialLine
from modem.host.pk232.answers import Result, link_report, mode_report, result_of, value_in
from modem.host.pk232.blocks import BlockReader, wrap
from modem.host.pk232.mnemonics import MNEMONICS
from modem.host.terminal.backpressure import screens
from modem.host.terminal.headers import monitor_text
from modem.host.terminal.output import Tag
from modem.modes.amtor.events import ArqEnded, ArqLinked
from modem.modes.packet.events import ConnectRefused, FrameHeard, LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.owners import Clients
from modem.ports import Port, StreamId
from modem.station import Station

CHANNELS, _GENERAL = 10, 0x0F
_TO_SEND, _RECEIVED, _COMMAND, _LINK = 0x20, 0x30, 0x40, 0x50
_ECHO, _MONITOR, _REPLY, _DATA_RESULT = b"\x2f", b"\x3f", b"\x4f", b"\x5fXX"
_OVERHEARD = Ability.TEXT | Ability.SYNCHRONOUS
_RESTARTS = ("RESTART", "RESET")


def _parts(block: bytes) -> tuple[int, int]:
    return (block[0] & 0xF0, block[0] & 0x0F) if block else (0, 0)


class Pk232Host(HostMode):
    """Commands are answered at once. Under HPOLL, all else waits to be asked for."""

    label = "Host mode"

    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station, line)
        self._reader = BlockReader()
        self._awaiting_poll: deque[bytes] = deque()
        self._awaiting_bytes = 0
        self._owed_results = [0] * CHANNELS  # for data that found its channel full
        self._in_arq = bool(getattr(station.radios.hf.mode, "linked", False))
        self._take_over_links(self.settings.rawhdlc)
        if line.sign_on:
            self.write(wrap(_REPLY + b"RT" + bytes(Result.OK)))

    @property
    def backlog(self) -> int:
        return super().backlog + self._awaiting_bytes

    def receive(self, data: bytes) -> None:
        self.take(self._reader.feed(data))
        if self._reader.wants_out:
            self.close()

    def peer_attached(self, attached: bool) -> None:
        self._reader = BlockReader()
        super().peer_attached(attached)

    def tick(self) -> None:
        super().tick()
        self._acknowledge()

    def close(self) -> None:
        if not self.closed:
            self._take_over_links(False)
            self._flush()
        super().close()

    # From the program

    def must_wait(self, block: bytes) -> bool:
        kind, channel = _parts(block)
        return kind == _TO_SEND and self.is_full(self._addressed(channel), len(block))

    def obey(self, block: bytes) -> None:
        kind, channel = _parts(block)
        if kind == _TO_SEND and channel < CHANNELS:
            self._data(channel, block[1:])
        elif kind != _COMMAND or CHANNELS <= channel < _GENERAL:
            self.offer(_DATA_RESULT, bytes(Result.BAD_CONTROL if block else Result.BAD_BLOCK))
        elif block[1:3] == b"GG":
            self.write(self._next_polled() or wrap(_REPLY + b"GG" + bytes(Result.OK)))
        else:
            if channel < CHANNELS or self.console.stream.port is not home_port(self.settings):
                self.console.select(self._stream(channel % _GENERAL))
            answer = self._answer(block[1:3], text_of(block[3:]))
            if answer is not None:
                self.write(wrap(block[:3].ljust(3) + answer))

    def _data(self, channel: int, data: bytes) -> None:
        try:
            if self.settings.rawhdlc:
                self.transmit(home_port(self.settings), data)
            else:
                self.send(self._addressed(channel), data)
        except AllmodeError as error:
            named = self.settings.mycall[home_port(self.settings)]
            self.offer(_DATA_RESULT, bytes(Result.BAD if named else Result.NEED_MYCALL))
            self.complain(error)
        else:
            self._owed_results[channel] += 1
            self._acknowledge()

    def _acknowledge(self) -> None:
        """A program that waits for this before its next block never fills a queue."""
        for channel, owed in enumerate(self._owed_results):
            if owed and self.free_bytes(self._addressed(channel)):
                self._owed_results[channel] -= 1
                self.offer(_DATA_RESULT, bytes(Result.OK))

    def _answer(self, mnemonic: bytes, argument: str) -> bytes | None:
        """None for a restart, which the next host mode announces."""
        stream, hf = self.console.stream, self.station.radios.hf.mode
        status = status_of(self.station, stream)
        if mnemonic == b"OP":
            return mode_report(hf)
        if mnemonic == b"ZF":
            return str(self.free_bytes(self._addressed(stream.number))).encode()
        if mnemonic == b"CO" and not argument:
            return link_report(status, self.settings.ax25l2v2[stream.port])
        if mnemonic == b"DI" and hf.has(Ability.ARQ) and not stream.number and status.idle:
            hf_mode(self.station, Ability.ARQ).end()
            return bytes(Result.OK)
        command = personality("PK232").find(MNEMONICS.get(mnemonic, ""))
        if not command:
            return bytes(Result.UNKNOWN)
        line_wanted = argument if mnemonic == b"MH" and argument.isdecimal() else ""
        try:
            if mnemonic == b"DI":
                self.require_ours(stream)
            replies = self.replies_to(
                lambda: command.run(self.console, argument[len(line_wanted) :])
            )
        except AllmodeError as error:
            result = result_of(error, command, argument)
            if result is Result.WRONG_MODE:
                self.complain(error)  # the code alone does not say why
            return bytes(result)
        if command.name in _RESTARTS:
            return None
        if mnemonic == b"MH":
            lines = replies[int(line_wanted) :][:1] if line_wanted else replies
            return b"\r".join(lines) or bytes(Result.OK)
        value = None if argument else value_in(replies, command)
        return bytes(Result.OK) if value is None else value

    def _stream(self, channel: int) -> StreamId:
        return StreamId(home_port(self.settings), channel)

    def _addressed(self, channel: int) -> StreamId:
        """Channel 0 is the HF radio's while that is in another mode, unless it has a link."""
        stream = self._stream(channel)
        for_hf = not channel and not self.station.radios.hf.mode.has(Ability.PACKET)
        is_free = status_of(self.station, stream).idle and not self.settings.rawhdlc
        return StreamId(Port.HF, 0) if for_hf and is_free else stream

    # To the program

    def deliver(self, block: bytes) -> None:
        self._awaiting_poll.append(wrapped := wrap(block))
        self._awaiting_bytes += len(wrapped)
        if not self.settings.hpoll:
            self._flush()

    def report_text(self, tag: Tag, text: bytes) -> None:
        overheard = self.station.radios.hf.mode.has(_OVERHEARD) and not self._in_arq
        header = _MONITOR if overheard or tag is Tag.REPLY else bytes([_RECEIVED])
        self.offer(_ECHO if tag is Tag.SENT else header, text, MONITOR_BACKLOG)

    def on_event(self, event: Event) -> None:
        if isinstance(event, ArqLinked | ArqEnded):
            self._in_arq = isinstance(event, ArqLinked)
        elif isinstance(event, SettingChanged) and not self.closed:
            self._take_over_links(self.settings.rawhdlc)
            if not self.settings.hpoll:
                self._flush()
        super().on_event(event)

    def report(self, event: Event) -> None:
        match event:
            case LinkData() if self._has_channel(event.stream):
                self.offer(bytes([_RECEIVED | event.stream.number]), event.data, inf)
            case LinkChanged() if self._has_channel(event.stream):
                for line in self.link_lines(event):
                    self._message(event.stream.number, line.removeprefix("*** "))
            case LinkChanged() if event.status.connected and not screens(self.console):
                self._turn_away(event)
            case ConnectRefused():
                self._message(0, f"Connect request: {event.caller}")
            case ArqLinked():
                self._message(0, f"CONNECTED to {event.other or 'AMTOR'}")
            case ArqEnded():
                self._message(0, f"DISCONNECTED: {event.other or 'AMTOR'}")
            case FrameHeard() if self.settings.rawhdlc:
                if event.intact and event.port is home_port(self.settings):
                    self.offer_monitored(_MONITOR, event.data)
            case _ if not self.settings.rawhdlc:
                self.offer_monitored(_MONITOR, monitor_text(event, self.station))

    def _has_channel(self, stream: StreamId) -> bool:
        return stream.port is home_port(self.settings) and stream.number < CHANNELS

    def _turn_away(self, event: LinkChanged) -> None:
        """Nobody would see what this caller sends."""
        if not event.status.permanent and status_of(self.station, event.stream).connected:
            self.station.mode(event.stream.port, PacketMode).disconnect(event.stream.number)

    def _message(self, channel: int, text: str) -> None:
        text = text.replace("retry count", "Retry count")  # programs go by the first letter
        self.offer(bytes([_LINK | channel]), f"{text}\r".encode())

    def _next_polled(self) -> bytes:
        block = self._awaiting_poll.popleft() if self._awaiting_poll else b""
        self._awaiting_bytes -= len(block)
        return block

    def _flush(self) -> None:
        while block := self._next_polled():
            self.write(block)

    def _take_over_links(self, taken: bool) -> None:
        """Under RAWHDLC the program is the link layer of its radio."""
        for radio in self.station.radios:
            radio.keep(Clients).raw_only = taken and radio.port is home_port(self.settings)
