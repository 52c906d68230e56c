import re
from dataclasses import replace

import pytest

from modem.ax25.faults import answer_without_link
from modem.ax25.frame import Frame, FrameType, Role
from modem.codes.callsign import Call, Route
from modem.commands.console import InputMode
from modem.dsp.audio import RATE
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.linktest import responder
from modem.modes.linktest.events import Verdict
from modem.modes.linktest.messages import Probe
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.modes.packet.owners import Clients
from modem.ports import Port
from modem.practice.far_end import SlowRadio
from modem.station import Listener
from tests.support.air import Air
from tests.support.radio_paths import BLOCK, FAR, NEAR, PATHS, dead, gain, pair, report_of
from tests.support.serial_data import Device
from tests.support.terminal import Prompt, ScreenOperator, operator


def frames_from(station, kind=FrameSent):
    return [event.frame for event in station.log.of(kind)]


def test_each_end_is_measured_for_itself():
    air, near, _ = pair(baud=1200, snr_db=28, coming=gain(-10))
    report = report_of(air, near)
    assert report.summary == "10 of 10 answered: the link is good"
    assert report.there[:2] == pytest.approx((28, -6), abs=2)
    assert report.here[:2] == pytest.approx((18, -16), abs=2)
    assert 2 * (0.15 + 67 * 8 / 1200) < report.round_trip < 1.6


@pytest.mark.parametrize(("seed", "name"), list(enumerate(PATHS)))
def test_a_fault_in_the_audio_is_named_with_the_end_to_mend(seed, name):
    path, verdict, words = PATHS[name]
    air, near, _ = pair(seed, **path())
    report = report_of(air, near)
    assert report.verdict is verdict and words in report.advice, report


@pytest.mark.parametrize(("baud", "txdelay"), [(1200, 30), (9600, 5)])
def test_a_radio_that_needs_120_ms_is_given_130_to_200(baud, txdelay):
    air, near, _ = pair(baud=baud, going=SlowRadio(0.12), coming=SlowRadio(0.12))
    near.settings.set("txdelay", txdelay)
    report = report_of(air, near)
    assert report.verdict is (Verdict.GOOD if txdelay > 12 else Verdict.KEY_UP)
    assert 12 <= report.shortest < report.proposal and 13 <= report.proposal <= 20
    assert near.settings.txdelay.vhf == txdelay


def test_the_end_that_hears_says_that_the_link_works_one_way():
    air, near, far = pair(going=dead)
    far.testers.vhf.wait_for(NEAR)
    assert report_of(air, near).verdict is Verdict.ONE_WAY
    assert report_of(air, far, NEAR).verdict is Verdict.NO_ANSWER
    assert ["one way only" in notice.text for notice in near.log.of(Notice)] == [True]


def test_answers_lost_in_one_direction_only():
    def fading(audio):
        return audio * (len(frames_from(near)) % 2)

    air, near, _ = pair(coming=fading)
    report = report_of(air, near)
    assert report.summary == "5 of 10 answered: heard one way only" and report.proposal is None
    assert report.advice.startswith("FAR hears every probe")


def test_through_a_digipeater():
    air = Air(snr_db=25, block=BLOCK)
    near, _, far = (air.station(call, hbaud=9600) for call in ("NEAR", "HILL", "FAR"))
    air.chain()
    route = Route(Call("FAR"), (Call("HILL"),))
    assert report_of(air, near, route).summary == "10 of 10 answered: the link is good"
    far.settings.linkanswer = False
    assert report_of(air, near, route).advice.startswith("HILL repeats you")


@pytest.mark.parametrize("mode", ["TUP", "POLL", "LINESUB", "MODEM"])
def test_serial_modes_answer_and_no_device_sees_the_test(mode):
    air = Air(snr_db=25, block=BLOCK)
    near = Device(air, "NEAR", mode, hbaud=9600, conmode="TRANS")
    far = Device(air, "FAR", mode, hbaud=9600, conmode="TRANS", pollid=1)
    if mode == "MODEM":
        far.station.testers.vhf.wait_for(NEAR)
    assert report_of(air, near.station).summary == "10 of 10 answered: the link is good"
    far.station.testers.vhf.stop()
    air.run(1)
    assert near.received == far.received == b""
    near.write(b"0001level")
    far.gets(air, b"level" if mode == "POLL" else b"0001level")


def ask(air, near, **fields):
    """What comes back for one TEST command."""
    near.log.events.clear()
    frame = Frame(Call("NEAR"), Call("FAR"), FrameType.TEST, poll=True, info=b"anything")
    near.radios.vhf.mode.send_frame(bytes(replace(frame, **fields)))
    air.run(1.5)
    return frames_from(near, FrameHeard)


