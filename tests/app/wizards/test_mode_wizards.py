import pytest

from app.wizards.registry import WIZARDS
from modem.host.dte import Dte
from modem.ports import Port
from tests.support.screen import operating
from tests.support.wizards import answer, apply, go_to, open_from_menu, shows, step

MODES = [wizard.name for wizard in WIZARDS if wizard.guide.startswith("guides.")]
ON_VHF = ("tup", "poll", "linesub", "modem", "packet")


def station(home, **options):
    return operating(home, practice=False, **options)


async def mode_of(operator, port):
    return await operator.station(lambda station: station.radios[port].mode.name)


@pytest.mark.parametrize("name", MODES)
async def test_enter_alone_leads_through_every_step_to_the_running_mode(tmp_path, name):
    async with station(tmp_path) as operator:
        await open_from_menu(operator, name)
        while step(operator) != "Bench test":
            assert "↓ more" not in operator.text()
            before = operator.text()
            await operator.press("enter")
            assert operator.text() != before
        await shows(operator, "✓", "✗")
        assert "✓" in operator.text(), operator.text()
        if name not in ("navtex", "fax"):
            assert all(
                words in operator.text() for words in ("Bytes out", "Bytes in", "Round trip")
            )
        await apply(operator)
        assert "is running" in operator.text()
        assert "Leaving it" in operator.text() and "↓ more" not in operator.text()
        await operator.press("enter")
        await shows(operator, "Set up allmode")  # as it has no radio
        await operator.press("escape")
        assert step(operator) is None
        port = Port.VHF if name in ON_VHF else Port.HF
        assert await mode_of(operator, port) == name.removeprefix("hf-")


async def test_back_keeps_the_answers_and_cancel_changes_nothing(tmp_path):
    async with station(tmp_path) as operator:
        before = dict(operator.engine.settings.in_force), dict(operator.engine.settings.saved)
        await open_from_menu(operator, "tup")
        await go_to(operator, "Settings")
        await answer(operator, "Key-up delay", "44")
        await answer(operator, "Relay through", "hill")
        await go_to(operator, "Commands")
        assert "cmd:TXDELAY /44" in operator.text() and "VIA HILL" in operator.text()
        await go_to(operator, "Bench test")
        await shows(operator, "✓")
        assert "HILL" in operator.text()
        await operator.press(*["pageup"] * 4)
        assert step(operator) == "Settings" and "44" in operator.text()
        await operator.press("escape")
        assert step(operator) is None
        assert (operator.engine.settings.in_force, operator.engine.settings.saved) == before
        assert await mode_of(operator, Port.VHF) == "packet"


async def test_a_mistake_shows_as_it_is_typed_and_bars_the_way(tmp_path):
    async with station(tmp_path) as operator:
        await open_from_menu(operator, "poll")
        await go_to(operator, "Settings")
        await answer(operator, "Far end's call", "[/EX]")
        assert "'[/EX]' is not a call sign" in operator.text()
        await operator.press("ctrl+u")
        await operator.type("PUMP")
        await answer(operator, "Bytes in a frame", "20")
        assert "✗ Longest poll (bytes): With its" in operator.text()
        await operator.press("pagedown")
        assert step(operator) == "Settings" and "▸ Longest poll" in operator.text()
        await operator.enter("8")
        assert step(operator) == "Pitfalls" and "under 20 bytes" in operator.text()


async def test_the_far_ends_file_is_saved_here_and_loaded_there(tmp_path):
    taken = tmp_path / "near" / "poll-n0call-1.txt"
    async with station(tmp_path / "near") as operator:
        taken.write_text("someone's notes")
        await open_from_menu(operator, "poll")
        await go_to(operator, "Settings")
        await answer(operator, "Remote's number", "42")
        await go_to(operator, "Far end")
        await operator.press("s", "enter")
        assert "✓ Saved" in operator.text()
    assert taken.read_text() == "someone's notes"
    async with station(tmp_path / "far", personality="pk232") as operator:
        await open_from_menu(operator, "load")
        await operator.press("ctrl+u")
        await operator.enter(str(taken.with_stem("poll-n0call-1-2")))
        await go_to(operator, "Commands")
        assert "POLLID 0042" in operator.text()
        await operator.press("enter")
        await shows(operator, "have been run")
        assert await mode_of(operator, Port.VHF) == "poll"
        assert operator.engine.settings.saved["pollid"] == 42


async def test_a_mistake_in_a_loaded_file_names_its_line(tmp_path):
    (tmp_path / "bad.txt").write_text("TUPTIME 2\nPOLLID 10000\n")
    async with station(tmp_path) as operator:
        await open_from_menu(operator, "load")
        await operator.press("ctrl+u")
        await operator.enter(str(tmp_path / "bad.txt"))
        await operator.press("enter")
        await shows(operator, "✗ Line 2")


async def test_the_chooser_recommends_a_mode_and_opens_its_wizard(tmp_path):
    async with station(tmp_path) as operator:
        await open_from_menu(operator, "chooser")
        await operator.press("down", "enter")
        assert "Use VHF packet" in operator.text()
        await operator.press("pageup", "up", "enter", *["down"] * 4, "enter", "down", "down")
        assert "Use POLL" in operator.text()
        await operator.press("pageup", *["up"] * 4)
        assert "▸ Modbus" in operator.text() and "Use LINESUB" in operator.text()
        await operator.press("enter")
        assert "LINESUB wizard" in operator.text()
        await go_to(operator, "Device")
        assert "● Modbus RTU" in operator.text()


async def test_modem_says_so_if_rts_kept_it_from_starting(tmp_path):
    async with station(tmp_path) as operator:
        await operator.station(lambda station: Dte(station, control_lines=True).set_rts(True))
        await open_from_menu(operator, "modem")
        await go_to(operator, "Bench test")
        await apply(operator)
        assert "did not start" in operator.text()


async def test_the_screen_is_the_device_once_the_wizard_ends(tmp_path):
    async with station(tmp_path, paced=True) as operator:
        await open_from_menu(operator, "tup")
        await go_to(operator, "Bench test")
        await apply(operator)
        await operator.press("escape")
        await operator.enter("hello")
        await shows(operator, "out 6 bytes")
        await operator.press("ctrl+c")
        await operator.enter("PACKET")
        assert await mode_of(operator, Port.VHF) == "packet"
