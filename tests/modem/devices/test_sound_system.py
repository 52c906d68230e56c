"""Cards that are busy, slow, unplugged and plugged in again, on each system."""

import time

import pytest

from modem.devices.sound import system
from modem.devices.sound.cards import list_cards
from modem.devices.sound.interface import PATIENCE_SECONDS, Format
from modem.devices.sound.path import CardPath
from modem.devices.sound.system import SoundSystem
from modem.dsp.packet.signal import BELL_202
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from tests.support.device_lists import CM108, CODEC, alsa, macos, pipewire, pulseaudio, windows
from tests.support.engine import engine_in
from tests.support.fake_sound import FakeCard, FakeSound
from tests.support.packet_audio import transmit, ui_frame
from tests.support.process import wait_until


@pytest.fixture
def sound():
    sound = SoundSystem()
    yield sound
    sound.close()


def opened(sound, *names, listens=True):
    sound.want(dict.fromkeys(names, Format(1, 0.05, listens)))
    interfaces = list(sound.interfaces.values())
    wait_until(lambda: all(each.tried.is_set() for each in interfaces))
    return interfaces


def some_rounds():
    time.sleep(10 * system.RETRY_SECONDS)


@pytest.mark.parametrize("lists", [windows, macos, pipewire])
def test_a_listed_card_sends_and_receives(tmp_path, monkeypatch, lists):
    FakeSound(
        monkeypatch, other := FakeCard(**CODEC, number=1), card := FakeCard(**CM108), lists=lists
    )
    [name] = [each.name for each in list_cards() if "PnP" in each.name]
    with engine_in(tmp_path, vhf_audio=name) as engine:
        card.hear(0.3 * transmit(BELL_202, [ui_frame("hello")]))
        wait_until(lambda: engine.of(FrameHeard))
        engine.test_ptt(Port.VHF, 0.1).result()
        wait_until(lambda: card.output().any())
    assert not other.stream


def test_a_busy_output_is_told_of_and_tried_again_while_the_input_runs_on(monkeypatch, sound):
    FakeSound(monkeypatch, card := FakeCard(**CM108, busy=("output",)), lists=alsa)
    [interface] = opened(sound, "PnP")
    capture = card.capture
    assert "is busy" in interface.problem.cause and not interface.mistake
    some_rounds()
    card.busy = ()
    wait_until(lambda: card.played and not interface.problem)
    assert card.capture is capture and capture.open


def test_a_busy_input_is_refused_with_a_remedy(monkeypatch, sound):
    FakeSound(monkeypatch, FakeCard(**CM108, busy=("input",)), lists=alsa)
    [interface] = opened(sound, "PnP")
    assert "cannot be opened" in interface.mistake.cause and "Close" in interface.mistake.remedy


@pytest.mark.parametrize(("lists", "plugin"), [(pulseaudio, "pulse:"), (pipewire, "pipewire:")])
def test_a_card_that_a_server_holds_is_reached_through_it(monkeypatch, sound, lists, plugin):
    card = FakeCard(**CM108, port="1-2", busy=("output",))
    computer = FakeSound(monkeypatch, card, lists=lists)
    [interface] = opened(sound, "PnP")
    assert card.capture.route == "hw:0,0" and card.playback.route.startswith(plugin)
    computer.cards.clear()  # its streams run on, as when a server moves them to another card
    computer.replug()
    wait_until(lambda: not card.open)
    assert "has stopped" in interface.problem.cause


@pytest.mark.parametrize(("lists", "openings"), [(alsa, 1), (windows, 2), (macos, 2)])
def test_the_input_runs_on_while_an_output_is_missing(monkeypatch, sound, lists, openings):
    heard, sent = FakeCard(**CM108, number=1), FakeCard(**CODEC, plugged_in=False)
    computer = FakeSound(monkeypatch, heard, sent, lists=lists)
    [interface] = opened(sound, "PnP+CODEC")
    captures = {heard.capture}
    some_rounds()
    assert "'CODEC' is missing" in interface.problem.cause and captures == {heard.capture}
    sent.plugged_in = True
    computer.replug()
    wait_until(lambda: sent.played and not interface.problem)
    assert heard.capture.open and len(captures | {heard.capture}) == openings


def test_a_slow_card_is_waited_for_and_a_dead_one_reopened(monkeypatch, sound):
    FakeSound(monkeypatch, card := FakeCard("USB"), by_clock=False)
    [interface] = opened(sound, "USB")
    capture, playback, stream = card.capture, card.playback, interface.output.stream
    stream._last_call -= 5
    some_rounds()
    assert card.playback is playback and "has stopped" in interface.problem.cause
    stream._last_call -= PATIENCE_SECONDS
    wait_until(lambda: card.playback is not playback)
    assert card.capture is capture and interface.output.patience == 2 * PATIENCE_SECONDS
    assert interface.problem
    for _ in range(20):
        card.playback.turn()
    wait_until(lambda: not interface.problem)


def test_twins_that_come_back_under_each_others_numbers_keep_their_radios(monkeypatch, sound):
    vhf, hf = (FakeCard(**CODEC, number=number, port=f"1-{number}") for number in (1, 2))
    computer = FakeSound(monkeypatch, vhf, hf, lists=alsa)
    interfaces = opened(sound, *(f"USB Audio CODEC: - (hw:{number},0)" for number in (1, 2)))
    (path := CardPath(interfaces[0], None)).read()
    assert "Name it 'USB Audio CODEC@1-1'" in path.doubt.remedy
    vhf.plugged_in = hf.plugged_in = False
    computer.replug()
    wait_until(lambda: not (vhf.open or hf.open))
    vhf.number, hf.number = 2, 1
    vhf.plugged_in = hf.plugged_in = True
    computer.replug()
    wait_until(lambda: not any(each.problem for each in interfaces))
    routes = [[end.stream.route for end in each.ends] for each in interfaces]
    assert routes == [["hw:2,0"] * 2, ["hw:1,0"] * 2]


def test_an_input_that_falls_behind_is_reopened_between_transmissions(monkeypatch, sound):
    FakeSound(monkeypatch, card := FakeCard("USB"), by_clock=False)
    [interface] = opened(sound, "USB")
    first, playback, sound.sending = interface.input.stream, card.playback, True
    for card.lag in (0, 0.05, 0.8):
        assert not first.is_lagging()
        for _ in range(60):
            card.capture.turn()
    some_rounds()
    assert first.is_lagging() and interface.input.stream is first
    sound.sending = False
    wait_until(lambda: interface.input.stream not in (first, None))
    assert card.playback is playback and not interface.problem


def test_an_output_that_runs_dry_gets_a_longer_buffer(monkeypatch, sound):
    FakeSound(monkeypatch, card := FakeCard("USB"), by_clock=False)
    [interface] = opened(sound, "USB")
    first, capture, playback = interface.output.stream, card.capture, card.playback
    for block in range(60):
        playback.turn(trouble=block > 55)
    second = wait_until(lambda: interface.output.stream is not first and interface.output.stream)
    assert second.buffer == 2 * first.buffer and card.capture is capture


def test_the_output_beside_an_sdr_leaves_the_input_alone(monkeypatch, sound):
    FakeSound(monkeypatch, card := FakeCard("USB"), FakeCard("Mic", outputs=0))
    usable, mute = opened(sound, "USB", "Mic", listens=False)
    assert card.playback and not card.capture and not usable.problem
    assert "has no output" in mute.mistake.cause
