"""Where an incoming picture goes: to the screen, to a PNG file and to the serial port."""

import io
from concurrent.futures import Future

import numpy as np

from modem.codes import epson
from modem.dsp.fax.picture import Picture
from modem.events import DataReceived, SaveFile
from modem.modes.base import Transceiver
from modem.modes.fax.events import FaxFinished, FaxRows
from modem.modes.fax.format import ASPECT_LINES, turned

_LINES_BETWEEN_SAVES = 120
_LINES_AT_ONCE = 32  # a long picture is redrawn in parts, so that audio is not held up


class _Counter:
    """Pictures are numbered across changes of mode."""

    pictures = 0


class Page:
    def __init__(self, radio: Transceiver, picture: Picture) -> None:
        self.picture = picture
        self._context, self._port, self._settings = (
            radio.context,
            radio.port,
            radio.context.settings,
        )
        counter = radio.keep(_Counter)
        self._number = counter.pictures = counter.pictures + 1
        self._path = f"fax/{self._context.clock.daytime():%Y-%m-%d-%H%M%S}.png"
        self._rows: list[np.ndarray] = []
        self._drawn_as: object = None
        self._saves = 0
        self._saved_lines = 0
        self._printed_lines = 0
        self._band: list[np.ndarray] = []
        self._printing = False

    def draw(self) -> None:
        """Pass on the new lines, and save now and then in case the power fails."""
        self._update(_LINES_AT_ONCE)
        if self.picture.lines == len(self._rows) >= self._saved_lines + _LINES_BETWEEN_SAVES:
            self._save()

    def finish(self, complete: bool, at_once: bool) -> None:
        """`at_once` is for when the station may not be there to see a job finish."""
        self._update()
        self._print_band()
        if self._printing:
            self._to_terminal(epson.USUAL_SPACING)
        self._save(at_once)
        self._context.emit(
            FaxFinished(self._port, self._number, self._path, len(self._rows), complete)
        )

    def _update(self, most: int | None = None) -> None:
        picture = self.picture
        drawing_as = (picture.revision, self._settings.faxneg, self._settings.leftrite)
        if drawing_as != self._drawn_as:
            self._drawn_as, self._rows = drawing_as, []
        if picture.lines < len(self._rows):  # the last were the stop tone
            del self._rows[picture.lines - 1 :]
        if (first := len(self._rows)) < picture.lines:
            rows = turned(picture.rows(first, most), self._settings)
            self._rows += list(rows)
            self._context.emit(
                FaxRows(self._port, self._number, first, picture.width, rows.tobytes())
            )
        while self._printed_lines < len(self._rows):
            if not self._settings.prfax:
                self._print(self._printed_lines)
            self._printed_lines += 1

    def _print(self, line: int) -> None:
        if line * self._settings.aspect % ASPECT_LINES < self._settings.aspect:
            self._band.append(self._rows[line])
        if len(self._band) == epson.BAND_ROWS:
            self._print_band()

    def _print_band(self) -> None:
        if self._band:
            spacing = b"" if self._printing else epson.CLOSE_SPACING
            self._to_terminal(spacing + epson.band(np.array(self._band), self._settings.graphics))
            self._band, self._printing = [], True

    def _to_terminal(self, data: bytes) -> None:
        if self._settings.trace:
            data = data.hex().upper().encode() + b"\r\n"
        self._context.emit(DataReceived(self._port, data))

    def _save(self, at_once: bool = False) -> None:
        rows, self._saved_lines = list(self._rows), len(self._rows)
        self._saves = number = self._saves + 1

        def write(job: Future[bytes]) -> None:
            if number == self._saves:
                self._context.emit(SaveFile(self._path, job.result()))

        if at_once:
            self._context.emit(SaveFile(self._path, _png(rows)))
        else:
            self._context.run_job(lambda: _png(rows), write)


def _png(rows: list[np.ndarray]) -> bytes:
    from PIL import Image

    content = io.BytesIO()
    Image.fromarray(np.array(rows)).save(content, "PNG")
    return content.getvalue()
