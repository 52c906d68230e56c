"""AMTOR and NAVTEX in `decode` and `encode`."""

import numpy as np
import pytest
import soundfile
import soxr

from modem.codes.amtor.ccir476 import FROM_ITA2, bits_of
from modem.codes.amtor.fec import CLOSING, PHASING, Interleaver, opening
from modem.codes.baudot import BaudotEncoder
from modem.dsp.audio import RATE, render
from modem.dsp.sync.signal import SyncSignal
from modem.errors import AllmodeError
from modem.signals.sync import modulate
from tests.support import impairments as air
from tests.support.hf_path import HfPath
from tests.support.peers import recording
from tests.support.sync_audio import copied, encoded, with_noise

TEXT = "CQ DE W1AAA 599 (TEST)\nTHE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789\n"


@pytest.fixture(scope="module")
def broadcast():
    return encoded("amtor", TEXT)


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_a_weak_broadcast_is_copied_with_nothing_around_it(broadcast):
    assert copied("amtor", with_noise(broadcast, -7, margin=5 * RATE)).lstrip() == TEXT


@pytest.mark.parametrize(
    "distort",
    [air.clock_error(1), air.clock_error(-1), air.mistuned(60), air.drifting(25, 10)],
    ids=["fast", "slow", "mistuned", "drifting"],
)
def test_faults_of_the_transmitter(broadcast, distort, rng):
    assert TEXT in copied("amtor", with_noise(distort(broadcast, rng), -3))


@pytest.mark.parametrize("hertz", [2125, 2295])
def test_one_tone_is_enough(broadcast, hertz, rng):
    notched = air.signal.lfilter(*air.signal.iirnotch(hertz, 6, RATE), broadcast)
    assert "BROWN FOX JUMPS OVER THE LAZY DOG" in copied("amtor", with_noise(notched, 10))


def test_a_strong_carrier_nearby(broadcast, rng):
    assert TEXT in copied("amtor", air.tone(2500, 10)(with_noise(broadcast, 5), rng))


