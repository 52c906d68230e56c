"""A radio's tuning dial, be it real or on the practice band."""

import re
from decimal import Decimal
from typing import Literal

from modem.errors import AllmodeError

Sideband = Literal["LSB", "USB"]  # turning up raises a signal's pitch in LSB, and lowers it in USB

_UNITS = {"h": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_HIGHEST_HZ = 300 * 10**9


class DialHeld(AllmodeError):
    def __init__(self) -> None:
        super().__init__("The dial stays put while the radio transmits", "Try again afterwards.")


def parse_frequency(text: str) -> int:
    """In hertz. A number without a unit is in kHz, as the dial is shown."""
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]*)?)\s*([kmg]?hz|[kmg])?", text.strip().lower())
    hertz = round(Decimal(match[1]) * _UNITS[(match[2] or "k")[0]]) if match else 0
    if 0 < hertz <= _HIGHEST_HZ:
        return hertz
    raise AllmodeError(f"{text!r} is not a frequency", "Give kHz, as in 14080.5, or 144.8 MHz.")
