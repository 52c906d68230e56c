"""Lays out a session's text on the serial port, and holds it back or drops it when it must."""

from collections import deque
from typing import NamedTuple

from modem.declaration import Ability
from modem.events import Notice
from modem.host.port import HostPort
from modem.host.terminal import filters
from modem.host.terminal.display import Display, broken_between_words, from_packet
from modem.host.terminal.output import Tag
from modem.ports import StreamId

# Connected data is never dropped: long before these are reached its sender is told to wait.
MOST_MONITOR_BYTES = 64 * 1024
MOST_BYTES = 1024 * 1024
_MOST_HELD_WHILE_TYPING = 4096
_RUNNING_TEXT = (Tag.DATA, Tag.RECEIVED, Tag.MONITOR)
_DISPENSABLE = (Tag.TYPED, Tag.MONITOR)
_NOT_HELD = (Tag.TYPED, Tag.SENT)


class _Piece(NamedTuple):
    tag: Tag
    data: bytes
    stream: StreamId | None


class Printer:
    def __init__(self, port: HostPort) -> None:
        self._port = port
        self._settings = port.settings
        self._display = Display(port.settings)
        self._held: deque[_Piece] = deque()
        self.held_bytes = 0
        self._last_tag = Tag.TYPED
        self._overflowed = False
        self.muted = False

    def show(self, tag: Tag, data: bytes, stream: StreamId | None = None) -> None:
        if self.muted or not self._has_room_for(tag):
            return
        if tag in (Tag.DATA, Tag.MONITOR):
            data = from_packet(data, self._settings)
        elif tag is Tag.ERROR:
            data = broken_between_words(data, self._settings.screenl)
        if self._settings.afilter and tag is not Tag.TYPED:
            data = filters.by_mfilter(data, self._settings)
        continues = tag in _NOT_HELD or (tag is self._last_tag and tag in _RUNNING_TEXT)
        if not continues:
            self.fresh_line()
        self._last_tag = tag
        morse = tag is Tag.RECEIVED and self._port.station.radios.hf.mode.has(Ability.MORSE)
        self._port.write(
            self._display.format(data, whole_words=morse and self._settings.speaks_pk232)
        )

    def echo(self, data: bytes) -> None:
        if self._settings.echo:
            self.show(Tag.TYPED, data)

    def prompt(self, text: str) -> None:
        self.show(Tag.REPLY, text.encode())

    def fresh_line(self) -> None:
        self._port.write(self._display.fresh_line())

    def raw(self, tag: Tag, data: bytes) -> None:
        if self._has_room_for(tag):
            filtered = self._settings.afilter and tag is Tag.DATA
            self._port.write(filters.by_mfilter(data, self._settings) if filtered else data)

    def hold(self, tag: Tag, data: bytes, stream: StreamId | None) -> None:
        """Keep text for `release`."""
        self._held.append(_Piece(tag, data, stream))
        self.held_bytes += len(data)

    def show_after_typing(self, tag: Tag, data: bytes, stream: StreamId | None) -> None:
        """What FLOW does, until too much is waiting."""
        if tag in _NOT_HELD:
            self.show(tag, data, stream)
            return
        self.hold(tag, data, stream)
        if self.held_bytes > _MOST_HELD_WHILE_TYPING:
            self.release()

    def release(self) -> None:
        while self._held:
            self.show(*self._held.popleft())
        self.held_bytes = 0

    def _has_room_for(self, tag: Tag) -> bool:
        backlog = self._port.backlog
        if tag in _DISPENSABLE:
            return backlog < MOST_MONITOR_BYTES
        self._overflowed &= backlog > 0
        if backlog < MOST_BYTES or tag is Tag.DATA:
            return True
        if not self._overflowed:
            self._overflowed = True
            cause = "Nothing is reading the serial port, so text for it is being dropped"
            self._port.station.emit(Notice(cause, "Start or unblock the terminal program."))
        return False
