"""Every frame heard or sent, with a filter of its own."""

from collections import deque
from collections.abc import Iterable, Sequence

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input, Static

from app.dialogs.base import Dialog, Reader
from app.text import literal, neutral
from app.traffic.frames import Seen
from app.traffic.tab import Tab
from app.widgets.rows import Rows
from app.widgets.spans import Line
from modem.modes.packet.events import FrameHeard, FrameSent

MOST_FRAMES = 2000


class FilterDialog(Dialog[str]):
    keys = (("Enter", "apply"), ("Esc", "cancel"))

    def __init__(self, words: str) -> None:
        super().__init__("Filter the monitor")
        self._words = words

    def contents(self) -> Iterable[Widget]:
        text = (
            "Show frames that hold every word: a call, a type such as UI, some text, "
            "port:hf or port:vhf. -word hides those that hold it. Empty shows all."
        )
        return Static(literal(text), classes="lead"), Input(self._words, compact=True)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.dismiss(event.value.strip())


class MonitorTab(Rows[Seen], Tab):
    """Follows the newest frame while the cursor is on it."""

    title, summary = "Monitor", "Every packet frame heard or sent"
    actions = (
        ("filter", "Filter the monitor", "Show only frames that hold certain words"),
        ("pause", "Pause or resume the monitor", "Frames are kept meanwhile"),
        ("choose", "Frame details", "Hex, signal and APRS of the frame at the cursor"),
        ("clear", "Clear the monitor", "The logs keep everything"),
    )
    BINDINGS = [Binding("slash,f,F", "filter"), Binding("space,p,P", "pause")]

    def __init__(self) -> None:
        super().__init__()
        self._all: deque[Seen] = deque(maxlen=MOST_FRAMES)
        self._shown: deque[Seen] = deque(maxlen=MOST_FRAMES)
        self.items = self._shown
        self._filter = ""
        self._missed: int | None = None  # counts while paused

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        pause = "pause" if self._missed is None else "resume"
        return ("Enter", "details"), ("/", "filter"), ("Space", pause)

    @property
    def remark(self) -> Line:
        return [
            (f" paused, {self._missed} new" * (self._missed is not None), "warning bold"),
            (f" /{neutral(self._filter[:16])}" * bool(self._filter), "warning"),
        ]

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(FrameHeard, self._follow_frame_heard)
        self.ui.bridge.subscribe(FrameSent, self._follow_frame_sent)

    def on_blur(self) -> None:
        if self._missed is None and self.screen.is_active:
            self.cursor = max(len(self._shown) - 1, 0)

    def _follow_frame_heard(self, event: FrameHeard) -> None:
        self._add(Seen(event.time, event.port, event.data, event.frame, event.details))

    def _follow_frame_sent(self, event: FrameSent) -> None:
        self._add(Seen(event.time, event.port, event.data, event.frame, None))

    def when_empty(self) -> str:
        if self._filter:
            return "No frame matches the filter. Press / here to change it."
        return "Packet frames appear here as they are heard or sent."

    def row(self, item: Seen, width: int) -> Line:
        return item.row(width)

    def chosen(self, item: Seen) -> None:
        here = self.ui.bridge.snapshot.settings["myposition"]
        self.app.push_screen(Reader("Frame", item.in_full(here)))

    def action_filter(self) -> None:
        def apply(words: str | None) -> None:
            if words is not None:
                self._filter, self._missed = words, None
                self._refill()

        self.app.push_screen(FilterDialog(self._filter), apply)

    def action_pause(self) -> None:
        self._missed = 0 if self._missed is None else None
        if self._missed is None:
            self._refill()

    def action_clear(self) -> None:
        self._all.clear()
        self._refill()

    def _add(self, seen: Seen) -> None:
        self._all.append(seen)
        if not seen.matches(self._filter):
            return
        if self._missed is not None:
            self._missed += 1
            return
        following, full = self.cursor >= len(self._shown) - 1, len(self._shown) == MOST_FRAMES
        self._shown.append(seen)
        self.cursor = len(self._shown) - 1 if following else max(self.cursor - full, 0)
        self.redraw_soon()

    def _refill(self) -> None:
        self._shown.clear()
        self._shown.extend(seen for seen in self._all if seen.matches(self._filter))
        self.action_move(len(self._shown))
