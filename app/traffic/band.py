"""Every signal in the HF passband, with what it is sending."""

import re
from typing import TYPE_CHECKING

from textual.binding import Binding

from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.tab import Tab
from app.tuning import requests
from app.tuning.labels import SignalChosen, SignalPointed, ink_of, mode_name
from app.widgets.rows import Rows
from app.widgets.spans import Line, Span, width_of
from modem.signals.skimmer.events import BandRead, BandSignal

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

_SIDEBANDS = {"USB": 1, "LSB": -1}
_IN_LOG = "✓"
_DIAL_WIDTH, _LONGEST_WORD = 9, 10


class BandTab(Rows[BandSignal], Tab):
    title, summary = "Band", "Every signal in the HF passband, named and copied at once"
    BINDINGS = [Binding("b,B", "app.do('band')"), Binding("o,O", "app.do('band_off')")]

    def __init__(self) -> None:
        super().__init__()
        self.read = BandRead(on=False)

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(BandRead, self._follow_band_read)
        self.ui.bridge.subscribe(SignalChosen, lambda event: self.chosen(event.signal))

    def on_focus(self) -> None:
        self.call_next(self.moved)

    def on_blur(self) -> None:
        self.call_next(self.moved)

    def has_use(self, snapshot: Snapshot) -> bool:
        return self.read.on

    @property
    def keys(self) -> tuple[tuple[str, str], ...]:
        if not self.read.on:
            return (("B", "turn on"),)
        back = "back" if self.screen.has_class("large-band") else "waterfall"
        return ("Enter", "tune to it"), ("B", back), ("O", "off")

    @property
    def remark(self) -> Line:
        if self.read.limit:
            return [(f" {len(self.items)}, slow computer", "warning")]
        return [(f" {len(self.items)}", "muted")] if self.items else []

    def _follow_band_read(self, read: BandRead) -> None:
        self.read, numbers = read, [each.number for each in read.signals]
        if self.current and self.current.number in numbers:
            self.cursor = numbers.index(self.current.number)
        self.items = read.signals
        self.redraw()
        self.moved()

    def moved(self) -> None:
        self.ui.bridge.announce(SignalPointed(self.current if self.has_focus else None))

    def when_empty(self) -> str:
        if not self.read.on:
            return "B lists every signal in the HF passband, with its mode and its text."
        if not self.ui.bridge.snapshot.ports.hf.has_audio:
            return "HF has no sound card. F2 sets one up, or starts the practice band."
        return "Listening. A signal is listed a few seconds after it begins."

    def heading(self, width: int) -> Line:
        dial = f"{'kHz':>{_DIAL_WIDTH}}" * (self._frequency(0) is not None)
        return [(f"  Hz{dial}  Mode    Speed  dB  {'Call':{self._call_width}}   Text", "muted")]

    def row(self, item: BandSignal, width: int) -> Line:
        hertz, plain = self._frequency(item.hz), "" if item.on_air else "muted"
        in_log = _IN_LOG if item.call in self.ui.bridge.snapshot.logged else " "
        facts: list[Span] = [
            (f"{item.hz:4}", plain),
            ("" if hertz is None else f"{hertz / 1000:{_DIAL_WIDTH}.2f}", plain or "accent"),
            (
                f"  {mode_name(item):7}",
                plain or ("secondary" if item.finding.mode else "muted"),
            ),
            (f"{_speed(item):>6}", "muted"),
            (f"{item.snr_db:4}  ", plain),
            (f"{neutral(item.call):{self._call_width}}", f"{ink_of(item)} bold"),
            (f" {in_log} ", "primary"),
        ]
        return [*facts, *self._latest(item, width - width_of(facts), plain)]

    def chosen(self, item: BandSignal) -> None:
        if not item.finding.mode:
            self.ui.tell("No mode copies this signal", f"It is {item.finding.description}.")
            return
        self.ui.arrange("")

        def tune(session: "ScreenSession") -> None:
            requests.tune_to_signal(session, item)

        self.ui.in_turn(tune)

    @property
    def _call_width(self) -> int:
        return max([6, *(len(each.call) for each in self.items)])

    def _frequency(self, pitch_hz: int) -> int | None:
        port = self.ui.bridge.snapshot.engine.ports.hf
        if port.dial_hz is None or port.sideband not in _SIDEBANDS:
            return None
        return port.dial_hz + _SIDEBANDS[port.sideband] * pitch_hz

    def _latest(self, item: BandSignal, room: int, plain: str) -> Line:
        if not item.finding.mode:
            return [(f"{item.finding.width_hz:.0f} Hz wide", "muted")]
        words = neutral(" ".join(item.text[-4 * room :].split()))
        mycall = self.ui.bridge.snapshot.mycall.partition("-")[0]
        inks = {"CQ": "success bold", mycall: "warning bold reverse"}
        shown = words
        if len(words) > room:
            tail = words[len(words) - room + 1 :]
            shown = "…" + (tail[tail.find(" ") :] if " " in tail[:_LONGEST_WORD] else tail)
        parts = re.split(rf"\b({'|'.join(filter(None, inks))})\b", shown, flags=re.IGNORECASE)
        return [(part, inks.get(part.upper(), plain)) for part in parts if part]


def _speed(signal: BandSignal) -> str:
    options = signal.finding.options
    if options.wpm:
        return f"{options.wpm:.0f} wpm"
    return f"{int(options.baud)} bd" if options.baud else ""
