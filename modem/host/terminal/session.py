"""One operator's dealings with the station, whether on the screen or on the serial port."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from modem.ax25.states import Reason
from modem.codes.ascii import AsciiDecoder
from modem.commands.actions.link import links, status_of
from modem.commands.console import Console, InputMode, home_port
from modem.commands.interpreter import PROMPT, complaint, execute
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import Event, ModeChanged, SettingChanged, TextReceived, TextSent
from modem.host.terminal.filters import RunningText
from modem.host.terminal.headers import monitor_text
from modem.host.terminal.messages import CONNECTING_REASONS, link_messages, refusal_message
from modem.host.terminal.output import Tag
from modem.host.terminal.switches import soft_switch
from modem.modes.amtor.events import ArqEnded, ArqLinked
from modem.modes.base import Mode
from modem.modes.keyboard import KeyboardMode, ReturnedToReceive
from modem.modes.packet.events import ConnectRefused, LinkChanged, LinkData
from modem.modes.packet.mode import PacketMode
from modem.modes.packet.signal import stream_count
from modem.ports import Port, StreamId
from modem.settings.groups.terminal import Custom
from modem.station import Station

Presenter = Callable[[Tag, bytes, StreamId | None], None]
_DATA_MODES = (InputMode.CONVERS, InputMode.TRANSPARENT)


class Session(Console):
    """`present` is given all output, with carriage returns at the ends of lines."""

    keeps_senders_codes = True  # received line ends and eight-bit codes are passed on as they are

    def __init__(self, station: Station, present: Presenter) -> None:
        super().__init__(station, lambda line: self.show(Tag.REPLY, line))
        self._present = present
        self._running_text = RunningText(self.settings)
        self.prompt_due = True
        self.typing = False  # a command is half typed, so a new link must not take the keyboard
        self._awaits_switch = False
        self._new_link: StreamId | None = None

    @property
    def is_dte(self) -> bool:
        """Whether incoming calls are this session's to answer."""
        return True

    @property
    def prompt(self) -> str:
        if self.dialogue:
            return self.dialogue.prompt
        return PROMPT if self.mode is InputMode.COMMAND else ""

    @property
    def takes_lines(self) -> bool:
        return self.mode in (InputMode.COMMAND, InputMode.DIALOGUE)

    @property
    def takes_keys(self) -> bool:
        return self._awaits_switch or bool(self.dialogue and self.dialogue.takes_keys)

    @property
    def addressed(self) -> Mode:
        """The mode that is given what is typed."""
        hf = self.station.radios.hf.mode
        unlinked = self.mode is InputMode.TRANSPARENT and status_of(self.station, self.stream).idle
        any_mode = self.settings.speaks_pk232 and not hf.has(Ability.PACKET)
        takes_data = any_mode or hf.has(Ability.PICTURES)
        if self.mode is InputMode.KEYBOARD or (unlinked and takes_data):
            return hf
        return self.station.radios[self.stream.port].mode

    @property
    def waiting(self) -> str:
        """The type-ahead of a keyboard mode."""
        mode = self.station.radios.hf.mode
        return mode.waiting if isinstance(mode, KeyboardMode) else ""

    def enter(self, mode: InputMode) -> None:
        self.prompt_due |= mode is not self.mode
        self._awaits_switch = False
        super().enter(mode)

    def show(self, tag: Tag, line: str, stream: StreamId | None = None) -> None:
        self._present(tag, line.encode(errors="replace") + b"\r", stream)

    # What the operator does

    def run(self, line: bytes) -> None:
        """A whole line, at `cmd:` or in a dialogue."""
        text, self.prompt_due = AsciiDecoder().text(line + b"\r")[:-1], True
        with self.complaining():
            if self.dialogue:
                self.dialogue.answer(text)
            else:
                execute(self, text)

    def command_character(self) -> None:
        in_kam_mode = self.mode is InputMode.KEYBOARD and not self.settings.speaks_pk232
        if in_kam_mode and not self._awaits_switch:
            self._awaits_switch = True
        else:
            self.enter(InputMode.COMMAND)
            self.prompt_due = True

    def key(self, character: str) -> None:
        """One key, while `takes_keys`."""
        is_switch, self._awaits_switch = self._awaits_switch, False
        with self.complaining():
            if is_switch:
                soft_switch(self, character)
            elif self.dialogue:
                self.dialogue.answer(character)

    def send(self, data: bytes) -> None:
        """One packet, or running text in a keyboard mode."""
        mode = self.addressed
        if self._only_listens and not data.endswith((b"\r", b"\n")):
            return  # refused once at the end of the line, not at every key
        with self.complaining():
            if isinstance(mode, PacketMode) and not mode.stream(self.stream.number).idle:
                mode.write(self.stream.number, data)
            else:
                mode.send(data)

    def backspace(self) -> bool:
        mode = self.station.radios.hf.mode
        return isinstance(mode, KeyboardMode) and mode.backspace()

    @contextmanager
    def complaining(self) -> Iterator[None]:
        try:
            yield
        except AllmodeError as error:
            self.complain(error)

    def complain(self, error: AllmodeError) -> None:
        for line in complaint(error):
            self.show(Tag.ERROR, line)

    # What the station does

    def on_event(self, event: Event) -> None:
        if self.dialogue:
            self.dialogue.on_event(event)
        match event:
            case LinkChanged() if not event.status.owner:
                self._link_changed(event)
            case LinkData(owner=""):
                self._present(Tag.DATA, event.data, event.stream)
            case ConnectRefused():
                self.show(Tag.LINK, refusal_message(event))
            case TextReceived():
                ascii_mode = self.station.radios[event.port].mode.has(Ability.FULL_ASCII)
                as_heard = event.data * self.keeps_senders_codes
                if data := self._running_text.convert(event.text, ascii_mode, as_heard):
                    self._present(Tag.RECEIVED, data, None)
            case TextSent():
                data = event.data or event.text.encode()
                self._present(Tag.SENT, data.replace(b"\n", b"\r"), None)
            case ArqLinked() | ArqEnded():
                self._arq_changed(event)
            case ReturnedToReceive() if self.mode is InputMode.KEYBOARD:
                self.enter(InputMode.COMMAND)
            case ModeChanged(port=Port.HF) if self.mode is InputMode.KEYBOARD:
                if not isinstance(self.station.radios.hf.mode, KeyboardMode):
                    self.enter(InputMode.COMMAND)
            case SettingChanged(name="personality" | "maxusers" | "kamport"):
                self._keep_stream_valid()
            case _ if self._monitors and (text := monitor_text(event, self.station)):
                self._present(Tag.MONITOR, text, None)

    def tick(self) -> None:
        self.calling -= {each for each in self.calling if status_of(self.station, each).idle}
        if self.dialogue:
            self.dialogue.tick()

    def follow_link(self) -> None:
        """Enter CONMODE for a new link, once no command is being typed."""
        if self._new_link and not self.typing:
            stream, self._new_link = self._new_link, None
            if self.mode is InputMode.COMMAND and status_of(self.station, stream).connected:
                self.select(stream)
                self.enter(InputMode[self.settings.conmode])

    @property
    def _only_listens(self) -> bool:
        mode = self.addressed
        typing_ahead = self.mode is InputMode.KEYBOARD
        return typing_ahead and isinstance(mode, KeyboardMode) and not mode.can_send

    @property
    def _monitors(self) -> bool:
        if self.mode is InputMode.TRANSPARENT:
            return bool(self.settings.custom & Custom.MONITORS_IN_TRANSPARENT)
        return self.mode in (InputMode.COMMAND, InputMode.CONVERS)

    def _link_changed(self, event: LinkChanged) -> None:
        settings, stream = self.settings, event.stream
        returns = settings.newmode and not (settings.nomode and settings.speaks_pk232)
        if event.status.idle and stream == self.stream and self.mode in _DATA_MODES and returns:
            self.enter(InputMode.COMMAND)
        for line in link_messages(event, settings, self.station.clock.daytime()):
            self.show(Tag.LINK, line, stream)
        self.prompt_due |= event.status.idle
        if event.reason in CONNECTING_REASONS and not settings.nomode and self._is_mine(event):
            self._new_link = stream

    def _arq_changed(self, event: ArqLinked | ArqEnded) -> None:
        self.show(Tag.LINK, f"*** {event}")
        if self.settings.nomode or not self.settings.speaks_pk232:
            return
        if isinstance(event, ArqEnded):
            if self.settings.newmode and self.mode is InputMode.KEYBOARD:
                self.enter(InputMode.COMMAND)
        elif self.mode is InputMode.COMMAND and self.is_dte and not self.typing:
            self.enter(InputMode.KEYBOARD)

    def _is_mine(self, event: LinkChanged) -> bool:
        if event.stream in self.calling:
            return event.stream == self.stream
        others = (each for each in links(self.station) if each.stream != event.stream)
        elsewhere = event.reason is Reason.ACCEPTED and all(each.owner for each in others)
        return self.is_dte and (event.stream == self.stream or elsewhere)

    def _keep_stream_valid(self) -> None:
        port, number = self.stream
        moved = self.settings.speaks_pk232 and port is not home_port(self.settings)
        if moved or number >= stream_count(self.settings, port):
            self.select(StreamId(home_port(self.settings), 0))
