"""The Band tab, as a newcomer meets it on the practice band."""

from dataclasses import replace

import pytest

from modem.ports import Port
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding
from modem.signals.skimmer.events import BandRead, BandSignal
from tests.support.screen import operating


def row_of(op, words):
    tab = op.app.query_one("#band")
    return next(n for n, line in enumerate(tab.text.splitlines()) if words in line)


async def test_one_key_lists_the_crowd_and_a_click_tunes_to_a_cq(tmp_path):
    async with operating(tmp_path) as op:
        assert "Band" not in op.text()
        await op.press("f4", "b")
        await op.until(lambda: op.text().count("DL2DEMO") > 2 and "K7DEMO" in op.text())
        tab = op.app.query_one("#band")
        row = tab.text.splitlines()[row_of(op, "RTTY")].split()
        assert row[2:5] + row[6:7] == ["RTTY", "45", "bd", "DL2DEMO"]
        assert float(row[1]) == pytest.approx((op.engine.band.dial_hz - 1080) / 1000, abs=0.011)
        labels = op.app.query_one("Labels")
        assert labels.text.splitlines()[1].index("RTTY") == pytest.approx(20, abs=2)

        await op.pilot.click("#band", offset=(3, row_of(op, "RTTY")))
        await op.settle()
        hf = op.app.bridge.snapshot.ports.hf
        assert (hf.mode, hf.sending) == ("rtty", False)
        assert hf.status.tones == pytest.approx((995, 1165), abs=5)
        assert "CQ DE DL2DEMO" in op.app.terminal.scrollback.text
        assert op.app.terminal.entry.has_focus and op.app.terminal.entry.typing_ahead

        await op.station(lambda _: op.engine.move_dial(Port.HF, 3500, relative=True))
        await op.wait(1.5)
        assert not tab.items

        listeners = await op.station(lambda station: len(station.listeners))
        await op.do("Stop reading the band")
        assert "Band" not in op.text().replace("Band tab", "")
        assert await op.station(lambda station: len(station.listeners)) == listeners - 1


async def test_rows_mark_what_matters_and_the_cursor_keeps_to_its_station(tmp_path):
    def signal(number, hz, text="", **facts):
        finding = Finding("CW", 0.9, "cw", SignalOptions(tone=hz, wpm=20))
        return BandSignal(number, finding, hz, 10, True, text, **facts)

    logged = signal(1, 900, "N0CALL DE W1DEMO \x1b[2J[/EX]", call="W1DEMO", is_for_us=True)
    unknown = replace(
        signal(2, 500), finding=Finding("unknown", 0.8, "", SignalOptions(tone=500), width_hz=300)
    )
    async with operating(tmp_path, practice=False) as op:
        await op.do("Show Band")
        bridge, tab = op.app.bridge, op.app.query_one("#band")
        bridge.announce(BandRead((logged,)))
        bridge.announce(BandRead((unknown, logged), limit=2))
        assert tab.current == logged
        await op.press("up", "enter")
        assert "No mode copies this signal" in op.text()
        assert "Band 2, slow computer" in op.text()
        assert "␛[2J[/EX]" in op.text()
        bridge.snapshot = replace(bridge.snapshot, logged=frozenset({"W1DEMO"}))
        inks = {text.strip(): ink for text, ink in tab.row(logged, 80)}
        assert "✓" in inks
        assert "warning" in inks["W1DEMO"] and "warning" in inks["N0CALL"]
