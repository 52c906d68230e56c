"""Each folder here was written by the release of that commit, and is never changed."""

import json
import shutil
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from app.wizards.load import read_commands
from modem import Call, Port, Station, StationOptions, run_script
from modem.commands.personality import personality
from modem.engine.services import Services

RELEASE = Path(__file__).parent / "907b644"
UNITS = ["kam", "kwm", "pk232"]


@contextmanager
def station_in(home):
    with closing(Services(StationOptions(home=home))) as services:
        yield services.power_on(0.0)
        services.power_off()


@pytest.mark.parametrize("unit", UNITS)
def test_every_setting_is_found_also_after_it_is_saved_again(tmp_path, unit):
    home = shutil.copytree(RELEASE / unit, tmp_path / unit)
    replies = json.loads((RELEASE / f"{unit}-replies.json").read_text())
    for _ in range(2):
        with station_in(home) as station:
            assert {name: run_script(station, name) for name in replies} == replies
            station.save_settings()
            station.deliver_events()


def test_the_devices_are_found(tmp_path):
    with station_in(shutil.copytree(RELEASE / "kam", tmp_path / "kam")) as station:
        assert station.settings.audio.vhf == "USB Audio:left"
        assert tuple(station.settings.ptt) == ("cm108:/dev/hidraw1", "rts:/dev/ttyUSB0")


def test_the_mail_is_found_and_more_can_be_added(tmp_path):
    home = shutil.copytree(RELEASE / "kam", tmp_path / "kam")
    with station_in(home) as station:
        station.mailbox.add(station.context, "N0CALL", "New\r")
    with station_in(home) as station:
        *old, new = station.mailbox.messages
    assert [(m.number, m.sender, m.to, m.kind, m.at, m.read, m.body) for m in old] == [
        (1, "N1CALL", "N0CALL", "P", "N2BBS", True, "Grüße\rTwo lines\r".encode()),
        (3, "N0CALL", "ALL", "B", "", False, b"Net tonight\r\xff\x00 at eight\r"),
    ]
    assert {f"{m.time:%Y-%m-%d}" for m in old} == {"2026-09-21"}
    assert new.number == 4


@pytest.mark.parametrize("mode", ["tup", "poll", "linesub", "modem"])
def test_a_wizards_command_file_still_sets_up_the_far_end(mode):
    station = Station()
    station.settings.set("mycall", Call.parse("N1CALL"))
    run_script(station, read_commands(RELEASE / f"{mode}.txt"))
    assert station.radios[Port.VHF].mode.name == mode
    assert not station.settings.unsaved


@pytest.mark.parametrize("unit", UNITS)
def test_no_new_command_takes_an_abbreviation_from_an_old_one(unit):
    lengths = json.loads((RELEASE / f"{unit}-abbreviations.json").read_text())
    meant = {name[:length]: name for name in lengths for length in lengths[name]}
    assert {word: personality(unit.upper()).find(word).name for word in meant} == meant
