"""LINKTEST against a running Dire Wolf, which answers TEST frames of stations it has linked to."""

import string

import pytest

from modem.dsp.packet.shape import shape_of
from modem.dsp.packet.signal import PacketSignal
from tests.interop.test_direwolf_link import on_the_air
from tests.support.direwolf import PATIENCE_SECONDS
from tests.support.packet_audio import gen_packets


def test_dire_wolf_gives_a_round_trip(tmp_path):
    with on_the_air(tmp_path, 9600, "ECHO OFF") as (terminal, wolf):
        terminal.send("C WOLF\r")
        terminal.expect("CONNECTED to WOLF")
        terminal.send("\x03D\r")
        terminal.expect("DISCONNECTED")
        terminal.send("LINKTEST WOLF\r")
        for words in "Heard there  not reported", "Round trip", " of 10 answered":
            print(terminal.expect(words, PATIENCE_SECONDS))
        assert "(TEST res" in wolf.process.output


@pytest.mark.parametrize("baud", [1200, 9600])
def test_its_audio_is_measured_as_clean_until_it_is_clipped(baud, tmp_path):
    audio = gen_packets(tmp_path / "air.wav", [string.ascii_letters * 3], "-B", baud)
    middle, signal = audio[len(audio) // 2 : len(audio) * 3 // 4], PacketSignal(baud)
    clean, clipped = (shape_of(each, signal) for each in (middle, middle.clip(-0.05, 0.05)))
    assert clean.clipping < 0.2 and abs(clean.tilt_db) < 4 and clipped.clipping > 0.6
