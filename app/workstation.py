"""The workstation: four panes between a line of lights and a line of keys."""

import os
import threading
from typing import TypeVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding
from textual.message import Message
from textual.screen import Screen
from textual.timer import Timer

from app.actions.files import watch_for_files
from app.actions.registry import ACTIONS
from app.advice import Advice
from app.bridge import Bridge, SessionRequest
from app.dialogs.status import failure_dialog
from app.front_panel import FrontPanel
from app.key_bar import KeyBar
from app.key_queue import KeyQueue, Typed
from app.snapshot import Snapshot
from app.streams import StreamsPane
from app.terminal.pane import TerminalPane
from app.theme import PLAIN_THEME, USUAL_THEME, Palette, load_palettes
from app.traffic.pane import TrafficPane
from app.tuning.pane import TuningPane
from app.ui import Large, Severity
from app.widgets.frame import SideBySide
from modem.engine import Engine
from modem.engine.events import Failed, Stopped
from modem.events import Notice

T = TypeVar("T")

SNAPSHOTS_PER_SECOND, SNAPSHOTS_PER_SECOND_WHILE_TUNING = 4, 8
_FEW_COLOURS = ("standard", "windows", None)


class EventsWaiting(Message):
    pass


class Workstation(App[None], inherit_bindings=False):
    TITLE = "allmode"
    CSS_PATH = ["styles/panes.tcss", "styles/dialogs.tcss"]
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = "Entry, .dialog *"
    VERTICAL_BREAKPOINTS = [(0, "cramped"), (24, "short"), (32, "roomy")]
    BINDINGS = [
        Binding(each.key, f"do({each.name!r})", priority=each.key != "escape")
        for each in ACTIONS.values()
        if each.key
    ]

    def __init__(self, engine: Engine) -> None:
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.engine = engine
        self.bridge = Bridge(engine)
        self.key_queue = KeyQueue(self, self._deliver_key)
        self._polls: Timer | None = None
        self.palettes, self._theme_errors = load_palettes(engine.home / "themes")
        if self.console.color_system == "256":
            self.palettes = {name: each.in_256_colours() for name, each in self.palettes.items()}
        for palette in self.palettes.values():
            self.register_theme(palette.for_textual())
        self._use_theme(engine.settings.theme)

    @property
    def palette(self) -> Palette:
        return self.palettes[self.theme]

    def compose(self) -> ComposeResult:
        self.traffic, self.terminal = TrafficPane(), TerminalPane()
        self.streams, self.tuning = StreamsPane(self.terminal), TuningPane()
        yield FrontPanel()
        yield SideBySide(self.streams, self.tuning, id="top")
        yield self.traffic
        yield self.terminal
        yield Advice()
        yield KeyBar(self.action_do)

    def on_mount(self) -> None:
        self.bridge.subscribe(Snapshot, lambda now: self._use_theme(now.settings["theme"]))
        self.bridge.subscribe(Failed, self._follow_failed)
        self.bridge.subscribe(Stopped, lambda _: self.exit())
        if threading.current_thread() is threading.main_thread() and not self.is_headless:
            self.engine.handle_signals()  # Textual has just put in its own
        # After `fg` the terminal is blank, and Textual would draw only what changes.
        self.app_resume_signal.subscribe(self, lambda _: self.screen.refresh(layout=True))
        self.call_after_refresh(self._begin)

    def on_events_waiting(self) -> None:
        if self.is_running:  # the panes are taken down before the last messages are read
            self.bridge.deliver()

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, Typed) or event.is_forwarded:
            await super().on_event(event)
            return
        if _is_key(event, "escape") and self.bridge.snapshot.sending:
            self.stop_transmitting()  # at once, ahead of any keys that wait
        self.key_queue.put(event)

    async def _deliver_key(self, event: Typed) -> None:
        """In a dialog Ctrl-C is Esc, which unkeys although the dialog takes the key."""
        if len(self.screen_stack) > 1 and _is_key(event, "escape", "ctrl+c"):
            event = events.Key("escape", None)
            if self.bridge.snapshot.sending:
                self.stop_transmitting()
        await super().on_event(event)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Under a dialog the function keys are the dialog's own."""
        in_dialog = len(self.screen_stack) > 1
        return not (action == "do" and in_dialog) or parameters[0] == "leave"

    def action_do(self, name: str) -> None:
        if (pending := ACTIONS[name].perform(self)) is not None:
            self.run_worker(pending)

    def tell(self, text: str, remedy: str = "", severity: Severity = "warning") -> None:
        self.bridge.announce(Notice(text, remedy, severity))

    def say(self, text: str, ink: str = "") -> None:
        self.terminal.say(text, ink)

    def in_turn(self, request: SessionRequest) -> None:
        if not self.terminal.display:  # nothing is sent out of the operator's sight
            self.arrange("")
        self.terminal.entry.in_turn(request)

    async def ask(self, dialog: Screen[T]) -> T:
        self.key_queue.awaited_dialogs += 1
        try:
            return await self.push_screen_wait(dialog)
        finally:
            self.key_queue.awaited_dialogs -= 1

    def stop_transmitting(self) -> None:
        self.bridge.run(lambda station: station.stop_transmitting())
        if self.bridge.snapshot.sending:
            self.tell("Stopped transmitting", severity="information")

    def arrange(self, large: Large) -> None:
        main = self.screen_stack[0]
        for pane in ("tuning", "traffic", "terminal", "band"):
            main.set_class(large == pane, f"large-{pane}")
        self._poll_at(
            SNAPSHOTS_PER_SECOND_WHILE_TUNING if large == "tuning" else SNAPSHOTS_PER_SECOND
        )
        if large in ("traffic", "band"):
            self.traffic.open_tab(large if large == "band" else self.traffic.tab, focus=True)
        else:
            main.set_focus(self.tuning if large == "tuning" else self.terminal.entry)

    def _follow_failed(self, failure: Failed) -> None:
        self.bridge.announce(Snapshot.at_rest(self.engine))
        self.push_screen(failure_dialog(failure), lambda leave: self.exit() if leave else None)

    def _begin(self) -> None:
        self.bridge.open(lambda: self.post_message(EventsWaiting()))
        watch_for_files(self)
        self.engine.start()
        self._poll_at(SNAPSHOTS_PER_SECOND)
        for error in self._theme_errors:
            self.tell(error.cause, error.remedy)
        if self.engine.first_run:
            self.action_do("wizard first-run")

    def _poll_at(self, per_second: int) -> None:
        if self._polls:
            self._polls.stop()
        self._polls = self.set_interval(1 / per_second, self.bridge.poll)

    def _use_theme(self, name: str) -> None:
        if name.lower() not in self.palettes:
            few = self.console.color_system in _FEW_COLOURS
            name = PLAIN_THEME if few else USUAL_THEME
        self.theme = PLAIN_THEME if self.no_color else name.lower()


def _is_key(event: Typed, *keys: str) -> bool:
    return isinstance(event, events.Key) and event.key in keys


def run(engine: Engine) -> int:
    app = Workstation(engine)
    try:
        app.run()
    finally:
        engine.stop()
    return app.return_code or int(bool(engine.failure))
