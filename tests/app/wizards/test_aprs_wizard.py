from itertools import product

import pytest

from app.wizards.guides.aprs import AprsGuide
from app.wizards.questions import mark
from modem import Station, run_script
from tests.support.aprs_is import AprsIs
from tests.support.igate import PASSCODE
from tests.support.screen import operating
from tests.support.wizards import answer, open_from_menu, shows


async def test_a_home_station_that_does_everything(tmp_path):
    with AprsIs() as server:
        async with operating(tmp_path, mycall="G0AAA") as operator:
            await open_from_menu(operator, "aprs")
            await operator.sees("APRS is on 144.800 MHz")
            await operator.press(*["down", "right"] * 4, "right", "pagedown")
            assert "EVERY 30" in operator.text() and "FILLIN" in operator.text()
            await answer(operator, "Where you are", "IO91WM")
            await answer(operator, "APRS-IS server", server.address)
            await answer(operator, "Passcode", PASSCODE)
            assert PASSCODE not in operator.text().replace(server.address, "")
            await operator.press("enter")
            await operator.sees("IGPASS (hidden)")
            await operator.press("enter")
            await shows(operator, "144.800 MHz FM")
            await operator.press("escape")
            await operator.enter("IGSTATUS")
            await operator.wait(0.1)
            await operator.sees("because this band is simulated")
            saved = operator.engine.settings.saved
            assert (saved["igate"], saved["igpass"], saved["widen"].vhf) == ("BOTH", 23456, 1)
            assert str(saved["posbeacon"]) == "EVERY 30" and saved["aprsmsg"]
            await operator.enter("IGPASS 12321")
            await operator.press("up")
            assert "12321" not in operator.text() and operator.engine.settings.igpass == 12321
    holding = [each for each in tmp_path.rglob("*.*") if PASSCODE.encode() in each.read_bytes()]
    assert holding == [tmp_path / "settings.toml"]


@pytest.mark.parametrize("personality", ["KAM", "KWM", "PK232"])
def test_every_choice_runs_and_is_offered_again(personality):
    station = Station()
    run_script(station, f"PERSONALITY {personality}\nHBAUD 9600")
    guide = AprsGuide(station.settings)
    typed = {"call": "VK2AAA", "myposition": "QF56", "igserver": "localhost:1", "igpass": "1"}
    aims = {each.key: each.options for each in guide.aims() if each.key != "region"}
    for choice in product(*aims.values()):
        chosen = dict(zip(aims, choice, strict=True))
        marks = mark(guide.questions(), typed | guide.suggestions(chosen), chosen)
        assert not marks.problems
        run_script(station, guide.script(marks.answers))
        assert {each.key: each.suggested for each in guide.aims()}.items() >= chosen.items()
    assert guide.present("hbaud") == "1200" and next(guide.aims()).suggested == "Australia"
