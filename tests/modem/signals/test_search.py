import io

import numpy as np
import pytest
from PIL import Image

from modem import decode, encode
from modem.dsp.analysis.clip import Clip
from modem.dsp.analysis.survey import survey
from modem.dsp.audio import RATE, silence
from modem.signals import follower, registry
from modem.signals.auto import searching_decoder
from modem.signals.base import SignalOptions
from modem.signals.identify import try_modes
from tests.support.foreign_signals import foreign_signal

FIRST, SECOND = "CQ CQ DE W1AW THE QUICK BROWN FOX K", "W1AW DE G4XYZ JUMPS OVER LAZY DOGS K"


def noisy(*parts):
    audio = np.concatenate(parts)
    return (0.2 * audio + np.random.default_rng(1).normal(0, 0.08, len(audio))).astype(np.float32)


def together(*signals):
    length = max(map(len, signals))
    return sum(np.pad(each, (0, length - len(each))) for each in signals)


def copied(audio, mode, **given):
    """The text, and the details of each thing that was said about it."""
    decoder = searching_decoder(mode, SignalOptions(**given))
    results = [*decoder.feed(audio), *decoder.flush()]
    text = "".join(each.text for each in results if each.kind in ("text", "frame"))
    return text.strip(), [each.details for each in results if each.kind in ("note", "remark")]


@pytest.mark.parametrize(
    ("mode", "sent"),
    [
        ("rtty", {"baud": 50, "mark": 1350, "space": 900}),
        ("rtty", {"baud": 45.45, "mark": 2295, "space": 2125}),
        ("rtty", {"baud": 66, "mark": 2125, "space": 2295}),
        ("ascii", {"baud": 110, "mark": 1500, "space": 1075, "framing": "7E2"}),
        ("cw", {"tone": 1620, "wpm": 45}),
        ("amtor", {"mark": 1085, "space": 915}),
    ],
)
def test_told_only_the_mode_it_finds_the_rest(mode, sent):
    text, (found,) = copied(noisy(silence(1), encode(FIRST, mode, **sent)), mode)
    assert text == FIRST
    for name, value in sent.items():
        assert found[name] == (value if name == "framing" else pytest.approx(value, rel=0.03))


def test_hf_packet_is_found_off_tune_and_keeps_its_time():
    audio = noisy(silence(1), encode("N0CALL>CQ:far from the usual tones", "afsk300", tone=900))
    (found,), (told,) = (list(decode(audio, "afsk300", **given)) for given in ({}, {"tone": 900}))
    assert (found.text, found.details["time"]) == (
        told.text,
        pytest.approx(told.details["time"], 0.01),
    )


@pytest.mark.parametrize(
    "second", [{"mark": 1000, "space": 1170}, {"invert": True}, {"baud": 50}], ids=str
)
def test_it_follows_when_one_station_ends_and_another_begins(second):
    audio = noisy(encode(FIRST, "rtty"), silence(1), encode(SECOND, "rtty", **second))
    text, found = copied(audio, "rtty")
    assert (text, len(found)) == (f"{FIRST}\n{SECOND}", 2)


def test_auto_changes_its_answer_and_copies_nothing_from_what_it_does_not_know():
    rtty, morse = encode(FIRST, "rtty", tone=1000), encode(SECOND, "cw", tone=1500, wpm=45)
    text, found = copied(
        noisy(rtty, morse, silence(2), 5 * foreign_signal("MFSK", 1, seconds=5)), "auto"
    )
    assert [each["mode"] for each in found if each["mode"]] == ["rtty", "cw"]
    assert text == f"{FIRST}\n{SECOND}"


def test_the_usual_tones_are_preferred_to_a_stronger_neighbour():
    audio = noisy(together(0.3 * encode(FIRST, "rtty"), encode(SECOND, "rtty", tone=1000)))
    assert copied(audio, "rtty")[0] == FIRST


def test_options_that_are_given_bind():
    audio = noisy(together(encode(FIRST, "rtty"), 0.5 * encode(SECOND, "rtty", tone=1000, baud=75)))
    assert copied(audio, "rtty", tone=1000)[0] == SECOND
    assert copied(audio, "rtty", baud=75)[0] == SECOND
    assert "FOX" not in copied(noisy(encode(FIRST, "rtty")), "rtty", invert=True)[0]


def test_a_signal_that_is_being_copied_is_not_searched_for_again(monkeypatch):
    searches = []
    search = follower.search
    monkeypatch.setattr(follower, "search", lambda *given: searches.append(1) or search(*given))
    assert copied(noisy(encode(FIRST * 4, "rtty")), "rtty")[0] == FIRST * 4
    assert len(searches) <= 2  # at its start and at its end


def test_steady_text_is_not_held_back():
    audio = noisy(encode(FIRST, "rtty"))[: 6 * RATE]
    decoders = searching_decoder("rtty", SignalOptions()), registry.decoder("rtty", SignalOptions())
    found, told = (
        "".join(each.text for each in decoder.feed(audio) if each.kind == "text")
        for decoder in decoders
    )
    assert found == told != ""


def test_a_short_burst_of_telemetry_is_named_for_all_its_zeros():
    line = "0:00,0.00000,0.00000,00000,0,0,0,21.5,0.0,0.000*7F"
    assert copied(noisy(encode(line, "ascii", baud=300, mark=1900, space=1300)), "auto")[0] == line


def test_when_nothing_is_copied_it_says_what_was_heard():
    decoder = searching_decoder("afsk1200", SignalOptions())
    assert not [*decoder.feed(noisy(encode(FIRST, "rtty", baud=50))), *decoder.flush()]
    assert decoder.heard().startswith("Heard Baudot, 50 baud, mark 212")
    assert decoder.heard().endswith("try --mode rtty.")


def test_the_survey_lists_neighbours_and_each_is_named():
    signals = [
        encode(FIRST, "cw", tone=600, wpm=30),
        0.2 * encode(FIRST * 2, "rtty", tone=900),
        encode(FIRST * 2, "amtor", tone=1400),
        0.1 * encode(SECOND, "cw", tone=1800, wpm=25),
        0.5 * encode(SECOND * 2, "rtty", baud=50, mark=2550, space=2100),
    ]
    clip = Clip(noisy(3 * together(*signals))[: 8 * RATE])
    findings = sorted(filter(None, map(try_modes, survey(clip))), key=lambda each: each.centre_hz)
    assert [each.mode for each in findings] == ["cw", "rtty", "amtor", "cw", "rtty"]
    assert [each.centre_hz for each in findings] == pytest.approx(
        [600, 900, 1400, 1800, 2325], abs=5
    )


def test_a_chart_is_found_off_tune_and_is_kept_when_another_signal_takes_its_place():
    picture = io.BytesIO()
    Image.fromarray(
        np.where(np.arange(1810) ** 2 % 900_000 < 200_000, 0, 255)
        .astype(np.uint8)[None]
        .repeat(60, 0)
    ).save(picture, "PNG")
    chart = encode(picture.getvalue(), "fax", tone=1600, baud=240)[-24 * RATE : -12 * RATE]
    (told,) = (each for each in decode(noisy(chart), "fax") if each.image)
    assert np.median(np.asarray(told.image)) > 230
    results = list(decode(noisy(chart, encode(FIRST * 2, "rtty", tone=1600)), "auto"))
    assert [each.kind for each in results[:3]] == ["note", "image", "note"]
    assert FIRST in "".join(each.text for each in results)
