from dataclasses import replace
from itertools import pairwise

import pytest

from modem.ax25.aprs import Packet
from modem.dsp.packet.modulator import PacketModulator
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.messaging.conversations import MOST_MESSAGES
from modem.modes.messaging.events import EmergenciesChanged, State
from modem.modes.messaging.messenger import ACKS_A_MINUTE, MOST_SENDING
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.ports import Port
from tests.support.air import Air
from tests.support.packet import fading, inject, prober, skip

MAYDAY = 'K1ABC-9>332UVT:`(_fn"Oj/'


@pytest.fixture
def air():
    return Air()


def said(station):
    return [event.frame.info.decode() for event in station.log.of(FrameSent)]


def lines(station):
    messages = station.messenger.conversations.messages
    return [(each.correspondent, each.text, each.state.value) for each in messages]


def last(station):
    return station.messenger.conversations.messages[-1]


def test_a_conversation_gets_through_while_frames_are_lost(air, monkeypatch):
    monkeypatch.setattr(PacketModulator, "frame", fading(0.4, seed=1))
    me, you = air.station("STNA"), air.station("STNB", aprsmsg="ON")
    for text in ("one", "two", "three"):
        me.messenger.send("stnb", text)
    for _ in range(40):
        if all(state == "delivered" for *_, state in lines(me)):
            break
        air.run(3)
        skip(air, 30)
    assert lines(me) == [("STNB", text, "delivered") for text in ("one", "two", "three")]
    assert sorted(lines(you)) == [("STNA", text, "unread") for text in ("one", "three", "two")]
    assert len(said(me)) > 3


def test_retries_back_off_and_end_and_a_late_acknowledgement_counts(air):
    me, other = air.station("STNA"), prober(air)
    me.messenger.send("NOBODY", "hello")
    while last(me).state is State.SENDING:
        air.run_until(lambda: not me.radios.vhf.mode.channel.queued, 5)
        skip(air, 4)
    sent = me.log.of(FrameSent)
    gaps = [(b.time - a.time).total_seconds() for a, b in pairwise(sent)]
    assert len(sent) == 6 and gaps == sorted(gaps) and gaps[0] > 30 and gaps[-1] > 400
    assert [str(call) for call in sent[0].frame.via] == ["WIDE1-1", "WIDE2-1"]
    assert last(me).state is State.UNANSWERED
    air.run(2)
    inject(air, other, f"OTHER>APRS::STNA     :ack{last(me).number}")
    assert last(me).state is State.UNANSWERED
    inject(air, other, f"NOBODY>APRS::STNA     :ack{last(me).number}")
    assert last(me).state is State.DELIVERED


def test_copies_are_shown_once_and_acknowledged_again_after_a_while(air):
    me, other = air.station("STNA", aprsmsg="ON"), prober(air)
    inject(air, other, "K1ABC>APRS,WIDE1-1::STNA     :hi{7", then=2)
    inject(air, other, "K1ABC>APRS,DIGI*::STNA     :hi{7<0x0d>", then=2)
    assert said(me) == [":K1ABC    :ack7"]
    skip(air, 30)
    inject(air, other, "GATE>APRS:}K1ABC>APRS,TCPIP,GATE*::STNA     :hi{7", then=2)
    assert said(me) == [":K1ABC    :ack7"] * 2
    assert lines(me) == [("K1ABC", "hi", "unread")]


def test_reply_acks_go_both_ways(air):
    me, other = air.station("STNA"), prober(air)
    me.messenger.send("WHO-IS", "first")
    air.run(2)
    number = last(me).number
    inject(air, other, f"GATE>APRS:}}WHO-IS>APRS,TCPIP,GATE*::STNA     :yes{{AB}}{number}", then=2)
    assert lines(me) == [("WHO-IS", "first", "delivered"), ("WHO-IS", "yes", "unread")]
    me.messenger.send("WHO-IS", "second")
    air.run(2)
    assert said(me) == [
        f":WHO-IS   :first{{{number}}}",
        f":WHO-IS   :ackAB}}{number}",
        f":WHO-IS   :second{{{last(me).number}}}AB",
    ]
    me.messenger.receive(Packet.parse(b"WHO-IS>A::STNA:rej" + last(me).number.encode()), Port.VHF)
    assert last(me).state is State.REJECTED


