"""How well a receiver has been copying, for those who must judge a guess at a signal."""

import math
from dataclasses import dataclass


@dataclass
class Quality:
    """Totals over the characters given out. Put a new one in the receiver to count afresh."""

    characters: int = 0
    framed: int = 0  # with a start bit plainly space, and the bits around the character mark
    paced: int = 0  # that followed the one before at a machine's steady pace
    sent_power: float = 0.0  # in the tones that their bits used
    other_power: float = 0.0  # and in the tones that they did not

    @property
    def framed_share(self) -> float:
        return self.framed / max(self.characters, 1)

    @property
    def snr_db(self) -> float:
        """In the bandwidth of one bit. A wrong speed, framing or tuning lowers it."""
        return 10 * math.log10(max(self.sent_power / (self.other_power + 1e-30) - 1, 0.1))
