"""Makes the wizards' screenshots: `python -m scripts.wizard_screenshots [WIZARD ...]`.

With `--every-step` it shoots each page, for checking; set SCREENSHOTS to put those elsewhere.
"""

import argparse
import asyncio
import os
import tempfile
from pathlib import Path

from pytest import MonkeyPatch

from app.wizards.registry import WIZARDS
from modem.engine import services
from modem.host.dte import Dte
from modem.ports import Port
from modem.settings.serial import SerialSettings
from scripts.screenshots import shoot
from tests.support.air import Air
from tests.support.fake_usb import Computer, Serial
from tests.support.screen import operating
from tests.support.serial_data import Device
from tests.support.uart import Uart, nmea
from tests.support.wizards import open_from_menu, shows, step

# The page that shows each wizard best, where that is not its first.
PAGES = {
    "chooser": "The mode",
    "tup": "Device",
    "poll": "Settings",
    "linesub": "Bench test",
    "hf-packet": "Settings",
    "ascii": "Pitfalls",
}


async def plug_in_gps(op):
    """A model of one, whose speed the wizard then finds."""
    gps = Uart(op.engine._services._now, nmea, SerialSettings(4800))
    adapter = Serial("ttyUSB1", "1-1.4", (0x0403, 0x6001), "A50", "FT232R USB UART")
    with MonkeyPatch.context() as patch:
        Computer(patch, op.engine.home, adapter)
        patch.setattr(services, "open_wire", lambda text: gps)
        await op.press("left", "left", "down", "right")
        await shows(op, "The port is open")
        await op.press("down", "ctrl+f")
        await op.wait(8, step=0.06)
        await shows(op, "Bytes in a message      67")


async def wizard(op, name, every_step):
    if name != "first-run":  # which opens by itself
        await open_from_menu(op, name)
    if name == "programs":
        await op.press("enter")
    await shows(op, "Esc  Cancel", "Enter  Close")
    wanted = PAGES.get(name, step(op))
    for number in range(1, 10):
        title = step(op)
        if title == "Welcome":
            await op.enter("N0CALL")
            await op.type(" " * every_step)
        elif title == "Device" and name == "tup":
            await plug_in_gps(op)
        elif title == "Bench test":
            await shows(op, "✓", "✗")
        elif title == "Sound card":
            await asyncio.sleep(1)
        await op.settle()
        if every_step or title == wanted:
            shoot(op, f"wizard-{name}" + f"-{number}" * every_step)
        if title in ("", "Finish", "The mode") or (title == wanted and not every_step):
            break
        await op.press("pagedown")
        await op.settle()


async def polling(op):
    """The panel of a control site, fed by a simulated network in which one remote is silent."""
    air = Air(snr_db=25)
    control = Device(air, "N0CALL", "POLL", conmode="TRANS")
    remotes = [Device(air, f"PUMP{n}", "POLL", pollid=n) for n in (1, 2, 3)]
    for remote, reply in zip(remotes, (b"OK 4.72 m\r", b"LOW 0.98 m\r", b""), strict=True):
        control.write(b"%04dLEVEL?" % remote.station.settings.pollid)
        air.run_until(lambda remote=remote: remote.received)
        remote.write(reply)
        air.run(1)
    await op.station(lambda station: (Dte(station), station.set_mode(Port.VHF, "poll")))
    await op.station(lambda station: station.context.events.extend(control.station.log.events))
    await op.watch(1)
    await shows(op, "0003")
    shoot(op, "poll-control")


async def main(options):
    os.environ.update(COLORTERM="truecolor")
    os.environ.pop("NO_COLOR", None)
    size = tuple(map(int, options.size.split("x")))
    for name in options.names or [*(w.name for w in WIZARDS if w.name != "load"), "polling"]:
        with tempfile.TemporaryDirectory() as home:
            newcomer = {"mycall": None, "practice": False} if name == "first-run" else {}
            async with operating(Path(home), size, **newcomer) as op:
                op.app.bridge.set("theme", options.theme)
                await (polling(op) if name == "polling" else wizard(op, name, options.every_step))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--every-step", action="store_true")
    parser.add_argument("--theme", default="dark")
    parser.add_argument("--size", default="80x24")
    asyncio.run(main(parser.parse_args()))
