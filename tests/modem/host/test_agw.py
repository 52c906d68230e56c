"""AGWPE, byte for byte, through audio."""

import re
import struct
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.ax25.lines import parse_line
from modem.host.agw import client
from modem.modes.packet.events import FrameHeard
from modem.modes.packet.owners import Clients
from modem.ports import Port
from tests.support.air import Air
from tests.support.network_client import AgwProgram, agw, notices, replies, via
from tests.support.packet import call, heard, inject, packet, prober, received, sent

QUICK = {"hbaud": 9600, "resptime": 1, "ax25l2v2": "ON", "frack": 1, "paclen": 128}


def program(air, call, *ports, **parameters):
    """On a station of this call, with the SSID 1 registered."""
    return AgwProgram(air, air.station(call, *ports, **parameters), f"{call}-1")


def said(kind, remote, local, words):
    return agw(kind, remote, local, f"*** {words} {remote}\r\0".encode())


def linked(air):
    me, you = program(air, "STNA", **QUICK), program(air, "STNB", **QUICK)
    me.write(agw("C", "STNA-1", "STNB-1"))
    assert me.expect("\r\0") == said("C", "STNB-1", "STNA-1", "CONNECTED With Station")
    assert you.read() == said("C", "STNA-1", "STNB-1", "CONNECTED To Station")
    return me, you


def test_what_a_program_asks_at_the_start(air):
    me = AgwProgram(air, air.station("STNA", hbaud=9600))
    me.station.settings.set("hbaud", 300, Port.HF)
    assert me.ask("P", data=bytes(510)) == me.ask("Z", data=b"unknown") == []
    assert me.type(agw("R")) == agw("R", data=struct.pack("<II", 2005, 127))
    assert me.ask("G")[0].data == b"2;Port1 allmode VHF 9600 baud;Port2 allmode HF 300 baud;\0"
    assert me.type(agw("g")) == agw("g", data=bytes([3, 255, 15, 5, 255, 5, 32, 0, 0, 0, 0, 0]))
    assert me.ask("g", port=1)[0].data[:8] == bytes([0, 255, 30, 5, 255, 5, 5, 0])
    register = bytes.fromhex("00000000 58000000 4E3043414C4C") + bytes(22)
    assert me.type(register) == agw("X", "N0CALL", data=b"\1")


def test_a_call_belongs_to_one_program_at_a_time(air):
    first = program(air, "STNA")
    second = AgwProgram(air, first.station)
    second.write(agw("x", "STNA-1"))
    assert [second.ask("X", call)[0].data for call in ("STNA-1", "NO CALL")] == [b"\0", b"\0"]
    assert "Another program has registered STNA-1" in notices(first.station)
    first.write(agw("x", "STNA-1"))
    answers = [second.ask("X", call)[0].data for call in ("stna-1", *map("A{}".format, range(32)))]
    assert answers == [b"\1"] * 32 + [b"\0"]


def test_monitoring_raw_frames_and_the_heard_list(air):
    me, probe = program(air, "STNA"), prober(air)
    raw, deaf = AgwProgram(air, me.station), AgwProgram(air, me.station)
    me.write(agw("m"))
    raw.write(agw("k"))
    deaf.write(agw("m") * 2)
    lines = ("A>B,C*,D:hello", "A>B <I C S2 R3>:hi", "B>A <RR R F R1>:", "B>A <SABM C P>:")
    inject(air, probe, *lines)
    times = [f"[{event.time:%H:%M:%S}]\r".encode() for event in me.station.log.of(FrameHeard)]
    assert [(reply.kind, reply.source, reply.data) for reply in replies(me.read())] == [
        ("U", "A", b" 1:Fm A To B Via C*,D <UI pid=F0 Len=5 P=0 >%shello\r\0" % times[0]),
        ("I", "A", b" 1:Fm A To B <I S2 R3 pid=F0 Len=2 P=0 >%shi\r\0" % times[1]),
        ("S", "B", b" 1:Fm B To A <RR R1 F=1 >%s\0" % times[2]),
        ("S", "B", b" 1:Fm B To A <SABM P=1 >%s\0" % times[3]),
    ]
    assert [reply.data for reply in replies(raw.read())] == [b"\0" + parse_line(x) for x in lines]
    assert deaf.read() == b""
    entries = me.ask("H")
    assert [entry.source for entry in entries] == ["B", "A", *[""] * 18]
    text, _, stamps = entries[0].data.partition(b"\0")
    assert text.startswith(b"B  Thu,01Jan1970 00:00:0")
    assert struct.unpack("<16H", stamps)[:4] == (1970, 1, 4, 1)
    assert me.ask("g")[0].data[8] == sum(len(parse_line(line)) for line in lines)


