"""The screen's one way to the engine's thread, and back."""

import asyncio
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from app.snapshot import Snapshot
from modem.commands.console import InputMode
from modem.engine import Engine
from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.host.terminal.output import SessionState
from modem.ports import Port, StreamId
from modem.station import Station

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

T = TypeVar("T")
E = TypeVar("E", bound=Event)
SessionRequest = Callable[["ScreenSession"], object]

MOST_WAITING_EVENTS = 20_000
_EVENTS_AT_ONCE = 500
_AT_COMMAND = SessionState(InputMode.COMMAND, "cmd:", StreamId(Port.VHF, 0))


class Bridge:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.snapshot = Snapshot.at_rest(engine)
        self.tuned: Port | None = None  # the port whose tuning is measured
        self.wants_reading = True  # of that port, with the next snapshot
        self._handlers: dict[type, list[Callable[[Any], object]]] = defaultdict(list)
        self._waiting: deque[Event] = deque(maxlen=MOST_WAITING_EVENTS)
        self._missed = 0
        self._wake: Callable[[], object] = lambda: None
        self._woken = self._polling = False
        self._session: ScreenSession | None = None
        engine.watch(self._gather)

    @property
    def state(self) -> SessionState:
        """That of the terminal session at this instant, which may be ahead of its events."""
        return self._session.state if self._session else _AT_COMMAND

    def open(self, wake: Callable[[], object]) -> None:
        """`wake` is called on any thread when `deliver` has work to do."""
        self._wake, self._woken = wake, False
        self.run(self._session_of)
        self._gather([])

    def subscribe(self, kind: type[E], handler: Callable[[E], object]) -> None:
        """To events of this class and its subclasses, on the screen's thread."""
        self._handlers[kind].append(handler)

    def unsubscribe(self, kind: type[E], handler: Callable[[E], object]) -> None:
        self._handlers[kind] = [each for each in self._handlers[kind] if each != handler]

    def run(self, request: Callable[[Station], T]) -> "Future[T | None]":
        """A refusal is shown to the operator, and gives None."""

        def guarded(station: Station) -> T | None:
            try:
                return request(station)
            except AllmodeError as error:
                self._gather([Notice(error.cause, error.remedy)])
                return None
            finally:
                station.deliver_events()

        future = self.engine.submit(guarded)
        future.add_done_callback(self._report_fault)
        return future

    async def ask(self, request: Callable[[Station], T]) -> T | None:
        future = asyncio.wrap_future(self.run(request))
        await asyncio.wait([future])
        return None if future.cancelled() or future.exception() else future.result()

    def session(self, request: SessionRequest) -> None:
        self.run(lambda station: request(self._session_of(station)))

    async def ask_session(self, request: Callable[["ScreenSession"], T]) -> T | None:
        return await self.ask(lambda station: request(self._session_of(station)))

    def execute(self, command: str) -> None:
        self.session(lambda session: session.execute(command))

    def set(self, name: str, value: object) -> None:
        self.run(lambda station: station.settings.set(name, value))

    def poll(self) -> None:
        """Ask for a new snapshot, unless the last is still on its way."""

        def take(station: Station) -> None:
            tuned = self.tuned
            snapshot = Snapshot.of(station, self.engine, tuned if self.wants_reading else None)
            self._gather([replace(snapshot, tuned=tuned)])

        if not (self._polling or self.engine.failure):
            self._polling = True
            self.run(take)

    def deliver(self) -> None:
        self._woken = False
        if missed := self._missed:
            self._missed = 0
            cause = f"The screen fell behind and skipped {missed} events"
            self.announce(Notice(cause, "The logs still have everything."))
        for _ in range(min(len(self._waiting), _EVENTS_AT_ONCE)):
            self.announce(self._waiting.popleft())
        self._gather([])

    def announce(self, event: Event) -> None:
        if isinstance(event, Snapshot):
            self.snapshot, self._polling = event, False
        for kind in type(event).__mro__:
            for handler in self._handlers[kind]:
                handler(event)

    def _gather(self, events: Iterable[Event]) -> None:
        for event in events:
            if len(self._waiting) == MOST_WAITING_EVENTS:
                self._missed, self._polling = self._missed + 1, False
            self._waiting.append(event)
        if self._waiting and not self._woken:
            self._woken = True
            self._wake()

    def _report_fault(self, future: Future[Any]) -> None:
        error = None if future.cancelled() else future.exception()
        if error and not isinstance(error, AllmodeError):  # which says that the engine has ended
            self._polling = False
            self._gather([Notice(f"That did not work: {error!r}", "Please report it.", "error")])

    def _session_of(self, station: Station) -> "ScreenSession":
        from modem.host.terminal.screen import ScreenSession

        self._session = self._session or ScreenSession(station)
        return self._session
