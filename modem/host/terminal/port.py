"""The serial port as a terminal: sign-on, `cmd:`, convers, transparent and the keyboard modes."""

from modem.commands.actions.link import status_of
from modem.commands.actions.modes import receive
from modem.commands.console import InputMode
from modem.declaration import Ability
from modem.events import DataReceived, Event, Notice
from modem.host.escape import EscapeGuard
from modem.host.line import SerialLine
from modem.host.packetizer import Packetizer
from modem.host.port import HostPort
from modem.host.terminal import backpressure
from modem.host.terminal.editor import CR, LF, Editor
from modem.host.terminal.flow import FlowControl
from modem.host.terminal.output import Tag
from modem.host.terminal.printer import Printer
from modem.host.terminal.session import Session
from modem.host.terminal.signon import sign_on
from modem.host.terminal.streams import Labels
from modem.modes.keyboard import KeyboardMode
from modem.ports import StreamId
from modem.settings.groups.hosts import GPS_BUFFERS
from modem.settings.groups.terminal import Custom
from modem.station import Station


class Terminal(HostPort):
    def __init__(self, station: Station, line: SerialLine) -> None:
        super().__init__(station)
        self._line = line
        self._printer = Printer(self)
        self.session = Session(station, self._present)
        self._labels = Labels(self.session)
        self._packets = Packetizer(self.settings, line.input_clock, self.session.send)
        self._editor = Editor(self.session, self._printer, self._packets)
        self._flow = FlowControl(self.settings)
        self._escape = self._new_escape()
        self._urgent = b""
        self._mode = self.session.mode
        self._ended_command = self._obeying = False
        self._expects_star = line.sign_on
        self._receivers = backpressure.Receivers(self.session)
        if line.sign_on:
            sign_on(self.session, ask_call=line.first_start)
        self._settle()

    def receive(self, data: bytes) -> None:
        for place, code in enumerate(data):
            ended_command, self._ended_command = self._ended_command, False
            if self.closed or (ended_command and code & 0x7F == LF):
                continue
            if self._transparent:
                self._receive_transparent(data[place:])
                break
            self._receive_character(self._editor.without_parity(code))
        self._signal_room()

    def room(self) -> int:
        # While output is stopped, the START that frees it must still get through.
        stopped = self._flow.output_stopped(self._transparent)
        return max(backpressure.readable(self.session), int(stopped))

    @property
    def cts(self) -> bool:
        return not self._flow.sender_paused

    @property
    def dcd(self) -> bool:
        """The KAM's follows the current stream, and the PK-232's the CON light."""
        if self.settings.speaks_pk232 or self.session.mode is InputMode.KEYBOARD:
            return super().dcd
        return status_of(self.station, self.session.stream).connected

    def take_output(self, most: int) -> bytes:
        urgent, self._urgent = self._urgent[:most], self._urgent[most:]
        held = self._flow.output_stopped(self._transparent) or self._line.holds_output
        if held and not self.closed:
            return urgent
        return urgent + super().take_output(most - len(urgent))

    @property
    def backlog(self) -> int:
        return super().backlog + len(self._urgent)

    def receive_break(self) -> None:
        if self.settings.custom & Custom.BREAK_ESCAPES:
            self._to_commands()

    def peer_attached(self, attached: bool) -> None:
        if not attached:
            self._flow.release()
            self._unkey()

    def on_event(self, event: Event) -> None:
        if self.closed:
            return
        if isinstance(event, DataReceived):
            self._printer.raw(Tag.RECEIVED, event.data)
        elif isinstance(event, Notice) and event.severity != "information":
            self.session.show(Tag.ERROR, f"{event.text}. {event.remedy}".strip())
        elif not backpressure.is_for_a_screen(self.session, event):
            self.session.on_event(event)
        if not self._obeying:
            self._settle()

    def receive_silence(self) -> None:
        self._escape.tick()
        if self._packets.due and self._packets.convers:
            self._packets.end_line(line_feed=self.settings.lfadd and self.settings.sendpac == CR)
        self._packets.tick()

    def tick(self) -> None:
        self.receive_silence()
        self.session.tick()
        self._settle()
        self._signal_room()
        backlog = 0 if self._unattended else self.backlog
        self._receivers.update(backlog, self._printer.held_bytes)

    def close(self) -> None:
        self._printer.release()
        self._urgent += self._flow.signal(backpressure.AMPLE, self._transparent)
        self._receivers.update(0, 0)
        self.session.enter(InputMode.COMMAND)
        super().close()

    @property
    def _transparent(self) -> bool:
        return self.session.mode is InputMode.TRANSPARENT

    @property
    def _unattended(self) -> bool:
        """No program has the port open, and the screen shows what arrives."""
        return not self._line.peer and bool(backpressure.screens(self.session))

    def _unkey(self) -> None:
        """The program has gone, and cannot end what it started."""
        session, hf = self.session, self.station.radios.hf.mode
        ours = session.addressed is hf or not backpressure.screens(session)
        if session.takes_keys or (session.dialogue and not session.prompt):
            self._to_commands()
        if ours and isinstance(hf, KeyboardMode):
            hf.receive_when_empty()
        elif session.addressed is hf and hf.has(Ability.PICTURES):
            receive(session)

    def _receive_transparent(self, data: bytes) -> None:
        if self._flow.obeys(transparent=True):
            data = bytes(code for code in data if not self._flow.takes(code, transparent=True))
        self._escape.feed(data)

    def _receive_character(self, code: int) -> None:
        if not self._editor.passing and self._flow.takes(code, transparent=False):
            return
        if not self._editor.passing and code == (self.settings.lgetchar or None):
            for sentence in filter(None, (self.settings.in_force[f"lt{n}"] for n in GPS_BUFFERS)):
                self._printer.show(Tag.REPLY, sentence.encode(errors="replace") + b"\r", None)
            return
        at_prompt = self.session.takes_lines
        # The manuals have the user begin with autobaud's *, which this port may not have needed.
        self._expects_star &= at_prompt and code == ord("*")
        if self._expects_star:
            return
        self._editor.take(code)
        self._ended_command = at_prompt and code == CR
        if at_prompt:
            self._obeying = True
            self.station.deliver_events()  # a reset replaces this terminal before it can prompt
            self._obeying = False
        if not self.closed:
            self._settle()

    def _to_commands(self) -> None:
        self._editor.interrupt()
        self.session.enter(InputMode.COMMAND)
        self._settle()

    def _present(self, tag: Tag, data: bytes, stream: StreamId | None) -> None:
        unwanted = self._unattended if tag is not Tag.MONITOR else not self._line.peer
        if (tag is Tag.SENT and not self.settings.xmitecho) or (unwanted and tag is not Tag.REPLY):
            return
        if self._transparent:
            self._present_transparent(tag, data, stream)
            return
        data = self._labels.on(tag, data, stream)
        if self.settings.flow and self._editor.typed:
            self._printer.show_after_typing(tag, data, stream)
        else:
            self._printer.release()
            self._printer.show(tag, data, stream)

    def _present_transparent(self, tag: Tag, data: bytes, stream: StreamId | None) -> None:
        if tag is Tag.DATA and stream != self.session.stream:
            self._printer.hold(tag, self._labels.on(tag, data, stream), stream)
        elif tag in (Tag.DATA, Tag.RECEIVED, Tag.MONITOR):
            self._printer.raw(tag, data)
        elif tag is Tag.ERROR and not self._printer.held_bytes:
            self._printer.hold(tag, data, stream)

    def _settle(self) -> None:
        """Follow the session: into another input mode or stream, and to its next prompt."""
        session = self.session
        session.typing = session.mode is InputMode.COMMAND and bool(self._editor.typed)
        session.follow_link()
        if session.mode is not self._mode:
            self._change_mode(session.mode)
        self._packets.port = session.stream.port
        if not self._transparent and not self._editor.typed:
            self._printer.release()
        held = session.waiting_for_disk or (self._editor.typed and self.settings.flow)
        if session.prompt_due and not held:
            session.prompt_due = False
            if session.prompt:
                self._printer.prompt(session.prompt)
                self._printer.echo(bytes(self._editor.typed))

    def _change_mode(self, mode: InputMode) -> None:
        self._mode, self._printer.muted = mode, False
        self._packets.pending.clear()  # whatever is left was meant for a link that has ended
        self._packets.convers = mode is InputMode.CONVERS
        self._escape = self._new_escape()
        resumes = self.settings.custom & Custom.RESUMES_LAST_MODE
        if resumes and mode in (InputMode.COMMAND, InputMode.CONVERS, InputMode.TRANSPARENT):
            self.settings.last_input = mode.name

    def _new_escape(self) -> EscapeGuard:
        clock = self._line.input_clock
        return EscapeGuard(self.settings, clock, self._packets.add, self._to_commands)

    def _signal_room(self) -> None:
        signal = self._flow.signal(backpressure.room(self.session), self._transparent)
        self._urgent = signal or self._urgent