def test_another_programs_test_frame_is_echoed_and_leaves_a_link_alone():
    air, near, far = pair()
    near.radios.vhf.mode.connect(0, FAR)
    air.run(2)
    for info in b"anything", b"LINKTEST1? 1 2 x", b"":
        (echo,) = ask(air, near, info=info)
        assert (echo.type, echo.role, echo.poll) == (FrameType.TEST, Role.RESPONSE, True)
        assert echo.info == info
    assert far.radios.vhf.mode.stream(0).connected
    with pytest.raises(AllmodeError, match="Not while connected"):
        Prompt(station=near)("LINKTEST FAR")


def test_a_station_from_before_ax25_2_2_gives_a_round_trip_by_refusing():
    air, near, far = pair(linkanswer="OFF")

    class Refuser(Listener):
        def on_event(self, event):
            if isinstance(event, FrameHeard):
                far.radios.vhf.mode.send_frame(bytes(answer_without_link(event.frame)))

    far.attach(Refuser())
    report = report_of(air, near)
    assert {frame.type for frame in frames_from(far)} == {FrameType.DM}
    assert report.answered == 10 and report.round_trip and report.here and not report.there


def test_what_is_not_answered():
    air, near, far = pair()
    assert ask(air, near)
    probe = far.log.of(FrameHeard)[0]
    assert not ask(air, near, role=Role.RESPONSE) + ask(air, near, role=Role.VERSION_1)
    assert not ask(air, near, destination=Call("FAR", 1)) + ask(air, near, via=(Call("HILL"),))
    for flaw, answers in ({"repaired": True}, 1), ({"crc_ok": False}, 1), ({}, 2):
        far.emit(replace(probe, details=replace(probe.details, **flaw)))
        air.run(1)
        assert len(frames_from(far)) == answers
    far.radios.vhf.keep(Clients).raw_only = True
    assert not ask(air, near)
    far.radios.vhf.keep(Clients).raw_only = False
    Prompt(station=far)("LINKANSWER OFF")
    assert not ask(air, near)


def test_answers_are_rationed_in_number_and_length(monkeypatch):
    monkeypatch.setattr(responder, "MOST_ANSWERS", 4)
    air, near, far = pair()
    report = report_of(air, near)
    assert report.summary == "4 of 4 answered: stopped" and "Test again" in report.advice
    assert not ask(air, near)
    air.run(responder.SECONDS_TO_EARN_ANSWER)
    assert ask(air, near, info=bytes(Probe(1, 0, 0, key_up=999)))
    start, end = far.radios.vhf.transmitter.spans[-1]
    assert end - start < 1.2 * RATE


def test_it_ends_on_a_channel_that_is_never_free():
    air, near, _ = pair(baud=1200)
    near.settings.set("excardet", True)
    near.radios.vhf.squelch_line = near.settings.squelch
    assert report_of(air, near).verdict is Verdict.BUSY
    assert not frames_from(near)


@pytest.mark.parametrize("way", ["command character", "stop key", "another mode"])
def test_it_can_be_stopped(way):
    air, near, _ = pair()
    screen = ScreenOperator(near)
    screen.line("LINKTEST FAR")
    air.run_until(lambda: " 2  " in screen.shown())
    {
        "command character": screen.command_character,
        "stop key": near.stop_transmitting,
        "another mode": lambda: near.set_mode(Port.VHF, "tup"),
    }[way]()
    air.run(3)
    assert "2 of 2 answered: stopped" in screen.shown() and len(frames_from(near)) <= 3
    assert screen.mode is not InputMode.DIALOGUE


@pytest.mark.parametrize("personality", ["KAM", "KWM", "PK232"])
def test_the_command_ends_with_the_share_answered_and_gives_a_line_to_type(personality):
    air = Air(snr_db=25, block=BLOCK)
    terminal = operator(air, "NEAR", personality=personality)
    air.antenna(air.station("FAR")).impair = SlowRadio(0.08)
    terminal.type(b"LINKTEST FAR\r")
    text = (terminal.expect("the link is good") + terminal.wait(0.2)).decode()
    assert re.search(r"[\r\n]10 of 10 answered[^\r]*\s+cmd:$", text), text
    terminal.command(re.search("TXDELAY .*[0-9]", text)[0])
    assert 9 <= terminal.station.settings.txdelay.vhf <= 13


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["LINKTEST"], "needs a call sign"),
        (["LINKTEST FAR"], "call sign is not set"),
        (["MYCALL NEAR", "LINKTEST NEAR"], "is this station"),
        (["MYCALL NEAR", "XMITOK OFF", "LINKTEST FAR"], "turned off"),
    ],
)
def test_refusals(lines, cause):
    with pytest.raises(AllmodeError, match=cause):
        Prompt()(*lines)
