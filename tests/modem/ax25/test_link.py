from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modem.ax25.connection import LINGER_SECONDS, RECALL_SECONDS
from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.states import Priority, State
from modem.codes.callsign import Call
from tests.support.links import End, connected, exchange


def test_a_whole_contact():
    end = End()
    end.link.call()
    assert end.sends() == ["SABM C P"]
    assert end.hears("UA R F") == []
    end.link.write(b"hello")
    assert end.sends() == ["I C S0 R0"]
    assert end.hears("I C S0 R1", "there") == []
    assert end.waits(1.2) == ["RR R R1"]
    end.link.close()
    assert end.sends() == ["DISC C P"]
    end.hears("UA R F")
    assert (end.data, end.reasons) == (b"there", ["CALLING", "ANSWERED", "CLOSING", "CLOSED"])


@pytest.mark.parametrize(("retry", "via", "seconds"), [(0, (), 2), (3, (), 2), (2, ("A", "B"), 10)])
def test_retry_and_frack_bound_an_unanswered_call(retry, via, seconds):
    end = End(via=via, retry=retry, frack=2)
    end.link.call()
    for _ in range(retry + 1):
        assert end.waits(0) == ["SABM C P"]
        assert end.waits(seconds - 0.5) == []
    assert end.waits(0) == []
    assert end.reasons == ["CALLING", "RETRIES"]


def test_retry_0_never_gives_up_on_the_pk232():
    end = End(personality="PK232", retry=0)
    end.link.call()
    assert all(end.waits(3) == ["SABM C P"] for _ in range(40))


def test_t1_stands_still_while_the_channel_is_busy():
    end = connected()
    end.link.write(b"x")
    end.sends()
    end.link.tick(100, channel_busy=True)
    assert end.waits(3) == []
    end.link.tick(1)
    assert end.link.priority is Priority.RETRY
    assert end.sends() == ["RR C P R0"]


def test_a_poll_finds_what_to_send_again_and_tries_counts_it():
    end = connected(paclen=1)
    end.link.write(b"abc")
    end.sends()
    assert end.waits(4) == end.waits(4) == ["RR C P R0"]
    assert (end.link.state, end.link.tries) == (State.WAITING, 2)
    assert end.hears("RR R F R1") == ["I C S1 R0", "I C S2 R0"]
    end.waits(4)
    end.hears("RR R F R3")
    assert (end.link.state, end.link.tries, end.link.outbound.size) == (State.CONNECTED, 1, 0)


def test_version_1_repeats_data_instead_of_polling():
    end = connected(ax25l2v2="OFF")
    end.link.write(b"x")
    assert end.sends() == ["I S0 R0"]
    assert end.waits(4) == ["I P S0 R0"]
    assert end.hears("RR P R1") == []
    assert not end.link.outbound


def test_version_1_still_answers_a_version_2_poll():
    assert connected(ax25l2v2="OFF").hears("RR C P R0") == ["RR R F R0"]


@pytest.mark.parametrize("ours", ["ON", "OFF"])
@pytest.mark.parametrize(("call", "answer"), [("SABM P", "UA P"), ("SABM C P", "UA R F")])
def test_a_caller_is_answered_in_its_own_version(ours, call, answer):
    assert End(ax25l2v2=ours).hears(call) == [answer]


@pytest.mark.parametrize(("ours", "call"), [("ON", "SABM C P"), ("OFF", "SABM P")])
@pytest.mark.parametrize(("answer", "data"), [("UA P", "I S0 R0"), ("UA R F", "I C S0 R0")])
def test_our_call_goes_on_in_the_version_of_its_answer(ours, call, answer, data):
    end = End(ax25l2v2=ours)
    end.link.call()
    end.link.write(b"x")
    assert (end.sends(), end.hears(answer)) == ([call], [data])


def test_maxframe_and_paclen_shape_the_frames():
    end = connected(maxframe=2, paclen=0)
    end.link.write(bytes(600))
    assert [len(frame.info) for frame in end.frames()] == [256, 256]
    assert end.hears("RR R R1") == ["I C S2 R0"]


def test_paclen_does_not_cut_other_protocols():
    end = connected(paclen=10)
    end.link.write(bytes(100), pid=0xCF)
    assert [(frame.pid, len(frame.info)) for frame in end.frames()] == [(0xCF, 100)]


