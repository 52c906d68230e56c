"""The workstation as a whole: keys, themes, sizes, faults and leaving."""

import socket

import pytest
from textual.binding import Binding

from app.actions.registry import ACTIONS
from app.bridge import MOST_WAITING_EVENTS
from app.traffic.monitor import MOST_FRAMES
from modem.events import Event
from modem.ports import Port
from modem.station import Listener
from tests.support.screen import operating

_MOVEMENTS = ("move", "turn_page", "turn", "choose")


async def test_every_action_runs_from_the_palette(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        assert len({action.title for action in ACTIONS.values()}) == len(ACTIONS)
        for action in ACTIONS.values():
            if action.name in ("leave", "toggle_practice") or action.name.startswith("wizard"):
                continue
            op.app.action_do(action.name)
            await op.settle()
            assert "did not work" not in op.text(), action.name
            while len(op.app.screen_stack) > 1:
                await op.press("escape")
        assert not op.engine.failure


async def test_every_key_of_a_pane_is_in_the_palette(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        offered = {name.partition("(")[0] for name in ACTIONS}
        for pane in (op.app.tuning, *op.app.traffic.children):
            for binding in Binding.make_bindings(pane.BINDINGS):
                action, _, argument = binding.action.partition("(")
                name = argument.strip("')") if action == "app.do" else f"{pane.id} {action}"
                assert action in _MOVEMENTS or name in offered


async def test_help_is_searchable(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.press("f1")
        assert "Start here" in op.text()
        await op.type("bargraph blinks")
        assert "The waterfall shows pitch" in op.text()
        await op.type("zzz")
        assert "Nothing matches" in op.text()
        await op.press("escape")
        await op.type("paclen")
        await op.press("f1")
        assert "Default" in op.text() and "PACLEN" in op.text()


async def test_modes_and_personalities_by_menu(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.press("f3", "down", "enter")
        assert op.app.bridge.snapshot.ports.vhf.mode == "tup"
        assert op.app.traffic.tab == "data"
        await op.do("Mode: VHF packet")
        assert op.app.traffic.tab == "monitor" and "cmd:" in op.app.terminal.entry.text
        await op.do("Personality")
        await op.press("end", "enter")
        assert op.engine.settings.personality == "PK232"


async def test_themes_and_sizes(tmp_path):
    async with operating(tmp_path) as op:
        await op.enter("RTTY")
        await op.wait(3, step=0.2)
        for name in op.app.palettes:
            op.app.bridge.set("theme", name)
            await op.settle()
            assert op.app.theme == name
        waterfall = op.app.query_one("Waterfall").text
        assert waterfall.isascii() and waterfall.strip()
        for size in ((20, 6), (200, 50), (3, 3), (140, 45), (80, 24)):
            await op.pilot.resize_terminal(*size)
            await op.wait(0.5)
        for words in ("PRACTICE", "Streams", "MARK", "level", "Monitor", "Terminal", "^Q Quit"):
            assert words in op.text()
        await op.do("Theme")
        await op.press("home", "enter")
    async with operating(tmp_path, practice=False) as op:
        assert op.app.theme == "amber"


async def test_no_color(tmp_path, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with operating(tmp_path) as op:
        op.app.bridge.set("theme", "amber")
        await op.wait(2)
        styles = {each.style for strip in op.strips() for each in strip}
        colours = {each for style in styles if style for each in (style.color, style.bgcolor)}
        assert all(colour is None or colour.is_default for colour in colours)


@pytest.mark.parametrize(("answer", "kept"), [("s", 7), ("q", 4)])
async def test_quitting_asks_about_unsaved_settings(tmp_path, answer, kept):
    async with operating(tmp_path, practice=False) as op:
        await op.enter("FRACK 7")
        assert "*" in op.app.query_one("FrontPanel").text
        await op.press("ctrl+q")
        assert "FRACK" in op.text()
        await op.press("escape", "ctrl+q", answer)
        assert op.app.return_code == 0
    async with operating(tmp_path, practice=False) as op:
        assert op.engine.settings.frack.vhf == kept


async def test_a_missing_device_and_a_client_are_shown(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    async with operating(tmp_path, practice=False, kiss=str(port), paced=True) as op:
        with socket.create_connection(("127.0.0.1", port)):
            await op.eventually("with KISS")
            op.app.bridge.run(lambda s: s.settings.set("ptt", f"rts:{tmp_path}/gone", Port.VHF))
            await op.eventually("FAULT")
            await op.do("Station status")
            assert "KISS client" in op.text() and "problem" in op.text()


async def test_an_engine_failure_is_explained(tmp_path):
    class Broken(Listener):
        def tick(self):
            raise RuntimeError("[/boom]")

    async with operating(tmp_path, practice=False, paced=True) as op:
        op.app.bridge.run(lambda station: station.attach(Broken()))
        await op.eventually("The station has stopped")
        assert "[/boom]" in op.text() and "unkeyed" in op.text()
        await op.press("r")
        await op.enter("MYCALL")
        assert "FAULT" in op.text()
        await op.press("ctrl+q")
        assert op.app.return_code is not None


async def test_a_flood_is_bounded_and_announced(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.hear(Port.VHF, "afsk1200", b"K2X>CQ:one\n")
        monitor = op.app.query_one("#monitor")
        for _ in range(MOST_FRAMES + 10):
            monitor._add(monitor.items[0])
        assert len(monitor.items) == MOST_FRAMES
        op.app.bridge._gather([Event()] * (MOST_WAITING_EVENTS + 5))
        await op.eventually("fell behind")
