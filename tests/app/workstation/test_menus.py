"""The menus stay short at 80x24, and lead to everything."""

from app.actions.registry import ACTIONS
from app.aims import Aim
from app.dialogs.base import Choices
from tests.support.screen import operating


def listed(op):
    return [item.value for item in op.app.screen.query_one(Choices).items]


async def test_the_palette_leads_to_every_action_without_typing(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.press("ctrl+p")
        first = listed(op)
        assert "Quit" in op.text() and "Stop transmitting" in op.text()
        found = {value for value in first if not isinstance(value, Aim)}
        for aim in (value for value in first if isinstance(value, Aim)):
            await op.type(["down", "enter"])
            assert {ACTIONS[name].aim for name in listed(op)} == {aim}
            found.update(listed(op))
            await op.press("escape")
        assert found == set(ACTIONS) - {"open_palette"}
        await op.press("enter")
        await op.enter("station status")  # which is in another group
        assert "Station status" in op.text() and "Type to search" not in op.text()


async def test_the_wizards_are_gathered_by_aim(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.press("f2")
        assert len(listed(op)) <= 8 and "…" not in op.text()
        await op.type(["down", "down", "enter", "escape", "enter", "enter"])
        assert "▸ Modbus RTU" in op.text()
        await op.press("enter")
        assert "LINESUB wizard" in op.text()


async def test_help_steps_over_its_headings(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.press("f1")
        await op.type(["down"] * 5)
        assert "allmode doctor" in op.text()
        await op.press("up")
        assert "C ECHO" in op.text()


async def test_fax_and_navtex_have_a_tab_only_in_their_modes(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        assert "Monitor │ Heard │ Mail ─" in op.text()
        for tab in "Fax", "NAVTEX":
            await op.do(f"Mode: HF {tab}")
            await op.do("Show Monitor")
            assert f"Monitor │ Heard │ Mail │ {tab} ─" in op.text()


async def test_no_file_is_asked_for_without_a_connection(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.do("Send a file by YAPP")
        assert "Stream A/V is not connected" in op.text() and len(op.app.screen_stack) == 1
