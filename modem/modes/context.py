"""What the two radios of a station share: settings, time, chance, mail and a way to be heard."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any

from modem.events import Event
from modem.mailbox.box import Mailbox
from modem.settings.model import Settings

JobRunner = Callable[[Callable[[], Any], Callable[[Future[Any]], None]], None]


@dataclass
class Clock:
    """The time as the station was last told it. Timers use `now`, which never jumps."""

    now: float = 0.0
    wall: float = 0.0
    daytime_offset: float = 0.0

    def daytime(self) -> datetime:
        """The date and time for stamps: UTC unless DAYTIME has set another."""
        return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=self.wall + self.daytime_offset)

    def set_daytime(self, moment: datetime) -> None:
        self.daytime_offset = moment.replace(tzinfo=UTC).timestamp() - self.wall


def run_at_once(work: Callable[[], Any], done: Callable[[Future[Any]], None]) -> None:
    outcome: Future[Any] = Future()
    try:
        outcome.set_result(work())
    except Exception as error:
        outcome.set_exception(error)
    done(outcome)


@dataclass
class Context:
    settings: Settings
    mailbox: Mailbox
    random: Random
    clock: Clock = field(default_factory=Clock)
    events: deque[Event] = field(default_factory=deque)
    # For slow work such as the disk. The engine runs `work` on another thread, in order, and
    # calls `done` back on the station's own.
    run_job: JobRunner = run_at_once

    def emit(self, event: Event) -> None:
        self.events.append(event)
