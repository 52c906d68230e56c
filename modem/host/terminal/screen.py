"""The workstation's terminal: whole lines in, tagged text out as events."""

from collections import defaultdict

from modem.codes.ascii import AsciiDecoder
from modem.commands.actions.link import status_of
from modem.commands.catalog import without_secret
from modem.commands.command import Refusal
from modem.commands.console import InputMode, home_port
from modem.commands.interpreter import PROMPT, execute
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import DataReceived, Event, ModeChanged, Restarted
from modem.host.dte import Dte
from modem.host.kwm import carries_serial_data, send_line
from modem.host.terminal.output import SessionState, SessionText, Tag
from modem.host.terminal.session import Session
from modem.host.terminal.signon import sign_on
from modem.host.terminal.streams import stream_named
from modem.host.terminal.switches import soft_switch
from modem.modes.base import Mode
from modem.modes.keyboard import KeyboardMode
from modem.ports import Port, StreamId
from modem.settings.kinds import BadValue
from modem.station import Listener, Station

_NEED_A_PROGRAM = ("KISS", "XKISS", "HOST", "GPS")


class _Lines:
    """One source's bytes as text, whichever line end it uses."""

    def __init__(self) -> None:
        self._decoder = AsciiDecoder()
        self._after_return = False

    def text(self, data: bytes) -> str:
        fresh = data.removeprefix(b"\n") if self._after_return else data
        self._after_return = data.endswith(b"\r")
        return self._decoder.text(fresh.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))


