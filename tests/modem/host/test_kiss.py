"""KISS and XKISS, byte for byte, through audio."""

from dataclasses import replace
from functools import reduce
from operator import xor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.ax25.lines import parse_line
from modem.dsp.packet.receiver import PacketReceiver
from modem.events import SaveSettings
from modem.host.kiss import KissClient, serial_port
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from modem.settings.serial import SerialSettings
from tests.support.air import Air
from tests.support.network_client import AgwProgram, Program, agw, kiss, notices
from tests.support.packet import call, heard, inject, packet, prober, sent, skip
from tests.support.terminal import Operator, operator

HELLO = "STNA>CQ:hello<0xc0><0xdb><0x03><0x03><0x03><0x11><0x13><0x0d><0x0a>"
LEAVE = b"\xc0\xff\xc0"


def client(air, call="STNA", *ports, **parameters):
    return Program(air, air.station(call, *ports, **parameters), KissClient)


def summed(line, head=b"\x00"):
    frame = parse_line(line) if isinstance(line, str) else line
    return kiss(frame + bytes([reduce(xor, head + frame)]), head)


@pytest.mark.parametrize(("head", "port"), [(b"\x00", Port.VHF), (b"\x10", Port.HF)])
def test_a_frame_reaches_every_client_of_another_station(air, head, port):
    me, you = client(air, "STNA", *Port), client(air, "STNB", *Port)
    second = Program(air, you.station, KissClient)
    for byte in kiss(HELLO, head):
        me.write(bytes([byte]))
    assert you.expect(b"\r\n\xc0") == second.read() == kiss(HELLO, head)
    assert [event.port for event in you.station.log.of(FrameHeard)] == [port]
    assert me.read() == b""


def test_unusual_addresses_pass(air):
    me, you = client(air), client(air, "STNB")
    me.write(odd := kiss(b"No AX.25 here\x00\xfe, just bytes"))
    assert you.expect(b"bytes\xc0") == odd


def test_a_repaired_frame_does_not_pass(air, monkeypatch):
    feed = PacketReceiver.feed
    monkeypatch.setattr(
        PacketReceiver, "feed", lambda r, s: [replace(f, repaired=True) for f in feed(r, s)]
    )
    me = client(air)
    inject(air, prober(air), "A>B:guess")
    assert (heard(me.station), me.read()) == (["A>B:guess"], b"")


def test_parameter_frames_take_effect_and_are_not_saved(air):
    me = client(air, personality="KWM")
    settings = me.station.settings
    for frame in ("0164", "1132", "023f", "0307", "0501", "0402", "0601", "1500"):
        me.write(kiss(bytes.fromhex(frame), b""))
    assert settings.txdelay == (50, 100)
    assert (settings.persist, settings.slottime, settings.fulldup) == (63, 7, True)
    me.write(kiss("A>B:x"))
    air.run(1)
    assert me.station.radios.vhf.transmitter.keyed and not sent(me.station)
    me.write(kiss(b"\x00", b"\x05"))
    assert not (settings.fulldup or settings.unsaved or me.station.log.of(SaveSettings))


def test_stray_text_and_unknown_commands_are_ignored(air):
    me = client(air)
    before = dict(me.station.settings.in_force)
    strays = (b"KISS ON\rRESTART\r", b"\r\nINT KISS\rRESET\r", b"\x03\x03\x03", b"\x01text")
    for stray in (*strays, LEAVE, kiss("A>B:no", b"\x20"), kiss("A>B:no", b"\x08")):
        me.write(stray + kiss("A>B:x"))
    assert me.wait(3) == b""
    assert sent(me.station) == ["A>B:x"] * 7
    assert (me.station.settings.in_force, notices(me.station)) == (before, "")


def test_the_first_two_frames_from_kissattach_are_sent_without_their_crc(air):
    me, frame = client(air), parse_line("A>B:x")
    for head, crc in ((b"\x80", "e479"), (b"\x20", "ce3c")):
        me.write(kiss(frame + bytes.fromhex(crc), head))
        me.write(kiss(frame + b"damaged" + bytes.fromhex(crc), head))
    air.run(3)
    assert sent(me.station) == ["A>B:x"] * 2


