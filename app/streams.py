"""The streams pane: every packet connection, and who is attached to the station."""

from collections import Counter
from typing import NamedTuple

from textual.app import ComposeResult

from app.snapshot import Snapshot
from app.terminal.entry import Entry
from app.terminal.pane import TerminalPane
from app.text import neutral
from app.tuning.requests import take_keyboard
from app.widgets.frame import Frame
from app.widgets.rows import Rows
from app.widgets.spans import Line, Span, first_that_fits, key_hints, spread, width_of
from modem.ax25.states import State
from modem.declaration import Ability
from modem.engine.events import CaptureChanged
from modem.modes.packet.events import StreamStatus
from modem.ports import Port, StreamId

_STATES = {
    State.DISCONNECTED: ("DISCONNECTED", "", "muted"),
    State.CONNECTING: ("CALLING", "…", "warning"),
    State.CONNECTED: ("CONNECTED", "⇄", "success"),
    State.WAITING: ("WAITING", "?", "warning"),
    State.FRAME_REJECT: ("FRAME ERROR", "!", "error"),
    State.DISCONNECTING: ("CLOSING", "×", "warning"),
}


class StreamRow(NamedTuple):
    """A packet stream, or with `mode` a whole port that is in another mode."""

    link: StreamStatus
    talking: bool
    unread: int
    captured: bool
    mode: str = ""
    figures: bool = False  # the second line of a link that is up


class StreamList(Rows[StreamRow]):
    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self._entry = entry

    def row(self, item: StreamRow, width: int) -> Line:
        link = item.link
        if item.figures:
            return _figures(link, width)
        word, sign, ink = _STATES[link.state]
        if link.connected and (link.busy or link.remote_busy):
            word, ink = "BUSY", "warning"
        word, ink = (item.mode, "secondary") if item.mode else (word, ink)
        label = link.stream.port.name if item.mode else str(link.stream)
        name = [("▸" if item.talking else " ", "primary bold"), (f"{label:4}", "bold")]
        route = link.route if not link.idle else None
        path, call = (neutral(str(route)), neutral(str(route.destination))) if route else ("", "")
        marks = _marks(item)
        choices = [[*name, (f"{word} ", ink), (path, "")]]
        if route:
            choices += [[*name, (f"{sign} ", ink), (text, ink)] for text in (path, call)]
        return spread(first_that_fits(choices, width - width_of(marks)), marks, width)

    def chosen(self, item: StreamRow) -> None:
        if owner := item.link.owner:
            self.ui.tell(f"{item.link.stream} is in use by {owner}", "Pick a free stream.")
            return
        entry, stream = self._entry, item.link.stream
        if item.mode:
            entry.in_turn(lambda session: take_keyboard(session, stream.port))
        else:
            entry.in_turn(lambda session: session.talk(stream))
        entry.focus()


class StreamsPane(Frame):
    def __init__(self, terminal: TerminalPane) -> None:
        super().__init__()
        self._terminal, self.list = terminal, StreamList(terminal.entry)
        self._captured: set[StreamId] = set()

    def compose(self) -> ComposeResult:
        yield self.list

    def on_mount(self) -> None:
        self.set_title([("Streams", "bold")])
        self.ui.bridge.subscribe(CaptureChanged, self._follow_capture_changed)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)

    def talk_on_next(self) -> None:
        rows = [row for row in self.list.items if not (row.link.owner or row.figures)]
        place = next((place for place, row in enumerate(rows) if row.talking), -1)
        if rows:
            self.list.chosen(rows[(place + 1) % len(rows)])

    def _follow_capture_changed(self, event: CaptureChanged) -> None:
        (self._captured.add if event.on else self._captured.discard)(event.stream)
        words = f"Capturing {event.stream} to" if event.on else "Finished capturing to"
        self.ui.tell(f"{words} {event.name}", severity="information")

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        self.list.show(self._rows(snapshot))
        if not self.list.has_focus:
            talking = (place for place, row in enumerate(self.list.items) if row.talking)
            if (place := next(talking, self.list.cursor)) != self.list.cursor:
                self.list.action_move(place - self.list.cursor)
        if self.list.has_focus:
            self.set_keys((("Enter", "talk"), ("↑↓", "move")))
        else:
            self.set_foot(_attached(snapshot) or key_hints([("F6", "next")]))

    def _rows(self, snapshot: Snapshot) -> list[StreamRow]:
        """Streams in use, and the first free one of each port."""
        terminal, rows = self._terminal, []
        offered: set[Port] = set()
        for stream, link in snapshot.streams.items():
            row = StreamRow(
                link, stream == terminal.stream, terminal.unread[stream], stream in self._captured
            )
            if not link.idle or any(row[1:]) or stream.port not in offered:
                rows.append(row)
            if link.idle:
                offered.add(stream.port)
        for port, state in zip(Port, snapshot.ports, strict=True):
            if not state.has(Ability.PACKET):
                first, talking = StreamId(port, 0), terminal.stream.port is port
                unread = terminal.unread[first]
                rows.append(
                    StreamRow(StreamStatus(first), talking, unread, False, state.status.label)
                )
        return _with_figures(rows, self.list.size.height)


def _with_figures(rows: list[StreamRow], height: int) -> list[StreamRow]:
    """Where they would push another link out of sight, only the stream in use has them."""
    in_use = sum(not row.link.idle for row in rows)
    is_roomy = in_use + sum(row.link.connected for row in rows) <= height
    lines = []
    for row in rows:
        lines.append(row)
        if row.link.connected and (is_roomy or row.talking):
            lines.append(row._replace(figures=True))
    return lines


def _figures(link: StreamStatus, width: int) -> Line:
    version = link.version.value if link.version else ""
    retries = f"{link.repeats} {'retry' if link.repeats == 1 else 'retries'}"
    words = (f"v{version}", f"{link.bytes_per_second} B/s", retries)
    texts = (
        " " * indent + gap.join(words) for indent, gap in ((5, " · "), (5, " "), (3, " "), (1, " "))
    )
    return first_that_fits(([(text, "muted")] for text in texts), width)


def _marks(row: StreamRow) -> list[Span]:
    link = row.link
    marks = (
        (neutral(link.owner), "secondary"),
        ("REC" * row.captured, "error bold"),
        (f"#{link.unacknowledged}" * bool(link.unacknowledged), "primary"),
        (f"↻{link.retries}" * bool(link.retries and not link.idle), "warning"),
        (f"●{row.unread}" * bool(row.unread), "accent bold"),
    )
    return [(f" {text}", ink) for text, ink in marks if text]


def _attached(snapshot: Snapshot) -> Line:
    counts = Counter(client.kind.upper() for client in snapshot.engine.clients)
    names = [f"{kind}×{count}" if count > 1 else kind for kind, count in sorted(counts.items())]
    if (dte := snapshot.engine.dte) and dte.attached:
        names.append("DTE")
    return [("with ", "muted"), (" ".join(names), "secondary bold")] if names else []
