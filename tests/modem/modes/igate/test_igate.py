import socket
import time
import tracemalloc
from itertools import count, pairwise
from random import Random
from select import select
from threading import Event

import pytest

from modem import run_script
from modem.ax25.frame import Frame
from modem.codes.callsign import Call
from modem.engine.computers.igate import SILENT_SECONDS
from modem.modes.igate.rules import first_line, for_internet
from modem.modes.igate.to_radio import LATELY_SECONDS, STALE_SECONDS
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import FrameSent
from tests.support.aprs_is import AprsIs
from tests.support.igate import PASSCODE, gating

NEAR = "NEAR>APRS,WIDE2-1:>here"
MESSAGE = "FAR>APRS,TCPIP*,qAC,T2TEST::NEAR     :hello{1"
ON_AIR = "ME>APZALM:}FAR>APRS,TCPIP,ME*::NEAR     :hello{1"


def test_a_frame_goes_up_byte_for_byte_and_a_message_comes_down():
    with gating() as rig:
        assert rig.server.received.startswith(f"user ME pass {PASSCODE} vers allmode ".encode())
        rig.hear("NEAR>APRS,WIDE2-1:>a<0x00><0xb0><0xff> <0x0d>EVIL>APRS:second")
        assert rig.server.packets == [b"NEAR>APRS,WIDE2-1,qAR,ME:>a\0\xb0\xff "]
        position = "FAR>APRS,TCPIP*,qAC,T2TEST:!4903.50N/07201.75W-"
        rig.tell(position, MESSAGE, MESSAGE, position + "\xb0", position + "again")
        assert rig.sent == [ON_AIR, "ME>APZALM:}FAR>APRS,TCPIP,ME*:!4903.50N/07201.75W-<0xb0>"]
        assert run_script(rig.station, "IGSTATUS") == [
            f"Connected to {rig.server.address}",
            "1 to the internet, 2 to the radio, 0 dropped",
        ]


def test_receive_only_transmits_nothing_but_its_own_beacon_which_goes_up_too():
    with gating(igate="RECEIVE", myposition="41N 72W", posbeacon="EVERY 30") as rig:
        rig.pretend(NEAR)
        rig.tell(MESSAGE, then=1)
        rig.skip(10)
        rig.air.run(2)
        up, own = rig.server.packets
        assert up == b"NEAR>APRS,WIDE2-1,qAO,ME:>here"
        assert own.startswith(b"ME>APZALM,TCPIP*:") and len(rig.sent) == 1


@pytest.mark.parametrize("letters", ["A\rB", "A\nB", "A:B", "A,B", "A>B", "#", "", "A*", "A B"])
def test_no_address_can_spoil_the_line(letters):
    bad, good = Call(letters), Call("OK")
    for frame in (Frame(bad, good), Frame(good, bad), Frame(good, good, via=(bad,))):
        assert first_line(Frame.parse(bytes(frame) + b">text")) is None


def test_no_frame_gives_two_lines():
    random, parts = Random(1), [b"}", b"A>B", b",C", b":", b":", b"\r", b"\n", b"x", b"#"]
    frames = (
        Frame(Call("A"), Call("B"), info=b"".join(random.choices(parts, k=8))) for _ in range(2000)
    )
    lines = [bytes(packet) for packet in map(for_internet, map(first_line, frames)) if packet]
    assert len(lines) > 1000
    assert all(line.splitlines() == [line] for line in lines)


def test_nothing_repaired_damaged_or_recorded_is_gated():
    with gating() as rig:
        rig.pretend(NEAR, repaired=True)
        rig.pretend(NEAR, crc_ok=False)
        rig.live = False
        rig.hear(NEAR)
        assert "no radio has live audio" in rig.igate.status.state
        rig.live = True
        rig.pretend(NEAR)  # the end of the recording
        rig.skip(2)
        rig.tell(MESSAGE, then=1)
        assert not rig.server.packets and not rig.sent


def test_serial_data_is_not_gated():
    with gating() as rig:
        run_script(rig.station, "INTFACE TUP\nRESET")
        rig.pretend(NEAR)
        rig.skip(1)
        assert not rig.server.packets


