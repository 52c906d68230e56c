from functools import partial

import pytest

from app.wizards.bench import Bench
from app.wizards.load import read_commands
from app.wizards.prose import WIDTH
from app.wizards.questions import mark
from app.wizards.registry import WIZARDS, source_of
from modem.commands.script import run_script
from modem.errors import AllmodeError
from modem.modes.packet.signal import packet_signal
from modem.ports import Port
from modem.settings.model import Settings
from modem.station import Station

MODES = [wizard.name for wizard in WIZARDS if wizard.guide.startswith("guides.")]


def guide_for(name, **parameters):
    settings = Settings()
    for key, value in {"mycall": "N0CALL", **parameters}.items():
        settings.set_text(key, value)
    return source_of(name)(settings)


def answered(guide, typed):
    marks = mark(guide.questions(), typed)
    assert not marks.problems
    return marks.answers


def bench_test(guide, answers):
    bench = Bench(guide.port, guide.settings.in_force, lambda report: None)
    return bench.run(partial(guide.trial, answers=answers))


@pytest.mark.parametrize("personality", ["KAM", "KWM", "PK232"])
@pytest.mark.parametrize("name", MODES)
def test_the_commands_enter_the_mode_and_are_saved_in_every_personality(name, personality):
    guide = guide_for(name, personality=personality)
    station = Station(Settings(guide.settings.in_force))
    run_script(station, guide.script(answered(guide, {})))
    assert station.radios[guide.port].mode.name == name.removeprefix("hf-")
    assert not station.settings.unsaved
    assert max(map(len, guide.diagram.splitlines())) <= WIDTH


@pytest.mark.parametrize(
    ("name", "settings", "typed"),
    [
        ("tup", {}, {"via": "hill,ridge", "paclen": "10", "listen": "Everyone"}),
        ("tup", {"personality": "KWM"}, {"hbaud": "9600", "serial": "19200"}),
        ("tup", {"personality": "PK232", "kissmode": "ON"}, {"txdelay": "200", "via": "HILL"}),
        ("poll", {}, {"role": "Remote", "remote": "42", "hbaud": "4800"}),
        ("poll", {}, {"ending": "A character", "sendpac": "10", "longest": "251"}),
        ("linesub", {"personality": "PK232"}, {"serial": "2400,E,7,1", "hbaud": "9600"}),
        ("modem", {"personality": "KWM"}, {"serial": "600,O,7,2", "keying": "DATA"}),
        ("packet", {"intface": "TUP"}, {"via": "HILL", "hbaud": "9600"}),
        ("rtty", {"personality": "PK232"}, {"rbaud": "99", "shift": "850", "lowtones": "ON"}),
    ],
)
def test_the_far_ends_file_matches_whatever_is_answered(name, settings, typed):
    guide = guide_for(name, **settings)
    report = bench_test(guide, answered(guide, typed))
    assert report.passed, report.verdict
    assert report.received == report.sent != b""
    assert 0.3 < report.round_trip <= report.seconds


@pytest.mark.parametrize("name", ["packet", "hf-packet"])
@pytest.mark.parametrize(("link", "value"), [("Fast", "ON"), ("Classic", "AGW")])
def test_the_packet_wizards_offer_the_fast_link(name, link, value):
    guide = guide_for(name)
    station = Station(Settings(guide.settings.in_force))
    run_script(station, guide.script(answered(guide, {"link": link})))
    assert station.settings.v22[guide.port] == station.settings.pace[guide.port] == value


def test_the_bench_test_fails_when_the_settings_cannot_work():
    guide = guide_for("linesub", xmitok="OFF")
    report = bench_test(guide, answered(guide, {"hbaud": "9600"}))
    assert (report.passed, report.verdict) == (False, "Nothing reached the far end.")


@pytest.mark.parametrize("speed", [1200, 4800, 9600])
@pytest.mark.parametrize("streams", ["1/0", "0/1", "10/10"])
def test_the_speed_is_reached_whatever_maxusers_was(streams, speed):
    station = Station()
    run_script(station, f"PERSONALITY KWM\nMYCALL N0CALL\nMAXUSERS {streams}")
    guide = source_of("tup")(Settings(station.settings.in_force))
    run_script(station, guide.script(answered(guide, {"hbaud": str(speed)})))
    assert packet_signal(station.settings, Port.VHF).baud == speed


