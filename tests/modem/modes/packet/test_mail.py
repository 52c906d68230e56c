import pytest

from modem.mailbox.session import Session
from modem.modes.packet.events import ConnectRefused
from modem.modes.packet.mail import BACKLOG_BYTES, IDLE_SECONDS
from tests.support.air import Air
from tests.support.packet import call, heard, inject, packet, prober, received, skip

FAST = {"hbaud": 9600, "resptime": 1, "txdelay": 5}


@pytest.fixture
def air():
    return Air()


@pytest.fixture
def box(air):
    return air.station("WA5RGU", pbbs=50, mypbbs="LAW-1", **FAST)


@pytest.fixture
def ann(air, box):
    station = air.station("ANN", **FAST)
    assert call(air, station, "LAW-1")
    assert air.run_until(lambda: received(station).endswith(b">\r"))
    return station


def test_a_long_message_is_left_and_read_back(air, box, ann):
    text = b"".join(b"line %d of many\r" % number for number in range(400))
    packet(ann).write(0, b"S ANN\r" + text + b"\x1a\rR 1\rB\r")
    assert air.run_until(lambda: packet(ann).stream(0).idle, 200)
    assert b"MESSAGE SAVED" in received(ann)
    assert b"FROM ANN TO ANN\r" + text in received(ann)
    assert box.mailbox.session is None


def test_the_operator_can_still_be_called(air, box, ann):
    assert call(air, air.station("CAT", **FAST), "WA5RGU")
    assert [s.owner for s in packet(box).streams() if s.connected] == ["", "mailbox"]


def test_a_second_caller_is_told_that_it_is_busy(air, box, ann):
    cat = air.station("CAT", **FAST)
    assert not call(air, cat, "LAW-1")
    air.run(1)
    assert "LAW-1>CAT:PBBS BUSY<0x0d>" in heard(cat)
    assert box.log.of(ConnectRefused)[0].reason == "PBBS BUSY"


def test_it_is_busy_while_the_operator_is_logged_on(air, box):
    visit, cat = Session(box.context, None, [].append), air.station("CAT", **FAST)
    assert not call(air, cat, "LAW-1")
    visit.close()
    assert call(air, cat, "LAW-1")


def test_a_closed_mailbox_does_not_answer(air, box):
    box.settings.pbbs = 0
    assert not call(air, air.station("CAT", retry=0, **FAST), "LAW-1")


def test_an_idle_caller_is_disconnected(air, box, ann):
    air.run(1)
    skip(air, IDLE_SECONDS - 10)
    assert packet(ann).stream(0).connected
    assert air.run_until(lambda: packet(ann).stream(0).idle, 15)
    assert received(ann).endswith(b"NO ACTIVITY - DISCONNECTING\r")


def test_the_operator_can_hang_up(air, box, ann):
    box.mailbox.session.close()
    assert air.run_until(lambda: packet(ann).stream(0).idle, 5)


def test_a_reset_frees_the_mailbox(box, ann):
    box.reset()
    assert box.mailbox.session is None


def test_a_caller_that_starts_again_gets_a_fresh_dialogue(air, box, ann):
    packet(ann).write(0, b"S ALL\rhalf a")
    assert air.run_until(lambda: b"ENTER MESSAGE" in received(ann))
    ann.reset()
    ann.log.events.clear()
    assert call(air, ann, "LAW-1")
    assert air.run_until(lambda: received(ann).endswith(b">\r"))
    assert received(ann).startswith(b"[ALLMODE-1-HM$]\rWELCOME")


def test_a_caller_that_asks_and_never_reads_is_held_back(air, box):
    probe = prober(air, **FAST)
    inject(air, probe, "A>LAW-1 <SABM C P>:", "A>LAW-1 <RNR R R0>:", then=0.3)
    asking = [f"A>LAW-1 <I C S{n % 8} R0>:" + "L<0x0d>" * 128 for n in range(40)]
    inject(air, probe, *asking)
    status = packet(box).streams()[-1]
    assert status.busy
    assert status.queued + box.mailbox.session.backlog < 3 * BACKLOG_BYTES
