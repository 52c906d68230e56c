"""Fax in `decode` and `encode`."""

import io

import numpy as np
import pytest
import soundfile
import soxr
from PIL import Image

from modem.dsp.audio import RATE
from modem.dsp.fax.image import scan_lines
from modem.dsp.fax.modulator import FaxModulator
from modem.dsp.fax.signal import FaxSignal
from modem.errors import AllmodeError
from tests.support import impairments as air
from tests.support.fax_chart import WIDTH, chart, correlation, drift, png
from tests.support.peers import recording
from tests.support.sync_audio import decoded, encoded, with_noise

CHART = chart(100)
PICTURE_BEGINS = 35 * RATE


@pytest.fixture(scope="module")
def fast_by_100_ppm():
    return soxr.resample(encoded("fax", png(CHART)), RATE * 1.0001, RATE)


def picture_in(audio, block=RATE, **options):
    (result,) = (each for each in decoded("fax", audio, block, **options) if each.image)
    return np.asarray(result.image), result.details


def test_a_chart_with_clock_error_and_noise_comes_back_straight(fast_by_100_ppm):
    start, result, stop = decoded("fax", with_noise(fast_by_100_ppm, 15))
    copy = np.asarray(result.image)
    assert (start.details["hertz"], stop.details["hertz"]) == (300, 450)
    assert copy.shape == CHART.shape
    assert correlation(CHART, copy) > 0.95
    assert abs(drift(CHART, copy)) <= 1
    assert result.details["clock_error_ppm"] == pytest.approx(100, abs=5)


def test_a_picture_joined_without_phasing_is_straightened_by_its_own_lines(fast_by_100_ppm):
    copy, details = picture_in(with_noise(fast_by_100_ppm[PICTURE_BEGINS + 777 :], 15, margin=0))
    assert len(copy) >= len(CHART) - 1
    assert abs(drift(CHART, copy)) <= 2
    assert details["clock_error_ppm"] == pytest.approx(100, abs=15)


def sent_in_short(lines):
    """With ten lines of phasing, and no tones."""
    modulator = FaxModulator(FaxSignal())
    return np.concatenate([*list(modulator.phasing())[:10], *map(modulator.line, lines)])


