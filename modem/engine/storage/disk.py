"""Everything that waits for the disk is done here, in order, off the station's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from modem.devices.files import file_error, replacing
from modem.engine.storage.settings_file import SettingsFile
from modem.errors import AllmodeError
from modem.events import Event, Notice, SaveFile, SaveSettings
from modem.modes.context import run_at_once
from modem.station import Listener, Station

Done = Callable[[Future[Any]], None]

MOST_WAITING_BYTES = 64 << 20
RETRY_SECONDS = 10
_COMPLAIN_SECONDS = 300


class Jobs:
    """`finish` calls back on the thread that calls it."""

    def __init__(self) -> None:
        self.waiting = 0
        self._to_do: SimpleQueue[tuple[Callable[[], Any], Done] | None] = SimpleQueue()
        self._results: SimpleQueue[tuple[Done, Future[Any]]] = SimpleQueue()
        Thread(target=self._work, name="disk", daemon=True).start()

    def __call__(self, work: Callable[[], Any], done: Done) -> None:
        self.waiting += 1
        self._to_do.put((work, done))

    def finish(self, patience: float = 0) -> bool:
        """Wait this long for one result; True if there were any."""
        finished = False
        with suppress(Empty):
            while self.waiting:
                done, outcome = self._results.get(timeout=0 if finished else patience)
                self.waiting -= 1
                finished = True
                done(outcome)
        return finished

    def close(self) -> None:
        self._to_do.put(None)

    def _work(self) -> None:
        while job := self._to_do.get():
            self._do(*job)

    def _do(self, work: Callable[[], Any], done: Done) -> None:
        run_at_once(work, lambda outcome: self._results.put((done, outcome)))


def write_file(path: Path, content: bytes, *, append: bool) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") if append else replacing(path) as file:
            file.write(content)
    except OSError as error:
        raise file_error("write", path, error) from error


class Saver(Listener):
    """Writes what the station asks to have saved. Settings are tried again until they are."""

    def __init__(self, station: Station, home: Path, settings_file: SettingsFile) -> None:
        self._context = station.context
        self._home = home
        self._settings_file = settings_file
        self._unsaved: SaveSettings | None = None
        self._saving = False
        self._retry_at = 0.0
        self._waiting_bytes = 0
        self._quiet_until = 0.0
        station.attach(self)

    def on_event(self, event: Event) -> None:
        if isinstance(event, SaveSettings):
            self._want(event, earlier=self._unsaved)
            self.save_now()
        elif isinstance(event, SaveFile):
            path = self._home / event.path
            self.run(lambda: write_file(path, event.content, append=event.append), event.content)

    def tick(self) -> None:
        if self._unsaved and self._context.clock.now >= self._retry_at:
            self._save(complain=False)

    def save_now(self) -> None:
        self._retry_at = 0
        self._save(complain=True)

    def run(self, work: Callable[[], None], content: bytes) -> None:
        """Have `work` write this content. A failure is told, though not every one of many."""
        if self._waiting_bytes > MOST_WAITING_BYTES:
            self._complain(AllmodeError("The disk does not keep up; files are missing parts"))
            return
        size = len(content) + 1024

        def done(outcome: Future[None]) -> None:
            self._waiting_bytes -= size
            try:
                outcome.result()
            except AllmodeError as error:
                self._complain(error)

        self._waiting_bytes += size
        self._context.run_job(work, done)

    def _want(self, request: SaveSettings, earlier: SaveSettings | None) -> None:
        backup = request.keep_backup or bool(earlier and earlier.keep_backup)
        self._unsaved = SaveSettings(request.values, backup)

    def _save(self, *, complain: bool) -> None:
        if self._saving or not (request := self._unsaved):
            return

        def done(outcome: Future[None]) -> None:
            self._saving, newer = False, self._unsaved
            try:
                outcome.result()
            except AllmodeError as error:
                self._want(newer or request, earlier=request)
                self._retry_at = self._context.clock.now + RETRY_SECONDS
                if complain:
                    remedy = f"{error.remedy} They stay in force, and will be saved then."
                    self._context.emit(Notice(error.cause, remedy, "error"))
            if newer:
                self.save_now()

        self._saving, self._unsaved = True, None
        self._context.run_job(
            lambda: self._settings_file.save(request.values, keep_backup=request.keep_backup), done
        )

    def _complain(self, error: AllmodeError) -> None:
        if self._context.clock.now >= self._quiet_until:
            self._quiet_until = self._context.clock.now + _COMPLAIN_SECONDS
            self._context.emit(Notice(error.cause, error.remedy, "error"))
