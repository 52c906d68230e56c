import pytest

from modem.devices.keying import keyer, rig, rigctld
from tests.support.fake_lines import NOW, FakeRigctld, key, keying
from tests.support.process import wait_until


@pytest.fixture
def radio(monkeypatch):
    monkeypatch.setattr(keyer, "RETRY_SECONDS", 0.02)
    monkeypatch.setattr(rig, "SETTLING_SECONDS", 0.02)
    with FakeRigctld() as radio:
        yield radio


def test_a_hung_rigctld_is_unkeyed_when_it_wakes(monkeypatch, radio):
    monkeypatch.setattr(rigctld, "ANSWER_SECONDS", 0.3)
    with keying(radio.spec) as worker:
        wait_until(lambda: worker.line.dial_hz == 14_080_000)
        worker.change(True, NOW)
        wait_until(lambda: radio.keyed)
        radio.awake.clear()
        worker.change(False, NOW)
        assert "not transmitting" in wait_until(lambda: worker.problem).remedy
        radio.awake.set()
        wait_until(lambda: not radio.keyed and not worker.problem)


def test_an_unkey_that_the_radio_missed_is_repeated(radio):
    with keying(radio.spec) as worker:
        key(worker)
        radio.unkeys_to_lose = 10**6
        worker.change(False, NOW)
        assert "went on transmitting" in wait_until(lambda: worker.line.complaint).cause
        radio.unkeys_to_lose = 0
        wait_until(lambda: not radio.keyed and not worker.line.complaint)


def test_a_microphone_is_seen_and_left_alone_and_holds_the_dial(radio):
    with keying(radio.spec) as worker:
        radio.keyed = True
        wait_until(lambda: worker.line.keyed_by_other)
        worker.line.move_dial(10, relative=True)
        assert "transmits" in wait_until(lambda: worker.line.refusals)[0].cause
        assert (radio.keyed, radio.dial_hz) == (True, 14_080_000)


def test_nothing_is_asked_or_tuned_between_key_and_unkey(radio):
    with keying(radio.spec) as worker:
        key(worker)
        wait_until(lambda: radio.keyed)
        radio.commands.clear()
        worker.line.move_dial(7_040_000, relative=False)
        wait_until(lambda: worker.line.refusals)
        key(worker, False)
    assert (radio.commands[0], radio.dial_hz) == ("T", 14_080_000)


def test_turns_add_up_from_where_the_knob_is(radio):
    with keying(radio.spec) as worker:
        wait_until(lambda: worker.line.dial_hz)
        radio.dial_hz = 7_000_000
        for _ in range(25):
            worker.line.move_dial(10, relative=True)
        wait_until(lambda: radio.dial_hz == worker.line.dial_hz == 7_000_250)
        worker.line.move_dial(10**9, relative=False)
        assert "range" in wait_until(lambda: worker.line.refusals)[0].remedy
