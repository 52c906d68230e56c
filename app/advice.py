"""The line above the keys: what has just happened, what is wrong, or what to try next."""

from collections.abc import Sequence
from time import monotonic

from app.snapshot import Snapshot
from app.text import neutral
from app.widgets.painted import Painted
from app.widgets.spans import Line, wrapped
from modem.engine.events import Compiling, Ready, TransferProgress
from modem.events import ModeChanged, Notice
from modem.mode_table import RESTING_MODE

_NOTICE_SECONDS = {"information": 8, "warning": 12, "error": 30}
_SIGNS = {"information": ("●", "success"), "warning": ("▲", "warning"), "error": ("■", "error")}
_MOST_LINES = 3
_BAR_WIDTH = 20
_STARTING = (
    "Preparing the modems for this computer. The first start can take a minute; later ones do not."
)


class Advice(Painted):
    def __init__(self) -> None:
        super().__init__()
        self._notice: Line = ()
        self._until = 0.0
        self._compiling = False
        self._transfers: dict[object, Line] = {}
        self._line: Line = ()

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(Notice, self._follow_notice)
        self.ui.bridge.subscribe(Compiling, self._follow_start)
        self.ui.bridge.subscribe(Ready, self._follow_start)
        self.ui.bridge.subscribe(ModeChanged, self._follow_mode_changed)
        self.ui.bridge.subscribe(TransferProgress, self._follow_transfer_progress)
        self.ui.bridge.subscribe(Snapshot, lambda _: self._update())

    def on_resize(self) -> None:
        self._update()

    def _follow_notice(self, notice: Notice) -> None:
        self._notice = _worded(notice)
        self._until = monotonic() + _NOTICE_SECONDS[notice.severity]
        self._update()

    def _follow_start(self, event: Compiling | Ready) -> None:
        self._compiling = isinstance(event, Compiling)
        self._update()

    def _follow_mode_changed(self, event: ModeChanged) -> None:
        self._until = min(self._until, monotonic() + 1)

    def _follow_transfer_progress(self, event: TransferProgress) -> None:
        name = neutral(event.name)
        is_new = self._transfers.pop(event.stream, None) is None
        if event.state == "offered":
            text = f"{event.detail} offers {name}, {event.total} bytes"
            offer = Notice(text, "Press Ctrl-P and type accept.")
            self._transfers[event.stream] = _worded(offer)
            self._follow_notice(offer)  # so that it is seen even while there is a fault
        elif event.state in ("sending", "receiving"):
            self._until *= event.sent > 0 and not is_new
            share = event.sent / max(event.total, 1)
            done = round(share * _BAR_WIDTH)
            self._transfers[event.stream] = [
                (f"{event.stream} ", "bold"),
                ("━" * done, "success"),
                ("╌" * (_BAR_WIDTH - done), "faint"),
                (f" {share:4.0%} of {event.total} bytes: {name}", ""),
            ]
        elif event.state == "done":
            self.ui.tell(f"Sent {name}: {event.total} bytes", severity="information")
        elif event.state == "received":
            self.ui.tell(f"Received {name}", f"It is in {event.detail}", "information")
        else:
            self.ui.tell(f"{name} stopped after {event.sent} of {event.total} bytes", event.detail)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        return wrapped(self._line, width)

    def _update(self) -> None:
        self._line = self._choose(self.ui.bridge.snapshot)
        if self.size.width:
            self.styles.height = min(len(wrapped(self._line, self.size.width)), _MOST_LINES)
        self.redraw()

    def _choose(self, snapshot: Snapshot) -> Line:
        if monotonic() < self._until:
            return self._notice
        if self._compiling:
            return _worded(Notice(_STARTING, severity="information"))
        if snapshot.faults:
            return _worded(Notice(snapshot.faults[0], severity="error"))
        if self._transfers:
            return next(iter(self._transfers.values()))
        return [("▸ ", "accent bold"), (snapshot.suggestion or _next_step(snapshot), "accent")]


def _worded(notice: Notice) -> Line:
    sign, ink = _SIGNS[notice.severity]
    text = notice.text.rstrip(".") + ". " if notice.remedy else notice.text
    return [(f"{sign} {neutral(text)}", f"{ink} bold"), (neutral(notice.remedy), "")]


def _next_step(snapshot: Snapshot) -> str:
    if not snapshot.engine.ready:
        return "Starting…"
    if not any(port.has_audio for port in snapshot.ports):
        return "No radio is set up. Press F2 to set one up, or to practise without one."
    if not snapshot.mycall:
        return "Listening only. To transmit, type MYCALL and your call sign."
    if snapshot.unsaved:
        return "Type PERM to keep your changes for the next start."
    if snapshot.unread_mail:
        return "You have unread mail: F5 goes through the tabs to Mail."
    if snapshot.ports.hf.mode != RESTING_MODE:
        return "F4 tunes the HF signal, F3 changes mode, and Ctrl-P finds any action."
    if snapshot.ports.vhf.mode != RESTING_MODE:
        return "F3 goes back to packet, and Ctrl-P finds any action."
    return "C and a call sign connects. F3 changes mode, and Ctrl-P finds any action."
