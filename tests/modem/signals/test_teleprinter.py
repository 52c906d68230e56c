"""The RTTY, ASCII and Bell 202 receiver and transmitter, as `decode` and `encode` use them."""

from string import ascii_uppercase

import numpy as np
import pytest
import soundfile
import soxr

from modem.codes.baudot import BaudotEncoder, BaudotOptions
from modem.dsp.audio import RATE
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.sender import AsyncSender
from modem.dsp.teleprinter.signal import BELL_202
from modem.errors import AllmodeError
from tests.support import impairments as air
from tests.support.keyed_audio import heard, rough_fsk, rough_rtty
from tests.support.peers import recording
from tests.support.spectrum import occupied_band
from tests.support.sync_audio import copied, decoded, encoded, with_noise

TEXT = "CQ DE W1AW 599 73"


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize(
    ("mode", "options"),
    [
        ("rtty", {}),
        ("rtty", {"baud": 57, "mark": 1275, "space": 1700}),
        ("rtty", {"baud": 75, "space": 2975, "mark": 2125, "invert": True}),
        ("rtty", {"baud": 300}),
        ("ascii", {}),
        ("ascii", {"baud": 45, "framing": "7E2"}),
        ("ascii", {"baud": 300}),
        ("bell202", {"baud": 300, "framing": "7O1"}),
    ],
)
def test_round_trip(mode, options):
    assert copied(mode, with_noise(encoded(mode, TEXT, **options), 15), **options) == TEXT


def test_bell_202_carries_every_byte():
    audio = with_noise(encoded("bell202", bytes(range(256))), 15)
    assert b"".join(result.data for result in decoded("bell202", audio)) == bytes(range(256))


@pytest.mark.parametrize(
    "faults",
    [
        {"stop_bits": 1},
        {"stop_bits": 2},
        {"baud": 46.8},
        {"mark": 2110, "space": 2310},
        {"keeps_phase": False},
        {"longest_pause_bits": 10},
        {"mark_bias": 0.2},
        {"leader_bits": 1},
    ],
    ids=str,
)
def test_imperfect_transmitters(faults, rng):
    assert copied("rtty", heard(rough_rtty(TEXT, rng, **faults), -2, rng)) == TEXT


@pytest.mark.parametrize(
    ("faults", "path", "snr_db"),
    [
        ({"fade_bits": 0.8}, air.mistuned(0), -9),
        ({"baud": 44.94}, air.mistuned(0), -10),
        ({}, air.fading(0.0005, 10), 15),
    ],
    ids=["two oscillators", "1% slow", "flutter"],
)
def test_senders_and_paths_that_keep_another_phase(faults, path, snr_db, rng):
    words = ["".join(rng.choice(list(ascii_uppercase), 4)) for _ in range(30)]
    audio = heard(path(rough_rtty(" ".join(words), rng, **faults), rng), snr_db, rng)
    text = copied("rtty", audio)
    assert sum(word in text for word in words) >= 25


def test_a_real_balloon_with_unequal_tones():
    audio, rate = soundfile.read(recording("ascii/balloon_rpf1_300.mp3"), always_2d=True)
    signal = {"baud": 300, "framing": "8N2", "mark": 3400, "space": 2800}
    text = copied("ascii", soxr.resample(audio[:, 0], rate, RATE), **signal)
    assert ",469,00:00:00,0.00000,0.00000,00000,0,0,0,28.8," in text


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({}, "AAXX 02121 10004 46/// 10052="),
        ({"usos": True}, "AAXX 02121 QPPPR RYXXX QPPTWV"),
        ({"usos": False}, "AAXX 02121 10004 46/// 10052;"),
        ({"usos": False, "figures": "ita2"}, "AAXX 02121 10004 46/// 10052="),
    ],
)
def test_weather_from_a_station_that_stays_in_figures(options, text, rng):
    sender = BaudotEncoder(BaudotOptions(figs_after_space=False))
    audio = heard(rough_fsk(sender.encode("AAXX 02121 10004 46/// 10052="), rng, baud=50), 10, rng)
    assert copied("rtty", audio, baud=50, **options) == text


