"""The tuning view's dial, on a radio under rig control and on the practice band."""

import asyncio

import numpy as np
import pytest

from app.tuning.frequency import parse_frequency
from app.tuning.meters import Meters
from modem.dsp.audio import render
from modem.dsp.tuning.meter import Reading
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Port
from modem.signals.base import SignalOptions
from modem.signals.registry import encode
from tests.support.fake_lines import FakeRigctld
from tests.support.screen import operating


async def sees(op, words):
    """The radio answers in real time."""
    async with asyncio.timeout(60):
        while words not in op.text():
            await asyncio.sleep(0.05)
            await op.watch(0.02)


async def test_the_advice_suits_the_sideband(tmp_path):
    too_high = render(encode("rtty", b"RYRY" * 4, SignalOptions(mark=2175, space=2345)))
    with FakeRigctld() as radio:
        async with operating(tmp_path, practice=False, hf_ptt=radio.spec) as op:
            await op.do("Mode: HF rtty")
            await op.press("f4")
            for radio.mode, sideband, way in (
                ("PKTUSB", "USB", "▲ tune higher"),
                ("RTTY", "LSB", "▼ tune lower"),
            ):
                await sees(op, f"14080.00 kHz {sideband}")
                for piece in np.array_split(0.4 * too_high[:-8000], 4):
                    await op.play(Port.HF, piece)
                op.app.query_one("Meters").redraw()
                await op.settle()
                assert way in op.text()


async def test_keys_turn_the_real_dial_and_a_frequency_is_typed(tmp_path):
    with FakeRigctld() as radio:
        async with operating(tmp_path, practice=False, hf_ptt=radio.spec) as op:
            await op.press("f4", "up")
            assert "VHF radio's dial is not under" in op.text()
            await op.press("p")
            await sees(op, "↑↓ dial")
            await op.press("up", "up", "pagedown")
            await sees(op, "14079.92")
            assert radio.dial_hz == 14_079_920

            await op.press("f")
            await op.enter("forty")
            assert "not a frequency" in op.text()
            await op.press("escape")
            await op.do("Go to a frequency")
            await op.enter("7.0405 MHz")
            await sees(op, "7040.50")
            assert radio.dial_hz == 7_040_500

            radio.keyed = True
            await sees(op, "transmitting")
            await op.press("up")
            await sees(op, "stays put")
            assert radio.dial_hz == 7_040_500


async def test_a_frequency_is_typed_on_the_practice_band(tmp_path):
    async with operating(tmp_path) as op:
        await op.press("f4", "f")
        await op.enter("14081")
        assert op.engine.band.dial_hz == 14_081_000
        await op.press("f")
        await op.enter("7040")
        assert "outside the practice band" in op.text()


@pytest.mark.parametrize(
    ("text", "hertz"),
    [
        ("14080.5", 14_080_500),
        (" 144.8 MHz", 144_800_000),
        ("7.04m", 7_040_000),
        ("518000hz", 518e3),
    ],
)
def test_frequencies(text, hertz):
    assert parse_frequency(text) == hertz


@pytest.mark.parametrize("text", ["", "0", "-7040", "1e9", "nan", "14,080", "9" * 12, "7 W"])
def test_bad_frequencies(text):
    with pytest.raises(AllmodeError, match="not a frequency"):
        parse_frequency(text)


async def test_a_pause_does_not_send_the_operator_to_a_neighbour(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        meters = op.app.query_one(Meters)
        for dial_hz, offset_hz, words in (
            (7_040_000, 0, "on tune"),
            (7_040_000, 240, "another signal"),
            (7_040_000, 40, "tune lower"),
            (7_040_100, 240, "tune lower"),
            (None, 0, "on tune"),
            (None, 240, "tune lower"),
        ):
            reading = Reading(tones=(740,), offset_hz=offset_hz)
            meters.take(reading, PortStatus(dial_hz=dial_hz), sending=False)
            assert words in "".join(text for text, _ in meters.paint(60, 2)[0])
