import errno
import os
from pathlib import Path
from threading import Event

import pytest

from modem.engine import Engine, StationOptions
from modem.engine.storage import disk
from modem.errors import AllmodeError
from modem.events import SaveFile
from tests.support.engine import engine_in
from tests.support.process import wait_until


def perm(engine, paclen):
    engine.set("paclen", str(paclen))
    engine.do(lambda station: station.save_settings())


def test_settings_and_mail_outlive_the_run_and_options_do_not(tmp_path):
    with engine_in(tmp_path, personality="pk232", vhf_ptt="vox") as engine:
        engine.set("paclen", "77")
        engine.set("pbbs", "5")
        engine.do(lambda station: station.mailbox.add(station.context, "W1AW", "hello"))
    with engine_in(tmp_path, mycall=None) as engine:
        settings = engine.settings
        assert (settings.paclen.vhf, settings.personality, settings.ptt.vhf) == (77, "KAM", "")
        assert not engine.first_run
        assert engine.do(lambda station: station.mailbox.messages[0].to) == "W1AW"


def test_restoring_defaults_keeps_a_backup(tmp_path):
    with engine_in(tmp_path) as engine:
        perm(engine, 77)
        wait_until((tmp_path / "settings.toml").exists)
        engine.do(lambda station: station.restore_defaults())
    assert "77" in (tmp_path / "settings.toml.bak").read_text()
    assert "77" not in (tmp_path / "settings.toml").read_text()


def test_a_second_copy_on_the_same_home_is_refused(tmp_path):
    with Engine(StationOptions(home=tmp_path)) as first:
        assert first.first_run
        with pytest.raises(AllmodeError, match=r"already running.*--home"):
            Engine(StationOptions(home=tmp_path))


def test_a_full_disk_loses_nothing(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (path := tmp_path / "settings.toml").write_text("paclen = 11\n")
    monkeypatch.setattr(disk, "RETRY_SECONDS", 0)
    with engine_in(tmp_path) as engine:
        with monkeypatch.context() as while_full:
            while_full.setattr(os, "fsync", full)
            perm(engine, 77)
            assert "Free some space" in engine.notice("No space left").remedy
            engine.do(lambda station: station.emit(SaveFile("fax/a.png", b"picture")))
            engine.notice("a.png")
            assert path.read_text() == "paclen = 11\n"
        wait_until(lambda: "77" in path.read_text())
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [path]


def test_a_read_only_home_still_runs(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr(Path, "mkdir", refuse)  # permissions do not bind root
    with engine_in(tmp_path / "home") as engine:
        assert "--home" in engine.notice("read-only").remedy
        perm(engine, 77)
        engine.notice("Cannot save the settings")
        assert engine.settings.paclen.vhf == 77


def test_a_stuck_disk_does_not_stop_the_station(tmp_path):
    freed = Event()
    with engine_in(tmp_path) as engine:
        engine.do(lambda station: station.context.run_job(freed.wait, lambda _: None))
        perm(engine, 77)
        sample = engine.do(lambda station: station.radios.vhf.transmitter.sample)
        wait_until(lambda: engine.do(lambda s: s.radios.vhf.transmitter.sample) > sample)
        freed.set()
    assert "77" in (tmp_path / "settings.toml").read_text()