@pytest.mark.parametrize("mode", ["rtty", "amtor"])
def test_the_figures_set_can_be_chosen(mode):
    audio = encoded(mode, "A=1+2", figures="ita2")
    assert copied(mode, audio, figures="US").strip() == 'A;1"2'


def test_one_tone_faded_away(rng):
    assert copied("rtty", heard(rough_rtty(TEXT, rng, space_level=0.05), 5, rng)) == TEXT


@pytest.mark.parametrize(
    "spoil",
    [air.tone(2400, 6), air.hum(10), air.crashes(5, 30), air.drifting(30, 20)],
    ids=["carrier", "hum", "static", "drift"],
)
def test_interference(spoil, rng):
    assert TEXT in copied("rtty", spoil(heard(rough_rtty(f"RY {TEXT}", rng), 0, rng), rng))


def test_a_weak_signal(rng):
    assert TEXT in copied("rtty", heard(rough_rtty(f"RYRY {TEXT} RY", rng), -7, rng))


@pytest.mark.parametrize("offset", [-60, 25, 60])
def test_afc_follows_and_reports_the_offset(offset, rng):
    results = decoded("rtty", heard(air.mistuned(offset)(rough_rtty(TEXT, rng), rng), 0, rng))
    assert "".join(result.text for result in results) == TEXT
    assert results[0].details["offset_hz"] == pytest.approx(offset, abs=3)


def test_blocks_of_any_size_give_the_same_errors(rng):
    audio = heard(rough_rtty(TEXT * 2, rng), -10, rng)
    (text,) = {copied("rtty", audio, block) for block in (97, 4801, len(audio))}
    assert text


def test_damaged_samples_do_not_deafen_the_receiver(rng):
    audio = heard(rough_rtty(TEXT, rng), 10, rng)
    audio[[100, 200, 300]] = np.nan, np.inf, 1e30
    assert copied("rtty", audio) == TEXT


@pytest.mark.parametrize("mode", ["rtty", "ascii", "bell202"])
def test_silence_and_a_steady_mark_print_nothing(mode):
    mark = encoded(mode, "")
    assert not decoded(mode, np.concatenate([np.zeros(RATE), mark]))
    assert not decoded(mode, [])


@pytest.mark.parametrize(
    ("mode", "framing", "text"),
    [
        ("rtty", None, "GRUSSE, ZHUK"),
        ("ascii", "7N1", "Grusse, ZHuk"),
        ("ascii", None, "Grüße, Жук"),
    ],
)
def test_accents_and_other_scripts(mode, framing, text):
    assert copied(mode, encoded(mode, "Grüße, Жук", framing=framing), framing=framing) == text


@pytest.mark.parametrize(
    ("mode", "content", "options", "cause"),
    [
        ("rtty", "73\n你好", {}, "no code for '你' on line 2"),
        ("rtty", "A", {"framing": "8N1"}, "five data bits"),
        ("rtty", "A", {"figures": "uk"}, "no set of figures"),
        ("rtty", "A", {"baud": 0}, "out of range"),
        ("rtty", "A", {"baud": float("nan")}, "out of range"),
        ("ascii", "A", {"mark": 2000, "space": 2000}, "cannot be used"),
        ("ascii", "A", {"framing": "9N1"}, "not a framing"),
        ("bell202", b"\xff", {"framing": "7E1"}, "cannot carry the byte 255"),
    ],
)
def test_refusals(mode, content, options, cause):
    with pytest.raises(AllmodeError, match=cause):
        encoded(mode, content, **options)


def test_the_signal_is_narrow():
    assert np.ptp(occupied_band(encoded("rtty", TEXT * 3))) < 300


def test_strong_characters_come_promptly_with_their_times():
    sender, receiver = AsyncSender(BELL_202), AsyncReceiver(BELL_202)
    pieces = [sender.idle(0.3), sender.send(b"ab" * 20), sender.idle(0.1), sender.send(b"c")]
    audio = np.concatenate([*pieces, sender.idle(0.1)])
    starts, delays = [], []
    for end in range(480, len(audio), 480):
        receiver.feed(audio[end - 480 : end])
        starts += receiver.starts
        delays += [end / RATE - start / 1200 for start in receiver.starts]
    assert np.diff(starts) == pytest.approx([10] * 39 + [130], abs=0.2)
    assert max(delays) < 0.07
