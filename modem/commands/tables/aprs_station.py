"""The digipeater's presets, and the iGate's report."""

from modem.commands.command import Action, Parameter
from modem.commands.console import Console
from modem.modes.igate.events import GateReporter
from modem.ports import Port
from modem.settings.kinds import Choice
from modem.settings.model import Settings

_PRESETS = {"OFF": (0, 0, 0), "FILLIN": (1, 3, 3), "WIDE": (2, 0, 3)}  # WIDEN, UIDELAY, UIHOPS


def _read_preset(settings: Settings) -> str:
    return tuple(_PRESETS)[min(settings.widen.vhf * settings.digipeat.vhf, 2)]


def _write_preset(settings: Settings, preset: str) -> None:
    widen, settings.uidelay, settings.uihops = _PRESETS[preset]
    settings.set("widen", widen, Port.VHF)
    if widen:
        settings.set("digipeat", True, Port.VHF)


def _report(console: Console) -> None:
    status = next((gate.status for gate in console.station.attached(GateReporter)), None)
    for line in (status.state, status.counts) if status else ("The iGate is off",):
        console.say(line)


APRS_STATION = (
    Parameter(
        "APRSDigi",
        "Be an APRS digipeater on VHF, by setting WIDEN, UIDELAY and UIHOPS",
        Choice("Off", "Fillin", "Wide"),
        "L",
        read=_read_preset,
        write=_write_preset,
    ),
    Action("IGSTatus", "Show the iGate's link, and how much it has passed", _report),
)
