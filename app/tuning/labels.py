"""The names of the signals, above their traces, while the Band tab is on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from textual import events

from app.snapshot import Snapshot
from app.text import neutral
from app.tuning.waterfall import Spectral
from app.widgets.spans import Line, Span, width_of
from modem.events import Event
from modem.mode_table import mode_of_codec
from modem.ports import Port
from modem.signals.skimmer.events import BandRead, BandSignal

_CLICK_REACH = 4  # columns


@dataclass(frozen=True)
class SignalPointed(Event):
    """The Band tab's cursor is on it."""

    signal: BandSignal | None


@dataclass(frozen=True)
class SignalChosen(Event):
    signal: BandSignal


def mode_name(signal: BandSignal) -> str:
    """The kind tells PSK63 from PSK31, but nobody calls RTTY Baudot."""
    mode, kind = mode_of_codec(signal.finding.mode).upper(), signal.finding.kind.split()[0]
    return kind if kind.upper().startswith(mode[:2]) else mode


def ink_of(signal: BandSignal) -> str:
    if signal.is_for_us:
        return "warning"
    return "success" if signal.is_cq else "" if signal.on_air else "muted"


class Labels(Spectral):
    """Each signal's mode, and over it the call sign if there are two lines."""

    def __init__(self) -> None:
        super().__init__()
        self.display = False
        self._read = BandRead(on=False)
        self._pointed: BandSignal | None = None

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(BandRead, self._follow_band_read)
        self.ui.bridge.subscribe(SignalPointed, self._follow_signal_pointed)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)

    def _follow_band_read(self, read: BandRead) -> None:
        self._read = read
        self.redraw_soon()

    def _follow_signal_pointed(self, event: SignalPointed) -> None:
        self._pointed = event.signal
        self.redraw_soon()

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        self.display = self._read.on and snapshot.tuned is Port.HF

    def on_click(self, event: events.Click) -> None:
        places = [(abs(column - event.x), each) for column, each in self._places(self.size.width)]
        distance, signal = min(places, key=lambda place: place[0], default=(0, None))
        if signal and distance <= _CLICK_REACH:
            event.prevent_default()
            self.ui.bridge.announce(SignalChosen(signal))

    def paint(self, width: int, height: int) -> Sequence[Line]:
        places = list(self._places(width))
        calls = [(column, neutral(each.call), self._ink(each)) for column, each in places]
        modes = [
            (column, mode_name(each), self._ink(each, is_mode=True)) for column, each in places
        ]
        return [_laid_out(calls, width), _laid_out(modes, width)][-height:]

    def _places(self, width: int) -> Iterator[tuple[int, BandSignal]]:
        for signal in self._read.signals:
            if 0 <= (column := self.view.window.column(signal.hz, width)) < width:
                yield column, signal

    def _ink(self, signal: BandSignal, *, is_mode: bool = False) -> str:
        if self._pointed and self._pointed.number == signal.number:
            return "primary bold reverse"
        if is_mode:
            return "secondary" if signal.on_air and signal.finding.mode else "muted"
        return f"{ink_of(signal)} bold"


def _laid_out(labels: list[tuple[int, str, str]], width: int) -> Line:
    """Each over its column, moved aside or cut short where its neighbours leave no room."""
    labels = [label for label in labels if label[1]]
    line: list[Span] = []
    for place, (column, text, ink) in enumerate(labels):
        used = width_of(line)
        end = labels[place + 1][0] - 1 if place + 1 < len(labels) else width
        start = max(min(column - len(text) // 2, end - len(text)), column - len(text) + 1)
        start = max(start, used + bool(used))
        if (room := end - start) > 1:
            shown = text if len(text) <= room else f"{text[: room - 1]}…"
            line += [(" " * (start - used), ""), (shown, ink)]
    return line
