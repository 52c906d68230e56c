from dataclasses import replace

import numpy as np
import pytest

from modem.ax25.heard import HeardList
from modem.ax25.lines import parse_line
from modem.codes import hdlc
from modem.dsp.audio import RATE, Effort
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.receiver import PacketReceiver
from modem.dsp.packet.signal import BELL_202, G3RUH_9600, HF_300, PacketSignal
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.packet.channel import LONGEST_KEY_UP_SECONDS, MAX_QUEUED_FRAMES
from modem.modes.packet.events import FrameHeard, FrameIgnored
from modem.modes.packet.signal import packet_signal, stream_count
from modem.ports import Pair, Port
from modem.settings.model import Settings
from tests.support.air import Air
from tests.support.packet import call, heard, inject, packet, prober, sent


@pytest.fixture
def air():
    return Air()


def key_ups(station, port=Port.VHF):
    return [(start / RATE, end / RATE) for start, end in station.radios[port].transmitter.spans]


def time_on_air(air, station, port=Port.VHF):
    inject(air, station, "A>B:x", port=port, then=0)
    start, end = key_ups(station, port)[-1]
    return end - start


@pytest.mark.parametrize(
    ("values", "port", "signal", "streams"),
    [
        ({}, Port.VHF, BELL_202, 10),
        ({}, Port.HF, HF_300, 10),
        ({"mark": 2110, "space": 2310}, Port.HF, PacketSignal(300, 2110, 2310), 10),
        ({"hbaud": Pair(1200, 1200)}, Port.HF, BELL_202, 10),
        ({"maxusers": Pair(0, 1)}, Port.VHF, BELL_202, 1),
        ({"maxusers": Pair(0, 1), "personality": "KWM"}, Port.VHF, G3RUH_9600, 1),
        ({"maxusers": Pair(1, 0), "personality": "KWM"}, Port.VHF, BELL_202, 1),
        ({"maxusers": Pair(1, 0), "personality": "KWM"}, Port.HF, HF_300, 0),
    ],
)
def test_the_settings_choose_the_modem(values, port, signal, streams):
    settings = Settings(values)
    assert (packet_signal(settings, port), stream_count(settings, port)) == (signal, streams)


@pytest.mark.parametrize(
    ("port", "baud"), [(Port.HF, 300), (Port.VHF, 2400), (Port.VHF, 4800), (Port.VHF, 9600)]
)
def test_hbaud_takes_effect_at_once(air, port, baud):
    ann, bob = air.station("ANN", port), air.station("BOB", port)
    air.step()
    ann.settings.hbaud = bob.settings.hbaud = baud
    assert call(air, ann, "BOB", port=port)
    assert ann.radios[port].mode.status().label == str(baud)


def test_hf_can_be_retuned_to_other_tones(air):
    ann, bob = air.station("ANN", Port.HF, mark=2110, space=2310), air.station("BOB", Port.HF)
    inject(air, ann, "A>B:missed", port=Port.HF)
    packet(bob, Port.HF).retune(2210)
    inject(air, ann, "A>B:found", port=Port.HF)
    assert heard(bob) == ["A>B:found"]
    with pytest.raises(AllmodeError):
        packet(bob).retune(2000)


@pytest.mark.parametrize(
    ("txfec", "coding"), [("FX25", "FX.25"), ("IL2P", "IL2P"), ("IL2PC", "IL2P")]
)
def test_txfec(air, txfec, coding):
    ann, bob = air.station("ANN", txfec=txfec), air.station("BOB")
    assert call(air, ann, "BOB")
    assert [event.details.coding for event in bob.log.of(FrameHeard)] == [coding]


def test_txdelay_axdelay_and_axhang_set_the_key_up_time(air):
    plain = time_on_air(air, air.station("A", txdelay=10))
    assert time_on_air(air, air.station("B", txdelay=50)) == pytest.approx(plain + 0.4, abs=0.02)
    late = air.station("C", txdelay=10, axdelay=30, axhang=200)
    assert time_on_air(air, late) == pytest.approx(plain + 0.3, abs=0.02)
    inject(air, air.stations[0], "A>B:wakes the repeater", then=0.5)
    assert time_on_air(air, late) == pytest.approx(plain, abs=0.02)


