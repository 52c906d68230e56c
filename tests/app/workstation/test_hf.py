"""Tuning and the HF modes, on the practice band."""

import re

import soundfile
from PIL import Image

from modem.ports import Port
from tests.support.screen import operating


def offset(op):
    found = re.search(r"([+-]\d+) Hz [▼▲]", op.app.query_one("Meters").text)
    return int(found[1]) if found else 999


def tones(op):
    return op.app.bridge.snapshot.ports.hf.status.tones


async def test_tuning_by_dial_key_and_mouse(tmp_path):
    async with operating(tmp_path, (120, 40)) as op:
        await op.tune_to("rtty", off_by=50)
        await op.press("f4")
        await op.watch(2.5)
        assert abs(offset(op) - 50) <= 5
        assert all(each in op.text() for each in ("▼ tune lower", "14080.05", "S/N", "M▲", "▲S"))
        assert any("⠀" < each <= "⣿" for each in op.app.query_one("Scope").text)

        await op.press("down", "down", "down", "right", "right")
        await op.watch(2.5)
        assert "on tune" in op.text() and tones(op) == (2145, 2315)

        await op.press("pagedown", "pagedown", "pagedown")
        await op.watch(2.5)
        await op.press("s")
        assert abs(tones(op)[0] - 1845) <= 5

        waterfall = op.app.query_one("Waterfall")
        for hertz in (1000, 1950):
            column = waterfall.view.window.column(hertz, waterfall.size.width)
            await op.pilot.click(waterfall, (column, 1))
            await op.settle()
        assert abs(tones(op)[0] - 1845) <= 5

        await op.press("+", "+")
        assert "zoom ×4" in op.text() and round(waterfall.view.window.span) == 750
        await op.press("f4")
        assert "Streams" in op.text() and op.app.terminal.entry.has_focus


async def test_what_is_this(tmp_path):
    async with operating(tmp_path) as op:
        await op.press("f4", "p")
        await op.wait(10)
        await op.press("w")
        await op.eventually("A accept")
        await op.press("a")
        assert "RTTY 45" in op.text()
        await op.sees("CQ DE ECHO")


async def test_the_lesson_starts_from_the_tuning_pane(tmp_path):
    async with operating(tmp_path) as op:
        before = op.app.bridge.snapshot.suggestion
        await op.press("f4", "l")
        await op.wait(2)
        assert op.app.bridge.snapshot.suggestion != before
        assert op.app.bridge.snapshot.suggestion in op.text()
        assert "Tuning · HF" in op.text()


async def test_leaving_the_lesson_for_another_signal_leads_to_accepting_it(tmp_path):
    async with operating(tmp_path) as op:
        await op.press("f4", "l", "n")
        await op.wait(8, step=2)
        assert "then W" in op.app.bridge.snapshot.suggestion
        await op.press("w")
        await op.eventually("A accepts it")
        await op.wait(0.5)
        assert "Press A" in op.app.bridge.snapshot.suggestion
        await op.press("a")
        await op.wait(0.5)
        assert op.app.bridge.snapshot.ports.hf.mode == "cw"
        assert "Press A" not in op.app.bridge.snapshot.suggestion


async def test_operating_rtty(tmp_path):
    async with operating(tmp_path, (100, 30)) as op:
        entry = op.app.terminal.entry
        await op.enter("RTTY")
        await op.sees("CQ DE ECHO")
        await op.type("GOOD MORNINGX")
        await op.press("backspace", "f7")
        await op.wait(1.5)
        (gone, _), (waiting, _), _ = entry.paint(80, 1)[0]
        assert gone and waiting and gone + waiting == "GOOD MORNING"
        assert "transmitting" in op.text() or op.app.bridge.snapshot.ports.hf.keyed
        await op.press("f8")
        await op.sees("I COPIED: GOOD MORNING")

        await op.press("f9", "down", "enter")
        await op.sees("I COPIED: ECHO DE N0CALL")

        await op.press("f9", "ctrl+u")
        await op.enter("{TX}TEST DE {MYCALL}|{RX}")
        await op.sees("I COPIED: TEST DE N0CALL")
        assert op.engine.settings.macro_cq.startswith("{TX}TEST")

        await op.press("f10", "4", "f10", "s", "ctrl+c", "i")
        assert "RTTY 75/425 INV" in op.text()

        await op.press("ctrl+c", "t")
        await op.until(lambda: op.app.bridge.snapshot.ports.hf.keyed)
        await op.press("escape")
        assert not op.app.bridge.snapshot.sending
        await op.press("f7", "f1")
        await op.until(lambda: op.app.bridge.snapshot.ports.hf.keyed)
        await op.press("escape")
        assert not op.app.bridge.snapshot.sending

        op._send("ctrl+c")
        await op.type("xMYCALL")
        assert "cmd:MYCALL" in entry.text