@pytest.mark.parametrize(("number", "port"), [(0, Port.VHF), (1, Port.HF)])
def test_unproto_and_raw_frames_are_sent(air, number, port):
    me, you = program(air, "STNA", port), air.station("STNB", port)
    me.write(agw("m") + agw("M", "STNA-2", "123456", b"one", port=number))
    me.write(agw("V", "STNA", "APRS", via("WIDE1-1", "WIDE2-1") + b"two", port=number))
    me.write(agw("K", data=b"\0" + parse_line("X>Y:three"), port=number))
    assert me.count("y", port=number) == 3
    assert air.run_until(lambda: len(heard(you)) == 3)
    assert heard(you) == ["STNA-2>123456:one", "STNA>APRS,WIDE1-1,WIDE2-1:two", "X>Y:three"]
    assert you.log.of(FrameHeard)[0].frame.pid == 0xF0
    assert [(reply.kind, reply.port) for reply in replies(me.read())] == [("T", number)] * 3


def test_a_whole_contact(air):
    me, you = linked(air)
    assert [each.owner for each in packet(me.station).streams() if each.connected] == ["AGW"]
    data = bytes(range(256)) * 2
    me.write(agw("D", "STNA-1", "STNB-1", data, pid=0xF0))
    assert me.count("Y", "STNA-1", "STNB-1") == me.count("Y", "STNB-1", "STNA-1") == 4
    assert air.run_until(lambda: me.count("Y", "STNA-1", "STNB-1") == 0)
    pieces = (agw("D", "STNA-1", "STNB-1", data[at:][:128], pid=0xF0) for at in range(0, 512, 128))
    assert you.read() == b"".join(pieces)
    you.write(agw("D", "STNB-1", "STNA-1", b"73") + agw("d", "STNB-1", "STNA-1"))
    assert me.expect("\r\0") == agw("D", "STNB-1", "STNA-1", b"73", pid=0xF0) + said(
        "d", "STNB-1", "STNA-1", "DISCONNECTED From Station"
    )
    assert you.expect("\r\0") == said("d", "STNA-1", "STNB-1", "DISCONNECTED From Station")


def test_two_programs_keep_their_connections_apart(air):
    one, far = program(air, "STNA", **QUICK), air.station("STNB", **QUICK, users=2)
    two = AgwProgram(air, one.station)
    air.station("RELAY", **QUICK)
    far.settings.pid = True
    one.write(agw("v", "STNA-1", "STNB", via("RELAY")) + agw("D", "STNA-1", "STNB", b"1"))
    one.expect("CONNECTED With")
    two.write(agw("c", "STNA-2", "STNB", pid=0xCF) + agw("D", "STNA-2", "STNB", b"2"))
    two.write(agw("D", "STNA-1", "STNB", b"not mine"))
    assert air.run_until(lambda: sorted(received(far)) == list(b"12"))
    assert "STNA-1>STNB,RELAY <SABME C P>:" in sent(one.station)
    assert any("pid=CF" in line for line in sent(one.station))
    packet(far).write(1, b"for two")
    assert replies(two.expect("for two"))[-1][:3] == ("D", "STNB", "STNA-2")
    assert one.read() == b""


def test_a_call_that_fails_is_always_answered(air):
    me = program(air, "STNA", **QUICK, retry=0, pmode="RTTY")
    me.write(agw("C", "STNA-1", "NOBODY"))
    assert me.expect("\r\0") == said("d", "NOBODY", "STNA-1", "DISCONNECTED RETRYOUT With")
    for request in (
        agw("C", "STNA-1", "NO CALL"),
        agw("C", "STNA-1", "STNB", port=1),
        agw("v", "STNA-1", "STNB", b"\x09short"),
        agw("d", "STNA-1", "STNB"),
    ):
        assert [reply.kind for reply in replies(me.type(request))] == ["d"]


def kinds(program):
    return [reply.kind for reply in replies(program.read())]


def test_a_call_by_a_dead_path_can_be_given_up_and_made_by_another(air):
    me, _ = program(air, "STNA", **QUICK), program(air, "STNB", **QUICK)
    me.write(agw("v", "STNA-1", "STNB-1", via("GONE")))
    air.run(1)
    assert [reply.kind for reply in me.ask("d", "STNA-1", "STNB-1")] == ["d"]
    me.write(agw("C", "STNA-1", "STNB-1"))
    air.run(3)
    assert kinds(me) == ["C"]
    assert sum("DISC" in line for line in sent(me.station)) == 1


