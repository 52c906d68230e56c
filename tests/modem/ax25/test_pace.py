from random import Random

import pytest

from modem.ax25.pace import choose_pace
from modem.ax25.states import Rules
from modem.ports import Port
from modem.settings.model import Settings
from tests.support.links import connected, exchange, joined


def test_the_last_frame_polls_and_no_more_goes_until_the_answer():
    end = connected(pace="ON", paclen=1)
    end.link.write(b"ab")
    assert end.sends() == ["I C S0 R0", "I C P S1 R0"]
    end.link.write(b"c")
    assert end.sends() == []
    assert end.hears("RR R F R2") == ["I C P S2 R0"]


def test_the_acknowledgement_waits_for_the_sender_to_finish_and_no_longer():
    end = connected(pace="ON")
    end.hears("I C S0 R0", "a")
    end.link.tick(10, channel_busy=True)
    assert (end.sends(), end.waits(0)) == ([], ["RR R R1"])


def test_a_resptime_that_was_set_is_obeyed():
    end = connected(pace="ON", resptime=12)
    end.hears("I C S0 R0", "a")
    assert (end.waits(0.5), end.waits(0.5)) == ([], ["RR R R1"])


@pytest.mark.parametrize(
    ("round_trip", "parameters", "seconds"), [(0, {}, 1.25), (3, {}, 9.75), (0, {"frack": 4}, 4)]
)
def test_the_retry_time_follows_the_round_trip(round_trip, parameters, seconds):
    end = connected(pace="ON", **parameters)
    end.link.write(b"x")
    end.sends()
    end.waits(round_trip)
    end.link.write(b"y")
    assert end.hears("RR R F R1") == ["I C P S1 R0"]
    assert (end.waits(seconds - 0.5), end.waits(0)) == ([], ["RR C P R0"])


def bursts(one, other, count, loss):
    """The sizes of the frames of data in each."""
    chance, sizes = Random(1), []
    while len(sizes) < count:
        assert one.link.state.is_up
        frames = one.frames()
        sizes += filter(None, [[len(frame.info) for frame in frames if frame.pid]])
        for frame in frames:
            if chance.random() >= loss:
                other.link.receive(frame)
        for frame in other.frames():
            one.link.receive(frame)
        one.link.tick(1)
    return sizes


@pytest.mark.parametrize(("v22", "widest"), [("ON", 11), ("OFF", 7)])
def test_frames_and_bursts_shrink_under_loss_and_grow_again(v22, widest):
    one, other = joined(pace="ON", v22=v22, retry=15)
    one.link.write(bytes(250_000))
    assert bursts(one, other, 2, 0) == [[128] * 4, [256] * widest]
    last = bursts(one, other, 30, 0.4)[-1]
    assert max(last) <= 128 and len(last) < widest
    assert bursts(one, other, 30, 0)[-1] == [256] * widest


def test_maxframe_and_paclen_that_were_set_are_never_exceeded():
    one, other = joined(pace="ON", v22="ON", maxframe=4, paclen=128)
    one.link.write(bytes(5000))
    assert bursts(one, other, 5, 0) == [[128] * 4] * 5


def test_a_value_set_for_the_other_radio_does_not_bind_this_one():
    settings = Settings()
    settings.set("paclen", 64, Port.HF)
    paces = [choose_pace(Rules(settings, port), 1200, for_program=True) for port in Port]
    assert [pace.longest_frame for pace in paces] == [64, 256]


@pytest.mark.parametrize("pace", ["ON", "OFF"])
@pytest.mark.parametrize(
    "options",
    [{"v22": "ON"}, {"v22": "ON", "fulldup": "ON"}, {"v22": "OFF"}, {"ax25l2v2": "OFF"}],
    ids=str,
)
def test_data_crosses_both_ways_with_a_fifth_of_the_frames_lost(pace, options):
    for seed in range(3):
        one, other = joined(pace=pace, paclen=40, **options)
        there, back = Random(seed).randbytes(6000), Random(-seed).randbytes(seed * 1000)
        one.link.write(there)
        other.link.write(back)
        links = (one.link, other.link)
        exchange(one, other, lambda: not any(k.outbound for k in links), loss=0.2, seed=seed)  # noqa: B023
        assert (other.data, one.data) == (there, back)
        assert "RESET" not in one.reasons