def test_nothing_is_acknowledged_unasked(air):
    me, other = air.station("STNA"), prober(air)
    inject(air, other, "K1ABC>APRS::STNA     :hi{7", then=2)
    assert lines(me) == [("K1ABC", "hi", "unread")] and not said(me)
    assert "APRSMSG ON" in me.log.of(Notice)[-1].remedy
    me.messenger.send("K1ABC", "hello")
    assert me.settings.aprsmsg


def test_only_intact_numbered_messages_to_mycall_are_acknowledged(air):
    me, other = air.station("STNA", aprsmsg="ON"), prober(air)
    texts = (":STNA-1   :a{1", ":BLN1     :b{2", ":STNA     :PARM.c{3", ":STNA     :no number")
    inject(air, other, *(f"K1ABC>APRS:{text}" for text in texts))
    heard = me.log.of(FrameHeard)[0]
    frame = replace(heard.frame, info=b":STNA     :guessed{4")
    me.emit(replace(heard, frame=frame, details=replace(heard.details, repaired=True)))
    air.run(2)
    assert lines(me) == [("K1ABC", "no number", "unread")] and not said(me)


def test_a_flood_gets_few_acknowledgements_and_ousts_nobody_else(air):
    me = air.station("STNA", aprsmsg="ON")
    me.messenger.receive(Packet.parse(b"FRIEND>APRS::STNA     :keep this"), Port.VHF)
    for number in range(MOST_MESSAGES + 20):
        me.messenger.receive(Packet.parse(b"FLOOD>APRS::STNA     :x{%d" % number), Port.VHF)
    assert me.radios.vhf.mode.channel.queued == ACKS_A_MINUTE
    assert len(lines(me)) == MOST_MESSAGES and lines(me)[0][1] == "keep this"


@pytest.mark.parametrize(
    ("to", "text", "cause"),
    [
        ("", "hi", "no address"),
        ("FAR TOO LONG", "hi", "no APRS address"),
        ("K1ABC", " ", "empty"),
        ("K1ABC", "é" * 34, "68 bytes"),
        ("K1ABC", "a{b", "cannot hold '{'"),
        ("K1ABC", "a\rb", "cannot hold"),
        ("BLN1", "hi", "bulletin"),
        ("STNA", "hi", "this station"),
    ],
)
def test_what_cannot_be_sent_is_refused(air, to, text, cause):
    me = air.station("STNA")
    with pytest.raises(AllmodeError, match=cause):
        me.messenger.send(to, text)
    assert not lines(me) and not me.settings.aprsmsg


def test_only_so_many_wait_and_they_can_be_cancelled(air):
    me = air.station("STNA")
    for number in range(MOST_SENDING):
        me.messenger.send("K1ABC", f"text {number}")
    with pytest.raises(AllmodeError, match="waiting"):
        me.messenger.send("K1ABC", "more")
    assert me.messenger.cancel() == MOST_SENDING
    me.stop_transmitting()
    skip(air, 60)
    assert not me.radios.vhf.mode.channel.queued


def test_a_serial_data_link_carries_no_messages(air):
    me = air.station("STNA")
    me.set_mode(Port.VHF, "tup")
    with pytest.raises(AllmodeError, match="not on packet"):
        me.messenger.send("K1ABC", "hi")


def test_an_emergency_is_told_once_and_ends_with_an_ordinary_report(air):
    me, other = air.station("STNA", myposition="33.4N 112.2W"), prober(air)
    inject(air, other, MAYDAY, MAYDAY)
    [alarm] = me.log.of(Notice)
    assert alarm.severity == "error"
    assert alarm.text == "EMERGENCY: K1ABC-9 at 33.4273N 112.1290W, 7.3 km NE (65°) of you"
    assert me.log.of(EmergenciesChanged)[-1].unseen == ("K1ABC-9",)
    inject(air, other, MAYDAY.replace("332", "S32"))
    assert me.log.of(EmergenciesChanged)[-1].unseen == ()
