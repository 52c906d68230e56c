"""Makes screenshots/ from the running workstation: `python -m scripts.screenshots [SCENE ...]`.

Needs rsvg-convert and the font DejaVu Sans Mono.
"""

import asyncio
import io
import os
import subprocess
import sys
import tempfile
from html import escape
from pathlib import Path

from PIL import Image
from rich.cells import cell_len
from rich.terminal_theme import MONOKAI

from modem.ports import Port
from tests.support.screen import operating

FOLDER = Path(os.environ.get("SCREENSHOTS", Path(__file__).parent.parent / "screenshots"))
SMALLEST, USUAL = (80, 24), (110, 34)
_CELL_WIDTH, _CELL_HEIGHT, _FONT_SIZE, _BASELINE = 9, 18, 15, 14
# As terminals do, blocks are drawn as rectangles: left, top, width and height within the cell.
_BLOCKS = {
    **{block: (0, 1 - n / 8, 1, n / 8) for n, block in enumerate("▁▂▃▄▅▆▇█", 1)},
    "▀": (0, 0, 1, 0.5),
    "▌": (0, 0, 0.5, 1),
    "▊": (0, 0, 0.75, 1),
}


def shoot(op, name):
    strips = op.strips()
    parts = [part for y, strip in enumerate(strips) for part in _row(strip, y * _CELL_HEIGHT)]
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{op.app.size.width * _CELL_WIDTH}" '
        f'height="{len(strips) * _CELL_HEIGHT}" font-family="DejaVu Sans Mono" '
        f'font-size="{_FONT_SIZE}">{"".join(sorted(parts, key=lambda part: part[1]))}</svg>'
    )
    png = subprocess.run(["rsvg-convert"], input=svg.encode(), capture_output=True, check=True)
    image = Image.open(io.BytesIO(png.stdout)).convert("RGB")
    image.quantize(255, Image.Quantize.MAXCOVERAGE).save(FOLDER / f"{name}.png", optimize=True)


def _row(strip, y):
    def box(x, left, top, width, height, colour):
        return (
            f'<rect x="{x + left * _CELL_WIDTH}" y="{y + top * _CELL_HEIGHT}" fill="{colour}" '
            f'width="{width * _CELL_WIDTH}" height="{height * _CELL_HEIGHT}" '
            'shape-rendering="crispEdges"/>'
        )

    x = 0
    for text, style, _ in strip:
        ink, paper = _colours(style)
        yield box(x, 0, 0, cell_len(text), 1, paper)
        if style.underline:
            yield box(x, 0, 0.9, cell_len(text), 0.06, ink)
        looks = ' font-weight="bold"' * bool(style.bold) + ' opacity="0.6"' * bool(style.dim)
        for character in text:
            if character in _BLOCKS:
                yield box(x, *_BLOCKS[character], ink)
            elif character != " ":
                place = f'x="{x}" y="{y + _BASELINE}"'
                yield f'<text {place} fill="{ink}"{looks}>{escape(character)}</text>'
            x += cell_len(character) * _CELL_WIDTH


def _colours(style):
    ink, paper = MONOKAI.foreground_color, MONOKAI.background_color
    if style.color:
        ink = style.color.get_truecolor(MONOKAI)
    if style.bgcolor:
        paper = style.bgcolor.get_truecolor(MONOKAI, foreground=False)
    return (paper.hex, ink.hex) if style.reverse else (ink.hex, paper.hex)


def _bargraph(op):
    return op.app.query_one("Meters").reading.bargraph


async def packet(op):
    await op.enter("MYPOSITION FN42")
    await op.enter("PERM")
    await op.wait(15)
    await op.do("Clear the terminal")
    await op.enter("C FAR VIA RELAY")
    await op.sees("*** CONNECTED")
    await op.wait(8)
    await op.press("f6")
    await op.enter("C ECHO")
    await op.sees("B/V CONNECTED")
    await op.wait(5)
    await op.enter("Good morning. This is my first packet contact.")
    while op.app.terminal.scrollback.text.count("Good morning") < 2:
        await op.watch(0.12)
    await op.enter("The waterfall shows each frame as it goes by, and the Monitor lists it.")
    await op.until(lambda: op.app.bridge.snapshot.ports.vhf.keyed)
    while sum(light > 0.6 for light in _bargraph(op)) < 2:
        await op.watch(0.12)
    shoot(op, "workstation")


