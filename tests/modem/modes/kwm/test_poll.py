import pytest

from modem.modes.kwm.events import RemoteReplied
from modem.modes.packet.events import FrameSent
from tests.support.air import Air
from tests.support.serial_data import EVERY_BYTE, Device


@pytest.fixture
def air():
    return Air(snr_db=25)


def context(air, pollid, **parameters):
    parameters = {"conmode": "TRANS", "paclen": 0, "hbaud": 9600, **parameters}
    return Device(air, f"STN-{pollid % 16}", "POLL", pollid=pollid, **parameters)


def test_only_the_remote_called_hears_and_its_answer_bears_its_number(air):
    control, remotes = context(air, 0), {n: context(air, n) for n in (1, 42, 9999)}
    for number, remote in remotes.items():
        control.write(b"%04d" % number + EVERY_BYTE[:251])
        remote.gets(air, EVERY_BYTE[:251])
        answer = b"0001" + EVERY_BYTE[4:]  # which must not be taken for a poll of 0001
        remote.write(answer)
        control.gets(air, b"%04d" % number + answer)
        assert not any(each.received for each in remotes.values())
    replies = control.station.log.of(RemoteReplied)
    assert [reply.pollid for reply in replies] == [1, 42, 9999]
    assert all(1 < reply.latency < 2 for reply in replies)
    assert not control.warnings()


def test_each_part_of_a_long_answer_bears_the_number(air):
    control, remote = context(air, 0), context(air, 3, paclen=4)
    remote.write(b"abcdefghij")
    control.gets(air, b"0003abcd0003efgh0003ij")


def test_the_rest_of_a_poll_longer_than_paclen_is_sent_ignored_and_warned_of(air):
    control, remote = context(air, 0, paclen=10), context(air, 1)
    control.write(b"0001abcdefghij")
    remote.gets(air, b"abcdef")
    sent = control.station.log.of(FrameSent)
    assert [event.frame.info for event in sent] == [b"0001abcdef", b"ghij"]
    assert "PACLEN" in control.warnings()


def test_a_poll_without_a_number_is_warned_of(air):
    control, remote = context(air, 0), context(air, 1)
    control.write(b"hello")
    remote.gets(air, b"")
    assert "remote's number" in control.warnings()


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({}, b"one;two\r"),
        ({"cr": "OFF"}, b"one;two"),
        ({"sendpac": "$3B"}, b"one;"),
        ({"cpactime": "ON"}, b"one;two\r"),
    ],
)
def test_convers_sends_on_sendpac(air, parameters, expected):
    control, remote = context(air, 0, conmode="CONVERS", **parameters), context(air, 1)
    control.write(b"0001one;two\r")
    remote.gets(air, expected)


@pytest.mark.parametrize(("cpactime", "expected"), [("OFF", b""), ("ON", b"half")])
def test_convers_sends_half_a_line_only_under_cpactime(air, cpactime, expected):
    control, remote = context(air, 0, conmode="CONVERS", cpactime=cpactime), context(air, 1)
    control.write(b"0001half")
    remote.gets(air, expected)


def test_poll_neither_uses_nor_offers_digipeating(air):
    control, remote = context(air, 0, unproto="CQ VIA STN-1"), context(air, 1)
    other = Device(air, "OTHER", "TUP", unproto="POLL VIA STN-1", hbaud=9600)
    other.write(b"0001relayed")
    air.run(1)
    control.write(b"0001direct")
    remote.gets(air, b"direct")
    assert not remote.station.log.of(FrameSent)