def test_ackmode_answers_once_the_frame_has_been_sent(air):
    me = client(air)
    assert me.type(kiss(HELLO, b"\x0c\xc0\x01")) == b""
    assert me.expect(b"\x01\xc0") == b"\xc0\x0c\xdb\xdc\x01\xc0"
    assert sent(me.station) == [HELLO]


@pytest.mark.parametrize(
    ("frame", "parameters", "words"),
    [
        (kiss(b"short"), {}, "15 to 2200 bytes"),
        (kiss(bytes(2201)), {}, "15 to 2200 bytes"),
        (b"\xc0" + bytes(100_000), {}, "15 to 2200 bytes"),
        (kiss(HELLO, b"\x10"), {"pmode": "RTTY"}, "HF port is in RTTY mode"),
        (kiss(HELLO), {"maxusers": 0}, "VHF port is off"),
    ],
    ids=["short", "long", "endless", "not packet", "off"],
)
def test_the_operator_is_told_once_of_frames_that_cannot_go(air, frame, parameters, words):
    me = client(air, **parameters)
    me.write(frame * 2)
    air.run(0.5)
    assert notices(me.station).count(words) == 1
    assert not any(radio.transmitter.spans for radio in me.station.radios)


def test_a_flood_is_held_back_and_none_of_it_lost(air):
    me, you = client(air, hbaud=9600), client(air, "STNB", hbaud=9600)
    flood = b"".join(kiss(f"A>B:{number}") for number in range(300))
    me.write(flood)
    assert me.unwritten and packet(me.station).channel.room() > 0
    assert air.run_until(lambda: me.pump() or b"299\xc0" in you.pump())
    assert you.read() == flood


@pytest.mark.parametrize(
    ("personality", "commands"),
    [
        ("KAM", "KISSMODE ON\rRESET\r"),
        ("KWM", "INT KISS\rRESET\r"),
        ("PK232", "CONMODE TRANS\rPPERSIST ON\rRAW ON\rHPOLL OFF\rKISS ON\rHOST ON\r"),
    ],
)
def test_into_kiss_on_the_serial_port_and_out_again(air, personality, commands):
    me, you = operator(air, "STNA", personality=personality), client(air, "STNB")
    me.type(commands)
    me.write(kiss(HELLO))
    assert you.expect(b"\n\xc0") == kiss(HELLO)
    you.write(kiss(HELLO))
    assert me.expect(b"\n\xc0") == kiss(HELLO)
    assert me.type(LEAVE + b"MYCALL\r").count(b"STNA")
    assert me.type("RESTART\r").endswith(b"cmd:")


def test_permed_kissmode_returns_at_power_on(air):
    me = operator(air, "STNA", kissmode="ON")
    assert me.greeting + me.type(b"\x03\x03\x03\r") == b""
    assert me.type(LEAVE) == b"cmd:"
    me.type("RESTART\r")
    assert me.dte.protocol_name == "KISS"


def test_the_pk232_leaves_at_three_ctrl_c_within_a_second(air):
    me = operator(air, "STNA", personality="PK232", kissmode="ON")
    me.write(kiss(b"\x03", b"\x03") * 2 + kiss(HELLO) + b"\x03\x03")
    assert me.wait(1.1) + me.type(b"\x03") == b""
    assert me.type(b"\x03\x03") == b"cmd:"
    assert me.command("KISS").endswith("OFF")


def test_half_a_frame_does_not_bar_the_way_out_for_long(air):
    me = operator(air, "STNA", personality="PK232", kissmode="ON")
    assert me.type(b"\xc0\x00half\x03\x03\x03") == b""
    skip(air, 11)
    assert me.type(b"\x03\x03\x03") == b"cmd:"


def test_the_pk232_uses_eight_bits_and_persistence_while_in_kiss(air):
    station = air.station("STNA", personality="PK232", serial=9600, dwait=250, persist=255)
    me = Operator(air, station, control_lines=True)
    me.write(b"KISS ON\r" + kiss("A>B:x"))
    assert me.dte.serial_settings == SerialSettings(9600, "N", 8, 1)
    inject(air, prober(air), "A>B:busy", then=0)
    me.write(kiss("A>B:y"))
    assert air.run_until(lambda: len(sent(station)) == 2, 2)  # DWAIT alone would be 2.5 s
    me.dte.receive_break()
    assert me.dte.serial_settings == SerialSettings(9600, "E", 7, 1)


