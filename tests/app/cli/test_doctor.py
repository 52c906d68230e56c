"""`doctor`, `--version` and completion: the commands that only tell."""

import subprocess
import sys
from pathlib import Path

import pytest

from app import computer
from app.cli import run
from modem.devices.sound import portaudio
from modem.engine import checkup
from modem.settings.model import PARAMETERS
from tests.support.fake_lines import FakeAdapter, plug_in
from tests.support.fake_sound import FakeCard, FakeSound
from tests.support.fake_usb import Computer, all_in_one_cable, digirig_mobile
from tests.support.peers import free_port
from tests.support.process import run_allmode


def doctor(capsys, home, settings="", *options):
    (home / "settings.toml").write_text(settings)
    assert run(["doctor", "--home", str(home), *options]) == 0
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


def test_it_proposes_what_the_wizard_does_and_keys_nothing(tmp_path, capsys, monkeypatch):
    pc = Computer(monkeypatch, tmp_path, *digirig_mobile("1-2"), *all_in_one_cable("1-3"))
    monkeypatch.setattr(checkup, "_may_use", lambda path: "hidraw" not in path)
    report = doctor(capsys, tmp_path)
    options = f'--vhf-audio "USB PnP Sound Device" --vhf-ptt rts:{pc.dev}/serial/by-id/usb-5ae1'
    assert f"Digirig Mobile: {options}" in report and "USB 0d8c:013c at 1-2.2" in report
    assert 'ATTRS{idVendor}=="1209"' in report
    assert not any(adapter.changes for adapter in pc.adapters)


@pytest.mark.parametrize("line", ["watchdog = 4321", "WatchDog = '4321x' # mine", "watchdog 4321"])
def test_a_report_has_the_facts_and_no_secret(tmp_path, capsys, monkeypatch, line):
    Computer(monkeypatch, tmp_path, *digirig_mobile("1-2"))
    monkeypatch.setattr(PARAMETERS["watchdog"], "secret", True)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "crash.log").write_text("ValueError: refused" + " 4321" * ("x" not in line))
    report = doctor(capsys, tmp_path, f"paclen = 77\n{line}", "--report")
    for fact in ("allmode 0.", "numba ", "64-bit", "Digirig", "(hw:0,0) (ALSA)", "ValueError"):
        assert fact in report
    assert ("paclen = 77" if line == "watchdog = 4321" else "line 2") in report
    assert "4321" not in report and str(tmp_path) not in report


def test_it_says_when_the_system_or_python_is_the_trouble(tmp_path, capsys, monkeypatch):
    Computer(monkeypatch, tmp_path)
    monkeypatch.setitem(sys.modules, "numba", None)
    assert "too new for numba" in doctor(capsys, tmp_path)
    monkeypatch.setattr(computer, "_bits", lambda: 32)
    assert "Install a 64-bit system" in doctor(capsys, tmp_path)
    monkeypatch.setattr(computer, "OLDEST_PYTHON", (4, 0))
    assert "needs CPython" in doctor(capsys, tmp_path)


def test_that_is_said_with_nothing_installed_too():
    def without_packages(module):
        command = [sys.executable, "-S", "-m", module]
        return subprocess.run(
            command, capture_output=True, text=True, cwd=Path(__file__).parents[3]
        )

    assert "numba cannot be loaded" in without_packages("app.computer").stdout
    started = without_packages("app")
    assert started.returncode == 2 and started.stderr.startswith("allmode: click cannot be loaded")


def test_a_receiver_without_numba_points_to_the_doctor(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('Numba needs NumPy 2.2 or less')")
    arguments = ("decode", "--mode", "afsk1200", "--rate", "48000", "-")
    done = run_allmode(*arguments, stdin=bytes(9600), env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 2 and b"NumPy 2.2 or less. Run `allmode doctor`" in done.stderr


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