def test_the_way_out_of_modem_is_given_for_a_port_without_rts():
    guide = guide_for("modem")
    leaving = dict(guide.farewell(answered(guide, {})))["Leaving it"]
    assert "hold RTS high" in leaving and "Ctrl-C three times" in leaving


def test_the_speed_that_maxusers_chose_is_offered_and_shown_by_hbaud():
    station = Station()
    replies = run_script(station, "PERSONALITY KWM\nMYCALL N0CALL\nMAXUSERS 0/1\nHBAUD")
    assert replies[-1] == "HBAUD 300/9600"
    assert answered(source_of("tup")(station.settings), {})["hbaud"] == "9600"
    with pytest.raises(AllmodeError, match="MAXUSERS has chosen the other modem"):
        run_script(station, "HBAUD /1200")


@pytest.mark.parametrize("near", ["KAM", "KWM", "PK232"])
def test_the_file_works_on_a_far_end_that_was_set_up_differently(near):
    guide, far = guide_for("linesub", personality=near), Station()
    run_script(far, "PERSONALITY KWM\nMAXUSERS 1/0")
    run_script(far, guide.far_script(answered(guide, {"hbaud": "9600"})))
    assert far.radios.vhf.mode.status().label == "LINESUB 9600"
    assert far.settings.maxusers.vhf


def test_the_far_end_gets_the_path_reversed():
    guide = guide_for("tup")
    assert "UNPROTO /N0CALL VIA B,A\n" in guide.far_script(answered(guide, {"via": "a,b"}))


@pytest.mark.parametrize(
    ("name", "typed", "key", "words"),
    [
        ("tup", {"call": ""}, "call", "needed"),
        ("tup", {"call": "N0CALL\nRESET"}, "call", "not a call sign"),
        ("tup", {"far_call": "n0call"}, "far_call", "different"),
        ("tup", {"via": "N0CALL-1"}, "via", "an end of the link"),
        ("tup", {"txdelay": "256"}, "txdelay", "0 to 255"),
        ("tup", {"serial": "0"}, "serial", "out of range"),
        ("poll", {"paclen": "36"}, "longest", "shorter than a frame of 36"),
        ("poll", {"remote": "0"}, "remote", "0001 to 9999"),
        ("modem", {"serial": "9600"}, "serial", "Give 300, 600, 1200."),
        ("navtex", {"navstn": "none"}, "navstn", "nothing prints"),
    ],
)
def test_mistakes_are_named(name, typed, key, words):
    assert words in mark(guide_for(name).questions(), typed).problems[key]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_saved_file_survives_a_windows_editor(tmp_path, encoding):
    guide, path = guide_for("poll"), tmp_path / "far.txt"
    script = guide.far_script(answered(guide, {}))
    path.write_bytes(script.replace("\n", "\r\n").encode(encoding))
    assert read_commands(path) == script


@pytest.mark.parametrize(
    "content",
    [b"", b"\x89PNG\0\0\0\rIHDR", b"A\n" * 40_000, b"# allmode commands, version 2\n"],
    ids=["empty", "picture", "huge", "newer"],
)
def test_other_files_are_refused(tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(AllmodeError):
        read_commands(tmp_path / "file")


@pytest.mark.parametrize("streams", ["1/0", "0/1"])
def test_the_hf_packet_wizard_leaves_the_vhf_radio_of_a_kwm_with_one_modem_alone(streams):
    station = Station()
    run_script(station, f"PERSONALITY KWM\nMYCALL N0CALL\nMAXUSERS {streams}\nTXDELAY 22")
    guide = source_of("hf-packet")(Settings(station.settings.in_force))
    run_script(station, guide.script(answered(guide, {"txdelay": "9"})))
    assert tuple(station.settings.txdelay) == (9, 22)
