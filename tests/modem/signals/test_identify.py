import numpy as np
import pytest

from modem import encode
from modem.dsp.audio import RATE
from modem.dsp.oscillator import Oscillator
from modem.signals.identify import identify
from tests.support.foreign_signals import KINDS, foreign_signal
from tests.support.unknown_signals import MODES, copy_automatically, is_right, unknown_signal


@pytest.mark.parametrize("mode", MODES)
def test_auto_names_and_copies(mode):
    audio, options, words = unknown_signal(mode, seed=1000)
    details, text = copy_automatically(audio)
    assert is_right(mode, words, details, text), (options, details, text)
    if mode in ("rtty", "ascii", "amtor"):
        assert details["mark"] == pytest.approx(options.mark, abs=15)
        assert details["space"] == pytest.approx(options.space, abs=15)


@pytest.mark.parametrize("seconds", [0, 0.05, 1, 10])
@pytest.mark.parametrize("level", [0, 0.1])
def test_noise_is_noise(seconds, level):
    audio = np.random.default_rng(1).normal(0, level, round(seconds * RATE))
    assert identify(audio.astype(np.float32)).kind == "noise"


def test_noise_through_a_receivers_filter_is_noise():
    spectrum = np.fft.rfft(np.random.default_rng(2).normal(0, 0.1, 10 * RATE))
    spectrum *= np.interp(
        np.fft.rfftfreq(10 * RATE, 1 / RATE), (200, 400, 2500, 2900), (0, 1, 0.7, 0)
    )
    assert identify(np.fft.irfft(spectrum).astype(np.float32)).kind == "noise"


def test_de_emphasised_noise_with_static_is_noise():
    rng = np.random.default_rng(5)
    hertz = np.fft.rfftfreq(6 * RATE, 1 / RATE)
    audio = np.fft.irfft(np.fft.rfft(rng.normal(0, 0.1, 6 * RATE)) / np.hypot(1, hertz / 400))
    for crash in rng.integers(5 * RATE, size=4):
        audio[crash : crash + 1000] *= 10
    assert identify(audio.astype(np.float32)).kind == "noise"


def test_random_bits_are_unknown_synchronous():
    bits = np.random.default_rng(3).integers(2, size=750)
    finding = identify(Oscillator().symbols(1500 + 400 * bits, 1 / 75))
    assert (finding.kind, finding.mode, finding.options.baud) == ("unknown synchronous", "", 75)


def test_a_steady_tone_is_no_mode():
    noise = np.random.default_rng(4).normal(0, 0.2, 10 * RATE).astype(np.float32)
    assert identify(Oscillator().symbols(1000, 10) / 2 + noise).mode == ""


@pytest.mark.parametrize("kind", KINDS)
def test_a_foreign_signal_is_unknown_and_has_a_width(kind):
    finding = identify(foreign_signal(kind, seed=1000, seconds=5))
    assert finding.kind.startswith("unknown") and not finding.mode
    assert f"{finding.width_hz:.0f} Hz wide" in str(finding)


@pytest.mark.parametrize("baud", [150, 300])
def test_english_in_ascii_is_the_right_way_up(baud):
    text = "It was the best of times, it was the worst of times, it was the age of wisdom. "
    finding = identify(encode(text, "ascii", baud=baud))
    assert (finding.mode, finding.options.baud, finding.options.framing) == ("ascii", baud, "8N1")
    assert (finding.options.mark, finding.options.space) == pytest.approx((2125, 2295), abs=15)