async def tuning(op):
    await op.tune_to("rtty", off_by=60)
    await op.press("f4", "+")
    await op.watch(9)
    while max(_bargraph(op)) < 0.7:
        await op.watch(0.12)
    shoot(op, "mistuned")
    for _ in range(6):
        await op.press("down")
        await op.watch(0.3)
    await op.watch(1.5)
    await op.until(lambda: "CQ CQ" in op.text())
    await op.watch(1.5)
    while sum(light > 0.6 for light in _bargraph(op)) < 2:
        await op.watch(0.12)
    shoot(op, "tuned")


async def rtty(op):
    await op.tune_to("rtty")
    await op.sees("ANSWER AND I")
    await op.wait(2)
    await op.watch(3)
    await op.type("ECHO DE N0CALL GOOD MORNING, YOU ARE 599 HERE. HOW COPY? K")
    await op.press("f7")
    await op.watch(5)
    shoot(op, "rtty")


async def band(op):
    await op.press("f4", "b")
    await op.until(lambda: sum(bool(each.call) for each in op.app.query_one("#band").items) > 6)
    await op.press("home", "down", "down")
    await op.watch(4)
    shoot(op, "band")


async def mail(op):
    await op.enter("PBBS 20")
    await op.enter("PERM")
    await op.do("Clear the terminal")
    letters = (
        ("BBS", "ALL", "Net tonight\nThe packet net meets at 19:00 on this frequency."),
        ("N0CALL", "FAR", "Antenna\nThe new mast is up. Can you hear me without RELAY now?"),
        ("FAR", "N0CALL", "Re: Antenna\nNot yet, but RELAY passes everything on. 73"),
    )
    for sender, to, text in letters:
        await op.station(lambda s, x=(to, text), by=sender: s.mailbox.add(s.context, *x, sender=by))
    await op.sees("New mail")
    await op.do("Show Mail")
    await op.watch(6)
    shoot(op, "mail")


async def aprs_map(op):
    await op.enter("MYPOSITION 45.1N 30.45W")
    await op.enter("PERM")
    await op.do("Clear the terminal")
    course = ("4432.00N/02915", "4428.00N/02940", "4430.00N/03005", "4436.00N/03025")
    flight = ("4505.00N/03230", "4525.00N/03215", "4537.00N/03150", "4541.00N/03120")
    others = (
        "N0CALL-1>APRS:;BUOY 7   *111111z4445.00N/03145.00W/",
        *(f"N0CALL-8>APRS:!{place}.00Ws300/012" for place in course),
        *(f"N0CALL-11>APRS:!{place}.00WO080/040" for place in flight),
    )
    await op.hear(Port.VHF, "afsk1200", "\n".join(others).encode())
    await op.wait(52, step=13)  # until the practice stations have reported
    await op.do("Show Map")
    await op.press("down", "down")
    await op.watch(1)
    shoot(op, "map")


async def aprs_messages(op):
    await op.hear(Port.VHF, "afsk1200", b"N0CALL-7>APRS::N0CALL   :Leaving the summit now{4")
    await op.do("Show Messages")
    await op.hear(Port.VHF, "afsk1200", b"N0CALL-9>APRS::N0CALL   :Net at 19:00?{12")
    for text in ("Good morning", "Is anyone using the repeater today?", "73"):
        await op.station(lambda station, text=text: station.messenger.send("ECHO", text))
        await op.watch(0.3) if text == "73" else await op.wait(25)
    shoot(op, "messages")


async def fax(op):
    await op.tune_to("fax")
    await op.press("f5")
    await op.wait(200, step=10)
    await op.until(lambda: op.app.query_one("#fax").picture.lines > 440, seconds=600)
    await op.watch(2)
    shoot(op, "fax")


async def themes(op):
    await op.tune_to("rtty")
    await op.sees("CQ DE ECHO")
    for name in ("light", "amber", "terminal"):
        op.app.bridge.set("theme", name)
        await op.watch(2)
        shoot(op, f"theme-{name}")


SCENES = {
    packet: USUAL,
    tuning: USUAL,
    rtty: USUAL,
    band: USUAL,
    mail: SMALLEST,
    aprs_map: SMALLEST,
    aprs_messages: SMALLEST,
    fax: (140, 45),
    themes: SMALLEST,
}


async def main(names):
    os.environ.update(COLORTERM="truecolor")
    os.environ.pop("NO_COLOR", None)
    for scene, size in SCENES.items():
        if scene.__name__ in names or not names:
            with tempfile.TemporaryDirectory() as home:
                async with operating(Path(home), size) as op:
                    await scene(op)


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1:]))
