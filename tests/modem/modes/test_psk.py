"""PSK31's commands and parameters, judged by the audio."""

import numpy as np
import pytest

from modem.dsp.audio import RATE
from modem.host.pk232.answers import mode_report
from modem.modes.identify import accept_finding, identify_signal
from tests.support.keyboard import operating, printed, sent
from tests.support.spectrum import occupied_band
from tests.support.sync_audio import copied, encoded, play, with_noise


@pytest.mark.parametrize("personality", ["KAM", "PK232"])
def test_it_sends_at_the_speed_given_and_at_the_marker(personality):
    station = operating("PSK31 63", personality)
    station.hf.retune(1500)
    audio = sent(station, "Grüße de W1AAA\n")
    assert occupied_band(audio).mean() == pytest.approx(1500, abs=2)
    assert copied("psk31", audio, baud=62.5, tone=1500) == "Grüße de W1AAA\n"
    assert station.hf.speed_key(1) == "PSK31"


def test_pmode_starts_the_station_in_psk31():
    assert operating("PMODE PSK31, PERM, RESTART").hf.name == "psk31"


def test_a_pk232_host_program_is_told_of_the_nearest_mode_that_it_knows():
    assert mode_report(operating("PSK31", "PK232").hf) == b"ASR"


def test_it_idles_until_there_is_more_to_send():
    station = operating("PSK31")
    station.hf.transmit()
    idling = play(station, np.zeros(0), then_seconds=3)
    assert np.diff(occupied_band(idling[RATE:])) == pytest.approx(31.25, abs=10)
    assert copied("psk31", np.concatenate([idling, sent(station, "late")])) == "late"


@pytest.mark.parametrize(("afc", "copies"), [("ON", True), ("OFF", False)])
def test_afc(afc, copies):
    text = printed(operating(f"AFC {afc}, PSK31"), encoded("psk31", "cq test", tone=1024))
    assert ("cq test" in text) == copies


@pytest.mark.parametrize(("level", "prints"), [(0, True), (5, False)])
def test_the_squelch_keeps_noise_from_printing(level, prints):
    assert bool(printed(operating(f"SQLEVEL {level}, PSK31"), np.zeros(5 * RATE))) == prints


def test_the_highest_squelch_level_passes_a_clear_signal():
    assert printed(operating("SQLEVEL 9, PSK31"), encoded("psk31", "cq test"), 0) == "cq test"


@pytest.mark.parametrize("seconds", [1.2, 3])  # idling, and text
@pytest.mark.parametrize(("baud", "offset"), [(31, 0), (31, -70), (63, 0), (63, 150)])
def test_the_tuning_aids_find_the_carrier(baud, offset, seconds):
    station = operating(f"PSK31 {baud}")
    audio = encoded("psk31", "the quick brown fox", baud=baud, tone=1000 + offset)
    play(station, with_noise(audio[: round(seconds * RATE)], 10, margin=0), then_seconds=0)
    reading = station.radios.hf.tuning()
    assert reading.offset_hz == pytest.approx(offset, abs=2)
    assert reading.snr_db == pytest.approx(8, abs=3)
    assert (sum(reading.bargraph) == 10) == (offset == 0)
    assert (np.abs(reading.scope[:, 0]).max() < 0.3) == (offset == 0)


def test_accepting_a_finding_sets_the_speed_and_the_pitch():
    station = operating("RTTY")
    audio = encoded("psk31", "CQ CQ de W1AAA W1AAA pse k", baud=62.5, tone=1720)
    play(station, with_noise(audio, 0), then_seconds=0)
    identify_signal(station.radios.hf)
    accept_finding(station.radios.hf)
    assert station.radios.hf.mode.status().label == "PSK63"
    assert "W1AAA pse k" in printed(station, audio)
