"""Packet from the keyboard, through real audio."""

import re
from datetime import UTC, datetime

from textual import events

from modem.ax25.frame import Frame
from modem.codes.callsign import Call
from modem.dsp.packet.signal import HeardFrame
from modem.modes.packet.events import FrameHeard
from modem.ports import Port
from tests.support.screen import operating

HOSTILE = b"[/EX] [bold red]x <0x1b>[2J<0x1b>]0;title<0x07>"


async def test_a_contact_with_echo(tmp_path):
    async with operating(tmp_path) as op:
        assert "PRACTICE" in op.text()
        await op.sees("C ECHO")
        await op.enter("C ECHO")
        await op.sees("*** CONNECTED to ECHO")
        await op.sees("▸A/V CONNECTED ECHO")
        await op.enter("hello [/EX] there")
        await op.until(lambda: op.app.terminal.scrollback.text.count("hello [/EX] there") == 2)
        assert "ECHO>N0CALL" in op.app.query_one("#monitor").text

        await op.press("ctrl+c")
        await op.enter("D")
        await op.sees("*** DISCONNECTED")


async def test_the_practice_mailbox_fits_the_smallest_screen(tmp_path):
    async with operating(tmp_path) as op:
        await op.enter("C BBS")
        await op.sees("ENTER COMMAND")
        await op.enter("L")
        terminal = op.app.terminal.scrollback
        await op.until(lambda: "NEXT MESSAGE" in terminal.text and terminal.text.endswith(">"))
        assert "FROM BBS TO ALL" in terminal.text and "01/01/70" not in terminal.text
        await op.press("f12")
        assert "WELCOME TO BBS" in terminal.text and "Streams" not in op.text()
        await op.enter("B")
        await op.sees("not connected")
        await op.press("f5")
        assert "Streams" in op.text()


async def test_each_stream_has_its_own_conversation(tmp_path):
    async with operating(tmp_path, (140, 45)) as op:
        await op.enter("C ECHO")
        await op.sees("*** CONNECTED to ECHO")
        await op.enter("for the first stream")
        await op.press("f6")
        assert "Terminal · B/V" in op.text()
        await op.sees("●")
        await op.enter("C FAR VIA RELAY")
        await op.sees("B/V CONNECTED FAR VIA RELAY")
        assert "for the first stream" not in op.app.terminal.scrollback.text

        await op.press("tab", "home", "enter")
        assert "for the first stream\nHello" in op.app.terminal.scrollback.text
        assert "●" not in op.app.streams.list.text.splitlines()[0]


async def test_a_fast_link_shows_its_figures_and_its_negotiation(tmp_path):
    async with operating(tmp_path, (80, 24)) as op:
        for line in ("V22 ON", "PACE ON", "C ECHO"):
            await op.enter(line)
        await op.sees("modulo 128, selective reject")
        await op.enter("there and back")
        await op.until(lambda: re.search(r"v2\.2 [1-9]\d* B/s 0 retries", op.text()))
        await op.press("f6")
        assert "Terminal · B/V" in op.text()


async def test_sending_and_capturing_a_file(tmp_path):
    letter, capture = tmp_path / "[letter].txt", tmp_path / "copy.txt"
    letter.write_text("".join(f"line {number} of the file\n" for number in range(30)))
    async with operating(tmp_path / "home") as op:
        await op.enter("C ECHO")
        await op.sees("*** CONNECTED to ECHO")
        await op.do("Capture")
        await op.press("ctrl+u")
        await op.enter(str(capture))
        await op.sees("REC")

        await op.do("Send a text file")
        await op.press("ctrl+u")
        await op.enter(f"{tmp_path}/missing")
        assert "There is no such file" in op.text()
        await op.press("ctrl+u")
        await op.type(f"{tmp_path}/[l")
        await op.press("tab", "enter")
        await op.sees(f"% of {letter.stat().st_size} bytes")
        await op.sees("Sent [letter].txt")
        await op.until(lambda: capture.exists() and b"line 29" in capture.read_bytes())


