"""Where the operator types: a line, single keys, or the type-ahead of a keyboard mode."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rich.cells import cell_len
from textual import events
from textual.message import Message
from textual.reactive import var

from app.bridge import SessionRequest
from app.terminal.editor import LineEditor
from app.text import neutral
from app.widgets.painted import Painted
from app.widgets.spans import Line, wrapped
from modem.commands.console import InputMode
from modem.events import Event
from modem.host.terminal.output import SessionState

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

_PATIENCE_SECONDS = 2
_TYPE_AHEAD_SHOWN = 1000
_INVITATION = " Type here. Text waits until you transmit."
_ONLY_LISTENING = " This mode only listens."
_CONTROL_KEYS_IN_A_LINE = {"ctrl+z": "\x1a", "ctrl+g": "\a"}
_CONTROL_KEYS_IN_TYPE_AHEAD = {f"ctrl+{key}": chr(ord(key) - 96) for key in "bdefgt"}
_MODES_WITH_A_PLAIN_PROMPT = (InputMode.CONVERS, InputMode.TRANSPARENT)


@dataclass(frozen=True)
class TypeAheadEdited(Event):
    """An event, so that it keeps its place among the snapshots."""

    before: str
    after: str


class Entry(Painted, can_focus=True):
    """Each key waits for the session's answer to the last, so fast typing finds the right mode."""

    can_send = var(True)

    class Changed(Message):
        """The text is different."""

    class Entered(Message):
        """A line has been given to the session."""

    def __init__(self) -> None:
        super().__init__()
        self.editor = LineEditor()
        self._half_typed = False
        self._gone = self._waiting = ""

    @property
    def state(self) -> SessionState:
        return self.ui.bridge.state

    @property
    def typing_ahead(self) -> bool:
        return self.state.mode is InputMode.KEYBOARD

    @property
    def command(self) -> str:
        return self.editor.text if self.state.mode is InputMode.COMMAND else ""

    def watch_can_send(self) -> None:
        self.redraw()

    def take_waiting(self, waiting: str) -> None:
        """What has gone from the front of the type-ahead has gone on the air."""
        if waiting != self._waiting:
            if self._waiting.endswith(waiting):
                gone = self._waiting.removesuffix(waiting)
                self._gone = (self._gone + gone)[-_TYPE_AHEAD_SHOWN:]
            self._waiting = waiting
            self.redraw()

    def take_edit(self, edit: TypeAheadEdited) -> None:
        self.take_waiting(edit.before)
        self._waiting = edit.after
        self.redraw()

    def forget_sent(self) -> None:
        if self._gone:
            self._gone = ""
            self.redraw()

    def in_turn(self, request: SessionRequest) -> None:
        self.call_later(self._request, request)

    def interrupt(self) -> None:
        """Ctrl-C: a half-typed line is dropped too."""
        self.call_later(self._edit, "ctrl+u", None)
        self.in_turn(lambda session: session.command_character())

    async def on_key(self, event: events.Key) -> None:
        key = event.key
        character = event.character if event.is_printable else None
        if self.state.takes_keys:
            used = await self._press(character or {"enter": "\r"}.get(key))
        elif self.typing_ahead:
            used = await self._type_ahead(key, character)
        else:
            used = await self._edit(key, character)
        if used:
            event.stop()

    async def on_paste(self, event: events.Paste) -> None:
        event.stop()
        text = event.text.replace("\r\n", "\n").replace("\r", "\n")
        for piece in text.splitlines(keepends=True):
            if self.typing_ahead:
                await self._type_ahead("", piece)
            else:
                await self._edit("", piece.removesuffix("\n"))
                if piece.endswith("\n"):
                    await self._edit("enter", None)

    def paint(self, width: int, height: int) -> Sequence[Line]:
        cursor = "reverse" if self.has_focus else "muted underline"
        if self.typing_ahead:
            return self._paint_type_ahead(width, height, cursor)
        prompt = self.state.prompt or "> " * (self.state.mode in _MODES_WITH_A_PLAIN_PROMPT)
        prompt, before, after = map(neutral, (prompt, self.editor.before, self.editor.after))
        room = max(width - cell_len(prompt) - 2, 1)
        before = before[-room:]
        while cell_len(before) > room:
            before = before[1:]
        rest, ink = (after, "") if after else (self._suggested(), "muted")
        return [
            [(prompt, "primary bold"), (before, ""), (rest[:1] or " ", cursor), (rest[1:], ink)]
        ]

    def _paint_type_ahead(self, width: int, height: int, cursor: str) -> Sequence[Line]:
        def shown(text: str) -> str:
            return neutral(text[-_TYPE_AHEAD_SHOWN:].replace("\n", "↵"))

        gone = self._gone if len(self._waiting) < _TYPE_AHEAD_SHOWN else ""
        line = [(shown(gone), "accent underline"), (shown(self._waiting), "bold"), (" ", cursor)]
        if not (gone or self._waiting):
            line.append((_INVITATION if self.can_send else _ONLY_LISTENING, "muted"))
        return wrapped(line, width)[-height:]

    def _completions(self) -> list[str]:
        from modem.commands.catalog import complete

        return complete(self.command, self.ui.bridge.snapshot.personality) if self.command else []

    def _suggested(self) -> str:
        return next(iter(self._completions()), "")[len(self.command) :]

    async def _press(self, character: str | None) -> bool:
        if character:
            await self._request(lambda session: session.key(character))
        return bool(character)

    async def _type_ahead(self, key: str, text: str | None) -> bool:
        if key == "backspace":
            await self._request(lambda session: session.backspace())
        elif typed := text or {"enter": "\r", **_CONTROL_KEYS_IN_TYPE_AHEAD}.get(key):
            await self._request(lambda session: session.type_text(typed))
        else:
            return False
        return True

    async def _edit(self, key: str, text: str | None) -> bool:
        if key == "enter":
            from modem.commands.catalog import without_secret

            line = self.editor.take(without_secret if self.command else str)
            self.post_message(self.Entered())
            await self._request(lambda session: session.line(line))
        elif key == "tab" and self.command:
            self.editor.complete(self._completions())
        elif text := text or _CONTROL_KEYS_IN_A_LINE.get(key):
            if not self.editor.insert(text):
                self.ui.tell("The line is full.", "Press Enter, or send long text as a file.")
        elif not self.editor.edit(key):
            return False
        self._changed()
        return True

    async def _request(self, request: SessionRequest) -> None:
        def make(session: "ScreenSession") -> None:
            before = session.waiting
            request(session)
            session.station.emit(TypeAheadEdited(before, session.waiting))

        with suppress(TimeoutError):
            answer = asyncio.shield(self.ui.bridge.ask_session(make))
            await asyncio.wait_for(answer, _PATIENCE_SECONDS)

    def _changed(self) -> None:
        self.redraw()
        self.post_message(self.Changed())
        if (half_typed := bool(self.command)) != self._half_typed:
            self._half_typed = half_typed
            self.ui.bridge.session(lambda session: _hold_keyboard(session, half_typed))


def _hold_keyboard(session: "ScreenSession", held: bool) -> None:
    """A call that comes in must not turn half a command into a line of conversation."""
    session.typing = held
    session.follow_link()
