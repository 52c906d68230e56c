import numpy as np
import pytest

from modem.codes.kiss import wrap
from modem.dsp.audio import RATE, KeyLine, silence
from modem.host.kiss.client import KissClient
from modem.ports import Port
from tests.support.air import Air


def tone(count, gap=0.0):
    yield KeyLine(True)
    yield np.ones(count, np.float32)
    yield silence(gap)


def sent(station, port, seconds=3):
    """Milliseconds from the last audio to the fall of PTT."""
    block = station.radios[port].transmitter.pull(seconds * RATE)
    (unkeyed,) = [edge.offset for edge in block.edges if edge[1:] == ("ptt", False)]
    return (unkeyed - np.flatnonzero(block.samples)[-1] - 1) * 1000 / RATE


def test_each_port_has_its_own_tail():
    station = Air().station("N0CALL")
    station.settings.set_text("txtail", "20", Port.HF)
    for radio in station.radios:
        radio.transmitter.start(tone(1000))
    assert (sent(station, Port.HF), sent(station, Port.VHF)) == (200, 50)


def test_kiss_command_4_sets_the_tail_of_a_frame():
    station = Air().station("N0CALL")
    KissClient(station).receive(wrap(b"\x04\x1e") + wrap(b"\x00" + bytes(range(20))))
    while not station.radios.vhf.transmitter.busy:
        station.tick(station.clock.now + 0.05)
    assert sent(station, Port.VHF) == pytest.approx(300, abs=1)
    assert station.settings.txtail.hf == 5


@pytest.mark.parametrize(("gap", "tail"), [(0.02, 50), (0.18, 180)])
def test_a_closing_gap_as_in_morse_counts_towards_the_tail(gap, tail):
    station = Air().station("N0CALL")
    station.radios.hf.transmitter.start(tone(1000, gap))
    assert sent(station, Port.HF) == tail


def test_a_burst_in_a_cycle_has_none():
    station = Air().station("N0CALL", txtail=50)
    station.radios.hf.transmitter.start(tone(1000), at=0)
    assert sent(station, Port.HF) == 0


def test_the_tail_gives_way_to_more_audio_and_to_a_stop():
    transmitter = Air().station("N0CALL", txtail=100).radios.hf.transmitter
    transmitter.start(tone(1000))
    transmitter.pull(2000)
    assert transmitter.start(tone(1000))
    block = transmitter.pull(2000)
    assert block.samples[0] and not block.edges
    transmitter.abort()
    assert (0, "ptt", False) in transmitter.pull(1).edges
