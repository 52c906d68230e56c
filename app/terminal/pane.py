"""The terminal pane, with a conversation for each stream."""

from collections import Counter, defaultdict

from textual.app import ComposeResult
from textual.binding import Binding

from app.snapshot import Snapshot
from app.terminal.entry import Entry, TypeAheadEdited
from app.text import neutral
from app.widgets.frame import Frame
from app.widgets.scrollback import Scrollback, Transcript
from app.widgets.spans import Line, Span
from modem.commands.console import InputMode
from modem.declaration import Ability
from modem.events import Notice
from modem.host.terminal.output import SessionState, SessionText, Tag
from modem.ports import Port, StreamId

_INKS = {
    Tag.TYPED: "primary",
    Tag.ERROR: "error",
    Tag.LINK: "success bold",
    Tag.MONITOR: "muted",
    Tag.SENT: "accent",
}
_RUNNING = (Tag.DATA, Tag.RECEIVED, Tag.SENT)
_RECENT_LINES = 60
_KEYBOARD_STREAM = StreamId(Port.HF, 0)
_TDM_LIGHTS = ("STBY", "PHASE", "OVER", "TFC", "IDLE", "RQ", "ERROR")
_SOFT_SWITCHES = (
    *(("T", "transmit"), ("R", "receive"), ("1-9", "speed"), ("S", "shift"), ("I", "invert")),
    *(("X", "leave"), ("^C", "cmd:"), ("E", "receive when sent")),
)
_SENDING_KEYS = (
    *(("F7", "transmit"), ("F8", "receive"), ("F9", "macros")),
    *(("F10", "speed, shift, invert"), ("^L", "log"), ("PgUp", "earlier")),
)
_LISTENING_KEYS = ("F10", "speed, shift, invert"), ("F3", "another mode"), ("PgUp", "earlier")


