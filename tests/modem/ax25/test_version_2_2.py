from random import Random

import pytest

from modem.ax25.frame import Frame
from modem.ax25.lines import escape, format_line, parse_line
from modem.ax25.moduli import Moduli
from modem.ax25.segments import Reassembler
from modem.ax25.states import Packet
from modem.ax25.xid import Recovery, Terms
from tests.support.links import End, exchange, joined

# The specification's example, with its classes of procedure in the order that stations use.
EXAMPLE = bytes.fromhex("82800017 02022100 030386A802 06020400 080102 09021000 0A0103")


def answering(terms=None, **parameters):
    end = End(**parameters)
    assert end.hears("SABME C P") == ["UA R F"]
    if terms:
        assert end.hears("XID C P", escape(terms.encode(command=True))) == ["XID R F"]
    return end


@pytest.mark.parametrize(
    ("kind", "text", "tail"),
    [
        ("I C P S100 R27 mod=128", "x", "c837f078"),
        ("RR R F R127 mod=128", "", "01ff"),
        ("SREJ R R9 mod=128", "<0x16>", "0d1216"),
    ],
)
def test_extended_frames_byte_by_byte(kind, text, tail):
    data = parse_line(line := f"A>B <{kind}>:{text}")
    assert (data[14:].hex(), format_line(data)) == (tail, line)


def test_a_monitor_follows_the_link_where_a_frame_could_be_of_either_modulus():
    moduli, data = Moduli(), parse_line("A>B <I C S9 R120 mod=128>:x")
    for line, reading in (
        ("B>A <RR R R1 mod=128>:", (9, b"x")),
        ("A>B <SABM C P>:", (1, b"\xf0x")),
    ):
        moduli.parse(parse_line(line))
        assert (moduli.parse(data).ns, moduli.parse(data).info) == reading


def test_an_srej_may_list_numbers_and_ranges():
    frame = Frame.parse(parse_line("A>B <SREJ R F R120 mod=128>:<0xf4><0xfd><0x03><0x0a>"))
    assert frame.wanted == [120, 122, 126, 127, 0, 1, 5]


def test_xid_is_read_written_and_put_into_words():
    terms = Terms.parse(EXAMPLE)
    assert terms.encode(command=True) == EXAMPLE
    assert str(terms) == (
        "modulo 128, selective reject, window 2, frames of 128 bytes, "
        "3 retries after 4.096 s, half duplex"
    )
    assert Terms.parse(b"") == Terms()
    assert Terms.parse(b"hello") is Terms.parse(EXAMPLE[:-1]) is None


def test_a_call_negotiates_without_holding_up_its_data():
    end = End(v22="ON")
    end.link.call()
    end.link.write(b"x")
    assert end.sends() == ["SABME C P"]
    assert end.hears("UA R F") == ["XID C P", "I C S0 R0 mod=128"]


def test_what_the_other_end_can_take_limits_frames_and_window():
    end = answering(Terms(frame_bytes=50, window=2))
    end.link.write(bytes(500))
    assert [len(frame.info) for frame in end.frames()] == [43, 43]


def test_a_station_that_ignores_xid_is_soon_left_in_peace_and_gets_no_srej():
    end = End(v22="ON")
    end.link.call()
    end.sends()
    frames = end.hears("UA R F")
    for _ in range(9):
        frames += end.hears("RR R R0 mod=128")
    assert frames == ["XID C P"] * 4
    assert end.hears("I C S1 R0 mod=128", "b") == ["REJ R R0 mod=128"]


@pytest.mark.parametrize("refusal", ["FRMR R F", "DM R F", "DM"])
def test_a_refused_sabme_is_followed_at_once_by_sabm(refusal):
    end = End(v22="ON", retry=0)
    end.link.call()
    end.link.write(b"x")
    end.sends()
    assert end.hears(refusal) == ["SABM C P"]
    assert end.hears("UA R F") == ["I C S0 R0"]
    assert end.reasons == ["CALLING", "ANSWERED"]


@pytest.mark.parametrize(("retry", "sabme", "sabm"), [(10, 4, 7), (2, 2, 1), (0, 1, 1)])
def test_an_ignored_sabme_gives_way_to_sabm(retry, sabme, sabm):
    end = End(v22="ON", retry=retry)
    end.link.call()
    frames = end.sends()
    for _ in range(60):
        frames += end.waits(1)
    assert frames == ["SABME C P"] * sabme + ["SABM C P"] * sabm
    assert end.reasons == ["CALLING", "RETRIES"]


def test_calls_of_two_versions_that_cross_agree_on_the_older():
    one, other = End(v22="ON"), End("THEM", "US")
    for end in (one, other):
        end.link.call()
        end.link.write(b"hi")
    crossing = one.frames(), other.frames()
    other.link.receive(*crossing[0])
    one.link.receive(*crossing[1])
    exchange(one, other, lambda: not (one.link.outbound or other.link.outbound))
    assert (one.data, other.data, one.link.version.value) == (b"hi", b"hi", "2.0")


@pytest.mark.parametrize(
    ("recovery", "requests"),
    [
        (Recovery.SREJ, [(0, True, b""), (2, False, b"")]),
        (Recovery.SREJ_LIST, [(0, True, b"\x04")]),
    ],
)
def test_only_what_is_missing_is_asked_for(recovery, requests):
    end = answering(Terms(recovery))
    end.hears("I C S1 R0 mod=128", "b")
    end.link.receive(Frame.parse(parse_line("THEM>US <I C P S3 R0 mod=128>:d")))
    assert [(frame.nr, frame.poll, frame.info) for frame in end.frames()] == requests
    end.hears("I C S0 R0 mod=128", "a")
    assert end.hears("I C P S2 R0 mod=128", "c") == ["RR R F R4 mod=128"]
    assert end.data == b"abcd"


def test_only_what_is_asked_for_is_repeated():
    end = answering(Terms(), paclen=1)
    end.link.write(b"abcd")
    end.sends()
    assert end.hears("SREJ R R2 mod=128") == ["I C S2 R0 mod=128"]
    assert end.hears("SREJ R R9 mod=128") == []
    assert len(end.link.outbound) == 4
    assert end.hears("SREJ R F R1 mod=128", "<0x06>") == ["I C S1 R0 mod=128", "I C S3 R0 mod=128"]
    assert len(end.link.outbound) == 3


def test_a_fault_resets_the_link_as_there_is_no_frmr():
    assert answering().hears("RR R R5 mod=128") == ["SABME C P"]


@pytest.mark.parametrize("size", [257, 1500, 40_000])
def test_a_long_packet_of_another_protocol_crosses_in_segments(size):
    one, other = joined(v22="ON")
    one.link.write(data := Random(size).randbytes(size), pid=0xCC)
    exchange(one, other, lambda: not one.link.outbound, loss=0.1)
    packets = [report for report in other.link.reports if isinstance(report, Packet)]
    assert packets == [Packet(0xCC, part) for part in (data[:32_639], data[32_639:]) if part]


def test_segments_are_joined_and_broken_ones_are_passed_on():
    feed = Reassembler().feed
    first, second, last = (Packet(8, data) for data in (b"\x82\xf0a", b"\x01b", b"\x00c"))
    assert [*feed(first), *feed(second), *feed(last)] == [Packet(0xF0, b"abc")]
    assert [*feed(first), *feed(last), *feed(second)] == [first, last, second]
