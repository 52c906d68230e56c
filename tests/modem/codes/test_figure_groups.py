"""Telling a weather station's figure groups from an amateur's text."""

import pytest

from modem.codes.baudot import FIGS, LTRS, BaudotEncoder
from modem.codes.figure_groups import FigureGroupDecoder


def printed(keys):
    """Of these keys of a teleprinter, where < is FIGS and > is LTRS."""
    shifts, decoder = {"<": FIGS, ">": LTRS}, FigureGroupDecoder()
    codes = [shifts.get(key) or BaudotEncoder().encode(key)[-1] for key in keys]
    return "".join(map(decoder.decode, codes)) + decoder.flush()


@pytest.mark.parametrize(
    "keys",
    [
        "AAXX <02121 10004 333 46/// 10052=\r\n10015 7 >NIL",
        "<02121  \r\n10004 10052",
        "UR <599 TU <73 OP",
        "ZIP <12345 TO PETER",
        "ZIP <12345 PROPERTY",
        "ZIP <12345 TOWNS <12345 <54321 TOP",
        "ZIP <12345 OP",
        "WRITE POWER",
    ],
)
def test_each_sender_is_read_as_it_meant(keys):
    assert printed(keys) == keys.replace("<", "").replace(">", "")


def test_tuning_in_after_the_shift():
    assert printed("10004 46/// 10052 20041 30123").endswith(" 20041 30123")


def test_an_amateur_after_the_weather():
    assert printed("<10004 10052= >UR <599 NAME HANS HANS <599 TU").endswith(" 599 TU")
