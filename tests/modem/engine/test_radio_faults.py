"""After each fault the transmitter is unkeyed, and the operator is told."""

import time
from threading import Event

import numpy as np
import pytest

from modem.devices.keying import keyer
from modem.devices.sound import stream
from modem.dsp.packet.signal import BELL_202
from modem.engine import Engine, StationOptions
from modem.engine.events import DeviceBack, DeviceLost, Failed, Stopped
from modem.errors import AllmodeError
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from modem.station import Listener
from tests.support.engine import engine_in
from tests.support.fake_lines import FakeAdapter, plug_in
from tests.support.fake_sound import FakeCard, FakeSound
from tests.support.packet_audio import transmit, ui_frame
from tests.support.process import wait_until

WIRED = {"vhf_audio": "USB (hw:1,0)", "vhf_ptt": "rts:/dev/ttyUSB0"}


@pytest.fixture
def adapter(monkeypatch):
    return plug_in(monkeypatch, FakeAdapter())


@pytest.fixture
def sound(monkeypatch):
    return FakeSound(monkeypatch, FakeCard("Built-in (hw:0,0)"), FakeCard("USB (hw:1,0)"))


def start_sending(engine, adapter, seconds=10):
    wait_until(lambda: engine.status.ports.vhf.rate)
    engine.test_ptt(Port.VHF, seconds).result()
    wait_until(lambda: adapter.pins["rts"])


def hears_a_frame(engine, card):
    before = len(engine.of(FrameHeard))
    card.hear(0.3 * transmit(BELL_202, [ui_frame("hello")]))
    return wait_until(lambda: len(engine.of(FrameHeard)) > before)


def test_ptt_outlasts_the_audio(tmp_path, sound, adapter):
    card = sound.cards[1]
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter, 0.3)
        wait_until(lambda: not adapter.pins["rts"])
        assert np.count_nonzero(card.output()) > 0.9 * 0.3 * 48_000
        assert not card.output()[-48:].any()
    on, off = adapter.times("rts")
    assert adapter.changes == [(on, "rts", True), (off, "rts", False)]


def test_two_ports_on_the_two_sides_of_one_card_and_one_serial_port(tmp_path, sound, adapter):
    card, hf = sound.cards[1], {"hf_audio": "usb:right", "hf_ptt": "dtr:/dev/ttyUSB0"}
    with engine_in(tmp_path, **WIRED | hf | {"vhf_audio": "USB:left"}) as engine:
        wait_until(lambda: engine.status.ports.vhf.rate)
        hears_a_frame(engine, card)
        engine.test_ptt(Port.HF, 0.2).result()
        wait_until(lambda: adapter.levels("dtr") == [True, False])
    assert [event.port for event in engine.of(FrameHeard)] == [Port.VHF]
    assert card.output().any(axis=0).tolist() == [False, True]
    assert not adapter.levels("rts")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"vhf_audio": "Signalink"}, "missing"),
        ({"vhf_audio": "USB", "hf_audio": "USB"}, "a side"),
        ({"vhf_audio": "file:/no/such.wav"}, "Cannot read"),
        ({"vhf_ptt": "rts:/dev/ttyUSB7"}, "Plug it in"),
        ({"vhf_ptt": "rts:/dev/ttyUSB0", "hf_key": "rts:/dev/ttyUSB0"}, "same line"),
        ({"mycall": "not a call"}, "--mycall"),
    ],
)
def test_what_the_options_name_must_be_there(tmp_path, sound, adapter, options, words):
    with pytest.raises(AllmodeError, match=words):
        Engine(StationOptions(home=tmp_path, **options))
    Engine(StationOptions(home=tmp_path)).close()


def test_what_the_settings_name_is_waited_for(tmp_path, sound):
    (tmp_path / "settings.toml").write_text('audio = {vhf = "Signalink"}')
    with engine_in(tmp_path) as engine:
        assert "doctor" in engine.notice("Signalink").remedy
        sound.cards.append(card := FakeCard("Signalink"))
        wait_until(lambda: engine.of(DeviceBack))
        assert hears_a_frame(engine, card)


@pytest.mark.parametrize("sending", [False, True])
def test_a_card_goes_and_comes_back_under_another_number(
    tmp_path, monkeypatch, sound, adapter, sending
):
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter) if sending else wait_until(lambda: sound.cards[1].played)
        sound.cards[1].plugged_in = False
        engine.notice("has stopped")
        wait_until(lambda: not adapter.pins["rts"] and engine.status.ports.vhf.problem)
        with pytest.raises(AllmodeError):
            engine.test_ptt(Port.VHF).result()
        sound.cards.insert(0, card := FakeCard("USB (hw:3,0)"))
        wait_until(lambda: engine.of(DeviceBack))
        engine.do(lambda station: station.stop_transmitting())
        wait_until(lambda: not engine.do(lambda station: station.radios.vhf.transmitter.busy))
        card.hear(np.zeros(24_000))  # our own signal is not listened to
        assert hears_a_frame(engine, card)
        assert engine.settings.audio.vhf == WIRED["vhf_audio"]
    assert adapter.levels("rts") == [True, False] * sending


def test_the_ptt_adapter_goes_while_sending_and_comes_back(tmp_path, sound, adapter):
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter)
        adapter.unplug()
        assert "Plug it in" in engine.notice("ttyUSB0").remedy
        adapter.device = "/dev/ttyUSB1"
        wait_until(lambda: engine.of(DeviceBack))
        assert not adapter.pins["rts"]
        engine.do(lambda station: station.stop_transmitting())
        start_sending(engine, adapter)
    assert adapter.levels("rts") == [True, False] * 2


