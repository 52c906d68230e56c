"""What both host modes must stand: any input, floods, and programs that stop or vanish."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.ax25.lines import parse_line
from modem.events import Notice, TextReceived
from modem.host import hostmode
from modem.host.pk232.blocks import LONGEST_BLOCK, BlockReader, wrap
from modem.host.pk232.mnemonics import MNEMONICS
from modem.modes.packet.mode import STREAM_ROOM_BYTES
from modem.ports import Port
from tests.support.air import Air
from tests.support.host import KantronicsProgram, Pk232Program
from tests.support.serial_data import random_bytes
from tests.support.terminal import ScreenOperator, operator

FAST = {"resptime": 1, "ax25l2v2": "ON", "hbaud": 9600, "paclen": 0, "maxframe": 7, "txdelay": 5}
# The program, then its blocks to call STNB, to send, to enter RTTY and to key up.
BOTH = pytest.mark.parametrize(
    ("kind", "call", "send", "rtty", "key"),
    [
        (KantronicsProgram, b"C1AC STNB", b"D1A", b"C20RTTY", b"T"),
        (Pk232Program, b"@COSTNB", b" ", b"OBA", b"OXM"),
    ],
    ids=["kantronics", "pk232"],
)


def linked(kind, call):
    air = Air()
    me = kind(air, "STNA", monitor="OFF", **FAST)
    you = operator(air, "STNB", conmode="TRANS", pactime=1, **FAST)
    me.ask(call)
    you.expect("CONNECTED to STNA")
    return air, me, you


def vhf_stream(station):
    return station.radios.vhf.mode.stream(0)


@BOTH
def test_a_program_that_stops_reading_loses_no_link_data(kind, call, send, rtty, key):
    air, me, you = linked(kind, call)
    data = random_bytes(14_000) + b"the end"
    you.write(data)
    assert air.run_until(lambda: you.pump() is None or vhf_stream(you.station).remote_busy, 60)
    assert me.dte.backlog < 12_000
    received = b"D1A" if kind is KantronicsProgram else b"0"
    assert air.run_until(lambda: [you.pump(), me.collect()] and b"end" in me.blocks[-1], 90)
    assert me.gather(received, b"the end") == data


@BOTH
def test_a_goodbye_goes_before_the_disconnect_that_follows_it(kind, call, send, rtty, key):
    air, me, you = linked(kind, call)
    assert air.run_until(lambda: vhf_stream(me.station).connected)
    me.send(send + b"73 and goodbye")
    me.send(b"C1AD" if kind is KantronicsProgram else b"@DI")
    assert air.run_until(lambda: vhf_stream(you.station).idle, 5)
    assert you.read().endswith(b"73 and goodbye")


@BOTH
def test_a_program_that_sends_too_fast_is_held_back(kind, call, send, rtty, key, monkeypatch):
    monkeypatch.setattr(hostmode, "STREAM_BACKLOG", 1024)
    air, me, you = linked(kind, call)
    data = random_bytes(4000) + b"the end"
    for start in range(0, len(data), 200):
        me.send(send + data[start : start + 200])
    assert me.port.unwritten and not me.dte.cts
    assert vhf_stream(me.station).queued <= 1024 + 200
    assert air.run_until(lambda: me.collect() is None or b"the end" in you.pump(), 60)
    assert you.read() == data


def test_the_pk232_acknowledges_data_only_when_there_is_room_for_more():
    _, me, _ = linked(Pk232Program, b"@COSTNB")
    me.expect(b"P")
    for _ in range(STREAM_ROOM_BYTES // 256 - 1):
        me.send(b" " + bytes(256))
        me.expect(b"_XX\x00", 0.1)
    me.send(b" " + bytes(256))
    assert not me.collect()
    me.expect(b"_XX\x00")


@BOTH
def test_output_stays_bounded_when_nothing_reads(kind, call, send, rtty, key):
    air = Air()
    me = kind(air, "STNA", monitor="ON")
    me.port.reading = False
    sender = air.station("STNB").radios.vhf.mode
    for _ in range(400):
        me.station.emit(TextReceived(Port.HF, "x" * 1000))
    sender.send_frame(parse_line("W1AW>CQ:" + "y" * 200))
    air.run(3)
    assert hostmode.MONITOR_BACKLOG <= me.dte.backlog < hostmode.MONITOR_BACKLOG + 1100
    assert len(me.station.log.of(Notice)) == 1
    me.port.write(me.wrap(b"C10DISPLAY" if kind is KantronicsProgram else b"OML") * 10_000)
    air.run(0.2)
    assert me.port.unwritten and me.dte.backlog < hostmode.MESSAGE_BACKLOG


@BOTH
@pytest.mark.parametrize("how", ["vanishes", "leaves"])
def test_the_transmitter_is_not_left_keyed(kind, call, send, rtty, key, how):
    air = Air()
    me = kind(air, "STNA", Port.HF)
    me.ask(rtty)
    me.send(key)
    transmitter = me.station.radios.hf.transmitter
    assert air.run_until(lambda: transmitter.keyed, 2)
    if how == "vanishes":
        me.dte.peer_attached(False)
    else:
        me.send(b"Q" if kind is KantronicsProgram else b"OHON")
    assert air.run_until(lambda: not transmitter.keyed, 5)


@BOTH
def test_a_call_placed_on_the_screen_is_not_the_programs(kind, call, send, rtty, key):
    air = Air()
    me, you = kind(air, "STNA", monitor="OFF", **FAST), operator(air, "STNB", **FAST)
    screen = ScreenOperator(me.station)
    screen.line("C STNB")
    you.expect("CONNECTED")
    you.write("private\r")
    assert air.run_until(lambda: "private" in screen.shown(), 10)
    assert not me.collect()


@BOTH
def test_rts_holds_the_output(kind, call, send, rtty, key):
    me = kind(Air(), "STNA")
    me.dte.set_rts(True)
    me.dte.set_rts(False)
    assert me.port.type(me.wrap(rtty)) == b""
    me.dte.set_rts(True)
    assert me.collect()


@given(st.lists(st.binary(min_size=1, max_size=20)), st.integers(1, 9))
def test_pk232_blocks_survive_being_cut_anywhere(blocks, size):
    reader, data = BlockReader(), b"".join(map(wrap, blocks))
    assert data == b"".join(map(Pk232Program.wrap, blocks))
    pieces = (data[start : start + size] for start in range(0, len(data), size))
    assert [block for piece in pieces for block in reader.feed(piece)] == blocks
    assert not reader.wants_out


def test_the_longest_pk232_block():
    longest = b"\x10" * LONGEST_BLOCK
    assert BlockReader().feed(wrap(longest) + wrap(longest + b"x")) == [longest, b""]


def joined(*parts):
    return st.tuples(*parts).map(b"".join)


def one_of(words):
    return st.sampled_from([word.encode() for word in words.split(";")])


NOISE = st.binary(max_size=8)
KANTRONICS_BLOCKS = st.one_of(
    one_of("T;E;R;X;?;\x18"),
    joined(one_of("D;C"), one_of("0;1;2;3"), one_of("0;A;B;Z"), NOISE),
    joined(
        one_of("C10;C1A;C2A;C20;C1Z"),
        one_of(
            "C STNB;D;S;RTTY;CW;AMTOR;AMTOR ABCD;FEC;LAMTOR;FAX;XMIT;TDM;NAVTEX;CAL;MDCHECK;SIGNAL;"
            "RESET;MAXU 0/1;MAXU 1/0;PACLEN 1;CONPERM ON;TRANS;PBBS 1;PERSO PK232;PERSO KWM;MY %"
        ),
    ),
)
PK232_BLOCKS = st.one_of(
    joined(one_of(" ;!;);/;J;O"), NOISE),
    joined(
        one_of("O;@;A;I"),
        st.sampled_from(sorted(MNEMONICS.keys() - {b"HO", b"KI", b"RS"}))
        | one_of("GG;OP;ZF;CO;DI;BA;XM;AC;FE;FA;RW;VH;HP;MH"),
        one_of(";;Y;N;0;1;300;STNB;ABCD;²") | NOISE,
    ),
)


def throw_at(me, steps):
    for step in steps:
        me.air.step() if step is None else me.port.write(step)
        me.port.read()
    me.port.unwritten = b""


@given(st.lists(KANTRONICS_BLOCKS.map(KantronicsProgram.wrap) | NOISE | st.none(), max_size=30))
def test_after_any_bytes_the_kantronics_mode_can_be_left(steps):
    me = KantronicsProgram(Air(), "STNA", Port.HF)
    throw_at(me, steps)
    assert me.port.type(b"\xc0Q\xc0\x03\r").endswith(b"cmd:")


@given(st.lists(PK232_BLOCKS.map(Pk232Program.wrap) | NOISE | st.none(), max_size=30))
def test_after_any_bytes_the_pk232_mode_can_be_left(steps):
    me = Pk232Program(Air(), "STNA", Port.HF)
    throw_at(me, steps)
    me.port.write(b"\x01\x01OHON\x17")
    assert me.dte.protocol_name == "TERMINAL"