@pytest.mark.parametrize(
    ("heard", "line", "igvia", "is_sent"),
    [
        (["NEAR>APRS,HILL*:>x"], MESSAGE, "NONE", False),
        (["NEAR>APRS,HILL,WIDE1*,WIDE2-1:>x"], MESSAGE, "WIDE1-1", True),
        (["NEAR>APRS,HILL,DALE*:>x"], MESSAGE, "WIDE1-1", False),
        (["NEAR-1>APRS:>x"], MESSAGE, "NONE", False),
        ([NEAR, "FAR>APRS:>also local"], MESSAGE, "NONE", False),
        (["NEAR>APRS:}X>APRS,TCPIP,NEAR*:>an iGate"], MESSAGE, "NONE", False),
        ([NEAR, "GATE>APRS:}FAR>APRS,TCPIP,GATE*::NEAR     :hello{1"], MESSAGE, "NONE", False),
        ([NEAR, "GATE>APRS:}FAR>APRS,TCPIP,GATE*:>not local"], MESSAGE, "NONE", True),
        ([NEAR], "NEAR>APRS,TCPIP*,qAC,T2:>online\r\n" + MESSAGE, "NONE", False),
        *(([NEAR], MESSAGE.replace("TCPIP", no), "NONE", False) for no in ("TCPXX", "NOGATE")),
        ([NEAR], MESSAGE.replace("qAC", "qAX"), "NONE", False),
        ([NEAR], MESSAGE.replace("hello", "PARM.a"), "NONE", False),
        ([NEAR], MESSAGE.replace("hello", "x" * 240), "NONE", False),
        ([NEAR], MESSAGE.replace("FAR", "WHO-IS"), "NONE", True),
    ],
)
def test_which_messages_go_to_the_radio(heard, line, igvia, is_sent):
    with gating(igvia=igvia) as rig:
        for frame in heard:
            rig.pretend(frame)
        rig.tell(line, then=0.1)
        channel = rig.station.radios.vhf.mode.channel
        assert bool(channel.queued or channel.sending or rig.sent) == is_sent


def test_a_station_is_forgotten_and_a_message_does_not_wait_long_for_the_channel(monkeypatch):
    with gating() as rig:
        rig.pretend(NEAR)
        with monkeypatch.context() as patch:
            patch.setattr(PacketChannel, "carrier", True)
            rig.tell(MESSAGE, then=0.1)
            assert rig.station.radios.vhf.mode.channel.queued
            rig.skip(STALE_SECONDS + 1)
        rig.air.run(2)
        rig.skip(LATELY_SECONDS)
        rig.tell(MESSAGE, then=2)
        assert not rig.sent and rig.server.connections == 1


def test_messages_for_us_are_delivered_within_the_limit_since_each_is_acknowledged():
    with gating(igate="RECEIVE", iglimit=2, aprsmsg="ON", aprspath="NONE") as rig:
        rig.tell(*(f"FAR>APRS,TCPIP*::ME       :hi{{{n}" for n in range(9)), then=6)
        assert rig.sent == [f"ME>APZALM::FAR      :ack{n}" for n in range(2)]
        assert rig.server.packets[0] == b"ME>APZALM,TCPIP*::FAR      :ack0"


def test_no_flood_busy_channel_or_new_connection_gets_past_the_limit(monkeypatch):
    times, numbers = [], count()
    with gating(iglimit=3) as rig:
        rig.pretend(NEAR)
        channel = rig.station.radios.vhf.mode.channel
        for second in range(400):
            monkeypatch.setattr(PacketChannel, "carrier", second < 25)
            rig.server.send("".join(f"{MESSAGE}{next(numbers)}\r\n" for _ in range(9)).encode())
            if second % 50 == 49:
                rig.server.hang_up()
            rig.skip(1)
            while (channel.queued or channel.sending) and not channel.carrier:
                rig.air.step()
                times += [rig.air.now] * (len(rig.station.log.of(FrameSent)) - len(times))
        assert rig.server.connections > 3 and rig.igate.status.dropped > 1000
    assert len(times) > 6
    assert min(b - a for a, b in zip(times, times[3:], strict=False)) >= 60
    assert min(b - a for a, b in zip(times, times[6:], strict=False)) >= 300