def test_a_serial_host_is_the_link_layer_but_other_programs_keep_theirs(air):
    me = operator(air, "STNA", kissmode="ON", beacon="EVERY 1", btext="here")
    probe = prober(air)
    inject(air, probe, "A>STNA <SABM C P>:", "A>B,STNA:relay")
    skip(air, 12)
    assert not sent(me.station)
    program = AgwProgram(air, me.station, "STNA-5")
    assert call(air, air.station("STNB", users=2), "STNA-5")
    program.write(agw("C", "STNA-6", "STNB"))
    program.expect("CONNECTED With Station STNB")
    me.write(LEAVE)
    assert call(air, air.station("STNC"), "STNA")


def test_frames_are_not_kept_for_a_program_that_is_absent_or_does_not_read(air, monkeypatch):
    monkeypatch.setattr(serial_port, "MOST_BACKLOG", 10)
    me, probe = operator(air, "STNA", kissmode="ON"), prober(air)
    me.dte.peer_attached(False)
    inject(air, probe, "A>B:old")
    me.dte.peer_attached(True)
    inject(air, probe, "A>B:kept", "A>B:dropped")
    assert me.read() == kiss("A>B:kept")
    assert "being dropped" in notices(me.station)


def test_xkiss_checksums(air):
    me, you = operator(air, "STNA", intface="XKISS", xkchksum="ON"), client(air, "STNB")
    assert summed(b"AB\xc3") == bytes.fromhex("C0 00 41 42 C3 DB DC C0")
    me.write(kiss("A>B:no sum") + summed("A>B:good"))
    me.write(summed(b"\x14", b"\x01") + kiss(b"\x09", b"\x03"))
    assert you.expect(b"good\xc0") == kiss("A>B:good")
    assert "wrong checksum" in notices(me.station)
    assert (me.station.settings.txdelay.vhf, me.station.settings.slottime) == (20, 9)
    you.write(kiss(HELLO))
    assert me.wait(2) == summed(HELLO)
    assert me.type(summed(b"", b"\xff")) == b"cmd:"


def test_xkiss_ackmode_with_the_identifier_in_the_sum_or_not(air):
    me = operator(air, "STNA", intface="XKISS", xkchksum="ON")
    me.write(summed("A>B:1", b"\x0cab") + summed("A>B:2", b"\x0c").replace(b"\x0c", b"\x0ccd", 1))
    assert me.wait(2) == summed(b"ab", b"\x0c") + summed(b"cd", b"\x0c")
    assert sent(me.station) == ["A>B:1", "A>B:2"]


def test_polled_xkiss_gives_one_frame_for_each_poll(air):
    me = operator(air, "STNA", personality="PK232")
    me.type("KISS $07\r")
    inject(air, prober(air), "A>B:1", "A>B:2")
    vhf, hf, another_tnc = (bytes([0xC0, head, 0xC0]) for head in b"\x0e\x1e\x2e")
    assert me.read() + me.type(another_tnc) == b""
    assert me.type(hf) == hf
    assert [me.type(vhf) for _ in range(3)] == [kiss("A>B:1"), kiss("A>B:2"), vhf]


PIECES = st.sampled_from(
    [*(bytes([byte]) for byte in b"\xc0\xc0\xdb\x00\x01\x02\x03\x05\x0c\x0e\x10\x1c"), bytes(900)]
)


@pytest.mark.parametrize("options", [None, "ON", "$0F"])
@given(steps=st.lists(PIECES | st.binary(max_size=30), max_size=40))
def test_after_any_bytes_a_good_frame_is_still_taken(options, steps):
    air = Air()
    me = operator(air, "STNA", personality="PK232") if options else client(air)
    enter = f"\x03\x03KISS {options}\r" if options else ""
    me.write(enter)
    for step in (*steps, b"\xc0"):
        if options and me.dte.protocol_name == "TERMINAL":
            break
        me.write(step)
    if options and me.dte.protocol_name == "TERMINAL":
        me.dte.receive_break()
        me.write(enter)
    me.write(summed(HELLO) if options == "$0F" else kiss(HELLO))
    assert packet(me.station).channel.holds(parse_line(HELLO))
