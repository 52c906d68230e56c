import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

from modem.codes.callsign import Call
from modem.errors import AllmodeError
from modem.events import Notice
from modem.mailbox import box, store
from modem.mailbox.box import Mailbox, MailChanged
from modem.ports import Pair
from modem.settings.model import Settings
from modem.station import Station

SCHEMA_1 = Path(__file__).parents[2] / "released/907b644/kam/mailbox.sqlite"
ENDLESS_CALLER = """
import itertools, os, sys
from random import Random
from modem.codes.callsign import Call
from modem.mailbox.box import Mailbox
from modem.mailbox.session import Session
from modem.modes.context import Context
from modem.settings.model import Settings

context = Context(Settings({"pbbs": 1024}), Mailbox(sys.argv[1]), Random())
said = bytearray()
session = Session(context, Call("ANN"), said.extend)
for number in itertools.count():
    text = b"%s-%d" % (sys.argv[2].encode(), number)
    session.feed(b"S ALL\\r" + text + b"\\r/EX\\r")
    assert b"MESSAGE SAVED" in said
    said.clear()
    os.write(1, text + b"\\n")
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mail.db"


def station_at(path):
    settings = Settings({"mycall": Pair(Call("ME"), Call("ME")), "pbbs": 100})
    return Station(settings, mailbox=Mailbox(path))


def leave(station, *texts):
    for text in texts:
        station.mailbox.add(station.context, "ME", text)


def test_mail_survives_restarts_resets_and_resizing_and_numbers_are_not_reused(path):
    station = station_at(path)
    leave(station, "Grüße'); DROP TABLE messages; --\nsecond line", b"\x00\xff", "last")
    station.mailbox.read(station.context, 1)
    station.mailbox.kill(station.context, 3)
    assert [e.unread for e in station.context.events if isinstance(e, MailChanged)] == [
        1,
        2,
        3,
        2,
        1,
    ]
    station.settings.pbbs = 0
    station.restore_defaults()
    again = Mailbox(path)
    assert again.messages == station.mailbox.messages
    assert again.get(1).text == "Grüße'); DROP TABLE messages; --\nsecond line"
    assert ([m.read for m in again.messages], again.next_number) == ([True, False], 4)


@pytest.mark.parametrize(
    ("to", "text", "cause"), [("../x", "", "not an address"), ("ME", "x" * 100_000, "full")]
)
def test_bad_requests_are_refused_at_once(to, text, cause):
    station = station_at(None)
    with pytest.raises(AllmodeError, match=cause):
        station.mailbox.add(station.context, to, text)


def test_every_message_called_saved_outlives_kill_9(path):
    chance, saved = Random(1), set()
    for life in range(6):
        command = [sys.executable, "-c", ENDLESS_CALLER, path, str(life)]
        root = Path(__file__).parents[3]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=root) as station:
            saved.add(station.stdout.readline().strip())
            time.sleep(chance.uniform(0, 0.1))
            station.kill()
            saved.update(station.stdout.read().split())
        assert saved <= {message.text for message in Mailbox(path).messages}


def test_a_full_disk_is_reported_and_loses_nothing(path, monkeypatch):
    station, connect, outcomes = station_at(path), sqlite3.connect, []
    leave(station, "kept")

    def without_room(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 1")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", without_room)
        station.mailbox.add(station.context, "ME", "x" * 20_000, outcomes.append)
    assert outcomes[0].remedy == "Free some disk space."
    assert [e.severity for e in station.context.events if isinstance(e, Notice)] == ["error"]
    leave(station, "later")
    assert [m.text for m in Mailbox(path).messages] == ["kept", "later"]
    assert Mailbox(path).messages == station.mailbox.messages


def run_sql(statement):
    def spoil(path):
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            database.execute(statement)

    return spoil


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (run_sql("PRAGMA user_version = 3"), "newer"),
        (run_sql("PRAGMA user_version = 0"), "no mailbox"),
        (run_sql("UPDATE messages SET time = 'never'"), "damaged"),
        (run_sql("DROP TABLE messages"), "Cannot read"),
        (lambda path: path.write_bytes(b"not a database" * 99), "Cannot read"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "Cannot read|damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_left_as_it_is(path, spoil, cause):
    leave(station_at(path), "x" * 9000)
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(AllmodeError, match=cause) as error:
        Mailbox(path)
    assert "move" in error.value.remedy
    assert path.read_bytes() == before


def test_schema_1_is_read_without_a_write_and_migrates_with_the_first_change(path, monkeypatch):
    shutil.copy(SCHEMA_1, path)
    connect = sqlite3.connect

    def read_only(name, *arguments, **options):
        name = f"file:{name}?mode=ro" if name == path else name
        return connect(name, *arguments, **options, uri=True)

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", read_only)
        station = station_at(path)
        old = station.mailbox.messages
        leave(station, "not stored")
    assert [message.title for message in old] == ["Grüße", ""]
    assert path.read_bytes() == SCHEMA_1.read_bytes()
    station.mailbox.add(station.context, "ME", "New", message_id="1_BBS")
    again = Mailbox(path)
    assert (again.messages[:2], len(again.messages), again.has_stored("1_BBS")) == (old, 3, True)


def test_a_migration_that_fails_half_way_changes_nothing(path, monkeypatch):
    shutil.copy(SCHEMA_1, path)
    station = station_at(path)
    monkeypatch.setattr(store, "_MIGRATIONS", (*store._MIGRATIONS, ("NO SUCH STATEMENT",)))
    leave(station, "not stored")
    assert len(station.mailbox.messages) == 2
    assert path.read_bytes() == SCHEMA_1.read_bytes()


def test_the_newest_ids_and_those_of_held_mail_are_remembered(path, monkeypatch):
    for module in (box, store):
        monkeypatch.setattr(module, "MOST_IDS", 2)
    station = station_at(path)
    for message_id in "ABCD":
        station.mailbox.add(station.context, "ME", "text", message_id=message_id)
    for number in (2, 3, 4):
        station.mailbox.kill(station.context, number)
    for mailbox in (station.mailbox, Mailbox(path)):
        assert [each for each in "ABCDE" if mailbox.has_stored(each)] == ["A", "C", "D"]


def test_no_file_is_made_until_there_is_mail(path):
    assert Mailbox(path).messages == ()
    assert not path.exists()