def test_a_second_call_is_answered_too(air):
    me, _ = program(air, "STNA", **QUICK), program(air, "STNB", **QUICK)
    me.write(agw("v", "STNA-1", "STNB-1", via("GONE")) + agw("C", "STNA-1", "STNB-1"))
    me.expect("\r\0", 3)
    assert [reply.kind for reply in me.ask("C", "STNA-1", "STNB-1")] == ["C"]


def test_a_call_waits_for_the_last_link_to_close(air):
    me, you = linked(air)
    steps = (("D", b"old"), ("d", b""), ("C", b""), ("D", b"new"))
    me.write(b"".join(agw(kind, "STNA-1", "STNB-1", data) for kind, data in steps))
    assert [reply.kind for reply in replies(you.expect("new"))] == ["D", "d", "C", "D"]
    assert kinds(me) == ["d", "C"]


@pytest.mark.parametrize(
    ("kind", "answers"), [*zip("gyYHCvcd", ["g", "y", "Y", "H" * 20, *"dddd"], strict=True)]
)
def test_a_request_for_a_radio_that_is_not_there_is_answered(air, kind, answers):
    me = program(air, "STNA")
    assert "".join(reply.kind for reply in me.ask(kind, "STNA-1", "STNB", port=2)) == answers
    assert "no radio number 2" in notices(me.station)


@pytest.mark.parametrize("last", [b"\xe9" * 36, agw("d", "STNA-1", "STNB-1"), b""])
def test_however_a_program_goes_the_far_end_is_told(air, last):
    me, you = linked(air)
    me.write(last)
    me.dte.close()
    me.dte.close()
    you.expect("DISCONNECTED From", 3)


def test_a_starred_hop_is_sent_as_passed(air):
    me, you = program(air, "STNA"), air.station("STNB")
    me.write(agw("V", "STNA", "APRS", via("N1XAS*", "WIDE2-1") + b"hi"))
    assert air.run_until(lambda: heard(you) == ["STNA>APRS,N1XAS*,WIDE2-1:hi"], 3)


def test_a_raw_client_sees_what_is_sent_except_its_own_raw_frames(air):
    me = program(air, "STNA")
    watcher, lines = AgwProgram(air, me.station), ("X>Y:raw", "STNA>CQ <UI>:text")
    watcher.write(agw("k"))
    me.write(
        agw("k") + agw("K", data=b"\0" + parse_line(lines[0])) + agw("M", "STNA", "CQ", b"text")
    )
    air.run(2)
    frames = [b"\0" + parse_line(line) for line in lines]
    assert [reply.data for reply in replies(watcher.read())] == frames
    assert [reply.data for reply in replies(me.read())] == frames[1:]


def test_by_default_a_link_is_version_2_2_and_fills_the_channel(air):
    me, you = program(air, "STNA", hbaud=9600), program(air, "STNB", hbaud=9600)
    data = Random(1).randbytes(10_000)
    me.write(agw("C", "STNA-1", "STNB-1") + agw("D", "STNA-1", "STNB-1", data))
    assert air.run_until(lambda: not packet(me.station).status().pending, 10_000 / 1200 / 0.6)
    assert b"".join(reply.data for reply in replies(you.read())[1:]) == data
    for status in (packet(each.station).streams()[-1] for each in (me, you)):
        assert (status.version.value, status.repeats) == ("2.2", 0)
        assert 720 < status.bytes_per_second < 1200


def test_data_that_a_filled_gap_releases_comes_one_message_at_a_time(air):
    me, probe = program(air, "STNA", **QUICK), prober(air, hbaud=9600)
    data = [
        f"X>STNA-1 <I C S{n} R0 mod=128>:{text}" for n, text in enumerate(["a" * 300, "b", "c"])
    ]
    inject(air, probe, "X>STNA-1 <SABME C P>:", "X>STNA-1 <XID C P>:", *data[1:])
    assert kinds(me) == ["C"]
    packet(probe).send_frame(parse_line(data[0]))
    reads = [air.step() or [len(reply.data) for reply in replies(me.read())] for _ in range(75)]
    assert [sizes for sizes in reads if sizes] == [[256], [44], [1], [1]]


