from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.ax25.frame import Frame, FrameType, encode_address
from modem.ax25.words import in_words
from modem.codes.callsign import Call

BROADCAST = Frame(Call("N0CALL", 7), Call("NODES", 0), pid=0xCF)
LINK = replace(BROADCAST, type=FrameType.I)


def calls(*texts):
    return b"".join(encode_address(Call.parse(text)) for text in texts)


def test_a_nodes_broadcast_lists_its_routes():
    route = calls("N1CALL-7") + b"HILL  " + calls("N2CALL") + bytes([192])
    frame = replace(BROADCAST, info=b"\xffTOWN  " + route + b"cut short")
    assert in_words(frame) == "NET/ROM node TOWN reaches HILL:N1CALL-7 by N2CALL (quality 192)"
    assert in_words(replace(frame, info=b"\xffTOWN  ")) == "NET/ROM node TOWN is here"


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        (b"\x01\x04" + calls("N3CALL", "N0CALL-7"), "N3CALL asks to connect"),
        (b"\x02\x04", "agrees to connect"),
        (b"\x82\x04", "refuses to connect"),
        (b"\x05hello\x1b\r", "hello<0x1b>"),
        (b"\x03", "asks to disconnect"),
    ],
)
def test_a_circuit_between_nodes(rest, words):
    frame = replace(LINK, info=calls("N0CALL-7", "N1CALL-7") + bytes([7, 1, 2, 0, 0]) + rest)
    assert in_words(frame) == f"NET/ROM N0CALL-7 to N1CALL-7: {words}"


@given(st.sampled_from([BROADCAST, LINK]), st.sampled_from([b"", b"\xff"]), st.binary(max_size=80))
def test_any_bytes_give_printable_words(frame, first, rest):
    assert in_words(replace(frame, info=first + rest)).isprintable()
