"""Keys that arrive together, as over a slow link, act as if they were typed one by one.

Textual gives a key to whatever has the focus on its arrival, though an earlier key may still be on
its way to the binding that moves the focus or opens a dialog.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Iterable

from textual import events
from textual.app import App
from textual.dom import DOMNode
from textual.widgets import Input, TextArea

from app.terminal.entry import Entry
from app.ui import BACKGROUND

Typed = events.Key | events.Paste

_PATIENCE_SECONDS, _PATIENCE_ONCE_STALLED = 2.0, 0.05
_WORKER_POLL_SECONDS = 0.005


class KeyQueue:
    def __init__(self, app: App[None], deliver: Callable[[Typed], Awaitable[None]]) -> None:
        self._app, self._deliver = app, deliver
        self.waiting: deque[Typed] = deque()  # the first is being acted on
        self.awaited_dialogs = 0  # each holds up a worker, which then waits for keys
        self._patience = _PATIENCE_SECONDS

    def put(self, event: Typed) -> None:
        self.waiting.append(event)
        if len(self.waiting) == 1:
            self._app.run_worker(self._deliver_all(), group=BACKGROUND)

    async def _deliver_all(self) -> None:
        while self.waiting:
            await self._deliver(self.waiting[0])
            if not self._text_goes_on():
                try:
                    async with asyncio.timeout(self._patience):
                        await self._settle()
                    self._patience = _PATIENCE_SECONDS
                except TimeoutError:  # the engine is compiling, say; the keyboard must stay alive
                    self._patience = _PATIENCE_ONCE_STALLED
            self.waiting.popleft()

    def _text_goes_on(self) -> bool:
        """Letters for one field stay in order by themselves."""
        keys = [self.waiting[0], self.waiting[1]] if len(self.waiting) > 1 else [None]
        letters = all(isinstance(key, events.Key) and key.is_printable for key in keys)
        return letters and isinstance(self._app.focused, Input | TextArea | Entry)

    def _only_edits_the_entry(self) -> bool:
        key = self.waiting[0]
        edits = isinstance(key, events.Key) and (key.is_printable or key.key == "backspace")
        return edits and isinstance(self._app.focused, Entry)

    async def _settle(self) -> None:
        app, only_edits = self._app, self._only_edits_the_entry()
        for node in (app.focused or app.screen).ancestors_with_self:  # the way that a key goes
            await _caught_up([node])
        if only_edits:  # asking every widget would cost several times as much as the echo
            return
        quiet_rounds = 0  # one is not proof, for a handler may be half-way through
        while quiet_rounds < 2 and app.is_running:
            screen = app.screen
            nodes = [app, *screen.walk_children(DOMNode, with_self=True)]
            await _caught_up(nodes)
            working = sum(
                not (each.is_finished or each.group == BACKGROUND) for each in app.workers
            )
            if working := working > self.awaited_dialogs:
                await asyncio.sleep(_WORKER_POLL_SECONDS)
            busy = working or app.screen is not screen or any(n.message_queue_size for n in nodes)
            quiet_rounds = 0 if busy else quiet_rounds + 1


async def _caught_up(nodes: Iterable[DOMNode]) -> None:
    """Until each has handled the messages that it has now."""
    marks = [(node, asyncio.Event()) for node in nodes]
    # Not `call_later`, which has the signature of each callback inspected anew.
    for mark in [mark for node, mark in marks if node.post_message(events.Callback(mark.set))]:
        await mark.wait()
