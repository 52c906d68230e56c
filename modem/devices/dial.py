"""A radio's tuning dial, be it real or on the practice band."""

from typing import Literal

from modem.errors import AllmodeError

Sideband = Literal["LSB", "USB"]  # turning up raises a signal's pitch in LSB, and lowers it in USB


class DialHeld(AllmodeError):
    def __init__(self) -> None:
        super().__init__("The dial stays put while the radio transmits", "Try again afterwards.")
