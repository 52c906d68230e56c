"""The record of a link's health, and identification in Morse."""

import numpy as np
import pytest

from modem.commands.script import run_script
from modem.dsp.audio import RATE
from modem.modes.kwm.events import HealthReport
from modem.signals.base import SignalOptions
from modem.signals.cw import decoder
from tests.support.air import Air
from tests.support.serial_data import Device, random_bytes


def health(device):
    return device.station.log.of(HealthReport)[-1]


@pytest.mark.parametrize("mode", ["TUP", "LINESUB", "MODEM"])
def test_messages_delay_and_signal_to_noise_are_reported(mode):
    air = Air(snr_db=15)
    near, far = Device(air, "STNA", mode), Device(air, "STNB", mode)
    for seed in range(2):
        near.write(random_bytes(40, seed))
        far.gets(air, random_bytes(40, seed))
    air.run(0.5)
    sent, heard = health(near).total, health(far).total
    assert (sent.sent, sent.backlog, heard.heard, heard.lost) == (2, 0, 2, 0)
    assert 0.4 < sent.delay < 0.8 and health(near).periods[0].backlog == 40
    assert heard.snr_db == pytest.approx(15, abs=3)


@pytest.mark.parametrize("mode", ["TUP", "LINESUB"])
def test_a_transmission_that_breaks_off_is_a_loss(mode):
    air = Air(snr_db=25)
    near, far = Device(air, "STNA", mode), Device(air, "STNB", mode)
    near.write(random_bytes(120))
    air.run(0.8)
    near.station.stop_transmitting()
    air.run(1.5)
    assert (health(far).total.heard, health(far).total.lost) == (0, 1)


def test_a_poll_with_no_answer_is_a_loss():
    air = Air()
    control = Device(air, "STNA", "POLL")
    control.write(b"0001a\r0002b\r0001c\r")
    air.run(0.6)
    assert health(control).total.lost == 1


@pytest.mark.parametrize(("rate", "outruns"), [(80, False), (140, True), (900, True)])
def test_the_operator_is_told_once_when_the_device_outruns_the_radio(rate, outruns):
    air = Air(block=RATE // 20)
    near = Device(air, "STNA", "TUP")
    near.station.radios.vhf.has_audio = False
    for step in range(600):
        near.write(random_bytes(rate // 20, step))
        air.step()
    assert health(near).outrun == outruns
    assert near.warnings().count("outruns the radio") == outruns


@pytest.mark.parametrize(("mode", "baud"), [("LINESUB", 9600), ("MODEM", 1200), ("TUP", 1200)])
def test_cwid_sends_the_call_after_data_and_the_far_device_sees_none_of_it(mode, baud):
    air = Air(snr_db=25, block=RATE // 10)
    near, far = Device(air, "N0AB", mode, hbaud=baud), Device(air, "STNB", mode, hbaud=baud)
    run_script(near.station, "CWID EVERY 1")
    air.now += 120
    assert not air.run_until(lambda: near.keyed, 0.3)
    near.write(b"data")
    far.gets(air, b"data")
    air.now += 57
    assert not air.run_until(lambda: near.keyed, 1)
    assert air.run_until(lambda: near.keyed, 3)
    heard = []
    air.run_until(lambda: heard.append(air.antenna(far.station).heard) or not near.keyed)
    audio = np.concatenate(heard)
    tone = np.abs(np.fft.rfft(audio)).argmax() * RATE / len(audio)
    reader = decoder("cw", SignalOptions(tone=tone))
    assert "".join(each.text for each in [*reader.feed(audio), *reader.flush()]).strip() == "N0AB"
    air.now += 120
    far.gets(air, b"")
    assert not near.keyed and not health(far).total.lost
