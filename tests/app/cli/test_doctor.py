"""`doctor`, `--version` and completion: the commands that only tell."""

import subprocess
import sys

from app.cli import run
from modem.devices.sound import portaudio
from modem.engine import checkup
from tests.support.fake_lines import FakeAdapter, plug_in
from tests.support.fake_sound import FakeCard, FakeSound
from tests.support.peers import free_port
from tests.support.process import run_allmode


def doctor(capsys, home, settings=""):
    (home / "settings.toml").write_text(settings)
    assert run(["doctor", "--home", str(home)]) == 0
    return capsys.readouterr().out


def test_a_sound_station_has_no_problems_and_is_not_keyed(tmp_path, capsys, monkeypatch):
    FakeSound(monkeypatch, FakeCard("USB Audio"))
    adapter = plug_in(monkeypatch, FakeAdapter())
    monkeypatch.setattr(checkup, "_may_use", lambda _: True)
    settings = 'mycall = "N0CALL"\naudio.vhf = "usb"\nptt.vhf = "rts:/dev/ttyUSB0"'
    report = doctor(capsys, tmp_path, settings)
    assert 'VHF audio: "USB Audio"' in report and "/dev/ttyUSB0 (USB serial)" in report
    assert "No problems" in report and not adapter.changes


def test_each_problem_comes_with_its_fix(tmp_path, capsys, monkeypatch):
    FakeSound(monkeypatch)
    (port := tmp_path / "ttyUSB0").touch()
    plug_in(monkeypatch, FakeAdapter(str(port)))
    monkeypatch.setattr(checkup, "_may_use", lambda _: False)
    report = doctor(capsys, tmp_path, f'audio.hf = "Gone"\nptt.hf = "rigctld:{free_port()}"')
    for words in ("No sound card", "may not be used", "No call sign", "'Gone'", "does not answer"):
        assert words in report
    assert report.count("PROBLEM") == report.count("Fix:") >= 5


def test_without_portaudio_and_with_broken_settings(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "sounddevice", None)
    portaudio.library.cache_clear()
    report = doctor(capsys, tmp_path, "\npaclen = 999")
    assert "libportaudio2" in report and "line 2" in report


def test_version(capsys):
    assert run(["--version"]) == 0
    assert capsys.readouterr().out.startswith("allmode 0.")


def test_completion(capsys):
    assert run(["completion", "bash"]) == 0
    script = capsys.readouterr().out
    assert subprocess.run(["bash", "-n"], input=script, text=True).returncode == 0
    typed = {"COMP_WORDS": "allmode decode --mode af", "COMP_CWORD": "3"}
    offered = run_allmode(env=typed | {"_ALLMODE_COMPLETE": "bash_complete"}).stdout
    assert offered.split() == [b"plain,afsk1200", b"plain,afsk300"]
