"""The facts of weather fax, and the discriminator that turns its tones into greys."""

import math
from dataclasses import dataclass

import numpy as np

from modem.dsp.audio import Samples
from modem.dsp.baseband import Baseband, Complex
from modem.dsp.fax.equaliser import turns
from modem.errors import AllmodeError

GREY_RATE = 6000
LINE_RATES = (240, 180, 120, 90, 60)  # lines a minute
START_TONES = {576: 300, 288: 675}  # by index of cooperation
STOP_TONE = 450
PULSE_SHARE = 0.05  # of a phasing line

_LOWEST_TONE, _HIGHEST_TONE = 300, 20_000
_LEAST_SHIFT, _MOST_SHIFT = 100, 1600
_SIDEBAND_HZ = 750
_FILTER_SECONDS = 0.004
_OVERSHOOT = 0.6  # greys beyond black and white are kept, so that mistuning can be undone


def line_pixels(ioc: int) -> int:
    """The width at which pixels are square."""
    return round(math.pi * ioc)


@dataclass(frozen=True)
class FaxSignal:
    black: float = 1500
    white: float = 2300
    lines_per_minute: int = 120
    ioc: int = 576

    def __post_init__(self) -> None:
        if self.lines_per_minute not in LINE_RATES:
            raise AllmodeError(
                f"Fax has no speed of {self.lines_per_minute} lines a minute",
                f"Use one of {', '.join(map(str, sorted(LINE_RATES)))}.",
            )
        audible = all(_LOWEST_TONE <= tone <= _HIGHEST_TONE for tone in (self.black, self.white))
        if not audible or not _LEAST_SHIFT <= abs(self.white - self.black) <= _MOST_SHIFT:
            raise AllmodeError(
                f"Black {self.black:g} Hz and white {self.white:g} Hz do not suit fax",
                f"Use tones from {_LOWEST_TONE} to {_HIGHEST_TONE} Hz, "
                f"{_LEAST_SHIFT} to {_MOST_SHIFT} Hz apart.",
            )


def line_length(lines_per_minute: int) -> int:
    """In greys."""
    return GREY_RATE * 60 // lines_per_minute


class Discriminator:
    """Audio to greys at GREY_RATE: 0 is black and 1 is white."""

    def __init__(self, signal: FaxSignal) -> None:
        shift = signal.white - signal.black
        self._baseband = Baseband(
            signal.black + shift / 2, abs(shift) / 2 + _SIDEBAND_HZ, GREY_RATE, _FILTER_SECONDS
        )
        self._greys_per_radian = GREY_RATE / (2 * np.pi * shift)
        self._last = np.zeros(1, np.complex128)

    def feed(self, samples: Samples) -> np.ndarray:
        points = np.concatenate([self._last, self.points(samples)])
        self._last = points[-1:]
        return self.greys(turns(points))

    def points(self, samples: Samples) -> Complex:
        """The signal at zero frequency, for a caller that works out the turns itself."""
        return self._baseband.feed(samples)

    def greys(self, turns: Complex) -> np.ndarray:
        greys = 0.5 + np.angle(turns + 0j) * self._greys_per_radian
        return greys.clip(-_OVERSHOOT, 1 + _OVERSHOOT).astype(np.float32)
