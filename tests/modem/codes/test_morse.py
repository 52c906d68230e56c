import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.codes.morse import UNKNOWN, WORD_GAP, MorseDecoder, MorseEncoder, Script


def read(patterns, *script, **options):
    return "".join(map(MorseDecoder(*script, **options).decode, [*patterns, WORD_GAP]))[:-1]


@pytest.mark.parametrize(
    ("script", "text", "patterns"),
    [
        (Script.LATIN, "PARIS", ".--. .- .-. .. ..."),
        (Script.LATIN, "+=%&#(*!", ".-.-. -...- .-... -.-.- ...-.- -.--. .-.- ...-."),
        (Script.CYRILLIC, "МИР", "-- .. .-."),
        (Script.KANA, "ラジオK", "-..--- ... --.-. .. .-... ...-. -.-"),
    ],
)
def test_known_patterns(script, text, patterns):
    assert MorseEncoder(script).encode(text) == patterns.split()
    assert read(patterns.split(), script) == text


@given(st.text(string.ascii_letters + string.digits + " .,?/-:;'\"()@$+=é"))
def test_round_trip(text):
    assert read(MorseEncoder().encode(text)) == text.upper()


def test_hiragana_and_small_kana_go_as_full_size_katakana():
    assert read(MorseEncoder(Script.KANA).encode("にっぽん"), Script.KANA) == "ニツポン"


def test_a_pattern_that_is_no_character_shows_as_such():
    assert read([".-", "-------"]) == "A" + UNKNOWN


@pytest.mark.parametrize(
    ("text", "patterns"),
    [
        ("MÜHLE", "-- ..-- .... .-.. ."),
        ("ÄRA", ".-.- .-. .-"),
        ("BÄ", "-... .-.-"),
        ("ÅÇÈÑÖ", ".--.- -.-.. .-..- --.-- ---."),
    ],
)
def test_national_letters(text, patterns):
    assert read(patterns.split()) == text


def test_the_prosign_aa_stands_alone_and_four_dashes_are_ch():
    assert read([".-", WORD_GAP, ".-.-", WORD_GAP, "..", "----"]) == "A * ICH"
