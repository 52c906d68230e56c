"""Weather fax, receive and transmit."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from itertools import chain, takewhile
from typing import Any

import numpy as np

from modem.codes.epson import BandReader
from modem.dsp.audio import Samples, Transmission
from modem.dsp.fax.image import check_image, scan_lines
from modem.dsp.fax.modulator import FaxModulator
from modem.dsp.fax.picture import Picture
from modem.dsp.fax.receiver import FaxReceiver, Finished, Tone
from modem.dsp.fax.signal import FaxSignal
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.base import Mode, ModeStatus
from modem.modes.fax.format import ASPECT_LINES, LINES_PER_MINUTE, fax_signal, turned
from modem.modes.fax.page import Page
from modem.modes.radio import Radio
from modem.settings.kinds import Number
from modem.settings.model import Settings
from modem.signals.base import SignalOptions

JUSTIFY = Number(0, 25)

_MOST_OFFSET_HZ = 1000
_HALF_INCHES = 16  # across a narrow printer
_LINES_ASKED_FOR = 96
_MOST_WAITING_LINES = 10_000
_BYTES_AT_ONCE = 512
_WHITE = np.full(1, 255, np.uint8)


class FaxMode(Mode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self._offset_hz = 0.0
        self._receiver = FaxReceiver(self._signal(self.settings.invert))
        self._page: Page | None = None
        self._graphics = BandReader()
        self._waiting: deque[np.ndarray] = deque()
        self._rows_from_terminal = 0
        self._loading: object = None  # stands for the image that is being decoded
        self._finishing = False  # no more graphics will come
        self._stopping = False
        self._sending_lines = False

    # For the operator

    def lock(self) -> None:
        """Start a picture now, without waiting for phasing."""
        self._receiver.lock()

    def justify(self, half_inches: int) -> None:
        """Move the picture towards the edge at which lines begin."""
        share = JUSTIFY.parse(str(half_inches)) / _HALF_INCHES
        if self._receiver.picture is None:
            raise AllmodeError("No picture is coming in", "Wait for one, or start it with LOCK.")
        self._receiver.picture.shift(share)

    def finish(self) -> None:
        """Save the picture as it stands and wait for the next."""
        self._take(self._receiver.flush())

    def receive_now(self) -> None:
        """End a transmission with its stop tone, or else the picture that is coming in.

        Graphics that are waiting go out first, unless this is asked for twice.
        """
        self._stopping = self._finishing or not self._waiting
        self._finishing, self._loading = True, None
        if self._stopping:
            self._waiting.clear()
        self.finish()

    def send_image(self, content: bytes) -> None:
        """A fault that shows only once the image is decoded comes as a Notice."""
        self._check_free()
        check_image(content)
        ioc = self._signal().ioc
        self._loading = loading = object()

        def loaded(job: Future[np.ndarray]) -> None:
            if self._loading is loading:
                self._loading = None
                try:
                    self._send_lines(job.result())
                except AllmodeError as error:
                    self.context.emit(Notice(error.cause, error.remedy, "error"))

        self.context.run_job(lambda: scan_lines(content, ioc), loaded)

    def transmit(self) -> None:
        """Send the printer graphics that `send` is given, and white while there are none."""
        self._check_free()
        self._start(self._graphics_lines())

    def send(self, data: bytes) -> None:
        if len(self._waiting) >= _MOST_WAITING_LINES:
            raise AllmodeError(
                f"{_MOST_WAITING_LINES} lines of fax are waiting already",
                "Turn on flow control, so that graphics come no faster than they are sent.",
            )
        aspect = self.settings.aspect
        for row in self._graphics.feed(data):
            lines_before = self._rows_from_terminal * ASPECT_LINES // aspect
            self._rows_from_terminal += 1
            lines = self._rows_from_terminal * ASPECT_LINES // aspect - lines_before
            self._waiting.extend([row] * lines)

    def room(self) -> int:
        return _BYTES_AT_ONCE * (len(self._waiting) < _LINES_ASKED_FOR)

    def retune(self, centre_hz: float) -> None:
        usual_centre = (FaxSignal.black + FaxSignal.white) / 2
        self._offset_hz = min(max(centre_hz - usual_centre, -_MOST_OFFSET_HZ), _MOST_OFFSET_HZ)
        self._receiver.tune(self._signal(self.settings.invert))

    def status(self) -> ModeStatus:
        signal, sending = self._signal(), self.transmitter.busy
        in_step = self._sending_lines if sending else self._receiver.synchronised
        shown = self._receiver.picture or signal
        return ModeStatus(
            f"FAX {shown.lines_per_minute}/{shown.ioc}",
            (signal.white, signal.black),
            state=f"{'SYNC' if in_step else 'STBY'} {'SEND' if sending else 'RCVE'}",
            receiving=in_step and not sending,
            connected=in_step,
        )

    # For the station

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        if signal.baud:
            settings.fspeed = LINES_PER_MINUTE.index(round(signal.baud))
        return {}

    def receive(self, samples: Samples) -> None:
        self._take(self._receiver.feed(samples))
        if self._receiver.picture:
            self._page_for(self._receiver.picture).draw()

    def setting_changed(self, name: str) -> None:
        if name in ("invert", "fspeed", "aspect"):
            self._receiver.tune(self._signal(self.settings.invert))

    def abort(self) -> None:
        self._waiting.clear()
        self._loading = None

    def stop(self) -> None:
        self.abort()
        self._take(self._receiver.flush(), at_once=True)

    def _signal(self, inverted: bool = False) -> FaxSignal:
        return fax_signal(self.settings, self._offset_hz, inverted)

    def _take(self, events: list[Tone | Finished], at_once: bool = False) -> None:
        for event in events:
            if isinstance(event, Finished):
                self._page_for(event.picture).finish(event.stopped, at_once)
                self._page = None

    def _page_for(self, picture: Picture) -> Page:
        if self._page is None or self._page.picture is not picture:
            self._page = Page(self.radio, picture)
        return self._page

    def _check_free(self) -> None:
        if self.transmitter.busy or self._loading:
            raise AllmodeError("A picture is already being sent", "Wait for it, or stop it.")

    def _send_lines(self, rows: np.ndarray) -> None:
        seconds = FaxModulator(self._signal()).seconds(len(rows))
        if seconds >= self.transmitter.limit_seconds - 1:
            raise AllmodeError(
                f"The picture would take {seconds:.0f} s, and the watchdog would cut it short",
                "Raise WATCHDOG, FSPEED or ASPECT, or send a shorter picture.",
            )
        self._start(rows)

    def _graphics_lines(self) -> Iterator[np.ndarray]:
        while self._waiting or not self._finishing:
            yield self._waiting.popleft() if self._waiting else _WHITE

    def _start(self, rows: Iterable[np.ndarray]) -> None:
        self.finish()
        self._finishing = self._stopping = self._sending_lines = False
        self.transmitter.start(self._transmission(rows))

    def _transmission(self, rows: Iterable[np.ndarray]) -> Transmission:
        modulator = FaxModulator(self._signal(self.settings.txrev))
        lines = (modulator.line(turned(row, self.settings)) for row in rows)
        yield from self._until_stopped(modulator.start())
        self._sending_lines = True
        yield from self._until_stopped(chain(modulator.phasing(), lines))
        self._sending_lines = False
        yield from modulator.stop(tail=not self._finishing)

    def _until_stopped(self, pieces: Iterable[Samples]) -> Iterator[Samples]:
        return takewhile(lambda _: not self._stopping, pieces)