@pytest.mark.parametrize(("audelay", "silent"), [(10, 0.1), (120, 0.2)])
def test_audelay_begins_the_key_up_with_silence_but_leaves_a_preamble(air, audelay, silent):
    ann = air.station("ANN", txdelay=30, audelay=audelay)
    packet(ann).send(b"x")
    assert air.run_until(lambda: air.antenna(ann).sending is not None)
    keyed_at = air.now
    assert air.run_until(lambda: np.any(air.antenna(ann).sending))
    assert air.now - keyed_at == pytest.approx(silent, abs=0.021)


@pytest.mark.parametrize(("fulldup", "waits"), [("OFF", True), ("ON", False)])
def test_only_fulldup_sends_over_a_carrier(air, fulldup, waits):
    ann, bob = air.station("ANN", txtail=0), air.station("BOB", fulldup=fulldup, dwait=30)
    packet(ann).send(bytes(128))
    air.run(0.5)
    assert bob.radios.vhf.mode.status().receiving
    inject(air, bob, "A>B:x")
    assert (key_ups(bob)[0][0] > key_ups(ann)[0][1] + 0.3) == waits
    assert len(heard(bob)) == 1


def test_t1_does_not_run_while_others_hold_the_channel(air):
    ann, talker = air.station("ANN", frack=1), prober(air)
    inject(air, ann, "A>B:x", then=0)
    packet(ann).connect(0, packet(ann).settings.unproto.vhf)
    assert air.run_until(lambda: len(sent(ann)) == 2)
    inject(air, talker, *["A>B:" + "x" * 200] * 4, then=0)
    assert packet(ann).stream(0).retries == 0
    air.run(1.2)
    assert packet(ann).stream(0).retries == 1


@pytest.mark.parametrize(
    ("parameters", "line", "sends"),
    [
        ({}, True, True),
        ({"excardet": "ON"}, True, False),
        ({"excardet": "ON"}, False, True),
        ({"excardet": "ON"}, None, True),
        ({"excardet": "ON", "squelch": "OFF"}, False, False),
        ({"personality": "PK232"}, False, True),
        ({"personality": "PK232", "squelch": "ON"}, True, False),
    ],
)
def test_the_squelch_line_can_hold_the_channel(air, parameters, line, sends):
    ann = air.station("ANN", **parameters)
    ann.radios.vhf.squelch_line = line
    packet(ann).send(b"x")
    air.run(1)
    assert bool(sent(ann)) == sends


def test_excardet_shuts_the_demodulator_while_the_squelch_is_closed(air):
    probe, bob = prober(air), air.station("BOB", excardet="ON", whynot="ON", monitor="ON")
    for line in (False, True):
        bob.radios.vhf.squelch_line = line
        inject(air, probe, f"A>B:{line}")
    assert heard(bob) == ["A>B:True"]
    assert [event.reason for event in bob.log.of(FrameIgnored)] == ["DCD THRESHOLD"]


@pytest.mark.parametrize(("custom", "count"), [("$15", 0), ("$14", 1)])
def test_custom_bit_0_asks_for_carrier(air, monkeypatch, custom, count):
    monkeypatch.setattr(PacketReceiver, "carrier", False)
    probe, bob = prober(air), air.station("BOB", personality="PK232", custom=custom)
    inject(air, probe, "A>B:weak")
    assert len(heard(bob)) == count


def test_xmitok_off_goes_through_the_motions_in_silence(air):
    ann, bob = air.station("ANN", xmitok="OFF"), air.station("BOB")
    inject(air, ann, "A>B:x")
    assert (sent(ann), heard(bob)) == (["A>B:x"], [])


def test_nothing_is_sent_without_mycall(air):
    nobody = air.station("NONE")
    inject(air, nobody, "A>B:x")
    assert not key_ups(nobody)
    assert "MYCALL" in nobody.log.of(Notice)[0].remedy


def test_a_port_without_streams_is_deaf(air):
    probe, bob = prober(air), air.station("BOB", maxusers=0)
    inject(air, probe, "A>BOB <SABM C P>:")
    assert heard(bob) == sent(bob) == []


def test_a_long_queue_is_bounded_and_sent_in_order_in_short_key_ups(air):
    ann, gone = air.station("ANN"), []
    frame = parse_line("A>B:" + "x" * 30)
    for number in range(MAX_QUEUED_FRAMES):
        assert packet(ann).send_frame(frame, lambda number=number: gone.append(number))
    assert not packet(ann).send_frame(frame)
    assert air.run_until(lambda: len(gone) == MAX_QUEUED_FRAMES, 100)
    assert gone == sorted(gone)
    assert key_ups(ann)[0][1] < LONGEST_KEY_UP_SECONDS + 1 < air.now
    assert not packet(ann).send_frame(b"short")