def test_a_station_that_needed_the_fallback_is_remembered_until_it_calls_in_2_2(air):
    me, you = program(air, "STNA", **QUICK), program(air, "STNB", **QUICK, v22="OFF")

    def calls_of_a_contact(caller, *ends):
        caller.station.log.events.clear()
        for kind, words in (("C", "CONNECTED With"), ("d", "DISCONNECTED")):
            caller.read()
            caller.write(agw(kind, *ends))
            caller.expect(words, 2)
        return re.findall("SABME?", "".join(sent(caller.station)))

    assert calls_of_a_contact(me, "STNA-1", "STNB-1") == ["SABME", "SABM"]
    me.station.reset()
    assert calls_of_a_contact(me, "STNA-1", "STNB-1") == ["SABM"]
    you.station.settings.set("v22", "AGW")
    assert calls_of_a_contact(you, "STNB-1", "STNA-1") == ["SABME"]
    assert calls_of_a_contact(me, "STNA-1", "STNB-1") == ["SABME"]


def test_version_1_is_used_if_the_user_has_asked_for_it(air):
    me = program(air, "STNA", ax25l2v2="OFF")
    me.write(agw("C", "STNA-1", "STNB"))
    assert air.run_until(lambda: sent(me.station) == ["STNA-1>STNB <SABM P>:"], 1)


def test_a_reset_ends_connections_but_not_registrations(air):
    me, _ = linked(air)
    me.station.reset()
    assert me.read() == said("d", "STNB-1", "STNA-1", "DISCONNECTED From Station")
    assert call(air, air.station("STNC", **QUICK), "STNA-1")


def test_when_a_program_goes_its_data_is_sent_and_its_links_closed(air):
    me, you = linked(air)
    me.write(agw("D", "STNA-1", "STNB-1", b"last words"))
    me.dte.close()
    assert [reply.kind for reply in replies(you.expect("DISCONNECTED"))] == ["D", "d"]
    assert not any(radio.keep(Clients).calls for radio in me.station.radios)


def test_a_slow_reader_holds_the_other_station_back_and_loses_nothing(air, monkeypatch):
    monkeypatch.setattr(client, "BUSY_FROM", 300)
    me, you = linked(air)
    me.write(agw("D", "STNA-1", "STNB-1", data := Random(1).randbytes(2000)))
    air.run(5)
    assert you.dte.backlog < 1000 and any("RNR" in line for line in sent(you.station))
    assert b"".join(reply.data for reply in replies(you.expect(data[-20:]))) == data


def test_a_fast_writer_is_held_back(air):
    me, _ = linked(air)
    me.write(agw("D", "STNA-1", "STNB-1", bytes(65_536)) * 5)
    assert me.unwritten and not notices(me.station)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (agw("D", length=2**32 - 1), "4294967295 bytes"),
        (agw("M", length=65_537), "65537 bytes"),
        (b"GET / HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\n\r\n", "not AGWPE"),
    ],
)
def test_what_cannot_be_agwpe_drops_only_that_program(air, data, words):
    good = program(air, "STNA")
    bad = AgwProgram(air, good.station)
    bad.write(data)
    assert bad.dte.closed and words in notices(good.station)
    assert good.ask("R")


CALLS = st.sampled_from(["STNA", "STNA-1", "STNB", "", "7", "é", "A-16", "[/b]\x1b"])
MESSAGES = st.builds(
    agw,
    st.sampled_from("PRGgXxmkMVKCCvcDDddyYHz"),
    CALLS,
    CALLS,
    st.binary(max_size=40) | st.lists(CALLS, max_size=9).map(lambda calls: via(*calls)),
    port=st.sampled_from([0, 0, 0, 1, 2, 255]),
    pid=st.integers(0, 255),
)


@given(steps=st.lists(MESSAGES | st.sampled_from(["time", "reset", "rtty"]), max_size=40))
def test_after_any_messages_the_program_is_still_served(steps):
    air = Air()
    me = program(air, "STNA")
    actions = {
        "time": air.step,
        "reset": me.station.reset,
        "rtty": lambda: me.station.set_mode(Port.HF, "rtty"),
    }
    for step in steps:
        actions[step]() if step in actions else replies(me.type(step))
    assert me.ask("R")[-1].kind == "R"
    me.dte.close()
    assert not me.station.radios.vhf.keep(Clients).calls


@given(data=st.binary(min_size=36, max_size=200))
def test_any_bytes_get_whole_messages_or_a_dropped_connection(data):
    me = AgwProgram(air := Air(), air.station("STNA"))
    assert all(reply.kind.isalpha() for reply in replies(me.type(data)))
    assert me.dte.closed == ("was dropped" in notices(me.station))
