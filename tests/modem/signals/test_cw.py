"""The Morse receiver and transmitter, as `decode` and `encode` use them."""

import numpy as np
import pytest
import soundfile
import soxr
from scipy import signal

from modem.codes.morse import MorseDecoder
from modem.dsp.audio import RATE, KeyLine
from modem.dsp.cw.receiver import MorseReceiver
from modem.dsp.cw.sender import MorseSender
from modem.errors import AllmodeError
from tests.support import impairments as air
from tests.support.keyed_audio import heard, rough_morse
from tests.support.peers import recording
from tests.support.spectrum import occupied_band
from tests.support.sync_audio import copied, decoded, encoded, with_noise

TEXT = "CQ DE W1AW K"


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def read(audio, *block, **options):
    return copied("cw", audio, *block, **options).strip()


@pytest.mark.parametrize("wpm", [5, 13, 35, 99])
def test_any_speed_is_found_and_reported(wpm):
    results = decoded("cw", with_noise(encoded("cw", TEXT, wpm=wpm), 10))
    assert "".join(result.text for result in results).strip() == TEXT
    assert results[0].details["wpm"] == pytest.approx(wpm, rel=0.1)


@pytest.mark.parametrize(
    "faults",
    [
        {"jitter": 0.12},
        {"spacing": 2.5},
        {"spacing": 6},
        {"dash": 4, "weighting": 0.25},
        {"keeps_phase": False},
        {"chirp_hz": 30},
        {"tone": 810},
    ],
    ids=str,
)
def test_imperfect_senders(faults, rng):
    assert read(heard(rough_morse(f"VVV {TEXT}", rng, **faults), 0, rng)).endswith(TEXT)


@pytest.mark.parametrize(
    "spoil",
    [air.tone(820, 0), air.hum(10), air.crashes(5, 30), air.drifting(20, 30)],
    ids=["carrier", "hum", "static", "drift"],
)
def test_interference(spoil, rng):
    assert TEXT in read(spoil(heard(rough_morse(f"VVV {TEXT}", rng), 0, rng), rng))


def test_long_characters_sent_by_hand_stay_whole(rng):
    text = "599 001 1990 08 29 909"
    assert read(heard(rough_morse(text, rng, jitter=0.12, dash=3.5), 20, rng)) == text


@pytest.mark.parametrize("spacing", [2.3, 3, 7])
@pytest.mark.parametrize("text", ["A BIG BUG", "PARIS IS"])
def test_farnsworth_spacing_is_right_from_the_first_letter(text, spacing, rng):
    assert read(heard(rough_morse(text, rng, 18, spacing=spacing), 10, rng)) == text


def test_a_recording_with_the_echo_of_a_room():
    audio, rate = soundfile.read(recording("cw/farnsworth_15_first18s.wav"), always_2d=True)
    assert read(soxr.resample(audio[:, 0], rate, RATE), tone=604) == "A BIG BLACK BUG"


def test_national_letters(rng):
    keyed = MorseSender(750, 25).patterns(["--", "..--", "....", ".-..", "."])
    audio = np.concatenate([piece for piece in keyed if not isinstance(piece, KeyLine)])
    assert read(heard(audio, 10, rng)) == "MÜHLE"


@pytest.mark.parametrize("radians", [0, 0.5])
def test_fading_through_nulls(rng, radians):
    audio = rough_morse(f"{TEXT} {TEXT}", rng)
    depth = np.cos(2 * np.pi * 0.13 * np.arange(len(audio)) / RATE + radians)
    assert read(heard(audio * depth, 35, rng)) == f"{TEXT} {TEXT}"


def test_fading_by_30_db(rng):
    audio = rough_morse(f"{TEXT} {TEXT}", rng)
    depth = np.hypot(np.cos(2 * np.pi * 0.13 * np.arange(len(audio)) / RATE), 0.03)
    assert read(heard(audio * depth, 25, rng)) == f"{TEXT} {TEXT}"


def test_a_narrow_band_copies_beside_a_stronger_neighbour(rng):
    wanted = rough_morse(TEXT, rng)
    neighbour = np.resize(rough_morse("TEST DL1XYZ", rng, 28, tone=850), len(wanted))
    morse = MorseDecoder()
    receiver = MorseReceiver(750, knows=morse.knows, band_hz=60)
    patterns = receiver.feed(heard(wanted + 4 * neighbour, 0, rng)) + receiver.flush()
    assert "".join(map(morse.decode, patterns)).strip() == TEXT
    assert receiver.keying[:3] == (1, pytest.approx(20, abs=1), pytest.approx(-4, abs=5))


def test_a_weak_signal(rng):
    assert TEXT in read(heard(rough_morse(f"VVV {TEXT} VV", rng), -8, rng))


def test_fading_by_20_db(rng):
    audio = rough_morse(TEXT, rng)
    depth = 0.55 + 0.45 * np.cos(2 * np.pi * 0.3 * np.arange(len(audio)) / RATE)
    assert read(heard(audio * depth, 20, rng)) == TEXT


def test_an_answer_at_another_speed_pitch_and_strength(rng):
    call, answer = rough_morse(TEXT, rng, 15), rough_morse("W1AW DE G4ABC", rng, 32, tone=710)
    audio = np.concatenate([call, np.zeros(RATE), 0.3 * answer])
    assert read(heard(audio, 15, rng)) == f"{TEXT} W1AW DE G4ABC"


def test_a_stronger_neighbour_outside_the_band_is_ignored(rng):
    wanted = rough_morse(TEXT, rng)
    neighbour = np.resize(rough_morse("TEST DL1XYZ", rng, 28, tone=950), len(wanted))
    assert read(heard(wanted + 3 * neighbour, 5, rng)) == TEXT


def test_blocks_of_any_size_give_the_same_errors(rng):
    audio = heard(rough_morse(TEXT, rng), -12, rng)
    (text,) = {read(audio, block) for block in (97, 4801, len(audio))}
    assert text


def test_silence_and_a_carrier_print_nothing(rng):
    carrier = np.sin(2 * np.pi * 750 / RATE * np.arange(12 * RATE))
    assert not read(np.zeros(3 * RATE))
    assert not read(heard(carrier, 10, rng))


@pytest.mark.parametrize("width", [50, 100, 150])
def test_noise_through_a_narrow_filter_is_no_signal(width, rng):
    audio = heard(rough_morse(TEXT, rng), 0, rng, margin_seconds=20)
    band = signal.butter(6, (750 - width / 2, 750 + width / 2), "band", fs=RATE, output="sos")
    assert read(signal.sosfilt(band, audio)) == TEXT


def test_accents_are_spelt_and_other_scripts_refused():
    assert read(encoded("cw", "Café Ørn", wpm=40)) == "CAFÉ ORN"
    with pytest.raises(AllmodeError, match="no code for '你' on line 1"):
        encoded("cw", "你好")


@pytest.mark.parametrize("options", [{"wpm": 4}, {"wpm": 100}, {"tone": 0}, {"tone": 30_000}])
def test_refusals(options):
    with pytest.raises(AllmodeError):
        encoded("cw", "A", **options)


def test_keying_is_free_of_clicks():
    audio = encoded("cw", TEXT, wpm=30)
    assert np.ptp(occupied_band(audio)) < 150
    far_away = air.high_pass(1250, order=16)(audio, None)
    assert np.std(far_away) < np.std(audio) / 300
