import asyncio
import socket

import numpy as np
import pytest

from app.wizards import radio_steps
from modem.codes.callsign import Call
from modem.dsp.audio import RATE, silence
from modem.ports import Port
from modem.signals.base import SignalOptions
from modem.signals.registry import encode
from tests.support import device_lists
from tests.support.fake_lines import FakeRigctld
from tests.support.fake_sound import FakeCard
from tests.support.fake_usb import Computer, digirig_lite, digirig_mobile, ic_9700
from tests.support.peers import free_port
from tests.support.screen import operating
from tests.support.wizards import answer, open_from_menu, shows, step

TONE = 0.3 * np.sin(np.arange(60 * RATE) / 6)


def newcomer(home):
    return operating(home, paced=True, practice=False, mycall=None)


@pytest.fixture
def plug(monkeypatch, tmp_path_factory):
    monkeypatch.setattr(radio_steps, "TEST_SECONDS", 0.3)
    return lambda *parts, **how: Computer(monkeypatch, tmp_path_factory.mktemp("pc"), *parts, **how)


@pytest.fixture
def card(plug):
    card = FakeCard("USB Audio [/EX]")
    card.hear(TONE)
    plug(FakeCard("Built-in"), card, lists=device_lists.plain)
    return card


async def reach_the_sound_card(operator):
    await shows(operator, "Your call sign")
    await operator.enter("n0call-7")
    await operator.press("right", "enter")
    assert step(operator) == "Sound card"


async def test_a_call_sign_is_all_that_practice_needs(tmp_path, card):
    async with newcomer(tmp_path) as operator:
        await shows(operator, "Your call sign")
        await operator.press("enter")
        assert "This is needed" in operator.text()
        await operator.enter("n0call-7")
        await operator.press("enter")
        assert "C ECHO" in operator.text()
        await operator.press("enter")
        await shows(operator, "PRACTICE")
        assert operator.engine.settings.saved["mycall"].vhf == Call("N0CALL", 7)
        assert card.stream is None
    assert "N0CALL-7" in operator.engine.settings_path.read_text()


async def test_a_sound_card_is_metered_keyed_for_a_test_and_saved(tmp_path, card):
    async with newcomer(tmp_path) as operator:
        await reach_the_sound_card(operator)
        assert "USB Audio [/EX]" in operator.text()
        await shows(operator, "━ ok", "╌ ok")
        await operator.press("pagedown")
        assert not card.output().any()
        await operator.press("ctrl+t")
        await shows(operator, "✓", "✗")
        assert "✓ Keyed, and released" in operator.text()
        assert card.output().any()
        await operator.press("enter", "enter")
        await shows(operator, "F2 Wizards")
        saved = operator.engine.settings.saved
        assert (saved["audio"].vhf, saved["ptt"].vhf) == (card.name, "vox")


async def test_a_missing_serial_port_is_reported_and_cancel_undoes_the_trial(tmp_path, card):
    async with newcomer(tmp_path) as operator:
        before = dict(operator.engine.settings.in_force)
        await reach_the_sound_card(operator)
        await operator.press("pagedown", "right")
        await answer(operator, "Serial port", str(tmp_path / "unplugged"))
        await operator.press("ctrl+t")
        await shows(operator, "✓", "✗")
        assert "✗" in operator.text() and not card.output().any()
        await operator.press("escape")
        assert operator.engine.settings.in_force == before
        assert not operator.engine.settings.saved


async def test_without_a_sound_card_it_says_so_and_can_go_back(tmp_path, plug):
    plug(lists=device_lists.plain)
    async with newcomer(tmp_path) as operator:
        await reach_the_sound_card(operator)
        await shows(operator, "No sound card was found")
        await operator.press("pageup")
        assert step(operator) == "Welcome"