async def test_typing_commands(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.type("txd")
        assert "TXDELAY" in op.text() and "(30/15)" in op.text()
        await op.press("tab")
        await op.enter("20")
        assert "was 30/15" in op.text()
        await op.press("up")
        assert "cmd:TXDELAY 20" in op.app.terminal.entry.text
        await op.press("ctrl+c")
        assert op.app.terminal.entry.text.strip() == "cmd:"

        op.app.post_message(events.Paste("FRACK 7\r\nDISPLAY\n"))
        await op.until(lambda: op.engine.settings.frack.vhf == 7)
        await op.settle()
        end = op.app.terminal.scrollback.text
        await op.press("pageup")
        assert "newer text below" in op.text()
        await op.press("pagedown")
        assert op.app.terminal.scrollback.text == end


async def test_the_monitor_and_the_heard_list(tmp_path):
    async with operating(tmp_path, (100, 40), practice=False) as op:
        monitor = op.app.query_one("#monitor")
        await op.enter("MYPOSITION 49.0N 72.0W")
        await op.hear(Port.VHF, "afsk1200", b"W1AW>APRS:!4903.50N/07201.75W-Test\nK2X>CQ:other\n")
        assert "W1AW>APRS" in monitor.text and "dB" in monitor.text

        await op.press("f5", "up", "enter")
        assert all(words in op.text() for words in ("0000  82 a0 a4 a6", "49.0583N", "6.8 km"))
        await op.press("escape", "/")
        await op.enter("-w1aw ui")
        assert "K2X" in monitor.text and "W1AW" not in monitor.text

        await op.press(" ")
        await op.hear(Port.VHF, "afsk1200", b"W1AW>APRS:>status\nK3Y>CQ:later\n")
        assert "paused, 1 new" in op.text() and "K3Y" not in monitor.text
        await op.press(" ")
        assert "K3Y" in monitor.text

        await op.press("right")
        row = next(line for line in op.text().splitlines() if "W1AW  " in line)
        assert "49.0583N 72.0292W 6.8 km" in row
        await op.press("c")
        await op.sees("CALLING")


async def test_a_repaired_frame_is_marked(tmp_path):
    frame = Frame(Call("K2X"), Call("CQ"), info=b"faint")
    details = HeardFrame(bytes(frame), 0, 4, 0, 0, repaired=True)
    event = FrameHeard(Port.VHF, frame, details, datetime.now(UTC), shown=True)
    async with operating(tmp_path, practice=False) as op:
        await op.station(lambda station: station.emit(event))
        await op.sees("repaired")
        await op.press("f5", "enter")
        assert "repaired by guessing" in op.text()


async def test_text_from_the_air_is_only_ever_text(tmp_path):
    async with operating(tmp_path, (120, 40), practice=False) as op:
        shown = "[/EX] [bold red]x ␛[2J␛]0;title"

        def shows(words=shown):
            assert words in op.text()
            assert "\x1b" not in op.text()

        await op.enter("MONITOR ON")
        await op.hear(Port.VHF, "afsk1200", b"[/EX]>CQ:>" + HOSTILE + b"\n")
        assert shown in op.app.terminal.scrollback.text
        for keys in (["f5"], ["enter"]):
            await op.press(*keys)
            shows()
        for keys in (["escape", "right"], ["enter"]):
            await op.press(*keys)
            shows("[/EX]")
        await op.press("escape", "escape")

        raw = shown.replace("␛", "\x1b")
        await op.enter("PBBS 5")
        await op.station(lambda s: s.mailbox.add(s.context, "N0CALL", raw, sender="K2X"))
        await op.do("Show Mail")
        for keys in ([], ["enter"], ["d"], ["escape", "r"]):
            await op.press(*keys)
            shows()
        await op.press("escape", "escape")

        op.app.tell(raw, raw)
        await op.settle()
        assert shown in op.app.query_one("Advice").text
        await op.enter("ASCII")
        await op.hear(Port.HF, "ascii", raw.encode(), baud=op.engine.settings.ascbaud)
        assert "[/EX] [bold red]x" in op.app.terminal.scrollback.text
        shows("[2J")


async def test_mail(tmp_path):
    async with operating(tmp_path, practice=False) as op:
        await op.do("Write mail")
        for line in ("not a call", "Lunch", "At noon?"):
            await op.enter(line)
        await op.press("ctrl+s")
        assert "is not an address" in op.text()
        await op.press("escape", "w")
        assert "At noon?" in op.text()
        await op.press("shift+tab", "shift+tab", "ctrl+u")
        await op.enter("N0CALL")
        await op.press("ctrl+s")
        await op.until(lambda: "MAIL" in op.app.query_one("FrontPanel").text)

        await op.press("enter")
        assert "At noon?" in op.text()
        await op.press("escape")
        assert "MAIL" not in op.app.query_one("FrontPanel").text
        await op.press("d", "y")
        await op.sees("The mailbox is empty")