def seam(original, copy):
    """How many pixels further right the copy lies."""
    ours, theirs = (np.fft.rfft(each.mean(axis=0) - each.mean()) for each in (original, copy))
    return (np.fft.irfft(theirs * ours.conj()).argmax() + WIDTH // 2) % WIDTH - WIDTH // 2


@pytest.mark.parametrize("late_by", [0, 45, 90])
def test_a_line_may_begin_anywhere_in_the_phasing_pulse(late_by):
    rows, columns = np.ogrid[:40, :WIDTH]
    slopes = np.where((columns + 9 * rows) % 120 < 30, 0, 255)
    slopes[:, :5] = 0
    copy, _ = picture_in(with_noise(sent_in_short(np.roll(slopes, late_by)), 20, margin=0))
    assert abs(seam(slopes, copy)) <= 3


def test_after_a_late_start_the_seam_is_in_the_margin(fast_by_100_ppm):
    audio = fast_by_100_ppm[PICTURE_BEGINS + 9000 : PICTURE_BEGINS + 25 * RATE]
    assert abs(seam(CHART, picture_in(with_noise(audio, 15, margin=0))[0])) < 20


@pytest.mark.parametrize("first_second", [0, 100.3])
def test_a_real_chart_is_cut_at_its_border(first_second):
    audio, rate = soundfile.read(recording("wefax/northwood_t96.wav"))
    audio = audio[round(first_second * rate) :][: 60 * rate]
    copy, _ = picture_in(soxr.resample(audio, rate, RATE))
    darkest = copy.mean(axis=0).argmin()
    assert min(darkest, WIDTH - darkest) < 15


def test_a_picture_can_be_slid():
    audio = sent_in_short(CHART[:8])
    assert seam(CHART[:8], picture_in(audio, slide=10)[0]) == pytest.approx(-WIDTH / 10, abs=2)
    with pytest.raises(AllmodeError, match="cannot slide"):
        picture_in(audio, slide=150)


def test_an_echo_leaves_little_of_a_second_line():
    lines = np.full((20, WIDTH), 255)
    lines[:, np.arange(WIDTH) % 100 < 3] = 0
    audio = sent_in_short(lines)
    copy, _ = picture_in(with_noise(audio + 0.6 * np.roll(audio, 96), 30, margin=0))
    around_a_line = copy[10:, 100:1800].reshape(-1, 100).mean(axis=0)
    assert around_a_line[:4].min() < 100
    assert around_a_line[6:95].min() > 205  # the echo's line is 180 without the equaliser


def test_greys_are_right_when_mistuned(fast_by_100_ppm):
    audio = air.mistuned(120)(fast_by_100_ppm[25 * RATE : 45 * RATE], None)
    copy, _ = picture_in(with_noise(audio, 25, margin=0))
    assert np.abs(copy[2:, 215:680:30].mean(axis=0) - 17 * np.arange(16)).max() < 8


def test_the_stop_tone_is_heard_through_fades(fast_by_100_ppm):
    audio = fast_by_100_ppm[25 * RATE :].copy()
    for second in (61, 63):
        audio[second * RATE : second * RATE + RATE // 2] = 0
    copy, details = picture_in(with_noise(audio, 15))
    assert details["complete"]
    assert len(copy) == len(CHART)


def test_a_picture_whose_signal_vanishes_is_ended_there(fast_by_100_ppm):
    audio = np.pad(fast_by_100_ppm[25 * RATE : 45 * RATE], (0, 65 * RATE))
    copy, details = picture_in(with_noise(audio, 15))
    assert not details["complete"]
    assert len(copy) == pytest.approx(20, abs=1)


@pytest.mark.parametrize("rate", [60, 90, 180, 240])
def test_the_line_rate_is_found_from_phasing(rate):
    audio = encoded("fax", png(CHART[:12]), baud=rate)[22 * RATE : -9 * RATE]
    copy, details = picture_in(with_noise(audio, 20))
    assert details["lines_per_minute"] == rate
    assert correlation(CHART[:12], copy) > 0.95


def test_the_start_tone_chooses_the_index():
    start, result, _ = decoded("fax", encoded("fax", png(CHART[:20]), framing="288"))
    assert (start.details["hertz"], result.image.size) == (675, (905, 10))


def test_block_size_does_not_matter(fast_by_100_ppm):
    audio = with_noise(fast_by_100_ppm[30 * RATE : 40 * RATE], 15)
    one, other = (picture_in(audio, block)[0].astype(int) for block in (331, 10**6))
    assert np.abs(one - other).max() <= 1


@pytest.mark.parametrize(("name", "hertz"), [("start_tone_noisy", 300), ("stop_tone", 450)])
def test_real_tones(name, hertz):
    audio, rate = soundfile.read(recording(f"wefax/{name}.wav"))
    (result,) = decoded("fax", soxr.resample(audio, rate, RATE))
    assert result.details["hertz"] == hertz


@pytest.mark.parametrize(
    ("kind", "mode"), [("JPEG", "RGB"), ("GIF", "P"), ("BMP", "1"), ("TIFF", "CMYK"), ("PNG", "LA")]
)
def test_common_image_files(kind, mode):
    content = io.BytesIO()
    Image.fromarray(255 * (CHART > 128).astype(np.uint8)).convert(mode).save(content, kind)
    assert correlation(CHART > 128, scan_lines(content.getvalue(), 576)) > 0.95


def test_transparent_parts_are_white():
    assert (scan_lines(png(np.zeros((2, 90, 4), np.uint8)), 576) == 255).all()


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b"plain text", {}, "not an image"),
        (png(CHART)[:900], {}, "not an image"),
        (png(CHART[:, :10]), {}, "the most is 4000"),
        (png(CHART), {"baud": 100}, "no speed"),
        (png(CHART), {"framing": "8N1"}, "no index"),
        (png(CHART), {"tone": 50}, "do not suit"),
    ],
    ids=range(6),
)
def test_bad_input_is_refused(content, options, cause):
    with pytest.raises(AllmodeError, match=cause):
        encoded("fax", content, **options)
