import json

import pytest

from modem.ax25.aprs import Packet, decode
from modem.engine.storage import messages_file
from modem.errors import AllmodeError
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from tests.support.engine import engine_in
from tests.support.peers import free_port
from tests.support.process import Talk, run_allmode, running

VERSION_1 = """{"version": 1, "messages": [{"correspondent": "K1ABC", "text": "caf\\u00e9",
"time": "2026-03-14T09:12:00+00:00", "state": "sending",
"number": "0Z", "port": "VHF", "tries": 2}]}"""


def lines(engine):
    messages = engine.do(lambda station: station.messenger.conversations.messages)
    return [(each.correspondent, each.text, each.state.value) for each in messages]


def hear(engine, text):
    packet = Packet.parse(b"K1ABC>APRS::N0CALL   :" + text)
    engine.do(lambda station: station.messenger.receive(packet, Port.VHF))


def test_conversations_survive_a_restart_and_numbers_follow_on(tmp_path):
    (tmp_path / "messages.json").write_text(VERSION_1)
    with engine_in(tmp_path, paced=False) as engine:
        hear(engine, b"hello{1")
        engine.do(lambda station: station.messenger.send("K1ABC", "again"))
    with engine_in(tmp_path, paced=False) as engine:
        hear(engine, b"hello{1")
        hear(engine, b"ack10")
        assert lines(engine) == [
            ("K1ABC", "café", "unanswered"),
            ("K1ABC", "hello", "unread"),
            ("K1ABC", "again", "delivered"),
        ]


@pytest.mark.parametrize(
    ("content", "words"),
    [("{", "damaged"), ("[1]", "damaged"), ('{"version": 2}', "a later allmode")],
)
def test_a_file_that_cannot_be_read_is_left_alone(tmp_path, content, words):
    (tmp_path / "messages.json").write_text(content)
    with engine_in(tmp_path, paced=False) as engine:
        engine.notice(words)
        hear(engine, b"hello")
        assert len(lines(engine)) == 1
    assert (tmp_path / "messages.json").read_text() == content


def test_saving_is_tried_again(tmp_path, monkeypatch):
    def full(*_, **__):
        raise AllmodeError("The disk is full")

    with engine_in(tmp_path, paced=False) as engine:
        monkeypatch.setattr(messages_file, "write_file", full)
        hear(engine, b"hello")
        engine.notice("disk is full")
        monkeypatch.undo()
        engine.do(lambda station: station.tick(station.clock.now + 11))
    assert json.loads((tmp_path / "messages.json").read_text())["messages"][0]["text"] == "hello"


def test_practice_has_its_own_conversations_and_a_station_that_moves(tmp_path):
    def flight():
        packets = (Packet.of(event.frame) for event in engine.of(FrameHeard))
        return [decode(each) for each in packets if each and each.source == "PLANE"]

    (tmp_path / "messages.json").write_text(VERSION_1)
    with engine_in(tmp_path, paced=False, practice=True) as engine:
        engine.do(lambda station: station.messenger.send("ECHO", "hi"))
        for _ in range(30):
            if len(flight()) < 2:
                engine.do(lambda _: engine.advance(4))
        assert lines(engine) == [("ECHO", "hi", "delivered"), ("ECHO", "You said: hi", "unread")]
        first, second, *_ = flight()
        assert first.place.bearing(second.place) == pytest.approx(first.course, abs=15)
        assert not engine.settings.aprsmsg
        engine.set_practice(False).result()
        assert lines(engine) == [("K1ABC", "café", "unanswered")]
    assert (tmp_path / "messages.json").read_text() == VERSION_1


def test_serve_tells_of_messages_and_emergencies_and_takes_commands(tmp_path):
    frames = b'K1ABC>APRS::N0CALL   :hi<0x1b><0x0a>{1\nK1ABC-9>332UVT:`(_fn"Oj/\n'
    run_allmode("encode", "--mode", "afsk1200", "-o", tmp_path / "a.wav", stdin=frames)
    options = ["--home", tmp_path, "--mycall", "N0CALL", "--vhf-audio", f"file:{tmp_path}/a.wav"]
    with running("serve", *options, "--dte", f"tcp:{(port := free_port())}") as serve:
        serve.says("Message from K1ABC: hi<0x1b><0x0a>")
        serve.says("EMERGENCY: K1ABC-9 at 33.4273N 112.1290W")
        with Talk(port) as me:
            assert "From K1ABC: hi<0x1b><0x0a> [unread]" in me.command("APRSLIST")
            assert "To K1ABC: Hello there [try 1 of 6]" in me.command("APRSSEND k1abc Hello there")
            assert "1 cancelled" in me.command("APRSCANCEL")
            listed = me.command("APRSLIST K1ABC")
            assert "[unread]" not in listed and "[cancelled]" in listed