class TerminalPane(Frame):
    BINDINGS = [Binding("pageup", "turn_page(-1)"), Binding("pagedown", "turn_page(1)")]

    def __init__(self) -> None:
        super().__init__()
        self.entry = Entry()
        self.conversations: dict[StreamId, Transcript] = defaultdict(Transcript)
        self._direction = Tag.RECEIVED
        self.unread: Counter[StreamId] = Counter()
        self.stream = StreamId(Port.VHF, 0)  # whose conversation is on show
        self.scrollback = Scrollback(self.conversations[self.stream])

    def shown(self, *tags: Tag) -> str:
        """The text of these kinds in the last lines on show."""
        inks = {_INKS.get(tag, "") for tag in tags}
        lines = list(self.scrollback.transcript.lines)[-_RECENT_LINES:]
        return "".join("".join(text for text, ink in line if ink in inks) + "\n" for line in lines)

    def compose(self) -> ComposeResult:
        yield self.scrollback
        yield self.entry

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(SessionState, self._follow_session_state)
        self.ui.bridge.subscribe(SessionText, self._follow_session_text)
        self.ui.bridge.subscribe(TypeAheadEdited, self.entry.take_edit)
        self.ui.bridge.subscribe(Notice, self._follow_notice)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)
        self._label()

    def on_click(self) -> None:
        self.entry.focus()

    def on_entry_changed(self) -> None:
        self._label()

    def on_entry_entered(self) -> None:
        self.scrollback.show_end()

    def action_turn_page(self, pages: int) -> None:
        self.scrollback.turn_page(pages)

    def clear(self) -> None:
        self.scrollback.transcript.clear()
        self.scrollback.show_end()

    def say(self, text: str, ink: str = "") -> None:
        self.scrollback.transcript.say(text, ink)
        self.scrollback.redraw_soon()

    def _follow_session_state(self, state: SessionState) -> None:
        keyboard = state.mode is InputMode.KEYBOARD
        self.set_class(keyboard, "keyboard")
        self.stream = _KEYBOARD_STREAM if keyboard or state.copying else state.stream
        self.entry.redraw()
        self._label()
        del self.unread[self.stream]
        self.scrollback.show(self.conversations[self.stream])

    def _follow_session_text(self, event: SessionText) -> None:
        usual = _KEYBOARD_STREAM if event.tag in (Tag.RECEIVED, Tag.SENT) else self.stream
        if event.tag is Tag.MONITOR and self.entry.state.copying:
            usual = self.entry.state.stream
        stream, ink = event.stream or usual, _INKS.get(event.tag, "")
        if event.tag in (Tag.RECEIVED, Tag.SENT) and event.tag is not self._direction:
            self._direction = event.tag
            if not event.text.startswith("\n"):
                self.conversations[stream].end_line()
        if event.tag in _RUNNING:
            self.conversations[stream].write(event.text, ink)
        else:
            self.conversations[stream].say(event.text, ink)
        if stream != self.stream and event.tag is Tag.LINK:
            self.say(f"{stream} {event.text}", ink)
        elif stream != self.stream and event.tag in (Tag.DATA, Tag.RECEIVED):
            self.unread[stream] += event.text.count("\n") or not self.unread[stream]
        self.scrollback.redraw_soon()

    def _follow_notice(self, notice: Notice) -> None:
        """The advice line soon moves on, so an error is also kept here."""
        if notice.severity == "error":
            self.say(f"{notice.text.rstrip('.')}. {notice.remedy}", "error")

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        self.entry.can_send = snapshot.ports.hf.can_send
        self.entry.take_waiting(snapshot.type_ahead)
        if not (snapshot.type_ahead or snapshot.ports.hf.sending):
            self.entry.forget_sent()
        self._label()

    def _label(self) -> None:
        snapshot = self.ui.bridge.snapshot
        self.set_title([("Terminal", "bold"), *self._subject(snapshot)])
        if self.entry.command.strip():
            self.set_foot(self._hint(snapshot))
        else:
            size = "smaller" if self.screen.has_class("large-terminal") else "larger"
            self.set_keys([*self._keys(snapshot), ("F12", size)])

    def _subject(self, snapshot: Snapshot) -> list[Span]:
        hf = snapshot.ports.hf
        on_hf = self.entry.typing_ahead or self.entry.state.copying
        if on_hf and hf.has(Ability.CHANNELS):
            lights = [
                (f" {light} ", "success reverse" if light == hf.status.state else "faint")
                for light in _TDM_LIGHTS
            ]
            return [(f" · {hf.status.label} ", ""), *lights]
        if on_hf:
            state = hf.status.state or "receiving"
            return [
                (f" · {hf.status.label} · ", ""),
                (state, "error bold" if hf.keyed else "muted"),
            ]
        if (port := snapshot.ports[self.stream.port]).has(Ability.SERIAL_DATA):
            return [(f" · {port.status.label}", "")]
        link = snapshot.streams.get(self.stream)
        if link and link.idle and self.entry.state.mode is InputMode.CONVERS:
            return [(f" · {self.stream} · ", ""), ("not connected: lines go to anyone", "warning")]
        partner = f" · {neutral(str(link.route))}" if link and link.route else ""
        return [(f" · {self.stream}", ""), (partner, "success")]

    def _hint(self, snapshot: Snapshot) -> Line:
        from modem.commands.catalog import hint

        words = hint(self.entry.command, snapshot.personality, snapshot.settings)
        name, _, rest = neutral(words).partition(" ")
        return [(name, "primary bold"), (f" {rest}", "")] if name else []

    def _keys(self, snapshot: Snapshot) -> tuple[tuple[str, str], ...]:
        state = self.entry.state
        if state.mode is InputMode.KEYBOARD:
            if state.takes_keys:
                return _SOFT_SWITCHES
            hf = snapshot.ports.hf
            keys = _SENDING_KEYS if hf.can_send else _LISTENING_KEYS
            shorter = {"F10": "speed"} if hf.has(Ability.ONE_TONE) else {}
            return tuple((key, shorter.get(key, words)) for key, words in keys)
        if state.mode is InputMode.COMMAND:
            return ("Tab", "completes"), ("↑", "history"), ("PgUp", "earlier")
        if state.mode is InputMode.DIALOGUE:
            return (("^C", "back to cmd:"),)
        return ("Enter", "sends the line"), ("^C", "back to cmd:"), ("PgUp", "earlier")
