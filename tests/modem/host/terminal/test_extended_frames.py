from tests.support.terminal import operator, overhear


def test_the_two_numbers_of_a_modulo_128_frame_are_kept_apart(air):
    me = operator(air, "STNA", mcom="ON", mresp="ON", monitor="ON", mall="ON")
    assert b"<I12,27>:hello" in overhear(me, "A>B <I C S12 R27 mod=128>:hello")
