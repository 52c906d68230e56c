"""The fax picture, as it grows."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from textual.binding import Binding

from app.dialogs.files import ask_for_content
from app.snapshot import Snapshot
from app.traffic.picture import Picture, as_lines
from app.traffic.tab import Tab
from app.tuning.paced import Paced
from app.widgets.spans import Line, centred, wrapped
from modem.errors import AllmodeError
from modem.modes.fax.events import FaxFinished, FaxRows
from modem.ports import Port
from modem.station import Station

if TYPE_CHECKING:
    from modem.modes.fax.mode import FaxMode


class FaxTab(Paced, Tab, can_focus=True):
    """Fills the pane's width and follows the newest lines, or else fits the whole picture."""

    title, summary = "Fax", "The picture coming in"
    modes, tall = ("fax",), True
    actions = (
        ("send", "Send a picture by fax", "Transmit an image file on HF"),
        ("lock", "Start a fax picture now", "For when its start tone was missed"),
        ("justify", "Slide the fax picture", "Move its margin towards the edge"),
        ("finish", "Save the fax picture", "End it here and wait for the next"),
        ("zoom", "Fit or fill the fax picture", "All of it, or the whole width of the pane"),
    )
    BINDINGS = [
        Binding("t,T", "send"),
        Binding("l,L", "lock"),
        Binding("j,J", "justify"),
        Binding("s,S", "finish"),
        Binding("f,F", "zoom"),
        Binding("up", "move(1)"),
        Binding("down", "move(-1)"),
    ]
    share = 0.15

    def __init__(self) -> None:
        super().__init__()
        self.picture = Picture()
        self._whole = False
        self._back = 0
        self._is_drawn = True

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        fit = ("F", "fill" if self._whole else "fit")
        return fit, ("L", "start now"), ("J", "slide"), ("S", "save"), ("T", "transmit")

    @property
    def remark(self) -> Line:
        return [(f" {self.picture.lines // 10 * 10} lines", "muted")] * bool(self.picture.lines)

    def has_use(self, snapshot: Snapshot) -> bool:
        return snapshot.ports.hf.mode in self.modes or bool(self.picture.lines)

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(FaxRows, self._follow_fax_rows)
        self.ui.bridge.subscribe(FaxFinished, self._follow_fax_finished)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)

    def _follow_fax_rows(self, event: FaxRows) -> None:
        if event.picture != self.picture.number:
            self.picture, self._back = Picture(event.picture), 0
        self.picture.put(event.first, event.width, event.pixels)
        self._is_drawn = False

    def _follow_fax_finished(self, event: FaxFinished) -> None:
        words = "The picture is saved" if event.complete else "The unfinished picture is saved"
        self.ui.tell(f"{words} as {self.ui.engine.home / event.path}", severity="information")

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        if not (self._is_drawn and self.picture.lines):
            self.offer(snapshot.settings["waterfall"])

    def paint(self, width: int, height: int) -> Sequence[Line]:
        self._is_drawn = True
        if not self.picture.lines:
            return wrapped([(self._waiting_words(), "muted")], width)
        plain = self.ui.palette.ansi
        rows = height if plain else 2 * height
        lines, across = self.picture.pixels.shape
        columns = min(width, max(2 * height * across // lines, 1)) if self._whole else width
        shades = self.picture.drawn(columns, plain=plain)
        step = 1 if plain else 2
        self._back = max(min(self._back, (len(shades) - rows) // step), 0)
        top = max(-((rows - len(shades)) // step) - self._back, 0) * step
        return [centred(line, width) for line in as_lines(shades[top : top + rows], plain=plain)]

    def action_zoom(self) -> None:
        self._whole = not self._whole
        self.redraw()

    def action_move(self, rows: int) -> None:
        self._back += rows
        self.redraw()

    def action_lock(self) -> None:
        self._on_mode(lambda mode: mode.lock())

    def action_justify(self) -> None:
        self._on_mode(lambda mode: mode.justify(1))

    def action_finish(self) -> None:
        self._on_mode(lambda mode: mode.finish())

    def action_send(self) -> None:
        self.run_worker(self._send())

    async def _send(self) -> None:
        def send(station: Station, image: bytes) -> None:
            if station.radios.hf.mode.name != "fax":
                station.set_mode(Port.HF, "fax")
            _fax_mode(station).send_image(image)

        text = "A PNG, JPEG or other image. It goes out on HF in grey; Esc stops it."
        if (image := await ask_for_content(self.ui, "Send a picture", text)) is not None:
            self.ui.bridge.run(lambda station: send(station, image))

    def _on_mode(self, request: Callable[["FaxMode"], object]) -> None:
        self.ui.bridge.run(lambda station: request(_fax_mode(station)))

    def _waiting_words(self) -> str:
        hf = self.ui.bridge.snapshot.ports.hf
        if hf.mode != "fax":
            return "No picture yet. Choose HF FAX with F3 to receive weather charts."
        if hf.keyed:
            return "Sending the picture. Esc stops it."
        return "Waiting for a start tone. For a chart already on the air, press L in this tab."


def _fax_mode(station: Station) -> "FaxMode":
    from modem.modes.fax.mode import FaxMode

    if not isinstance(mode := station.radios.hf.mode, FaxMode):
        raise AllmodeError("HF is not in FAX mode", "Choose it with F3.")
    return mode