@pytest.mark.parametrize(
    "rubbish",
    [Random(1).randbytes(9000), b"x" * 9000, b"\n" * 9000, b"A>B:" + b",C" * 9000, None],
    ids=["random", "endless", "empty", "path", "stations"],
)
def test_rubbish_costs_little_time_and_no_memory(rubbish):
    with gating() as rig:
        rig.pretend(NEAR)
        tracemalloc.start()
        began = time.thread_time()
        for step in range(100):
            lines = (b"S%d-%d>A,TCPIP*::N%d:hi\r\n" % (step, n, n) for n in range(40))
            rig.server.send(rubbish or b"".join(lines))
            rig.igate.exchange()
        taken, (held, _) = time.thread_time() - began, tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert held < 50_000
        assert taken / 100 < 0.02  # even with tracing, each step is shorter than its audio
        while select([rig.igate._client._socket], [], [], 0.05)[0]:
            rig.igate.exchange()
        rig.tell("", MESSAGE, then=2)
        assert rig.sent[0] == ON_AIR and rig.server.connections == 1


def test_a_server_that_stops_reading_is_left_and_nothing_old_follows():
    with gating() as rig:
        rig.server.reads = False
        for second in range(40):
            for number in range(50 * (second < 10)):
                rig.pretend(f"NEAR>APRS:>{number} {'old ' * 50}")
            rig.skip(1)
        assert any("has stopped reading" in text for text in rig.notices)
        rig.server.reads = True
        rig.connect()
        rig.pretend(NEAR)
        rig.skip(1)
        assert rig.server.packets == [b"NEAR>APRS,WIDE2-1,qAR,ME:>here"]


def test_a_silent_link_is_dead_and_only_fresh_frames_cross_the_gap():
    with gating() as rig:
        rig.keeps_alive = False
        rig.skip(SILENT_SECONDS + 1)
        assert "has said nothing" in rig.igate.status.state
        rig.pretend("NEAR>APRS:>fresh")
        rig.skip(9)
        assert rig.igate.status.online and rig.notices[-1] == "The iGate is working again"
        rig.server.answer = b""
        rig.server.hang_up()
        rig.skip(1)
        rig.pretend("NEAR>APRS:>stale")
        rig.skip(50)
        assert "has not answered the login" in rig.igate.status.state
        rig.server.answer = b"# logresp ME verified\r\n"
        rig.skip(60)
        assert rig.igate.status.online and rig.server.packets == [b"NEAR>APRS,qAR,ME:>fresh"]


def test_it_waits_ever_longer_for_a_server_that_hangs_up_at_once():
    with gating(connect=False) as rig:
        times = []
        for second in range(1000):
            rig.skip(1)
            if rig.server.link:
                rig.server.hang_up()
                times.append(second)
        waits = [later - earlier for earlier, later in pairwise(times)]
        assert waits == pytest.approx([5, 10, 20, 40, 80, 160, 300, 300], abs=3)
        assert len(rig.notices) <= 2


def test_a_wrong_passcode_is_named_but_never_shown():
    with gating(AprsIs(f"# logresp ME unverified, {PASSCODE}\r\n".encode()), connect=False) as rig:
        rig.skip(3)
        rig.pretend(NEAR)
        rig.skip(100)
        assert "refuses the passcode for ME" in rig.notices[0]
        assert PASSCODE not in repr(rig.station.log.events).replace(rig.server.address, "")
        assert rig.server.connections == 1 and not rig.server.packets
        rig.server.answer = b"# logresp ME verified\r\n"
        run_script(rig.station, "IGPASS 1")
        rig.connect()


@pytest.mark.parametrize("unset", ["igserver", "igpass"])
def test_it_is_off_until_it_has_a_server_and_a_passcode(unset):
    with gating(connect=False, **{unset: "%"}) as rig:
        rig.skip(20)
        assert rig.notices == [f"The iGate is off, because {unset.upper()} is not set"]
        assert not rig.server.connections


def test_a_slow_name_look_up_holds_nothing_up(monkeypatch):
    asked, answered = [], Event()

    def look_up(host, *_):
        asked.append(host)
        answered.wait(60)
        raise socket.gaierror(-2, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with gating(connect=False) as rig:
        rig.station.detach(rig)
        for _ in range(100):
            rig.igate.exchange()
            rig.skip(1)
        assert rig.igate.status.state == "Connecting"
        answered.set()
        rig.station.attach(rig)
        rig.skip(2)
        assert asked == ["127.0.0.1"] and "not known" in rig.igate.status.state
