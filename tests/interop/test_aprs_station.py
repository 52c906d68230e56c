"""Our digipeater and iGate beside Dire Wolf's and aprx's, given the same frames; and our beacons.

Run as a module, this drives both peers, which is done where there is only loopback.
"""

import json
import re
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from modem.ax25.lines import format_line, parse_line
from modem.codes.aprs_report import position_report
from modem.codes.nmea import Fix
from modem.codes.place import Place
from tests.support.aprs_is import AprsIs
from tests.support.igate import PASSCODE, audio_of, gating
from tests.support.isolated import run_isolated
from tests.support.peers import need, run_peer
from tests.support.process import Process, wait_until

HEARD = [
    "N1AA>APRS,WIDE1-1,WIDE2-1:>01",
    "N1AA>APRS,WIDE2-2:>02",
    "N1AA>APRS,N2BB*,WIDE2-1:>02",
    "N1AA>APRS,N2BB*,WIDE2-1:>03",
    "N1AA>APRS,SP2-2:>04",
    "N1AA>APRS,ME,WIDE2-1:>05",
    "N1AA>APRS,N2BB,WIDE2-1:>06",
    "N1AA>APRS,N2BB,WIDE2*:>07",
    "N1AA>APRS,WIDE3-3:>08",
    "N1AA>APRS,WIDE2-2,WIDE2-2:>09",
    "N1AA>APRS,NOGATE:>10",
    "N1AA>APRS,RFONLY:>11",
    "N1AA>APRS,TCPIP*:>12",
    "N1AA>APRS:?APRS?13",
    "N2BB>APRS:}N3CC>APRS,TCPIP,N2BB*:>14",
    "N2BB>APRS:}N3CC>APRS,N4DD*:>15",
    "N1AA>APRS:>16 <0xb0><0xff><0x1c>  ",
    "N1AA>APRS:>17<0x0d>N5EE>APRS:>second line",
    "N1AA>APRS:>18<0x0a>N5EE>APRS:>second line",
    "N1AA>APRS:>19<0x00>after",
    "N1AA-7>APRS:!4903.50N/07201.75W-20",
    "N1AA>APRS,WIDE1-1:>last heard",
]
TOLD = [
    "N6FF>APRS,TCPIP*,qAC,T2TEST::N1AA-7   :21{1",
    "N6FF>APRS,TCPIP*,qAC,T2TEST:!4903.50N/07201.75W-22",
    "N6FF>APRS,TCPIP*,qAC,T2TEST:!4903.51N/07201.75W-23",
    "N7GG>APRS,TCPIP*,qAC,T2TEST::N9ZZ     :24{1",
    "N7GG>APRS,TCPXX*,qAX,T2TEST::N1AA-7   :25{2",
    "N7GG>APRS,NOGATE,qAR,N8HH::N1AA-7   :26{3",
    "N7GG>APRS,WIDE2-1,qAR,N8HH::N1AA-7   :last told{4",
]
CAPPED, NOT_CAPPED = "N1AA>APRS,ME*:>09", "N1AA>APRS,ME*,WIDE2-1,WIDE2-2:>09"
DIRE_WOLF = """
ADEVICE stdin null
ARATE 48000
CHANNEL 0
MYCALL ME
AGWPORT 0
KISSPORT 0
FULLDUP ON
TXDELAY 1
DIGIPEAT 0 0 ^NONE$ ^(WIDE[12]|SP[1-7])-[1-7]$
IGSERVER 127.0.0.1:{server}
IGLOGIN ME {passcode}
IGTXVIA 0
"""
APRX = """
mycall ME
<aprsis>
passcode {passcode}
server 127.0.0.1 {server}
</aprsis>
<logging>
pidfile {folder}/aprx.pid
</logging>
<interface>
tcp-device 127.0.0.1 {tnc} KISS
tx-ok true
telem-to-is false
</interface>
<digipeater>
transmitter $mycall
ratelimit 300 300
srcratelimit 300 300
<trace>
keys WIDE,SP
maxreq 3
maxdone 3
</trace>
<source>
source $mycall
ratelimit 300 300
</source>
<source>
source APRSIS
relay-type third-party
</source>
</digipeater>
"""


def outcome(sent, server):
    """Each program names itself in the frames that it makes."""
    lines = [re.sub(r"^ME>AP\w+:", "ME>ITSELF:", line) for line in sent]
    lines += [line.decode("latin-1") for line in server.packets]
    return sorted(line for line in lines if not re.match(r"ME>AP\w+,TCPIP", line))


def converse(server, hear, sent):
    hear(HEARD)
    wait_until(lambda: b"last heard" in b"".join(server.packets) and "last heard" in str(sent()))
    for line in TOLD:
        server.send(f"{line}\r\n".encode())
        time.sleep(0.1)
    wait_until(lambda: "last told" in str(sent()))
    return outcome(sent(), server)


