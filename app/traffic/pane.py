"""The middle pane, whose tabs stand in its top edge."""

from textual import events
from textual.binding import Binding

from app.snapshot import Snapshot
from app.traffic.band import BandTab
from app.traffic.fax import FaxTab
from app.traffic.heard import HeardTab
from app.traffic.kwm_panel import KwmPanel
from app.traffic.mail import MailTab
from app.traffic.map import MapTab
from app.traffic.messages import MessagesTab
from app.traffic.monitor import MonitorTab
from app.traffic.navtex import NavtexTab
from app.traffic.tab import Reveal, Tab
from app.widgets.frame import Frame
from app.widgets.spans import Span, key_hints, width_of
from modem.events import ModeChanged
from modem.mode_table import MODES

TABS: dict[str, type[Tab]] = {
    "monitor": MonitorTab,
    "heard": HeardTab,
    "band": BandTab,
    "mail": MailTab,
    "map": MapTab,
    "messages": MessagesTab,
    "fax": FaxTab,
    "navtex": NavtexTab,
    "data": KwmPanel,
}
_TITLE_STARTS_AT = 3


class TrafficPane(Frame):
    BINDINGS = [Binding("left", "turn(-1)"), Binding("right", "turn(1)"), Binding("z,Z", "enlarge")]

    def __init__(self) -> None:
        self._tabs = {name: kind() for name, kind in TABS.items()}
        for name, tab in self._tabs.items():
            tab.id = name
        super().__init__(*self._tabs.values())
        self.tab = "monitor"

    @property
    def _offered(self) -> list[str]:
        now = self.ui.bridge.snapshot
        return [name for name, tab in self._tabs.items() if name == self.tab or tab.has_use(now)]

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(ModeChanged, self._follow_mode_changed)
        self.ui.bridge.subscribe(Snapshot, lambda _: self._label())
        self.open_tab(self.tab)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self and event.y == 0:
            edge = _TITLE_STARTS_AT
            for name in self._offered:
                edge += width_of(self._tab_title(name))
                if event.x < edge:
                    self.open_tab(name, focus=True)
                    return

    def on_reveal(self, message: Reveal) -> None:
        self._tabs[message.tab].select(message.name)
        self.open_tab(message.tab, focus=True)

    def open_tab(self, name: str, *, focus: bool = False) -> None:
        focus, self.tab = focus or self.has_focus_within, name
        self._tabs[name].display = True
        if focus:
            self.screen.set_focus(self._tabs[name])
        for child in self.children:
            child.display = child.id == name
        self.set_class(TABS[name].tall, "tall")
        self._label()

    def action_turn(self, steps: int) -> None:
        offered = self._offered
        self.open_tab(offered[(offered.index(self.tab) + steps) % len(offered)])

    def action_enlarge(self) -> None:
        self.ui.arrange("" if self.screen.has_class("large-traffic") else "traffic")

    def _follow_mode_changed(self, event: ModeChanged) -> None:
        if name := next((name for name, kind in TABS.items() if event.name in kind.modes), ""):
            self.open_tab(name)
        elif any(event.port in MODES[mode].ports for mode in TABS[self.tab].modes):
            self.open_tab("monitor")

    def _label(self) -> None:
        tabs = [span for name in self._offered for span in self._tab_title(name)]
        self.set_title(tabs[:-1])
        self.screen.set_class(self.has_focus_within and TABS[self.tab].needs_room, "room-for-tab")
        if self.has_focus_within:
            size = "smaller" if self.screen.has_class("large-traffic") else "larger"
            self.set_keys(
                [*self._tabs[self.tab].keys, ("←→", "tabs"), ("Z", size), ("Tab", "next pane")]
            )
        else:
            self.set_foot(key_hints([("F5", "use these tabs")]))

    def _tab_title(self, name: str) -> list[Span]:
        return [
            (TABS[name].title, "primary bold underline" if name == self.tab else "muted"),
            *self._tabs[name].remark,
            (" │ ", "faint"),
        ]
