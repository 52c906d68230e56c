import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from modem.codes import hdlc, linesub
from modem.codes.linesub import END, START, LinesubDecoder, block
from tests.support.serial_data import EVERY_BYTE, random_bytes


def burst(*blocks):
    return np.concatenate([hdlc.flags(4), START, *map(block, blocks), END])


def fed(decoder, bits, carrier):
    return b"".join(message.data for message in decoder.feed(bits, carrier))


def noise(count, seed=0):
    return np.random.default_rng(seed).integers(0, 2, count, np.uint8)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.binary(min_size=1, max_size=256), max_size=4), st.integers(7, 3000))
def test_any_blocks_come_back_however_the_bits_are_cut(blocks, step):
    bits, decoder = np.concatenate([noise(99), burst(*blocks), noise(500)]), LinesubDecoder()
    pieces = [fed(decoder, bits[start : start + step], True) for start in range(0, len(bits), step)]
    assert b"".join(pieces) == b"".join(blocks)


def test_data_may_imitate_the_start_and_end_on_the_air():
    imitation = np.concatenate([END, START, END, np.zeros(2, np.uint8)])
    data = hdlc.to_bytes(imitation ^ block(bytes(20))[len(END) :])
    assert np.array_equal(block(data)[len(END) :], imitation)
    assert fed(LinesubDecoder(), burst(data), True) == data


def test_a_wrong_bit_spoils_only_its_own_byte():
    bits = burst(EVERY_BYTE, b"next")
    first = 32 + len(START) + len(END)
    bits[[40, 41, 70, first - 3, first - 2, first + 80, first + 2048 + 5]] ^= 1
    expected = bytearray(EVERY_BYTE + b"next")
    expected[10] ^= 1
    assert fed(LinesubDecoder(), bits, True) == expected


def test_a_burst_that_breaks_off_gives_what_was_heard_and_no_noise():
    decoder, data = LinesubDecoder(), random_bytes(linesub.LONGEST_BLOCK)
    heard = fed(decoder, burst(data)[: 32 + len(START) + len(END) + 800], True)
    assert heard + fed(decoder, noise(5000), False) == data[:100]
    assert fed(decoder, burst(b"again"), True) == b"again"


def test_a_burst_that_starts_inside_a_broken_one_is_found():
    bits = np.concatenate([burst(EVERY_BYTE)[:400], burst(b"second"), np.ones(3000, np.uint8)])
    decoder = LinesubDecoder()
    heard = fed(decoder, bits[:700], True) + fed(decoder, bits[700:], False)
    assert heard.endswith(b"second")


def test_ten_minutes_of_random_bits_at_9600_baud_give_nothing():
    decoder = LinesubDecoder()
    assert not any(fed(decoder, noise(9600 * 6, seed), True) for seed in range(100))
