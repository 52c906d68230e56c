"""The pitch and speed of a PSK signal."""

from typing import NamedTuple

from modem.errors import AllmodeError

BAUDS = (31.25, 62.5)
USUAL_TONE_HZ = 1000
_LOWEST_TONE_HZ, _HIGHEST_TONE_HZ = 100, 12_000


class PskSignal(NamedTuple):
    tone: float
    baud: float

    @property
    def name(self) -> str:
        return f"PSK{int(self.baud + 0.5)}"


def psk_signal(tone: float | None = None, baud: float | None = None) -> PskSignal:
    """31 and 63 stand for the exact speeds."""
    tone = USUAL_TONE_HZ if tone is None else tone
    baud = BAUDS[0] if baud is None else baud
    exact = next((each for each in BAUDS if abs(each - baud) < 1), None)
    if exact is None:
        raise AllmodeError(
            f"PSK has no speed of {baud:g} baud", "Give 31 for PSK31, or 63 for PSK63."
        )
    if not _LOWEST_TONE_HZ <= tone <= _HIGHEST_TONE_HZ:
        raise AllmodeError(
            f"A tone of {tone:g} Hz cannot be used",
            f"Give {_LOWEST_TONE_HZ} to {_HIGHEST_TONE_HZ} Hz.",
        )
    return PskSignal(tone, exact)
