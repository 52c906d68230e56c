from app.front_panel import FrontPanel
from modem.ports import Port
from tests.support.screen import operating

AROUND = b"""\
NORTH>APRS:!4505.00N/03000.00W-
EAST>APRS:!4500.00N/02940.00W#
CAR>APRS:!4455.00N/03020.00W>270/030
CAR>APRS:!4455.00N/03030.00W>270/030
EAST>APRS:;[b]<0x1b>[2J  *111111z4456.00N/02950.00W;
EAST>APRS:;GONE     *111111z4456.00N/02940.00W;
EAST>APRS:;GONE     _111111z4456.00N/02940.00W;
"""


def cell_of(text, sign):
    return next((row.index(sign), y) for y, row in enumerate(text.splitlines()) if sign in row[:50])


async def test_the_map_places_stations_and_follows_the_heard_list(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        plan = op.app.query_one("#map")
        assert "Map" not in op.text() and "Messages" not in op.text()
        await op.enter("MYPOSITION 45N 30W")
        await op.hear(Port.VHF, "afsk1200", AROUND)
        await op.sees("Map")
        tracks = plan._tracks.by_subject.values()
        assert not any(fix.is_decoded for track in tracks for fix in track.fixes)

        await op.do("Show Heard")
        await op.press("m")
        await op.wait(0.1)
        assert plan.has_focus and plan.current.report.subject == "EAST"
        (x, y), north, east, car = (cell_of(plan.text, sign) for sign in "◉●▲←")
        assert north[0] == x and north[1] < y and east[1] == y and east[0] > x
        assert car[0] < x and car[1] > y
        assert len(next(each for each in plan.items if each.report.subject == "CAR").trail) == 2
        assert "26.2 km E" in plan.text and "GONE" not in plan.text and "\x1b" not in op.text()
        await op.press("minus")
        assert x < cell_of(plan.text, "▲")[0] < east[0]
        await op.press("c")
        assert cell_of(plan.text, "▲") == (x, y)

        await op.press("f4")
        assert op.app.tuning.has_focus and op.app.tuning.size.height > 10
        await op.do("Show Map")
        op.app.bridge.execute("MHCLEAR")
        await op.sees("APRS stations appear here")


async def test_an_emergency_stays_lit_until_it_is_opened(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        panel = op.app.query_one(FrontPanel)
        await op.hear(Port.VHF, "afsk1200", AROUND + b'K1ABC-9>332UVT:`(_fn"Oj/')
        await op.until(lambda: "EMERGENCY" in panel.text)
        assert "EMERGENCY: K1ABC-9 at 33.4273N" in op.text()
        assert "EMERGENCY" in op.app.query_one("#monitor").text
        await op.do("Show Map")
        await op.press("enter")
        assert "Mic-E status: emergency" in op.text()
        await op.press("escape")
        await op.until(lambda: "EMERGENCY" not in panel.text)


async def test_a_message_lights_the_panel_and_is_answered(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        panel, tab = op.app.query_one(FrontPanel), op.app.query_one("#messages")
        await op.hear(Port.VHF, "afsk1200", b"K1ABC>APRS::N0CALL   :[/b]hi<0x1b>{1")
        await op.sees("Messages ●1")
        assert "MSG" in panel.text
        await op.do("Show Messages")
        await op.until(lambda: "MSG" not in panel.text)
        assert "[/b]hi␛" in tab.text
        await op.press("enter")
        await op.enter("a|b")
        assert "cannot hold '|'" in op.text()
        await op.press("backspace", "backspace", "enter")
        await op.sees("try 1 of 6")
        await op.press("x")
        await op.sees("✗ cancelled")
        await op.press("d", "y")
        await op.sees("W writes one")