def test_crashes_shorter_than_the_repeat_cost_nothing(broadcast, rng):
    audio = with_noise(broadcast, 10)
    for start in range(3 * RATE, len(audio) - RATE, 3 * RATE // 2):
        audio[start : start + RATE // 4] = rng.standard_normal(RATE // 4)
    assert TEXT in copied("amtor", audio)


def test_what_a_long_fade_takes_is_marked():
    audio = encoded("amtor", "ABCDEFGHIJ" * 9)
    audio[6 * RATE : 9 * RATE] = 0
    text = copied("amtor", with_noise(audio, 5)).strip()
    assert len(text) == 90
    assert 15 <= text.count("*") <= 26


@pytest.mark.parametrize("invert", [False, True])
def test_locks_on_in_mid_transmission(invert):
    audio = encoded("amtor", TEXT, invert=invert)[round(6.123 * RATE) :]
    assert "QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789" in copied("amtor", audio)


def test_mark_is_the_tone_of_four_bits_in_seven():
    audio = encoded("amtor", TEXT, mark=1785, space=1615)
    power, hertz = np.abs(np.fft.rfft(audio)) ** 2, np.fft.rfftfreq(len(audio), 1 / RATE)
    assert power[hertz > 1700].sum() / power.sum() == pytest.approx(4 / 7, abs=0.02)
    assert TEXT in copied("amtor", audio, mark=1785, space=1615)


def test_block_size_does_not_matter(broadcast):
    audio = with_noise(broadcast[: 8 * RATE], -11)
    texts = {copied("amtor", audio, block) for block in (331, 960, 10**6)}
    assert len(texts) == 1
    assert len(texts.pop()) > 20


def test_a_recorded_contact_is_read_in_any_blocks_and_either_polarity():
    path = HfPath(block=2400)
    caller, called = (path.join(call, latency_ms=50) for call in ("W1AAA", "K2BBB"))
    caller.hf.call("KBBB")
    caller.hf.type_text("HELLO THERE+?")
    called.hf.type_text("GOOD DAY")
    audio = with_noise(2 * path.record(9), 5)
    texts = {copied("amtor", audio, 777), copied("amtor", audio, 10**6, invert=True)}
    assert len(texts) == 1
    assert texts.pop().endswith("KBBB HELLO THERE+?GOOD DAY")


def test_a_real_contact_from_its_first_block_through_a_changeover():
    audio, rate = soundfile.read(recording("amtor/arq_w4kum.wav"), always_2d=True)
    text = copied("amtor", soxr.resample(audio[:, 0], rate, RATE), mark=1345, space=1515)
    assert text == "TIM\nDE W4KUM  +?W4K"


def test_a_contact_under_rising_gain_is_read_whole_and_nothing_after_it():
    path = HfPath(block=2400)
    caller, _ = (path.join(call, latency_ms=50) for call in ("W1AAA", "K2BBB"))
    caller.hf.call("KBBB")
    caller.hf.type_text("THE QUICK BROWN FOX 73")
    opening = path.record(4)
    caller.hf.end()
    audio = with_noise(2 * np.concatenate([opening, path.record(4)]), 5, margin=6 * RATE)
    first = 6 * RATE + np.flatnonzero(opening)[0]
    gain = 0.2 + (np.arange(len(audio)) - first) / RATE % 0.45 * 3
    assert copied("amtor", audio * gain).endswith("KBBB THE QUICK BROWN FOX 73")


@pytest.mark.parametrize(
    ("between", "text"),
    [([*CLOSING, *[PHASING] * 8], "73TO"), (opening(16), "73\nTO"), ([PHASING] * 16, "7359")],
    ids=["closed", "opened", "idle"],
)
def test_a_new_broadcast_starts_in_letters_and_a_pause_does_not(between, text):
    first = [FROM_ITA2[code] for code in BaudotEncoder().encode("73")]
    unshifted = [FROM_ITA2[code] for code in BaudotEncoder().encode("TO")[1:]]
    pairs = map(Interleaver().pair, [*opening(16), *first, *between, *unshifted, *CLOSING])
    assert copied("amtor", render(modulate(SyncSignal(100), map(bits_of, pairs)))).strip() == text


def test_navtex_has_long_phasing_and_is_given_a_preamble():
    audio = encoded("navtex", "gale 8")
    assert not copied("navtex", audio[: 10 * RATE])
    assert copied("navtex", audio).strip() == "ZCZC AA01\nGALE 8\nNNNN"


def test_accents_are_spelled_plainly():
    content = "Ça va, Øre\r\n".encode("utf-16")
    assert "CA VA, ORE\n" in copied("amtor", encoded("amtor", content))


@pytest.mark.parametrize("mode", ["amtor", "navtex", "tdm"])
def test_text_without_a_code_is_refused_by_line(mode):
    with pytest.raises(AllmodeError, match="'中' on line 2"):
        encoded(mode, "A\n中")


@pytest.mark.parametrize("options", [{"baud": 1200}, {"mark": 1000, "space": 1000}, {"tone": 9e4}])
def test_impossible_signals_are_refused(options):
    with pytest.raises(AllmodeError):
        copied("amtor", [], **options)


def test_samples_that_are_not_numbers_do_no_lasting_harm(broadcast):
    assert TEXT in copied("amtor", np.concatenate([[np.nan, np.inf] * 99, broadcast]))


def test_a_real_navtex_station():
    audio = np.fromfile(recording("navtex/mondolfo_11025.raw"), "<i2") / 32768
    text = copied("navtex", soxr.resample(audio, 11025, RATE), mark=1085, space=915)
    assert "ZCZC EE39\n062040 UTC NOV 21\nMONDOLFO RADIO" in text
    assert "TEMPORALI IN CORSO: SU TIRRENO MERIDIONALE OVEST" in text
    assert "*" not in text
