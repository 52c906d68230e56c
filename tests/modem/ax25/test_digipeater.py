from datetime import datetime

import pytest

from modem.ax25.digipeater import DUPLICATE_SECONDS, Digipeater
from modem.ax25.frame import Frame
from modem.ax25.heard import MAX_STATIONS, HeardList
from modem.ax25.lines import format_line, parse_line
from modem.codes.callsign import Call
from modem.ports import Port
from modem.settings.model import Settings


def digipeater(**parameters):
    settings = Settings()
    for name, value in {"mycall": "ME", "myalias": "HILL", "mygate": "GATE", **parameters}.items():
        settings.set_text(name, str(value))
    made = Digipeater(settings, Port.VHF)

    def relay(line, now=0):
        found = made.relay(Frame.parse(parse_line(line)), parse_line(line), now)
        return found and f"{found.port.name} {format_line(found.data)}"

    return relay


@pytest.mark.parametrize(
    ("parameters", "path", "relayed"),
    [
        ({}, "ME", "VHF A>B,ME*"),
        ({}, "X*,ME,Y", "VHF A>B,X,ME*,Y"),
        ({}, "X,ME", None),
        ({}, "ME*", None),
        ({}, "ME-1", None),
        ({"digipeat": "OFF"}, "ME", None),
        ({}, "HILL", None),
        ({"alias": "ON"}, "HILL", "VHF A>B,HILL*"),
        ({}, "GATE", None),
        ({"gateway": "ON"}, "GATE", "HF A>B,GATE*"),
        ({"gateway": "ON", "mygate": "ME"}, "ME", "VHF A>B,ME*"),
        ({"supcalls": "A"}, "ME", "VHF A>B,ME*"),
        ({"supcalls": "A", "llist": "ON"}, "ME", None),
        ({"supcalls": "A", "llist": "ON", "gateway": "ON"}, "GATE", None),
        ({"dfrom": "NO A"}, "ME", None),
        ({"dfrom": "YES A"}, "ME", "VHF A>B,ME*"),
        ({}, "WIDE1-1", None),
        ({"widen": 2}, "WIDE1-1,WIDE2-1", "VHF A>B,ME*,WIDE2-1"),
        ({"widen": 2}, "WIDE2-2", "VHF A>B,ME*,WIDE2-1"),
        ({"widen": 2}, "WIDE3-3", None),
        ({"widen": 2}, "WIDE2-7", None),
        ({"widen": 2}, "WIDE2", None),
        ({"widen": 2}, "ME*,WIDE2-1", None),
        ({"widen": 2}, "C,D,E,F,G,H,I*,WIDE2-2", "VHF A>B,C,D,E,F,G,H,I*,WIDE2-1"),
    ],
)
def test_what_is_relayed(parameters, path, relayed):
    assert digipeater(**parameters)(f"A>B,{path}:x") == (relayed and f"{relayed}:x")


def test_wide_duplicates_are_suppressed_for_a_while_but_retries_of_a_link_are_not():
    relay = digipeater(widen=2)
    assert relay("A>B,WIDE2-2:x")
    assert not relay("A>B,OTHER*,WIDE2-1:x", now=5)
    assert relay("A>B,WIDE2-2:y", now=5)
    assert relay("A>B,WIDE2-2:x", now=DUPLICATE_SECONDS)
    assert relay("A>B,ME <SABM C P>:") == relay("A>B,ME <SABM C P>:") is not None


@pytest.mark.parametrize(
    ("parameters", "path", "relayed"),
    [
        ({"uitrace": "SP"}, "SP2-2", "ME*,SP2-1"),
        ({"uitrace": "SP,30"}, "X*,SP2-1,Y", "X,ME*,Y"),
        ({"uitrace": "SP"}, "SP2-3", None),
        ({"uitrace": "SP"}, "SPA2-2", None),
        ({"uitrace": "SP", "digipeat": "OFF"}, "SP2-2", None),
        ({"uitrace": "WIDE"}, "WIDE7-7", "ME*,WIDE7-6"),
        ({"uiflood": "SP"}, "SP2-2", "SP2-1"),
        ({"uiflood": "SP,30,NOID"}, "SP2-1,Y", "SP2*,Y"),
        ({"uiflood": "SP,30,ID"}, "X*,SP3-2", "ME*,SP3-1"),
        ({"uiflood": "SP,30,ID"}, "X*,SP3-1", "ME,SP3*"),
        ({"uiflood": "SP,30,FIRST"}, "SP3-3", "ME*,SP3-2"),
        ({"uiflood": "SP,30,FIRST"}, "X*,SP3-2", "X*,SP3-1"),
        ({"uiflood": "SP,30,FIRST"}, "SP1-1,B,C,D,E,F,G,H", "SP1*,B,C,D,E,F,G,H"),
        ({"uidigi": "ON RELAY,WIDE7-7", "uitrace": "WIDE"}, "WIDE7-7", "ME*"),
        ({"uidigi": "ON RELAY"}, "RELAY,WIDE2-1", "ME*,WIDE2-1"),
        ({"uidigi": "ON RELAY"}, "ME*,RELAY", None),
        ({"uidigi": "OFF RELAY"}, "RELAY", None),
        ({"widen": 2, "uihops": 3}, "WIDE1-1,WIDE2-2", "ME*,WIDE2-2"),
        ({"widen": 2, "uihops": 3}, "X,WIDE1*,WIDE2-2", "X,WIDE1,ME*,WIDE2-1"),
        ({"widen": 2, "uihops": 3}, "WIDE2-2,WIDE2-2", "ME*"),
        ({"widen": 2, "uihops": 3}, "X,Y*,WIDE2-2", None),
        ({"uihops": 1}, "X*,ME,Y", "X,ME*,Y"),
    ],
)
def test_paths_that_ask_for_any_digipeater(parameters, path, relayed):
    assert digipeater(**parameters)(f"A>B,{path}:x") == (relayed and f"VHF A>B,{relayed}:x")


def test_a_rule_has_its_own_time_for_copies_and_leaves_links_alone():
    relay = digipeater(uiflood="SP,100", uidigi="ON RELAY")
    assert [bool(relay("A>B,SP2-2:x", now)) for now in (0, 99, 100)] == [True, False, True]
    assert not relay("A>B,RELAY <SABM C P>:")


def test_the_heard_list_keeps_the_newest():
    heard = HeardList()
    for number in [*range(MAX_STATIONS + 50), 100]:
        heard.add(Frame(Call(f"N{number}"), Call("CQ")), datetime(2000, 1, 1), 10)
    assert len(heard.stations) == MAX_STATIONS
    assert (heard.stations[0].call, heard.stations[0].count) == (Call("N100"), 2)
    assert heard.stations[-1].call == Call("N50")