@pytest.mark.parametrize("lists", [device_lists.windows, device_lists.macos])
async def test_confirming_gives_a_station_that_receives_and_sends(tmp_path, plug, lists):
    computer = plug(FakeCard("Realtek(R) Audio"), *digirig_mobile("1-3", "COM3"), lists=lists)
    card, adapter = computer.cards[1], computer.adapters[0]
    async with newcomer(tmp_path) as operator:
        await reach_the_sound_card(operator)
        await shows(operator, "silent")
        await operator.press("pagedown")
        assert "Digirig Mobile" in operator.text()
        await operator.press("pagedown")
        assert not adapter.changes
        await operator.press("enter")
        await shows(operator, "F2 Wizards")
        saved = operator.engine.settings.saved
        assert (saved["audio"].vhf, saved["ptt"].vhf) == (card.name, "rts:COM3")
        frame = encode("afsk1200", b"W1AW>CQ:hello there", SignalOptions())
        card.hear(np.tile(0.5 * np.concatenate([silence(0.3), *frame]), 10))
        await shows(operator, "hello there")
        card.take(len(card.to_hear))
        await operator.enter("id")
        while adapter.levels("rts")[:2] != [True, False]:
            await asyncio.sleep(0.05)
        assert card.output().any() and not computer.cards[0].output().any()


async def test_from_the_practice_band_it_starts_at_the_radio_and_meters_that_alone(tmp_path, plug):
    plug(*digirig_lite("1-3"))
    async with operating(tmp_path) as operator:
        await operator.wait(1)
        await operator.play(Port.VHF, TONE[:RATE])
        await open_from_menu(operator, "first-run")
        await shows(operator, "● Use a radio")
        await operator.press("pagedown")
        await shows(operator, "Waiting for its audio", "━ ok", "╌ ok")
        assert "Waiting" in operator.text()
        while "silent" not in operator.text():
            assert "━" not in operator.text().partition("level ")[2][:8]
            await operator.wait(0.02)
            await asyncio.sleep(0.02)
        await operator.press("escape")
        assert operator.engine.status.practice


async def test_a_second_radio_goes_to_the_free_port_and_the_first_keeps_its_keying(tmp_path, plug):
    plug(*digirig_lite("1-3"), *ic_9700("1-2"))
    (tmp_path / "settings.toml").write_text('audio.vhf = "Device"\nptt.vhf = "-cm108:auto:4"')
    with FakeRigctld() as rig:
        address = rig.spec.partition(":")[2]
        async with operating(tmp_path, paced=True) as operator:
            await open_from_menu(operator, "first-run")
            await shows(operator, "● Use a radio")
            await operator.press("pagedown", "left", "pagedown", "pagedown")
            assert "VHF keying: -cm108:auto:4" in operator.text()
            await operator.press("pageup", "pageup", "right", "pagedown")
            assert "● rigctld-data" in operator.text()
            await answer(operator, "Its address", address)
            await operator.press("pagedown")
            assert address in operator.text() and not rig.commands
            await operator.press("enter")
            await shows(operator, "F2 Wizards")
            saved = operator.engine.settings.saved
            assert (saved["audio"].hf, saved["audio"].vhf) == ("USB Audio CODEC", "Device")
            assert saved["ptt"].hf == f"rigctld-data:{address}"


async def test_an_sdr_is_tried_once_its_place_is_typed(tmp_path, plug):
    plug(lists=device_lists.plain)
    port = free_port()
    async with newcomer(tmp_path) as operator:
        await reach_the_sound_card(operator)
        await answer(operator, "Audio from the radio", ["left"])
        await answer(operator, "UDP port", str(port))
        await shows(operator, "Move down")
        assert "udp" not in operator.engine.settings.audio.vhf
        await answer(operator, "Audio to the radio", "")
        with socket.socket(type=socket.SOCK_DGRAM) as sdr:
            while "╌ ok" not in operator.text():
                sdr.sendto((TONE[:2400] * 32767).astype("<i2").tobytes(), ("127.0.0.1", port))
                await asyncio.sleep(0.05)
        await operator.press("pagedown", "pagedown", "enter")
        await shows(operator, "F2 Wizards")
        assert operator.engine.settings.saved["audio"].vhf == f"udp:{port}@48000"