def dire_wolf(folder, stack):
    server = stack.enter_context(AprsIs())
    (folder / "wolf.conf").write_text(DIRE_WOLF.format(server=server.port, passcode=PASSCODE))
    wolf = Process(["stdbuf", "-oL", "direwolf", "-t", "0", "-c", folder / "wolf.conf"])
    stack.callback(lambda: print(wolf.output, file=sys.stderr))

    def hear(lines):
        wolf.stdin.write((audio_of(*lines) * 32767).astype("<i2").tobytes())

    def is_ready():  # it gates nothing for some seconds after logging in
        hear(["N0CALL>APRS:>ready?"])
        time.sleep(0.5)
        return server.packets

    wait_until(is_ready)
    found = converse(server, hear, lambda: re.findall(r"^\[0[HL]\] (.*)", wolf.output, re.M))
    return [line for line in found if "ready?" not in line]


def aprx(folder, stack):
    server = stack.enter_context(AprsIs())
    tnc = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
    given = {"server": server.port, "tnc": tnc.getsockname()[1], "passcode": PASSCODE}
    (folder / "aprx.conf").write_text(APRX.format(folder=folder, **given))
    Process(["aprx", "-i", "-f", folder / "aprx.conf"])
    tnc.settimeout(60)
    link, received = stack.enter_context(tnc.accept()[0]), bytearray()
    link.setblocking(False)
    wait_until(lambda: server.poll() or server.received)

    def hear(lines):
        for line in lines:  # none has a byte that KISS escapes
            link.send(b"\xc0\0" + parse_line(line) + b"\xc0")
            time.sleep(0.05)

    def sent():
        with suppress(BlockingIOError):
            received.extend(link.recv(65536))
        return [format_line(bytes(each[1:])) for each in received.split(b"\xc0") if len(each) > 15]

    return converse(server, hear, sent)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    need("direwolf", "aprx", "stdbuf")
    found = json.loads(run_isolated(__name__, tmp_path_factory.mktemp("peers")))
    with gating(widen=2, uitrace="SP", uihops=3) as rig:
        for start in range(0, len(HEARD), 8):
            rig.hear(*HEARD[start : start + 8])
            rig.air.run(3)
        rig.tell(*TOLD, then=5)
        return {name: set(lines) for name, lines in found.items()} | {
            "ours": set(outcome(rig.sent, rig.server))
        }


@pytest.mark.parametrize(
    ("peer", "only_ours", "only_theirs"),
    [
        ("direwolf", {CAPPED}, {NOT_CAPPED}),
        (
            "aprx",
            {
                CAPPED,
                "ME>ITSELF:}N6FF>APRS,TCPIP,ME*:!4903.50N/07201.75W-22",
                "N1AA>APRS,N2BB,WIDE2*,qAR,ME:>07",
            },
            {
                NOT_CAPPED,
                "N1AA>APRS,N2BB*,WIDE2*,qAR,ME:>07",
                "N1AA>APRS,ME*,WIDE3-2:>08",  # it was given no limit on n
                "N1AA>APRS,N2BB,WIDE2-1:>06",  # which asked for another station
            },
        ),
    ],
)
def test_the_same_frames_give_the_same_output(outcomes, peer, only_ours, only_theirs):
    ours, theirs = outcomes["ours"], outcomes[peer]
    assert len(ours & theirs) >= 24
    assert (ours - theirs, theirs - ours) == (only_ours, only_theirs)


@pytest.mark.parametrize(
    ("fix", "symbol", "words"),
    [
        (Fix(Place(41.7147, -72.7272)), "/-", "House.*N 41 42.8800, W 072 43.6300"),
        (
            Fix(Place(-33.999999, 151.2), 26, 0, 100),
            "/>",
            "S 34 00.0000, E 151 12.0000, 30 MPH, course 360, alt 328 ft",
        ),
        (Fix(Place(0.001, -0.001), 0, None, -30), "I&", "N 00 00.0600, W 000 00.0600, 0 MPH"),
    ],
)
def test_dire_wolf_reads_our_positions(fix, symbol, words):
    line = b"N1AA>APZALM:" + position_report(fix, symbol, "Hello there") + b"\n"
    said = run_peer("decode_aprs", stdin=line)
    assert re.search(f"Position, .*{words}.*Hello there", said, re.S), said


if __name__ == "__main__":
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        runs = [pool.submit(peer, Path(sys.argv[1]), stack) for peer in (dire_wolf, aprx)]
        print(json.dumps({"direwolf": runs[0].result(), "aprx": runs[1].result()}))