def test_a_flood_of_raw_frames_does_not_shut_out_the_links(air):
    ann = air.station("ANN")
    packet(ann).send(bytes(128 * 50))
    packet(ann).connect(0, ann.settings.unproto.vhf)
    air.run(3)
    assert "ANN>CQ <SABM P>:" in sent(ann)


def test_the_receiver_works_as_hard_as_the_radio_allows(air, monkeypatch):
    efforts, feed = [], PacketReceiver.feed
    monkeypatch.setattr(PacketReceiver, "feed", lambda r, s: efforts.append(r.effort) or feed(r, s))
    ann = air.station("ANN")
    for ann.radios.vhf.effort in Effort:
        air.step()
    assert efforts == list(Effort)


def test_a_repaired_frame_is_only_monitored(air, monkeypatch):
    feed = PacketReceiver.feed
    monkeypatch.setattr(
        PacketReceiver, "feed", lambda r, s: [replace(f, repaired=True) for f in feed(r, s)]
    )
    probe, bob = prober(air), air.station("BOB")
    inject(air, probe, "A>BOB <SABM C P>:", "A>B,BOB:x")
    assert [event.intact for event in bob.log.of(FrameHeard)] == [False, False]
    assert not sent(bob)
    assert not bob.radios.vhf.keep(HeardList).stations


def test_passall_shows_bad_frames_and_acts_on_none(air, monkeypatch):
    def with_wrong_checksum(modulator, data):
        with monkeypatch.context() as patch:
            patch.setattr(hdlc, "fcs", lambda frame: 0x1234)
            return modulator.bits(hdlc.encode(data))

    monkeypatch.setattr(PacketModulator, "frame", with_wrong_checksum)
    probe, bob = prober(air), air.station("BOB", passall="ON", monitor="ON")
    cat = air.station("CAT", whynot="ON")
    inject(air, probe, "ANN>CQ,BOB:damaged")
    assert [(e.shown, e.intact) for e in bob.log.of(FrameHeard)] == [(True, False)]
    assert (sent(bob), heard(cat)) == ([], [])
    assert [event.reason for event in cat.log.of(FrameIgnored)] == ["PASSALL"]


def test_whynot_names_a_frame_that_ends_in_the_middle_of_a_byte(air, monkeypatch):
    def with_spare_bits(modulator, data):
        return modulator.bits(np.insert(hdlc.encode(data), -8, [0, 1, 0]))

    monkeypatch.setattr(PacketModulator, "frame", with_spare_bits)
    bob = air.station("BOB", effort=Effort.FULL, whynot="ON", passall="ON", monitor="ON")
    inject(air, prober(air), "ANN>CQ:ragged")
    assert [event.reason for event in bob.log.of(FrameIgnored)] == ["BIT RESIDUE"]
    assert heard(bob) == []


def test_whynot_names_audio_lost_during_a_frame_but_not_between_frames(air):
    probe, bob = prober(air), air.station("BOB", whynot="ON", monitor="ON")
    packet(probe).send(bytes(100))
    for _ in range(2):
        bob.radios.vhf.overruns += 1
        air.run(0.5)
    assert [event.reason for event in bob.log.of(FrameIgnored)] == ["RX OVERRUN"]


@pytest.mark.parametrize(("hf_mode", "blinks"), [("rtty", 10), ("packet", 0)])
def test_a_vhf_call_blinks_the_con_light_while_hf_is_in_another_mode(air, hf_mode, blinks):
    ann, bob = air.station("ANN"), air.station("BOB")
    bob.set_mode(Port.HF, hf_mode)
    assert call(air, ann, "BOB")
    light = ""
    for _ in range(60):
        light += "*" if packet(bob).status().blinked else " "
        air.run(0.2)
    assert len(light.split()) == blinks


def test_the_heard_list_outlives_a_reset_and_stops_under_passall(air):
    probe, bob = prober(air), air.station("BOB")
    inject(air, probe, "ANN>CQ:x", "CAT>CQ,DIGI*:x")
    bob.reset()
    bob.settings.passall = True
    inject(air, probe, "DOG>CQ:x")
    stations = bob.radios.vhf.keep(HeardList).stations
    assert [(str(s.call), s.digipeated) for s in stations] == [("CAT", True), ("ANN", False)]
