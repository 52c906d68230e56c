"""Turns on the server that a program needs, and shows the lines to give that program."""

import socket
from contextlib import suppress

from textual.binding import Binding

from app.dialogs.base import Item, Menu, paragraph
from app.snapshot import Snapshot
from app.ui import Ui
from app.widgets.spans import Line
from app.wizards.frame import Wizard
from app.wizards.program_settings import PROGRAMS, Program
from app.wizards.prose import GAP
from app.wizards.steps import Reading
from modem.devices.address import LOOPBACK, Address
from modem.errors import AllmodeError

_EVERY_ADDRESS = ("0.0.0.0", "::")
_PORTS_TRIED = 20


class Instructions(Reading):
    BINDINGS = [Binding("c,C", "copy")]

    def __init__(self, program: Program, address: Address, call: str) -> None:
        super().__init__("", self._page, "Close")
        self._program, self._address = program, address
        host = LOOPBACK if address.host in _EVERY_ADDRESS else address.host
        self._settings = program.settings(host, address.port, call)
        self._copied = self._attached = False

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(Snapshot, self._follow)

    def on_unmount(self) -> None:
        self.ui.bridge.unsubscribe(Snapshot, self._follow)

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(f"{self._settings}\n")
        self._copied = True
        self.enter()

    def _follow(self, snapshot: Snapshot) -> None:
        attached = any(each.kind == self._program.server.kind for each in snapshot.engine.clients)
        if attached != self._attached:
            self._attached = attached
            self.enter()

    def _page(self) -> list[Line]:
        program = self._program
        serving = f"✓ {program.server.protocol} is on at {self._address}"
        state = ("A program is attached.", "success bold")
        copy = "Copied, if this terminal allows it" if self._copied else "Copy these lines"
        return [
            [
                (f"{serving}. ", "success bold"),
                state if self._attached else ("No program is attached yet.", "muted"),
            ],
            GAP,
            *paragraph(program.where),
            GAP,
            *([("  ", ""), *line] for line in paragraph(self._settings, "bold")),
            GAP,
            *paragraph(program.then),
            GAP,
            [(" C ", "primary bold reverse"), (f" {copy}", "bold")],
        ]


def _free_port(usual: int) -> int:
    """Dire Wolf may have the usual one. Steps of two keep clear of the other server's."""
    for port in range(usual, usual + 2 * _PORTS_TRIED, 2):
        with suppress(OSError), socket.create_server((LOOPBACK, port)):
            return port
    raise AllmodeError(f"No TCP port from {usual} up is free", "Close the programs that hold them.")


async def begin(ui: Ui) -> None:
    items = [Item(name, name, program.purpose) for name, program in PROGRAMS.items()]
    text = "Which program on this computer is to use the radios?"
    if not (name := await ui.ask(Menu("Attach a program", items, text=text))):
        return
    program, settings = PROGRAMS[name], ui.bridge.snapshot.settings
    chosen = settings[program.server.setting]
    try:
        if chosen.lower() in ("", "none"):
            chosen = str(_free_port(program.server.usual_port))
            ui.bridge.set(program.server.setting, chosen)
        address = Address.parse(chosen)
    except AllmodeError as error:
        ui.tell(error.cause, error.remedy, "error")
        return
    page = Instructions(program, address, str(settings["mycall"].vhf or "N0CALL"))
    await ui.ask(Wizard("Attach a program", [page]))
