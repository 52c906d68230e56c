"""The mailbox's file. Each call opens it afresh, so any thread may make one."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from modem.errors import AllmodeError
from modem.mailbox.message import Message

MOST_IDS = 10_000  # remembered after their messages have gone
LOCK_WAIT_SECONDS = 2

_FIRST_SCHEMA = """
    CREATE TABLE messages (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        time TEXT NOT NULL,
        sender TEXT NOT NULL,
        addressee TEXT NOT NULL,
        body BLOB NOT NULL,
        kind TEXT NOT NULL,
        home_bbs TEXT NOT NULL,
        read INTEGER NOT NULL
    )
"""
# Each step leads to the next version. Under version 1, a BBS's title began the text as well.
_MIGRATIONS = (
    (_FIRST_SCHEMA,),
    (
        "ALTER TABLE messages ADD COLUMN has_title INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE messages ADD COLUMN message_id TEXT NOT NULL DEFAULT ''",
        "UPDATE messages SET has_title = home_bbs != ''",
        "CREATE TABLE known_ids (place INTEGER PRIMARY KEY, message_id TEXT NOT NULL)",
    ),
)
SCHEMA_VERSION = len(_MIGRATIONS)
_DAMAGED = "It has been left as it is. Restore a backup, or move it away to start an empty one."
_REMEDIES = {
    "SQLITE_FULL": "Free some disk space.",
    "SQLITE_BUSY": "Close the other program that has it open.",
    "SQLITE_CORRUPT": _DAMAGED,
    "SQLITE_NOTADB": _DAMAGED,
    "SQLITE_ERROR": _DAMAGED,
}
_OTHER_REMEDY = "Check that the disk has room and that the file and its folder can be written."


class Contents(NamedTuple):
    messages: tuple[Message, ...] = ()
    highest_number: int = 0  # ever given
    known_ids: tuple[str, ...] = ()  # oldest first


class Store:
    """Reading never writes. An older file is migrated in the transaction of its first change."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def load(self) -> Contents:
        """No file is made until mail comes."""
        if not self.path.exists():
            return Contents()
        with self._opened("read") as database:
            if not (version := self._version(database)):
                return Contents()
            if database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise self._damaged()
            if version == SCHEMA_VERSION:
                return self._read(database)
            with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
                database.backup(copy)
                self._migrate(copy)
                return self._read(copy)

    def add(self, m: Message) -> None:
        row = (m.number, m.time.isoformat(), m.sender, m.to, m.body, m.kind, m.at, m.read)
        with self._changing() as database:
            database.execute(
                "INSERT INTO messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (*row, m.has_title, m.message_id),
            )
            if m.message_id:
                added = database.execute("INSERT INTO known_ids VALUES (NULL, ?)", (m.message_id,))
                database.execute(
                    "DELETE FROM known_ids WHERE place <= ? - ?", (added.lastrowid, MOST_IDS)
                )

    def remove(self, number: int) -> None:
        with self._changing() as database:
            database.execute("DELETE FROM messages WHERE number = ?", (number,))

    def mark_read(self, number: int) -> None:
        with self._changing() as database:
            database.execute("UPDATE messages SET read = 1 WHERE number = ?", (number,))

    def _read(self, database: sqlite3.Connection) -> Contents:
        rows = database.execute("SELECT * FROM messages ORDER BY number").fetchall()
        (highest,) = database.execute("SELECT max(seq) FROM sqlite_sequence").fetchone()
        ids = database.execute("SELECT message_id FROM known_ids ORDER BY place").fetchall()
        try:
            return Contents(tuple(map(_message, rows)), int(highest or 0), tuple(i for (i,) in ids))
        except (TypeError, ValueError):
            raise self._damaged() from None

    def _migrate(self, database: sqlite3.Connection) -> None:
        for statements in _MIGRATIONS[self._version(database) :]:
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")

    @contextmanager
    def _changing(self) -> Iterator[sqlite3.Connection]:
        with self._opened("write") as database:
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("BEGIN IMMEDIATE")
            self._migrate(database)
            yield database
            database.execute("COMMIT")

    @contextmanager
    def _opened(self, verb: str) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            database = sqlite3.connect(self.path, LOCK_WAIT_SECONDS, isolation_level=None)
            with closing(database):
                yield database
        except (sqlite3.Error, OSError) as error:
            remedy = _REMEDIES.get(getattr(error, "sqlite_errorname", ""), _OTHER_REMEDY)
            raise AllmodeError(f"Cannot {verb} the mailbox {self.path}: {error}", remedy) from error

    def _version(self, database: sqlite3.Connection) -> int:
        """Zero for a blank file."""
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise AllmodeError(
                f"The mailbox {self.path} was made by a newer allmode (format {version})",
                "Upgrade allmode, or move the file away to start an empty one.",
            )
        if version < 1 and database.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise self._damaged()
        return max(version, 0)

    def _damaged(self) -> AllmodeError:
        return AllmodeError(f"The mailbox {self.path} is damaged, or is no mailbox", _DAMAGED)


def _message(row: tuple[Any, ...]) -> Message:
    number, time, sender, to, body, kind, at, read, has_title, message_id = row
    body = body if isinstance(body, bytes) else str(body).encode()
    time = datetime.fromisoformat(time)
    return Message(
        number, time, sender, to, body, kind, at, bool(read), bool(has_title), message_id
    )
