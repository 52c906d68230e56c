"""Keys that arrive all at once, as over a slow link."""

from tests.support.fake_sound import FakeSound
from tests.support.screen import operating
from tests.support.wizards import shows, step


async def test_a_burst_crosses_the_fields_and_pages_of_a_wizard(tmp_path, monkeypatch):
    FakeSound(monkeypatch)
    async with operating(tmp_path, practice=False, mycall=None) as op:
        await shows(op, "Your call sign")
        await op.type([*"w1abc", "enter", "right", "enter"])
        assert step(op) == "Sound card"
        await op.type(["escape", "f2", "down", "enter", *"k1xyz", "enter", "left", "enter"])
        assert step(op) == "Finish" and "K1XYZ" in op.text()


async def test_a_burst_crosses_dialogs_and_panes(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        pace = ["ctrl+p", *"waterfall speed", "enter", "down", "enter"]
        monitor = ["f5", "/", *"beacon", "enter", "escape"]
        await op.type([*pace, *monitor, "f1", "ctrl+c", *"mycall w1abc", "enter", *"disp"])
        assert op.engine.settings.waterfall == "SLOW"
        assert "/beacon" in op.text()
        assert op.app.bridge.snapshot.mycall == "W1ABC"
        assert op.app.terminal.entry.command == "disp"
