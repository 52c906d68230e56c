"""The vectors are those of CCIR 476 and ITU-R M.625."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.codes.amtor.ccir476 import ALPHA, CS1, CS2, LETTERS, WORDS, bits_of
from modem.codes.amtor.fec import PHASING, FecFramer, Interleaver, opening
from modem.codes.amtor.identity import call_blocks, checksums, parse_identity, words_of
from modem.codes.amtor.overheard import ArqMonitor
from modem.codes.callsign import Call, guess_selcal
from modem.errors import AllmodeError

LETTER_WORDS = "47 72 1d 53 56 1b 35 69 4d 17 1e 65 39 59 71 2d 2e 55 4b 74 4e 3c 27 3a 2b 63"


def slots(words, selective=False):
    interleaver = Interleaver(selective)
    return [slot for word in words for slot in interleaver.pair(word)]


def test_the_alphabet_is_every_word_with_four_marks():
    assert sorted(WORDS) == [word for word in range(128) if word.bit_count() == 4]
    assert bytes(LETTERS[letter] for letter in sorted(LETTERS)).hex(" ") == LETTER_WORDS


@pytest.mark.parametrize(
    ("given_as", "letters"),
    [("1234", "XQKM"), ("32610", "QCXT"), ("364775427", "PEARDBY"), ("002320204", "VVOTVTM")],
)
def test_numbers_become_identities(given_as, letters):
    assert parse_identity(given_as) == parse_identity(letters.lower()) == letters


@pytest.mark.parametrize("text", ["", "ABC", "W1AW", "123456", "PEARDBL", "ÄBCD", "١٢٣٤"])
def test_other_identities_are_refused(text):
    with pytest.raises(AllmodeError, match="not a selcall"):
        parse_identity(text)


def test_checksums():
    assert (checksums("PEARDBY"), checksums("VVOTVTM")) == ("ZER", "OMO")


def test_selcalls_of_call_signs():
    calls = ["W1XX", "W1XYZ", "AB1X", "AB1XY", "KA1XYZ-7"]
    assert [guess_selcal(Call.parse(call)) for call in calls] == [
        "WWXX",
        "WXYZ",
        "AABX",
        "ABXY",
        "KXYZ",
    ]


def test_call_blocks():
    first, second = call_blocks("QCXT")
    assert bytes(first + second).hex(" ") == "2e 66 1d 3a 74 66"
    assert "".join(map(str, bits_of(first))) == "011101001100111011100"


def test_each_word_is_repeated_five_slots_later():
    words = [*opening(2), 0x5A, *words_of("CQ"), ALPHA, ALPHA, ALPHA]
    assert bytes(slots(words)).hex(" ", 2) == "660f 660f 780f 6c0f 5a78 1d6c 2e5a 0f1d 0f2e 0f0f"


def test_a_selective_call_is_inverted_but_its_phasing_is_not():
    assert bytes(slots(opening(1, "QCXT"), True)[:12:2]).hex(" ") == "66 51 62 45 0b 4c"


def test_two_copies_that_are_both_invalid_make_one_good_word():
    words = words_of("THEQUICKBROWNFOX")
    soft = 6 * (2.0 * np.array(bits_of(slots([PHASING] * 8 + [*words] + [PHASING] * 8))) - 1)
    by_slot = soft.reshape(-1, 7)
    by_slot[16::2, 1] *= -0.3
    by_slot[17::2, 4] *= -0.3
    heard = [each.word for each in FecFramer().feed(soft)]
    assert tuple(word for word in heard if word not in (PHASING, None)) == words


def test_a_listener_tells_a_repeat_from_the_same_text_again():
    monitor, block = ArqMonitor(), words_of("AAA")
    heard = [monitor.take(block, request) for request in (CS1, CS1, None, CS2)]
    assert heard == [block, (), (), block]


@given(st.lists(st.floats(-14, 14), max_size=600), st.integers(0, 600))
def test_the_framer_takes_any_bits_in_any_pieces(soft, cut):
    whole, framer = FecFramer().feed(np.array(soft)), FecFramer()
    assert framer.feed(np.array(soft[:cut])) + framer.feed(np.array(soft[cut:])) == whole
