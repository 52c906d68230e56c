import numpy as np
import pytest
import soundfile
import soxr

from modem.codes import varicode
from modem.dsp.audio import RATE, render
from modem.dsp.psk.sender import PskSender
from modem.dsp.psk.signal import PskSignal
from modem.errors import AllmodeError
from modem.signals.identify import identify
from tests.support import impairments as air
from tests.support.peers import recording
from tests.support.spectrum import occupied_band
from tests.support.sync_audio import copied, encoded, with_noise

TEXT = "CQ de W1AAA: the quick brown fox, 599 k\n"


def heard(audio, snr_db):
    return air.white(audio, snr_db, np.random.default_rng(0)) / 50


def test_varicode_has_a_code_for_every_byte_in_pieces_of_any_size():
    assert varicode.encode(b"e A") == "1100" + "100" + "111110100"
    assert (varicode.CODES[128], varicode.CODES[255]) == ("1110111101", "101101011011")
    decoder, bits = varicode.VaricodeDecoder(), "000" + varicode.encode(bytes(range(256)))
    assert b"".join(map(decoder.feed, bits)) == bytes(range(256))
    assert b"".join(map(decoder.feed, "1" * 40 + "00" + "1 100" + "1100")) == b"e"


def test_an_off_air_recording():
    audio, rate = soundfile.read(recording("psk31/na4m.wav"), dtype="float32")
    audio = soxr.resample(audio, rate, RATE)
    assert "CQ CQ CQ de NA4M" in copied("psk31", audio)
    assert identify(audio).kind == "PSK31"


@pytest.mark.parametrize(("baud", "snr_db", "tone"), [(31.25, -10, 1022), (62.5, -7, 960)])
def test_a_weak_signal_off_tune_in_blocks_of_any_size(baud, snr_db, tone):
    audio = heard(encoded("psk31", TEXT, baud=baud, tone=tone), snr_db)
    assert copied("psk31", audio, baud=baud) == copied("psk31", audio, 777, baud=baud) == TEXT


def test_a_strong_neighbour_is_neither_heard_nor_in_the_way():
    neighbour = encoded("psk31", TEXT.upper(), tone=1100)
    assert copied("psk31", neighbour) == ""
    wanted = heard(encoded("psk31", TEXT), -5)
    assert copied("psk31", wanted + 0.5 * neighbour[: len(wanted)]) == TEXT


def test_two_stations_in_turn_print_nothing_between_them():
    first, second = encoded("psk31", "Grüße k\n", tone=985), encoded("psk31", "73 sk", tone=1012)
    audio = np.concatenate([first, np.zeros(2 * RATE), 0.1 * second])
    assert copied("psk31", with_noise(audio, 20, margin=3 * RATE)) == "Grüße k\n73 sk"


@pytest.mark.parametrize("baud", [31.25, 62.5])
def test_the_spectrum_is_clean_from_key_down_to_key_up(baud):
    audio = encoded("psk31", TEXT, baud=baud)
    power = np.abs(np.fft.rfft(audio.astype(float))) ** 2
    away = np.abs(np.fft.rfftfreq(len(audio), 1 / RATE) - 1000) > 3.2 * baud
    assert np.ptp(occupied_band(audio)) < 1.5 * baud
    assert power[away].sum() < 10**-5.5 * power.sum()


@pytest.mark.parametrize("baud", [31.25, 62.5])
def test_bpsk_that_is_not_varicode_text_has_no_name(baud):
    sender = PskSender(PskSignal(1500, baud))
    bits = "".join(np.random.default_rng(0).choice(["0", "1"], round(8 * baud)))
    audio = render([sender.opening(), sender.bits(bits)])
    assert identify(with_noise(audio, 10)).kind == "unknown"


def test_psk125_has_no_name():
    sender = PskSender(PskSignal(1500, 125))
    audio = render([sender.opening(), sender.bits(varicode.encode(3 * TEXT.encode()))])
    assert identify(with_noise(audio, 10)).kind == "unknown"


@pytest.mark.parametrize(("options", "remedy"), [({"baud": 45}, "63 for"), ({"tone": 5}, "100 to")])
def test_bad_options_are_refused_with_the_remedy(options, remedy):
    with pytest.raises(AllmodeError, match=remedy):
        encoded("psk31", "x", **options)
