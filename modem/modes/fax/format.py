"""What FSPEED, ASPECT, FAXNEG and LEFTRITE mean."""

import numpy as np

from modem.dsp.fax.signal import FaxSignal
from modem.settings.model import Settings

ASPECT_LINES = 6  # a printer takes ASPECT lines out of this many

LINES_PER_MINUTE = (90, 60, 120, 180, 240)  # by FSPEED
_IOC_AT_ASPECT_1 = 1152


def fax_signal(settings: Settings, offset_hz: float, inverted: bool) -> FaxSignal:
    tones = [FaxSignal.black + offset_hz, FaxSignal.white + offset_hz]
    black, white = reversed(tones) if inverted else tones
    ioc = _IOC_AT_ASPECT_1 // settings.aspect
    return FaxSignal(black, white, LINES_PER_MINUTE[settings.fspeed], ioc)


def turned(rows: np.ndarray, settings: Settings) -> np.ndarray:
    """From the order and sense of the air to those of the page, or back."""
    rows = rows if settings.leftrite else rows[..., ::-1]
    return 255 - rows if settings.faxneg else rows
