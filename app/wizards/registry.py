"""Every wizard, by name. A wizard's module is imported when it is opened."""

from importlib import import_module
from typing import NamedTuple

from app.ui import Ui
from modem.errors import AllmodeError


class Entry(NamedTuple):
    """`source` names a guide, or a coroutine that runs the wizard."""

    name: str
    title: str
    summary: str
    source: str


def _mode(name: str, title: str, summary: str, guide: str) -> Entry:
    return Entry(name, title, summary, f"guides.{guide}")


WIZARDS = (
    Entry("chooser", "Choose a mode", "Say what you want to connect", "chooser:begin"),
    Entry("first-run", "Set up a radio", "Call sign, sound card and keying", "first_run:begin"),
    _mode("tup", "TUP", "Serial data in checked frames, through relays", "tup:TupGuide"),
    _mode("poll", "POLL", "One control site that calls numbered remotes", "poll:PollGuide"),
    _mode("linesub", "LINESUB", "Serial data as if over a cable", "linesub:LinesubGuide"),
    _mode("modem", "MODEM", "A plain Bell 202 modem", "modem:ModemGuide"),
    _mode("packet", "VHF packet", "Typed contacts and mailboxes on FM", "packet:PacketGuide"),
    _mode("hf-packet", "HF packet", "Packet at 300 baud on SSB", "packet:HfPacketGuide"),
    _mode("rtty", "RTTY", "Teleprinter contacts, contests and weather", "keyboard:RttyGuide"),
    _mode("ascii", "ASCII", "Teleprinter text with small letters", "keyboard:AsciiGuide"),
    _mode("cw", "CW", "Morse code from the keyboard", "keyboard:CwGuide"),
    _mode("amtor", "AMTOR", "Teleprinter contacts that mend errors", "amtor:AmtorGuide"),
    _mode("navtex", "NAVTEX", "Warnings and forecasts for ships", "broadcast:NavtexGuide"),
    _mode("fax", "Weather fax", "Weather charts from HF broadcasts", "broadcast:FaxGuide"),
    Entry("load", "Load a settings file", "Run the commands saved by a wizard", "load:begin"),
)


def entry(name: str) -> Entry:
    for each in WIZARDS:
        if each.name == name:
            return each
    names = ", ".join(each.name for each in WIZARDS)
    raise AllmodeError(f"There is no wizard {name!r}", f"Use one of {names}.")


def source_of(name: str) -> object:
    module, attribute = entry(name).source.split(":")
    return getattr(import_module(f"app.wizards.{module}"), attribute)


async def open_wizard(ui: Ui, name: str) -> None:
    source = source_of(name)
    if isinstance(source, type):
        from app.wizards.mode_wizard import mode_wizard

        await ui.ask(mode_wizard(ui.engine, entry(name).title, source))
    elif callable(source):
        await source(ui)