def test_resptime_delays_the_acknowledgement_but_not_in_full_duplex():
    end = connected(resptime=30)
    end.hears("I C S0 R0", "a")
    assert (end.waits(2.5), end.waits(0.5)) == ([], ["RR R R1"])
    assert connected(fulldup="ON").hears("I C S0 R0", "a") == ["RR R R1"]


def test_one_rej_for_each_gap():
    end = connected()
    assert end.hears("I C S1 R0", "b") == ["REJ R R0"]
    assert end.hears("I C S2 R0", "c") == []
    end.hears("I C S0 R0", "a")
    assert end.hears("I C P S1 R0", "b") == ["RR R F R2"]
    assert end.hears("I C P S1 R0", "b") == ["RR R F R2"]
    assert end.data == b"ab"


def test_rej_goes_back():
    end = connected(paclen=1)
    end.link.write(b"abc")
    end.sends()
    assert end.hears("REJ R R1") == ["I C S1 R0", "I C S2 R0"]


def test_rnr_holds_the_other_end_and_loses_nothing():
    end = connected()
    end.link.inbound.set_busy(True)
    assert end.sends() == ["RNR R R0"]
    assert end.hears("I C P S0 R0", "a") == ["RNR R F R0"]
    end.link.inbound.set_busy(False)
    assert (end.sends(), end.data) == (["REJ R R0"], b"")


def test_a_busy_station_is_polled_for_as_long_as_it_answers():
    end = connected()
    end.hears("RNR R R0")
    end.link.write(b"x")
    for _ in range(30):
        assert end.waits(4) == ["RR C P R0"]
        assert end.hears("RNR R F R0") == []
    assert end.hears("RR R R0") == ["I C S0 R0"]


def test_a_link_that_passes_polls_but_never_data_is_given_up():
    end = connected(retry=3)
    end.link.write(b"x")
    end.sends()
    for _ in range(4):
        end.waits(4)
        end.hears("RR R F R0")
    assert end.reasons[-1] == "RETRIES"


@pytest.mark.parametrize(
    ("kind", "text", "detail"),
    [
        ("RR R R3", "", "611008"),
        ("SREJ R R0", "", "0d1001"),
        ("XID C", "", "af0001"),
        ("DISC C", "extra", "430003"),
        ("I C S0 R0", "x" * 257, "000004"),
    ],
)
def test_frmr_names_the_fault(kind, text, detail):
    end = connected()
    assert end.hears(kind, text) == ["FRMR R"]
    assert (end.link.state, end.link.reports[-1].detail.hex()) == (State.FRAME_REJECT, detail)
    assert end.hears("RR C P R0") == ["FRMR R F"]
    assert end.hears("SABM C P") == ["UA R F"]
    assert end.link.state is State.CONNECTED


def test_an_unanswered_frmr_is_repeated_and_then_the_link_is_reset():
    end = connected(retry=1)
    end.hears("RR R R3")
    assert (end.waits(4), end.waits(4)) == (["FRMR R"], ["SABM C P"])


def test_frmr_received_resets_the_link_and_keeps_the_data():
    end = connected()
    end.link.write(b"x")
    end.sends()
    assert end.hears("FRMR R", "abc") == ["SABM C P"]
    assert end.hears("UA R F") == ["I C S0 R0"]
    assert end.reasons[2:] == ["FRMR_RECEIVED", "RELINKING", "RESET"]


@pytest.mark.parametrize(("version_2", "frame"), [("ON", "RR C P R0"), ("OFF", "DISC P")])
def test_check_tests_a_silent_link(version_2, frame):
    end = connected(check=2, ax25l2v2=version_2)
    assert (end.waits(19), end.waits(1)) == ([], [frame])
    assert connected(check=0).waits(400) == []


@pytest.mark.parametrize(("relink", "frames"), [("ON", ["SABM C P"]), ("OFF", [])])
def test_relink(relink, frames):
    end = connected(retry=0, relink=relink)
    end.link.write(b"x")
    end.sends()
    assert end.waits(4) == frames
    end.waits(4)
    assert end.reasons[-1] == "RETRIES"


@pytest.mark.parametrize(("dbldisc", "frames"), [("ON", ["DISC C P"]), ("OFF", [])])
def test_dbldisc(dbldisc, frames):
    end = End(dbldisc=dbldisc)
    end.link.call()
    end.sends()
    end.link.close()
    assert end.sends() == frames


