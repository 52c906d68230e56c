"""What the station is wired to, and what to do when its engine has failed."""

from collections.abc import Iterator
from pathlib import Path

from app.dialogs.base import Item, Menu, Reader, facts
from app.snapshot import Snapshot
from modem.events import Notice
from modem.ports import Port


def status_dialog(snapshot: Snapshot, home: Path) -> Reader:
    return Reader("Station status", facts((*_wiring(snapshot), ("Home", str(home)))))


def failure_dialog(failure: Notice) -> Menu:
    """Gives True to quit."""
    choices = (
        Item(True, "Quit", "then start allmode again", "q"),
        Item(False, "Read the screen first", "Ctrl-Q quits afterwards", "r"),
    )
    text = f"{failure.text}\n\n{failure.remedy}"
    return Menu("The station has stopped", choices, text=text)


def _wiring(snapshot: Snapshot) -> Iterator[tuple[str, str]]:
    status = snapshot.engine
    for port, device in zip(Port, status.ports, strict=True):
        yield f"{port.name} audio", device.audio or "none"
        yield "  PTT", device.ptt or "none"
        if device.rate:
            yield "  rate", f"{device.rate} Hz, {device.latency_ms:.0f} ms of delay"
            yield "  overruns", f"{device.overruns} (gaps in the audio)"
        yield "  problem", device.problem
    if dte := status.dte:
        yield "Serial", f"{dte.name}: {dte.protocol}, {'attached' if dte.attached else 'waiting'}"
        yield "  problem", dte.problem
    for client in status.clients:
        yield f"{client.kind} client", client.address
    if gate := status.igate:
        yield "iGate", gate.state
        yield "  frames", gate.counts
    yield "Receivers", f"{status.effort.name.lower()} effort"
