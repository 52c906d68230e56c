"""APRS conversations: the correspondents on the left, and the chosen one's lines on the right."""

from collections.abc import Sequence
from itertools import zip_longest

from textual import events
from textual.binding import Binding

from app.dialogs.aprs_message import MessageDialog
from app.dialogs.base import Item, Menu
from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.tab import Tab
from app.widgets.rows import Rows
from app.widgets.spans import Line, fitted, spread, width_of, wrapped
from modem.modes.messaging.events import ConversationsChanged, State, TextMessage

_LIST_WIDTH = 11
_MARKS = {
    State.SENDING: ("◌", "warning"),
    State.DELIVERED: ("✓", "success"),
    State.REJECTED: ("✗", "error"),
    State.UNANSWERED: ("✗", "error"),
    State.CANCELLED: ("✗", "muted"),
}


class MessagesTab(Rows[str], Tab):
    title, summary = "Messages", "APRS conversations"
    tall = marks_cursor = True
    actions = (
        ("write", "Write an APRS message", "It is repeated until it is acknowledged"),
        ("cancel", "Cancel APRS messages", "Stop repeating those in this conversation"),
        ("delete", "Delete an APRS conversation", "The one at the cursor, after asking"),
    )
    BINDINGS = [
        Binding("w,W", "write"),
        Binding("r,R", "choose"),
        Binding("x,X", "cancel"),
        Binding("d,D,delete", "delete"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._conversations: dict[str, list[TextMessage]] = {}
        self._unread = 0
        self._scrolled = 0  # lines back from the end

    def has_use(self, snapshot: Snapshot) -> bool:
        return bool(self._conversations) or snapshot.settings["aprsmsg"]

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        if not self.items:
            return [("W", "write")]
        is_sending = any(each.state is State.SENDING for each in self._shown)
        return [
            ("Enter", "reply"),
            ("W", "write"),
            ("X", "cancel") if is_sending else ("D", "delete"),
            ("PgUp", "earlier"),
        ]

    @property
    def remark(self) -> Line:
        return [(f" ●{self._unread}" * bool(self._unread), "warning bold")]

    @property
    def _shown(self) -> list[TextMessage]:
        return self._conversations.get(self.current or "", [])

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(ConversationsChanged, self._follow_conversations_changed)

    def on_focus(self) -> None:
        self.call_next(self._mark_read)

    def on_click(self, event: events.Click) -> None:
        event.prevent_default()  # a click only chooses; it does not begin a reply
        if (offset := event.get_content_offset(self)) is not None and offset.x < _LIST_WIDTH:
            self.action_move(self._top + offset.y - self.cursor)

    def _follow_conversations_changed(self, event: ConversationsChanged) -> None:
        """The cursor goes to the latest conversation, unless another is being read."""
        chosen, self._conversations, self._unread = self.current or "", {}, event.unread
        for message in event.messages:
            self._conversations.setdefault(message.correspondent, []).append(message)
        self.items = list(dict.fromkeys(each.correspondent for each in reversed(event.messages)))
        newest = event.messages[-1] if event.messages else None
        is_just_written = bool(newest and newest.state is State.SENDING and not newest.tries)
        stays = self.has_focus and chosen in self.items and not is_just_written
        self.cursor = self.items.index(chosen) if stays else 0
        self._scrolled *= stays
        self._mark_read()
        self.redraw_soon()

    def moved(self) -> None:
        self._scrolled = 0
        self._mark_read()

    def when_empty(self) -> str:
        return "APRS messages to you appear here. W writes one."

    def row(self, item: str, width: int) -> Line:
        is_unread = any(each.state is State.UNREAD for each in self._conversations[item])
        return spread([(neutral(item), "bold")], [("●" * is_unread, "warning bold")], width)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if not self.items:
            return super().paint(width, height)
        room, lines = max(width - _LIST_WIDTH - 3, 1), list[Line]()
        for before, message in zip([None, *self._shown], self._shown, strict=False):
            if not before or before.time.date() != message.time.date():
                lines.append([(f" {message.time:%a %d %b %Y} ".center(room, "─"), "faint")])
            lines += _lines(message, room)
        self._scrolled = max(min(self._scrolled, len(lines) - height), 0)
        lines = lines[: len(lines) - self._scrolled][-height:]
        names = super().paint(_LIST_WIDTH, height)
        rows = zip_longest(range(height), names, lines, fillvalue=())
        return [[*fitted(name, _LIST_WIDTH), (" │ ", "faint"), *line] for _, name, line in rows]

    def chosen(self, item: str) -> None:
        """After a failure, its text is offered again."""
        last = self._shown[-1]
        again = last.text if last.state in (State.UNANSWERED, State.CANCELLED) else ""
        self.app.push_screen(MessageDialog(item, again))

    def action_turn_page(self, pages: int) -> None:
        self._scrolled -= pages * max(self.size.height - 1, 1)
        self.redraw()

    def action_write(self) -> None:
        self.app.push_screen(MessageDialog())

    def action_cancel(self) -> None:
        if who := self.current:
            self.ui.bridge.run(lambda station: station.messenger.cancel(who))

    def action_delete(self) -> None:
        who = self.current or ""

        def delete(sure: bool | None) -> None:
            if sure:
                self.ui.bridge.run(lambda station: station.messenger.conversations.delete(who))

        if who:
            choices = (Item(False, "Keep it", key="n"), Item(True, "Delete it", key="y"))
            self.app.push_screen(Menu(f"Delete the conversation with {who}?", choices), delete)

    def _mark_read(self) -> None:
        who = self.current
        if who and self.has_focus and any(each.state is State.UNREAD for each in self._shown):
            self.ui.bridge.run(lambda station: station.messenger.conversations.mark_read(who))


def _lines(message: TextMessage, width: int) -> list[Line]:
    mark: Line = ()
    if message.is_ours:
        sign, ink = _MARKS[message.state]
        mark = [(f" {sign} {message.progress}", ink)]
    who, ink = ("▸ ", "primary") if message.is_ours else ("◂ ", "secondary")
    head = [(f"{message.time:%H:%M} ", "muted"), (who, f"{ink} bold")]
    indent = width_of(head)
    text = [(neutral(message.text), "" if message.is_ours else ink)]
    first, *rest = wrapped(text, max(width - indent - width_of(mark), 2))
    return [spread([*head, *first], mark, width), *([(" " * indent, ""), *row] for row in rest)]
