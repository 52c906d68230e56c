"""Keeps the APRS conversations on the disk. Those of the practice band stay in memory."""

import json
from concurrent.futures import Future
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from modem.devices.files import file_error
from modem.engine.events import PracticeChanged
from modem.engine.storage.disk import RETRY_SECONDS, write_file
from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.modes.messaging.events import ConversationsChanged, State, TextMessage
from modem.ports import Port
from modem.station import Listener, Station

VERSION = 1


class MessagesFile(Listener):
    def __init__(self, station: Station, path: Path) -> None:
        self._station, self._path = station, path
        self._messenger = station.messenger
        self._saving = False
        self._retry_at: float | None = None  # since a failure, which has been told
        try:
            self._messenger.conversations.restore(self._load())
            self._may_write = True
        except AllmodeError as error:
            self._may_write = False
            remedy = f"{error.remedy} Until then, new APRS messages are not saved."
            station.emit(Notice(error.cause, remedy, "error"))
        self._real = self._written = self._messenger.conversations.messages
        station.attach(self)

    def on_event(self, event: Event) -> None:
        messenger = self._messenger
        if isinstance(event, ConversationsChanged) and not messenger.practice:
            self._real = messenger.conversations.messages
            self._save()
        elif isinstance(event, PracticeChanged):
            messenger.practice = event.on
            messenger.conversations.restore(() if event.on else self._real)
            self._station.emergencies.clear()

    def tick(self) -> None:
        if self._retry_at is not None and self._station.clock.now >= self._retry_at:
            self._save()

    def _load(self) -> list[TextMessage]:
        try:
            stored = json.loads(self._path.read_bytes())
            if stored["version"] > VERSION:
                cause = f"{self._path} was written by a later allmode"
                raise AllmodeError(cause, "Upgrade, or move the file away.")
            return [_restored(each) for each in stored["messages"]]
        except FileNotFoundError:
            return []
        except OSError as error:
            raise file_error("read", self._path, error) from error
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise AllmodeError(f"{self._path} is damaged", "Mend it, or move it away.") from error

    def _save(self) -> None:
        messages = self._real
        if self._saving or not self._may_write or messages == self._written:
            return

        def write() -> None:
            stored = {"version": VERSION, "messages": [_stored(each) for each in messages]}
            write_file(self._path, json.dumps(stored, indent=1).encode(), append=False)

        def done(outcome: Future[None]) -> None:
            self._saving = False
            try:
                outcome.result()
            except AllmodeError as error:
                if self._retry_at is None:
                    remedy = f"{error.remedy} The APRS messages will be saved then."
                    self._station.emit(Notice(error.cause, remedy, "error"))
                self._retry_at = self._station.clock.now + RETRY_SECONDS
            else:
                self._written, self._retry_at = messages, None
                self._save()

        self._saving = True
        self._station.context.run_job(write, done)


def _stored(message: TextMessage) -> dict[str, object]:
    plain = {"time": message.time.isoformat(), "state": message.state.value}
    return {**vars(message), **plain, "port": message.port.name}


def _restored(stored: dict[str, Any]) -> TextMessage:
    time = datetime.fromisoformat(stored["time"])
    return TextMessage(
        str(stored["correspondent"]),
        str(stored["text"]),
        time.replace(tzinfo=time.tzinfo or UTC),
        State(stored["state"]),
        str(stored["number"]),
        Port[stored["port"]],
        int(stored["tries"]),
    )