def test_a_second_disconnect_gives_up():
    end = connected()
    end.link.close()
    end.link.close()
    assert (end.reasons[-1], end.sends()) == ("RETRIES", [])


def test_a_permanent_link_calls_again_without_haste():
    end = connected()
    end.link.permanent = True
    assert end.hears("DISC C P") == ["UA R F"]
    for _ in range(15):
        assert end.waits(RECALL_SECONDS) == ["SABM C P"]
        assert end.hears("DM R F") == []
    assert end.reasons[2:] == ["RELINKING"]


def test_closing_after_sending_does_not_wait_for_ever():
    end = connected()
    end.hears("RNR R R0")
    end.link.write(b"x")
    end.link.close(after_sending=True)
    for _ in range(LINGER_SECONDS // 4):
        if end.waits(4) == ["RR C P R0"]:
            end.hears("RNR R F R0")
    assert end.link.state is State.DISCONNECTING


def test_calls_that_cross_make_one_link():
    one, other = End(), End("THEM", "US")
    for end in (one, other):
        end.link.call()
        end.link.write(b"hi")
    crossing = one.frames(), other.frames()
    other.link.receive(*crossing[0])
    one.link.receive(*crossing[1])
    exchange(one, other, lambda: not (one.link.outbound or other.link.outbound))
    assert (one.data, other.data, one.reasons) == (b"hi", b"hi", ["CALLING", "ANSWERED"])


@pytest.mark.parametrize("version_2", ["ON", "OFF"])
@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20, 40)], ids=str)
def test_20_kb_each_way_with_a_fifth_of_the_frames_lost(version_2, seeds):
    for seed in seeds:
        chance = Random(seed)
        options = {"ax25l2v2": version_2, "maxframe": 1 + seed % 7}
        one, other = End(**options), End("THEM", "US", **options)
        there, back = chance.randbytes(20_000), chance.randbytes(seed % 2 * 20_000)
        one.link.call()
        one.link.write(there)
        other.link.write(back)
        links = (one.link, other.link)
        exchange(one, other, lambda: not any(k.outbound for k in links), loss=0.2, seed=seed)  # noqa: B023
        assert (other.data, one.data) == (there, back), seed


frames = st.builds(
    Frame,
    st.just(Call("THEM")),
    st.just(Call("US")),
    st.sampled_from([*FrameType, *[FrameType.I, FrameType.RR, FrameType.REJ] * 4]),
    role=st.sampled_from(Role),
    poll=st.booleans(),
    ns=st.integers(0, 2),
    nr=st.integers(0, 2),
    info=st.sampled_from([b"", b"", b"", b"x"]),
)
actions = st.sampled_from(["call", "close", "write", "busy", "ready", "pause", "wait", "send"])


@settings(max_examples=150)
@given(st.lists(frames | actions, max_size=40), st.sampled_from(["ON", "OFF"]))
def test_whatever_happens_a_link_left_alone_ends(steps, version_2):
    end = connected(ax25l2v2=version_2, check=1, retry=2, frack=1)
    link = end.link
    do = {
        "call": link.call,
        "close": link.close,
        "write": lambda: link.write(bytes(300)),
        "busy": lambda: link.inbound.set_busy(True),
        "ready": lambda: link.inbound.set_busy(False),
        "pause": link.pause,
        "wait": lambda: link.tick(5),
    }
    for step in steps:
        if isinstance(step, Frame):
            link.receive(step)
        elif step in do:
            do[step]()
        else:
            assert len(end.frames()) <= 12
        assert 0 <= link.outbound.outstanding <= min(7, len(link.outbound))
    link.write(b"")
    for _ in range(30):
        end.waits(1)
    assert (link.state, link.priority) == (State.DISCONNECTED, None)


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.sampled_from(["ON", "OFF"]))
def test_a_reader_that_keeps_stopping_still_gets_everything(seed, version_2):
    chance = Random(seed)
    one, other = End(ax25l2v2=version_2, maxframe=7, paclen=10, retry=15), End("THEM", "US")
    data = chance.randbytes(400)
    one.link.call()
    one.link.write(data)

    def done():
        if chance.random() < 0.2:
            other.link.inbound.set_busy(not other.link.inbound.busy)
        return not one.link.outbound

    exchange(one, other, done, loss=0.1, seed=seed)
    assert other.data == data