def test_overruns_are_counted_and_shown(tmp_path, sound):
    with engine_in(tmp_path, vhf_audio="USB") as engine:
        wait_until(lambda: sound.cards[1].played)
        sound.cards[1].capture.callback.__self__.overruns += 7
        assert "audio_buffer" in engine.notice("overruns").remedy
        wait_until(lambda: engine.status.ports.vhf.overruns >= 7)


def test_a_wrong_sample_rate_is_shown(tmp_path, monkeypatch, sound):
    monkeypatch.setattr("modem.devices.sound.path._RATE_SECONDS", 0.5)
    monkeypatch.setattr(stream, "_TIMINGS_KEPT", 5)
    with engine_in(tmp_path, vhf_audio="USB") as engine:
        sound.cards[1].capture.samplerate = 32_000
        assert "48000 Hz" in engine.notice("runs at").remedy


def test_the_engine_thread_raises(tmp_path, adapter, sound):
    class Broken(Listener):
        def tick(self):
            raise ZeroDivisionError("on purpose")

    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter)
        engine.do(lambda s: (s.save_settings(), s.attach(Broken())))
        assert engine.wait(60)
        assert not adapter.pins["rts"]
        assert engine.of(Failed) == [engine.failure] and not engine.of(Stopped)
        assert "on purpose" in engine.failure.text and "crash.log" in engine.failure.remedy
        with pytest.raises(AllmodeError, match="has stopped"):
            engine.do(print)
    assert "in tick" in (tmp_path / "crash.log").read_text()
    assert "N0CALL" in (tmp_path / "settings.toml").read_text()


def test_the_engine_thread_hangs(tmp_path, monkeypatch, adapter, sound):
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter)
        freed = Event()
        engine.submit(lambda _: freed.wait(60))
        monkeypatch.setattr(keyer, "STALL_SECONDS", 0.2)
        wait_until(lambda: not adapter.pins["rts"])
        freed.set()
        engine.notice("held up")
    assert adapter.levels("rts") == [True, False]


def test_a_mistaken_request_harms_only_itself(tmp_path):
    with engine_in(tmp_path) as engine:
        with pytest.raises(ZeroDivisionError):
            engine.do(lambda _: 1 / 0)
        assert engine.do(lambda station: station.radios.vhf.mode.name) == "packet"
    assert engine.of(Stopped)


@pytest.mark.parametrize("jump", [-86_400, 86_400])
def test_the_clock_jumps(tmp_path, monkeypatch, adapter, sound, jump):
    true_time = time.time
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter, 0.5)
        now = engine.do(lambda station: station.clock.now)
        monkeypatch.setattr(time, "time", lambda: true_time() + jump)
        engine.notice("clock jumped")
        clock = engine.do(lambda station: station.clock)
        assert 0 < clock.now - now < 3600 > abs(clock.wall - time.time())
        wait_until(lambda: adapter.levels("rts") == [True, False])


def test_changing_the_settings_reopens_the_devices(tmp_path, sound, adapter):
    with engine_in(tmp_path, **WIRED) as engine:
        start_sending(engine, adapter)
        engine.set("ptt", "nonsense", Port.VHF)
        wait_until(lambda: engine.of(DeviceLost) and not adapter.pins["rts"])
        engine.set("ptt", "dtr:/dev/ttyUSB0", Port.VHF)
        engine.set("audio", "Built-in", Port.VHF)
        engine.do(lambda station: station.stop_transmitting())
        wait_until(lambda: sound.cards[0].played and not sound.cards[1].open)
        engine.test_ptt(Port.VHF, 0.1).result()
        wait_until(lambda: adapter.levels("dtr") == [True, False])


def test_practice_opens_no_device_and_keys_nothing(tmp_path, sound, adapter):
    with engine_in(tmp_path, practice=True, **WIRED) as engine:
        engine.test_ptt(Port.VHF, 10).result()
        assert engine.status.practice and not sound.cards[1].capture
        engine.set_practice(False).result()
        assert engine.band is None and not engine.do(lambda s: s.radios.vhf.transmitter.busy)
        start_sending(engine, adapter)
        engine.set_practice(True).result()
        assert adapter.levels("rts") == [True, False] and not sound.cards[1].open


def test_cw_is_keyed_on_a_serial_pin(tmp_path, adapter):
    with engine_in(tmp_path, hf_ptt="rts:/dev/ttyUSB0", hf_key="dtr:/dev/ttyUSB0") as engine:

        def send(station):
            mode = station.set_mode(Port.HF, "cw")
            mode.type_text("A")
            mode.transmit()
            mode.receive_when_empty()

        engine.do(send)
        wait_until(lambda: adapter.levels("rts") == [True, False] and not adapter.pins["dtr"])
    assert adapter.levels("dtr") == [True, False] * 2


def test_the_squelch_pin_reaches_the_radio(tmp_path, adapter):
    with engine_in(tmp_path, vhf_ptt="rts:/dev/ttyUSB0") as engine:
        engine.set("squelch_pin", "CTS")
        for level in (False, True):
            adapter.pins["cts"] = level
            wait_until(lambda: engine.do(lambda s: s.radios.vhf.squelch_line) is level)  # noqa: B023
        assert engine.do(lambda station: station.radios.hf.squelch_line) is None


def test_sending_without_a_sound_card_is_pointed_out(tmp_path):
    with engine_in(tmp_path) as engine:
        engine.test_ptt(Port.VHF, 0.1).result()
        assert engine.notice("no sound card").remedy
