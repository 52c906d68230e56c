"""The NAVTEX messages received since the start."""

from app.dialogs.base import Reader, facts, paragraph
from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.tab import Tab
from app.widgets.rows import Rows
from app.widgets.spans import Line
from modem.modes.navtex_events import NavtexMessage

MOST_MESSAGES = 200


class NavtexTab(Rows[NavtexMessage], Tab):
    title, summary = "NAVTEX", "Maritime safety messages received"
    modes = ("navtex",)
    keys = (("Enter", "read"),)

    def has_use(self, snapshot: Snapshot) -> bool:
        return snapshot.ports.hf.mode in self.modes or bool(self.items)

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(NavtexMessage, self._follow_navtex_message)

    def _follow_navtex_message(self, message: NavtexMessage) -> None:
        self.cursor += bool(self.cursor)
        self.show([message, *self.items][:MOST_MESSAGES])

    def when_empty(self) -> str:
        if self.ui.bridge.snapshot.ports.hf.mode == "navtex":
            return "No message yet. Each is listed here when it ends."
        return "No maritime safety message yet. Choose HF NAVTEX with F3 to receive them."

    def row(self, item: NavtexMessage, width: int) -> Line:
        return [
            (f"{item.received:%d %b %H:%M} ", "muted"),
            (f"{neutral(item.preamble)} ", "primary bold"),
            (f"{item.subject} ", "secondary"),
            (f"({flaws}) " if (flaws := _flaws(item)) else "", "warning"),
            (neutral(" ".join(item.text[: 2 * width].split())), ""),
        ]

    def chosen(self, item: NavtexMessage) -> None:
        about = facts((("Received", f"{item.received:%Y-%m-%d %H:%M}"), ("Copy", _flaws(item))))
        heading = f"{item.preamble} · {item.subject}"
        self.app.push_screen(Reader(heading, [*about, [], *paragraph(item.text.strip())]))


def _flaws(message: NavtexMessage) -> str:
    flaws = (f"{message.errors} lost" * bool(message.errors), "cut short" * (not message.complete))
    return ", ".join(filter(None, flaws))
