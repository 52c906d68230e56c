"""The step that connects the device: its port, its speed, and its bytes as they come."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from textual.binding import Binding
from textual.widget import Widget

from app.text import neutral
from app.ui import BACKGROUND
from app.widgets.painted import Caption, Painted
from app.widgets.spans import Line, spread, wrapped
from app.wizards.device_port import DevicePort
from app.wizards.form import Form
from app.wizards.port_questions import TYPED, PortChoices, using
from app.wizards.questions import Answers, Question
from modem.engine import Engine
from modem.engine.status import TrialStatus
from modem.settings.serial import SerialSettings
from modem.station import Station

_LOOK_SECONDS = 0.25
_LOOKS_BETWEEN_SCANS = 8
_DATA_ROWS = 2
_STRAY_SHARE = 0.1  # of bytes that text may have, such as STX and ETX


class Heard(Painted):
    DEFAULT_CSS = "Heard { height: 6; }"

    def __init__(self) -> None:
        super().__init__()
        self._setting = ""
        self._status: TrialStatus | None = None

    def show(self, setting: str, status: TrialStatus | None) -> None:
        self._setting, self._status = setting, status
        self.redraw()

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if not (status := self._status):
            return []
        title = "── From the device (nothing is transmitted yet) ".ljust(width, "─")
        if status.problem:
            body = wrapped([(f"✗ {neutral(status.problem)}", "error bold")], width)
        elif status.count or status.errors or status.trying or status.searched:
            body = [*_dump(status.recent, width), *_verdict(status, width)]
        else:
            waiting = "Nothing has come yet. A device that only answers stays silent: go on."
            words = waiting if status.attached else neutral(using(self._setting))
            body = wrapped([("✓ The port is open. ", "success bold"), (words, "")], width)
        return [[(title, "muted")], *body]


def _dump(data: bytes, width: int) -> list[Line]:
    """The last lines of text, or else the last bytes in hex."""
    text = "".join(chr(byte) if 32 <= byte < 127 or byte in b"\r\n" else "·" for byte in data)
    if text.count("·") <= _STRAY_SHARE * len(text):
        rows = [row[:width] for row in text.splitlines() if row]
    else:
        across = (width + 1) // 3
        data = data[-_DATA_ROWS * across :]
        rows = [data[at : at + across].hex(" ").upper() for at in range(0, len(data), across)]
    return [[(row, "bold")] for row in [*rows[-_DATA_ROWS:], "", ""][:_DATA_ROWS]]


def _verdict(status: TrialStatus, width: int) -> list[Line]:
    if status.trying:
        return [[(f"Trying {status.trying} … Keep the device talking.", "primary")]]
    totals: Line = [(f"{status.count} bytes", "muted")]
    if status.errors:
        totals = [*totals, (f", {status.errors} bad: wrong speed?", "warning bold")]
    key = [(" Ctrl-F ", "primary bold reverse"), (" Find its speed and format", "bold")]
    lines: list[Line] = [spread(totals, key * status.uart, width)]
    if status.found:
        words = "Its manual has the last word on parity and stop bits."
        lines += wrapped([(f"✓ Found {status.found}. ", "success bold"), (words, "")], width)
    elif status.searched:
        lines += [[("✗ No usual speed fits. Check the wiring, and see its manual.", "error bold")]]
    return lines


class DeviceStep(Form):
    """The port stays on trial through the later steps, until `keep` or the wizard's end."""

    DEFAULT_CSS = "DeviceStep > #lead { height: 2; }"
    BINDINGS = [Binding("ctrl+f", "search", priority=True)]

    def __init__(
        self,
        engine: Engine,
        before: Iterable[Question],
        after: Iterable[Question],
        suggestions: Callable[[Answers], Answers] = lambda answers: {},
        lead: str = "",
    ) -> None:
        """The port is asked for between `before` and `after`, which has the "serial" question."""
        self._choices = PortChoices(engine.settings, engine.home)
        super().__init__("Device", [*before, *self._choices.questions(), *after])
        self._engine, self._suggestions = engine, suggestions
        self._port, self._heard = DevicePort(engine), Heard()
        self._lead, self._opened = lead, ""
        self._found: SerialSettings | None = None
        self._measured: Answers = {}

    @property
    def setting(self) -> str:
        """The port, as `--dte` names it; empty while its name is wrong."""
        marks = self.marks
        return "" if marks.problems.keys() & TYPED else self._choices.setting(marks.answers)

    def above(self) -> Iterable[Widget]:
        if self._lead:
            yield Caption([(self._lead, "bold")], id="lead")

    def below(self) -> Iterable[Widget]:
        yield self._heard

    def on_mount(self) -> None:
        self.fill(self._choices.answers_for(self._engine.settings.dte))

    def enter(self) -> None:
        super().enter()
        self._watcher = self.run_worker(self._watch(), group=BACKGROUND)

    def leave(self) -> None:
        self._watcher.cancel()

    def check(self) -> None:
        self.offer({**self._suggestions(self.marks.answers), **self._measured})
        super().check()

    def accept(self) -> None:
        if self.marks.problems:
            super().accept()
        else:
            self.run_worker(self._go_on(), exclusive=True)

    def keep(self, station: Station) -> None:
        """On the engine's thread."""
        self._port.keep(station)

    def action_search(self) -> None:
        self._found = None
        self.ui.bridge.run(lambda station: self._port.search())

    def on_unmount(self) -> None:
        self._engine.submit(lambda station: self._port.close())

    async def _go_on(self) -> None:
        self._opened = self.setting
        await self._listen(retry=True)
        if not self._port.refusal and self.wizard.step is self:
            super().accept()

    async def _watch(self) -> None:
        """A port is opened once the choice has rested on it, and a name once it is complete."""
        chosen = ""
        for look in count():
            if scan := look % _LOOKS_BETWEEN_SCANS == 0:
                await self._scan()
            before, chosen = chosen, self.setting
            if not look or (chosen == before and self.here not in TYPED):
                self._opened = chosen
            await self._listen(retry=scan)
            await asyncio.sleep(_LOOK_SECONDS)

    async def _scan(self) -> None:
        setting = self.setting
        if await asyncio.to_thread(self._choices.look):
            self.renew(next(each for each in self._choices.questions() if each.key == "port"))
            self.fill(self._choices.answers_for(setting) if setting else {})
            self.check()

    async def _listen(self, *, retry: bool) -> None:
        marks, setting = self.marks, self._opened
        serial = None
        if "serial" not in marks.problems:
            baud, parity, bits, stops = marks.answers["serial"].split(",")
            serial = SerialSettings(int(baud), parity, int(bits), int(stops))

        def listen(station: Station) -> TrialStatus | None:
            self._port.open(setting, retry=retry)
            return self._port.listen(serial)

        status = await self.ui.bridge.ask(listen)
        self._heard.show(setting, status)
        if status and status.found and status.found != self._found:
            self._found = status.found
            self.fill({"serial": str(status.found)})
        measured = {}
        if status and status.message_bytes and not (status.errors or status.trying):
            measured = {"size": status.message_bytes, "rate": max(status.messages_a_minute, 1)}
        if self.here not in measured and (measured or self._measured):
            self._measured = {key: str(value) for key, value in measured.items()}
            self.check()
