"""A serial data mode at work: its bytes, counters, control lines and remotes."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from textual.binding import Binding

from app.snapshot import Snapshot
from app.text import neutral
from app.traffic import health
from app.traffic.tab import Tab
from app.widgets.spans import Line, Span, fitted, spread, wrapped
from modem.declaration import Ability
from modem.events import DataReceived, DataSent, Event
from modem.mode_table import modes_with
from modem.modes.kwm.events import (
    HealthReport,
    LinesChanged,
    RemotePolled,
    RemoteReplied,
    SerialStarted,
)
from modem.ports import Port

MOST_MESSAGES = 200
_LONGEST_MESSAGE = 256
_FRAME_SECONDS = 0.2
_TABLE_WIDTH = 46
_DIRECTIONS = {True: ("out ", "accent"), False: ("in  ", "success")}


@dataclass
class Remote:
    polls: int = 0
    replies: int = 0
    awaited: bool = False
    last: RemoteReplied | None = None
    latency: float | None = None


class KwmPanel(Tab):
    title, summary = "Data", "Data, counters and control lines of a KWM mode"
    modes, tall = modes_with(Ability.SERIAL_DATA), True
    actions = (
        ("toggle_hex", "Serial data as text or hex", "While a KWM mode runs"),
        ("toggle_chart", "Serial link's health over time", "While a KWM mode runs"),
    )
    BINDINGS = [
        Binding("h,H", "toggle_hex"),
        Binding("g,G", "toggle_chart"),
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
    ]
    keys = (("H", "text or hex"), ("G", "graphs"), ("↑↓", "scroll"))

    def __init__(self) -> None:
        super().__init__()
        self._hex = self._other_view = False
        self._health: HealthReport | None
        self._scrolled = 0
        self._begin(SerialStarted(""))

    def has_use(self, snapshot: Snapshot) -> bool:
        return snapshot.ports.vhf.mode in self.modes

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(Event, self.handle)
        self.set_interval(_FRAME_SECONDS, self._redraw_if_stale)

    def handle(self, event: Event) -> None:
        match event:
            case SerialStarted():
                self._begin(event)
            case LinesChanged():
                self._control = event
            case HealthReport():
                self._health = event
            case DataSent(Port.VHF, data) | DataReceived(Port.VHF, data):
                self._add(isinstance(event, DataSent), data)
            case RemotePolled(pollid):
                remote = self._remotes.setdefault(pollid, Remote())
                remote.polls, remote.awaited = remote.polls + 1, True
            case RemoteReplied(pollid, _, latency):
                remote = self._remotes.setdefault(pollid, Remote())
                remote.replies, remote.awaited, remote.last = remote.replies + 1, False, event
                remote.latency = remote.latency if latency is None else latency
            case _:
                return
        self._stale = True

    def action_toggle_hex(self) -> None:
        self._hex = not self._hex
        self.redraw()

    def action_toggle_chart(self) -> None:
        self._other_view = not self._other_view
        self.redraw()

    def action_move(self, rows: int) -> None:
        """Through the remotes at a control site, and otherwise back through the data."""
        self._scrolled = max(0, self._scrolled + (rows if self._mode.polls else -rows))
        self.redraw()

    def paint(self, width: int, height: int) -> Sequence[Line]:
        top = [self._heading(width), *self._health_rows(width, height)]
        if len(top) >= height:
            return top[len(top) > height :][:height]
        rows = height - len(top)
        count = len(self._remotes) - rows + 1 if self._mode.polls else len(self._messages) - 1
        self._scrolled = max(0, min(self._scrolled, count))
        if not self._mode.polls:
            return [*top, *self._data(width, rows, self._scrolled)]
        table_width = max(_TABLE_WIDTH, width // 2)
        beside = width - table_width - 2
        pairs = zip_longest(self._table(rows), self._data(beside, rows, 0), fillvalue=())
        return [*top, *([*fitted(a, table_width), ("│ ", "faint"), *b] for a, b in pairs)]

    def _health_rows(self, width: int, height: int) -> list[Line]:
        """The graphs show by themselves where they leave room for the data."""
        if not self._health:
            return []
        if (height >= 2 * health.CHART_ROWS) != self._other_view:
            return health.chart(self._health, width)
        crowded = self._mode.polls and height < len(self._remotes) + 3 and not self._health.outrun
        return [] if crowded else [health.summary(self._health, width)]

    def _begin(self, mode: SerialStarted) -> None:
        self._mode = mode
        self._health = None
        self._control = LinesChanged(rts=False, cts=False)
        self._messages: deque[tuple[bool, bytes]] = deque(maxlen=MOST_MESSAGES)
        self._totals = {True: 0, False: 0}
        self._remotes: dict[int, Remote] = {}
        self._scrolled = 0
        self._stale = True

    def _add(self, outward: bool, data: bytes) -> None:
        self._totals[outward] += len(data)
        # MODEM passes a few bytes at a time, which read better joined.
        if self._mode.name in modes_with(Ability.UNFRAMED) and self._messages:
            direction, before = self._messages[-1]
            if direction == outward and len(before) < _LONGEST_MESSAGE:
                data = self._messages.pop()[1] + data
        self._messages.append((outward, data))

    def _redraw_if_stale(self) -> None:
        if self._stale and self.showing:
            self._stale = False
            self.redraw()

    def _spelt(self, data: bytes) -> str:
        return data.hex(" ") if self._hex else neutral(data, lines=True).replace("\n", "↵")

    def _heading(self, width: int) -> Line:
        name = self._mode.name.upper() + " control" * self._mode.polls
        left: list[Span] = [(name, "bold")]
        for outward, word in ((True, "out"), (False, "in")):
            left += [
                (f"   {word} ", _DIRECTIONS[outward][1]),
                (f"{self._totals[outward]:,} bytes", ""),
            ]
        right: list[Span] = [("hex" if self._hex else "text", "muted")]
        for label, on in (("RTS", self._control.rts), ("CTS", self._control.cts)):
            right.append((f"  {'●' if on else '○'} {label}", "success bold" if on else "muted"))
        return spread(left, right, width)

    def _data(self, width: int, rows: int, skipped: int) -> list[Line]:
        if not self._messages:
            return wrapped([("No data yet.", "muted")], width)
        lines: list[Line] = []
        for outward, data in list(reversed(self._messages))[skipped : skipped + rows]:
            word, ink = _DIRECTIONS[outward]
            text = self._spelt(data)
            parts = wrapped([(text, "")], width - len(word))
            lines[:0] = [[(" " * len(word) if n else word, ink), *x] for n, x in enumerate(parts)]
        return lines[-rows:] if rows > 0 else []

    def _table(self, rows: int) -> list[Line]:
        lines: list[Line] = [[("Remote Replies Latency Last reply", "muted")]]
        for pollid in sorted(self._remotes)[self._scrolled :][: rows - 1]:
            remote = self._remotes[pollid]
            latency = "" if remote.latency is None else f"{remote.latency:.2f} s"
            line = [
                (
                    f"{pollid:04} {'…' if remote.awaited else ' '} ",
                    "warning" if remote.awaited else "bold",
                ),
                (f"{f'{remote.replies}/{remote.polls}':>7} {latency:>7} ", ""),
            ]
            if last := remote.last:
                line += [(f"{last.daytime} ", "muted"), (self._spelt(last.data), "")]
            lines.append(line if last else [*line, ("none yet", "warning")])
        return lines
