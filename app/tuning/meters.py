"""The bargraph with its figures, the level meter and the scope."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from app.tuning.paced import Paced
from app.widgets.spans import Line, Span, centred, first_that_fits, spread
from modem.dsp.tuning.meter import Reading
from modem.engine.status import PortStatus

_BRIGHT, _GLOWING = 0.6, 0.2
_NEIGHBOUR_HZ = 100
_LEVEL_SEGMENTS, _DB_PER_SEGMENT = 8, 7
_LEVEL_INKS = {"silent": "muted", "too low": "warning", "ok": "success", "clipping": "error bold"}
_LEVEL_REMEDIES = {"too low": ": turn it up", "clipping": ": turn it down"}
_PERSISTENCE, _DOTS_PER_SIDE = 8, 7
_BRAILLE, _DOTS = 0x2800, np.array([[1, 8], [2, 16], [4, 32], [64, 128]])


def bargraph(reading: Reading, segment: str, *, plain: bool) -> list[Span]:
    left, right = {2: ("MARK ", " SPACE"), 1: ("OFF ", " PEAK")}.get(
        len(reading.tones), ("LOW ", " HIGH")
    )
    ink = "success" if reading.advice == "on tune" or not reading.tones else "warning"
    dark, glowing = (mark * max(len(segment) - 1, 1) + " " * (len(segment) > 1) for mark in "▁▄")
    dark = dark if plain else segment
    lights = [
        (segment, ink)
        if light > _BRIGHT
        else (glowing, ink)
        if light > _GLOWING
        else (dark, "faint")
        for light in reading.bargraph
    ]
    return [(left, "muted"), *lights, (right, "muted")]


def level_meter(reading: Reading, *, with_remedy: bool = True) -> list[Span]:
    lit = min(max(round(_LEVEL_SEGMENTS + reading.peak_db / _DB_PER_SEGMENT), 0), _LEVEL_SEGMENTS)
    ink = _LEVEL_INKS[reading.level]
    words = reading.level + _LEVEL_REMEDIES.get(reading.level, "") * with_remedy
    bar = [("━" * lit, ink), ("╌" * (_LEVEL_SEGMENTS - lit), "faint")]
    return [("level ", "muted"), *bar, (f" {words}", ink)]


def advice(reading: Reading, sideband: str, *, sending: bool, was_on_tune: bool) -> list[Span]:
    """The way to turn the dial; without a `sideband`, the way for the pitch to go."""
    if sending:
        return [("transmitting", "error bold")]
    if reading.offset_hz is None:
        return [("no signal here" if reading.tones else "no tones to tune", "muted")]
    offset = (f"{round(reading.offset_hz):+4d} Hz ".replace("+0", " 0"), "bold")
    if reading.advice == "on tune":
        return [offset, ("● on tune", "success bold")]
    if was_on_tune and abs(reading.offset_hz) > _NEIGHBOUR_HZ:
        return [(f"{offset[0]}another signal", "muted")]  # ours has paused
    lower = (reading.offset_hz > 0) != (sideband == "USB")
    return [offset, ("▼ tune lower" if lower else "▲ tune higher", "warning bold")]


class Meters(Paced):
    share = 0.15

    def __init__(self) -> None:
        super().__init__()
        self.reading = Reading()
        self.sending = False
        self.device = PortStatus()
        self._on_tune_at: object = None

    def take(self, reading: Reading, device: PortStatus, *, sending: bool) -> None:
        self.reading, self.device, self.sending = reading, device, sending
        if self._setting != self._on_tune_at:
            self._on_tune_at = None
        # Without a known dial, a far signal may be ours after the operator has turned it.
        if reading.advice == "on tune" and device.dial_hz is not None:
            self._on_tune_at = self._setting

    @property
    def _setting(self) -> object:
        return self.device.dial_hz, self.reading.tones

    def paint(self, width: int, height: int) -> Sequence[Line]:
        reading, device = self.reading, self.device
        sending = self.sending or device.keyed_by_other
        segment = "███▊" if width >= 100 else "█▊" if width >= 56 else "▊"
        tuned = [
            *bargraph(reading, segment, plain=self.ui.palette.ansi),
            ("  ", ""),
            *advice(reading, device.sideband, sending=sending, was_on_tune=bool(self._on_tune_at)),
        ]
        snr: Line = []
        if reading.snr_db is not None:
            snr = [("  S/N ", "muted"), (f"{round(reading.snr_db)} dB", "")]
        tones: Line = [("/".join(f"{tone:.0f}" for tone in reading.tones), "")]
        tones = [("  tones ", "muted"), *tones, (" Hz", "")] if reading.tones else []
        dial: Line = []
        if device.dial_hz is not None:
            dial = [("  dial ", "muted"), (f"{device.dial_hz / 1000:.2f}", "accent bold")]
        unit: Line = [(f" kHz {device.sideband}".rstrip(), "accent")] if dial else []
        level, short_level = level_meter(reading), level_meter(reading, with_remedy=False)
        if sending:
            level = short_level = [("level ", "muted"), ("not measured", "muted")]
        choices = (
            (level, [*snr, *tones, *dial, *unit]),
            (level, [*snr, *dial, *unit]),
            (short_level, [*snr, *dial]),
            (short_level[:1] + short_level[-1:], [*snr, *dial]),
        )
        lines = [[*left, *right] for left, right in choices]
        left, right = choices[lines.index(list(first_that_fits(lines, width)))]
        return [tuned, spread(left, right, width)]


class Scope(Paced):
    """Mark is drawn across and space upward, so a tuned signal is an upright cross.

    With phase keying it shows each change of phase, and a clean signal is an upright line.
    """

    share = 0.1

    def __init__(self) -> None:
        super().__init__()
        self.reading = Reading()
        self._traces = deque([self.reading.scope], maxlen=_PERSISTENCE)

    def take(self, reading: Reading) -> None:
        self.reading = reading
        self._traces.append(reading.scope)
        self.set_class(len(reading.tones) == 2 or reading.phase_keyed, "in-use")

    def paint(self, width: int, height: int) -> Sequence[Line]:
        rows = max(min(height - 1, width // 2), 1)
        side = 4 * rows
        across, up = np.concatenate(self._traces).T
        visits = np.histogram2d(-up, across, side, ((-1, 1), (-1, 1)))[0]
        edged = np.pad(visits, 1)
        visits += (edged[:-2, 1:-1] + edged[2:, 1:-1] + edged[1:-1, :-2] + edged[1:-1, 2:]) / 5
        # As on a phosphor, the quick passage from one tone to the other leaves no trace.
        dots = visits > np.percentile(
            visits, 100 * (1 - _DOTS_PER_SIDE / max(side, _DOTS_PER_SIDE))
        )
        cells = np.einsum("ydxe,de->yx", dots.reshape(rows, 4, 2 * rows, 2), _DOTS)
        ink = {"on tune": "success", "no signal": "muted"}.get(self.reading.advice, "warning")
        lines: list[Line] = [
            [("".join(chr(_BRAILLE + cell) if cell else " " for cell in row), ink)]
            for row in cells.tolist()
        ]
        lines.append([(f"aim for a {'line' if self.reading.phase_keyed else 'cross'}", "muted")])
        return [*[()] * ((height - len(lines)) // 2), *(centred(line, width) for line in lines)]