async def test_a_pk232_reads_rtty_at_its_prompt(tmp_path):
    async with operating(tmp_path, personality="pk232") as op:
        await op.enter("BAUDOT")
        assert "OPMODE BAUDOT RCVE" in op.text()
        await op.sees("CQ DE ECHO")
        await op.enter("XMIT")
        await op.enter("HELLO")
        await op.press("ctrl+d")
        await op.sees("I COPIED: HELLO")
        assert "cmd:" in op.text() and "Terminal · RTTY" in op.text()
        assert "BEACON" not in op.app.terminal.scrollback.text

        await op.press("f6")
        assert "Terminal · A/V" in op.text()


async def test_navtex_and_tdm(tmp_path):
    async with operating(tmp_path, (100, 30)) as op:
        await op.tune_to("navtex")
        await op.until(lambda: "PA01" in op.app.query_one("#navtex").text)
        assert "only listens" in op.text()
        await op.enter("hello")
        assert op.text().count("cannot send") == 1
        await op.press("f5", "enter")
        assert "THE BUOY OFF PRACTICE POINT IS UNLIT" in op.text()
        await op.press("escape", "escape")

        await op.tune_to("tdm")
        await op.sees("CHANNEL A")
        assert "PHASE" in op.text() and op.app.bridge.snapshot.ports.hf.status.connected


async def test_fax_grows_is_saved_and_can_be_sent(tmp_path):
    Image.linear_gradient("L").resize((400, 8)).save(tmp_path / "chart.png")
    async with operating(tmp_path, (100, 30)) as op:
        await op.tune_to("fax")
        fax = op.app.query_one("#fax")
        await op.until(lambda: fax.picture.lines >= 20)
        fax.redraw()
        assert "▀" in fax.text or fax._lines
        await op.press("f5", "s")
        await op.sees("picture is saved")
        await op.until(lambda: list(tmp_path.glob("fax/*.png")))

        await op.press("t", "ctrl+u")
        await op.enter(str(tmp_path / "chart.png"))
        await op.until(lambda: op.app.bridge.snapshot.ports.hf.keyed)


async def test_calibrate(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.do("Calibrate")
        await op.press("t", "up")
        assert op.app.bridge.snapshot.ports.vhf.sending
        assert op.engine.settings.xmitlvl.vhf == 55
        await op.press("r")
        await op.hear(Port.VHF, "bell202", b"\x0f" * 200, baud=50)
        await op.app.screen.look()
        await op.sees("mark")
        await op.press("m", "escape")
        vhf = op.app.bridge.snapshot.ports.vhf
        assert vhf.mode == "packet" and not vhf.sending


async def test_advice_is_about_the_conversation_on_show(tmp_path):
    async with operating(tmp_path) as op:
        await op.enter("C ECHO")
        await op.sees("ECHO sends it back")
        await op.press("ctrl+c")
        await op.enter("RTTY")
        await op.sees("To answer: F7", 2)
        await op.press("ctrl+c", "x", "f6")
        await op.sees("A/V is still in use", 2)


async def test_a_pk232_is_told_once_what_it_hears_and_what_it_is_doing(tmp_path):
    async with operating(tmp_path, (100, 40), personality="pk232") as op:
        await op.enter("SIGNAL")
        await op.wait(10.5)
        await op.eventually("OK changes to it")
        assert op.text().count("confidence") == 1
        await op.enter("MYSELCAL NALL")
        await op.enter("ARQ ECHO")
        assert "OPMODE AMTOR CALLING" in op.text()


async def test_with_only_an_hf_radio_that_is_the_one_tuned(tmp_path):
    soundfile.write(tmp_path / "band.wav", [0.0] * 80_000, 8000)
    options = {"practice": False, "vhf_audio": "none", "hf_audio": f"file:{tmp_path}/band.wav"}
    async with operating(tmp_path, **options) as op:
        await op.sees("Tuning · HF", 5)
        await op.press("f4", "p", "w")
        assert "Tuning · VHF" in op.text() and "P shows the other radio" in op.text()


async def test_hf_text_stays_in_sight_through_a_change_of_personality(tmp_path):
    async with operating(tmp_path) as op:
        await op.enter("RTTY")
        await op.do("Personality")
        await op.press("down", "down", "enter", "ctrl+c")
        assert "cmd:" in op.app.terminal.entry.text and "Terminal · RTTY" in op.text()


async def test_transmit_at_the_prompt_brings_the_type_ahead(tmp_path):
    async with operating(tmp_path, personality="pk232") as op:
        await op.enter("BAUDOT")
        await op.press("f7")
        await op.type("HELLO")
        assert op.app.bridge.snapshot.type_ahead == "HELLO"
        await op.tune_to("amtor")
        await op.sees("Ctrl-C twice", 2)