class ScreenSession(Session, Listener):
    """Mistakes are shown, never raised. Every change of `state` is emitted as well."""

    keeps_senders_codes = False

    def __init__(self, station: Station) -> None:
        super().__init__(station, self._emit_text)
        self._sources: dict[tuple[Tag, StreamId | None], _Lines] = defaultdict(_Lines)
        self._carrying_data = False
        self._turned_from: Mode | None = None  # the HF mode that was left running out of sight
        self.state = self._present_state()
        station.attach(self)
        station.emit(self.state)
        self._start()

    @property
    def is_dte(self) -> bool:
        return not self.station.attached(Dte)

    def line(self, text: str) -> None:
        """Enter has been pressed."""
        if self.takes_keys:
            self.key(text[:1] or "\r")
        elif self.mode is InputMode.KEYBOARD:
            self.type_text(text + "\n")
        elif self.mode is InputMode.COMMAND:
            self.execute(self._after_switch(text))
        elif self.dialogue:
            self.show(Tag.TYPED, self.prompt + text)
            self.run(text.encode(errors="replace"))
        elif (rest := self._after_switch(text)) or not text:
            self._send_line(rest)
        self._publish()

    def execute(self, text: str) -> None:
        """Run a command, whatever the input mode."""
        if self.dialogue:
            self.enter(InputMode.COMMAND)
        self.show(Tag.TYPED, PROMPT + without_secret(text))
        with self.complaining():
            execute(self, text)
        self._publish()

    def command_character(self) -> None:
        super().command_character()
        self._publish()

    def key(self, character: str) -> None:
        super().key(character)
        self._publish()

    def soft_switch(self, letter: str) -> None:
        with self.complaining():
            soft_switch(self, letter)
        self._publish()

    def type_text(self, text: str) -> None:
        if self._only_listens:
            self.send(text.encode(errors="replace"))
            return
        with self.complaining():
            self.station.mode(Port.HF, KeyboardMode).type_text(text)

    def select(self, stream: StreamId) -> None:
        super().select(stream)
        self._turned_from = self.station.radios.hf.mode if stream.port is Port.VHF else None
        self._publish()

    def talk(self, stream: StreamId) -> None:
        """Choose a stream, and converse on it if it has a link."""
        status = status_of(self.station, stream)
        self.enter(
            InputMode.CONVERS if status.connected and not status.owner else InputMode.COMMAND
        )
        self.select(stream)

    def enter(self, mode: InputMode) -> None:
        was_typing = self.mode is InputMode.KEYBOARD and mode is InputMode.COMMAND
        super().enter(mode)
        if (mode is InputMode.KEYBOARD or was_typing) and self.settings.speaks_pk232:
            self._turned_from = None  # it goes back to `cmd:` to read the answer
        elif mode is not InputMode.COMMAND:
            self._turned_from = self.station.radios.hf.mode
        self._publish()

    def complain(self, error: AllmodeError) -> None:
        """The unit's terse answer, and then what it means."""
        super().complain(error)
        if isinstance(error, BadValue | Refusal):
            self.show(Tag.ERROR, error.remedy if isinstance(error, Refusal) else str(error))

    def on_event(self, event: Event) -> None:
        if isinstance(event, Restarted):
            self.enter(InputMode.COMMAND)
            self.select(StreamId(home_port(self.settings), 0))
            self._start()
        elif isinstance(event, DataReceived) and event.port is Port.VHF:
            self._emit_text(Tag.DATA, event.data, None)
        elif isinstance(event, ModeChanged) and event.port is Port.VHF:
            self._follow_serial_mode()
        elif not isinstance(event, SessionText | SessionState):
            super().on_event(event)
            self.follow_link()

    def tick(self) -> None:
        super().tick()
        if self._carrying_data and not self.is_dte:
            self._follow_serial_mode()
        self._publish()

    def _start(self) -> None:
        sign_on(self)
        self._follow_serial_mode()
        settings = self.settings
        wanted = "KISS" if settings.kissmode else settings.intface
        if self.is_dte and wanted in _NEED_A_PROGRAM:
            self.say(f"{wanted} is for a program on the serial port (--dte); the screen keeps cmd:")
        self._publish()

    def _follow_serial_mode(self) -> None:
        carried = self._carrying_data
        self._carrying_data = self.is_dte and carries_serial_data(self.station)
        if self._carrying_data:
            self.select(StreamId(Port.VHF, 0))
            self.enter(InputMode.CONVERS)
        elif carried and self.mode in (InputMode.CONVERS, InputMode.TRANSPARENT):
            self.enter(InputMode.COMMAND)

    def _after_switch(self, text: str) -> str:
        """Act on a leading stream switch. In chat, `@bob` must not go out on an idle HF stream."""
        if self.mode is InputMode.TRANSPARENT or len(text) < 2 or not text[:2].isascii():
            return text
        stream = stream_named(self.settings, self.stream.port, ord(text[0]), ord(text[1]))
        is_chat = self.mode is InputMode.CONVERS and text[2:3].strip()
        if stream is None or (is_chat and status_of(self.station, stream).idle):
            return text
        self.select(stream)
        return text[2:]

    def _send_line(self, text: str) -> None:
        data, settings = text.encode(errors="replace"), self.settings
        if self.stream.port is Port.VHF and carries_serial_data(self.station):
            self.show(Tag.TYPED, text)
            with self.complaining():
                send_line(self.station, data)
            return
        self.show(Tag.TYPED, text, self.stream)
        ending = b"\r" + b"\n" * settings.lfadd
        if packet := data + ending * (settings.cr or settings.sendpac != ord("\r")):
            self.send(packet)

    def _emit_text(self, tag: Tag, data: bytes, stream: StreamId | None) -> None:
        if text := self._sources[tag, stream].text(data):
            self._publish()  # a command may have changed which conversation this belongs in
            self.station.emit(SessionText(tag, text, stream))

    def _present_state(self) -> SessionState:
        hf = self.station.radios.hf.mode
        in_sight = hf.has(Ability.TEXT) and hf is not self._turned_from
        copying = in_sight and self.mode is InputMode.COMMAND
        return SessionState(self.mode, self.prompt, self.stream, self.takes_keys, copying)

    def _publish(self) -> None:
        if (state := self._present_state()) != self.state:
            self.state = state
            self.station.emit(state)
