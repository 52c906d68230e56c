"""The tuning pane, small or large."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.binding import Binding

from app.snapshot import Snapshot
from app.tuning import requests
from app.tuning.frequency import FrequencyDialog
from app.tuning.labels import Labels
from app.tuning.meters import Meters, Scope
from app.tuning.view import TuningView
from app.tuning.waterfall import Pointed, Scale, Spectral, Trace, Waterfall
from app.widgets.frame import Frame, SideBySide, Stacked
from app.widgets.spans import Line, key_hints
from modem.dsp.tuning.meter import Reading
from modem.events import ModeChanged
from modem.host.terminal.output import SessionState
from modem.mode_table import RESTING_MODE
from modem.modes.identify import SignalIdentified
from modem.modes.radio import Radio
from modem.ports import Pair, Port

_TRACE_FROM_HEIGHT = 11
_FINE_HZ, _COARSE_HZ = 10, 100
_STEADY_HZ = 8


class TuningPane(Frame, can_focus=True):
    BINDINGS = [
        Binding("left", f"move_markers(-{_FINE_HZ})"),
        Binding("right", f"move_markers({_FINE_HZ})"),
        Binding("shift+left,ctrl+left", f"move_markers(-{_COARSE_HZ})"),
        Binding("shift+right,ctrl+right", f"move_markers({_COARSE_HZ})"),
        Binding("up", f"turn_dial({_FINE_HZ})"),
        Binding("down", f"turn_dial(-{_FINE_HZ})"),
        Binding("pageup,shift+up", f"turn_dial({_COARSE_HZ})"),
        Binding("pagedown,shift+down", f"turn_dial(-{_COARSE_HZ})"),
        Binding("plus,equals_sign", "zoom(1)"),
        Binding("minus", "zoom(-1)"),
        Binding("s,S", "snap"),
        Binding("w,W,question_mark", "identify"),
        Binding("a,A", "accept"),
        Binding("b,B", "app.do('band')"),
        Binding("f,F", "type_frequency"),
        Binding("n,N", "next_signal"),
        Binding("l,L", "lesson"),
        Binding("p,P", "other_port"),
        Binding("c,C", "contrast"),
    ]

    def __init__(self) -> None:
        super().__init__(id="tuning")
        self.port = self._talking_on = Port.VHF
        self.views = Pair(TuningView(), TuningView())
        self._can_accept = self._rested = False
        self._with_audio: list[Port] = []
        self._asked = False  # here, and not by SIGNAL, which prints its own answer
        self._trace, self._waterfall, self._scale = Trace(), Waterfall(), Scale()
        self._meters, self._scope = Meters(), Scope()

    def compose(self) -> ComposeResult:
        with SideBySide():
            yield Stacked(self._trace, Labels(), self._waterfall, self._scale)
            yield self._scope
        yield self._meters

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(SessionState, self._follow_session_state)
        self.ui.bridge.subscribe(ModeChanged, self._follow_mode_changed)
        self.ui.bridge.subscribe(SignalIdentified, self._follow_signal_identified)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)
        self.show_port(self.port)

    def on_resize(self) -> None:
        self._trace.display = self.outer_size.height >= _TRACE_FROM_HEIGHT

    def show_port(self, port: Port) -> None:
        self._can_accept &= port is self.port
        self.port = port
        for instrument in self.query(Spectral):
            instrument.view = self.views[port]
        self._redraw()

    def _follow_session_state(self, state: SessionState) -> None:
        if state.stream.port is not self._talking_on:
            self._talking_on = state.stream.port
            self.show_port(state.stream.port)

    def _follow_mode_changed(self, event: ModeChanged) -> None:
        self._can_accept = False
        if event.name != RESTING_MODE:
            self.show_port(event.port)

    def _follow_signal_identified(self, event: SignalIdentified) -> None:
        self._can_accept = bool(event.finding.mode)
        asked, self._asked = self._asked, False
        if asked:
            how = "A accepts it." if self.has_focus else "F4, then A, accepts it."
            self.ui.say(f"Heard: {event.finding}", "secondary")
            self.ui.tell(str(event.finding), how * self._can_accept, "information")

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        if (with_audio := [p for p in Port if snapshot.ports[p].has_audio]) != self._with_audio:
            self._with_audio = with_audio
            if with_audio and self.port not in with_audio:
                self.show_port(with_audio[0])
        self._label(snapshot)
        reading = snapshot.reading if snapshot.tuned is self.port else None
        view, sending = self.views[self.port], snapshot.ports[self.port].keyed
        # While nobody is tuning, every other snapshot goes without a reading.
        rests = bool(reading and not self.has_focus and not _is_moving(view.reading, reading))
        self.ui.bridge.tuned = self.port if self._scale.showing else None
        self.ui.bridge.wants_reading = not rests
        if reading is None:
            return
        window, pace = view.window, snapshot.settings["waterfall"]
        view.take(reading, sending=sending, whole_row=self._rested)
        self._rested = rests
        self._scope.take(reading)
        self._meters.take(reading, snapshot.engine.ports[self.port], sending=sending)
        self._waterfall.placeholder = self._placeholder(snapshot)
        if view.window != window:
            self._redraw()
        for instrument in (self._meters, self._scale, self._waterfall, self._trace, self._scope):
            instrument.offer(pace)

    def on_pointed(self, event: Pointed) -> None:
        self._on_radio(lambda radio: requests.point_at(radio, event.hertz))

    def action_move_markers(self, hertz: float) -> None:
        self._on_radio(lambda radio: requests.move_markers(radio, hertz))

    def action_snap(self) -> None:
        self._on_radio(requests.snap)

    def action_identify(self) -> None:
        self._asked = True
        self._on_radio(requests.identify)

    def action_accept(self) -> None:
        if not self._can_accept:
            self.ui.tell("There is no answer to accept", "Press W to identify the signal first.")
            return
        port, self._can_accept = self.port, False
        self.ui.bridge.session(lambda session: requests.accept(session, port))

    def action_turn_dial(self, hertz: int) -> None:
        self._show_practice_hf()
        self._move_dial(self.port, hertz, relative=True)

    def action_type_frequency(self) -> None:
        def go(hertz: int | None) -> None:
            if hertz:
                self._move_dial(port, hertz, relative=False)

        self._show_practice_hf()
        port = self.port
        if (dial_hz := self.ui.bridge.snapshot.engine.ports[port].dial_hz) is None:
            self._move_dial(port, 0, relative=True)  # its refusal says why there is no dial
        else:
            self.app.push_screen(FrequencyDialog(port, dial_hz), go)

    def action_next_signal(self) -> None:
        self.ui.bridge.run(lambda _: requests.next_signal(self.ui.engine))
        self._show_practice_hf()

    def action_lesson(self) -> None:
        self.ui.bridge.session(lambda session: requests.start_lesson(session, self.ui.engine))
        self._show_practice_hf()

    def action_zoom(self, steps: int) -> None:
        self.views[self.port].zoom_by(steps)
        self._redraw()

    def action_contrast(self) -> None:
        self.views[self.port].automatic_contrast ^= True

    def action_other_port(self) -> None:
        self.show_port(self.port.other)

    def _show_practice_hf(self) -> None:
        if self.ui.engine.band and self.port is not Port.HF:
            self.show_port(Port.HF)

    def _move_dial(self, port: Port, hertz: int, *, relative: bool) -> None:
        self.ui.bridge.run(lambda _: self.ui.engine.move_dial(port, hertz, relative=relative))

    def _on_radio(self, request: Callable[[Radio], object]) -> None:
        port = self.port
        self.ui.bridge.run(lambda station: request(station.radios[port]))

    def _redraw(self) -> None:
        for instrument in self.query(Spectral):
            instrument.redraw()

    def _placeholder(self, snapshot: Snapshot) -> str:
        device = snapshot.engine.ports[self.port]
        if snapshot.settings["waterfall"] == "OFF":
            return "The waterfall is off. Ctrl-P, Waterfall speed, turns it on."
        if device.problem:
            return f"Waiting for the {self.port.name} device to come back"
        if not snapshot.ports[self.port].has_audio:
            return (
                f"{self.port.name} has no sound card. F2 sets one up, or starts the practice band."
            )
        return ""

    def _label(self, snapshot: Snapshot) -> None:
        view, device = self.views[self.port], snapshot.engine.ports[self.port]
        notes = [
            (f"zoom ×{view.zoom}" * (view.zoom > 1), ""),
            ("contrast held" * (not view.automatic_contrast), "warning"),
            (f"{device.overruns} overruns" * bool(device.overruns), "warning"),
            (f"sample rate {device.rate_error:+.1%}" if device.rate_error else "", "warning"),
        ]
        title: Line = [
            ("Tuning", "bold"),
            (f" · {self.port.name}", ""),
            *((f" · {text}", ink) for text, ink in notes if text),
        ]
        self.set_title(title)
        if self.has_focus:
            self.set_keys(self._keys(snapshot))
        else:
            self.set_foot(key_hints([("F4", "tune")]))

    def _keys(self, snapshot: Snapshot) -> list[tuple[str, str]]:
        other, what = ("P", self.port.other.name), ("W", "what is this?")
        band, zoom, contrast = ("B", "band"), ("+-", "zoom"), ("C", "hold contrast")
        accept = [("A", "accept")] * self._can_accept
        has_dial = snapshot.engine.ports[self.port].dial_hz is not None
        turn, typed = [("↑↓", "dial")] * has_dial, [("F", "frequency")] * has_dial
        if self.port is Port.VHF:
            return [*accept, *typed, other, what, band, zoom, contrast]
        practice = snapshot.engine.practice
        dial = [*turn, ("N", "next")] if practice else [*turn, *typed]
        extras = [("L", "lesson"), *typed] * practice
        markers = [("←→", "markers"), ("S", "snap")]
        return [*accept, *dial, *markers, what, band, zoom, other, *extras, contrast]


def _is_moving(before: Reading, now: Reading) -> bool:
    """As when the radio's own dial is being turned."""
    if before.offset_hz is None or now.offset_hz is None:
        return False
    return abs(now.offset_hz - before.offset_hz) > _STEADY_HZ
