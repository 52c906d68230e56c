"""The last few seconds of a slice of the band, moved on in steps of the reader's choosing."""

import numpy as np

from modem.dsp.audio import RATE, Samples, silence
from modem.dsp.baseband import Baseband, Complex
from modem.dsp.static import without_clicks


class RecentBand:
    """Holds `seconds` of `centre` ± `half_width` Hz."""

    def __init__(
        self, centre: float, half_width: float, *, edge_hz: float, least_rate: float, seconds: float
    ) -> None:
        self._step = max(int(RATE / max(least_rate, 2 * half_width + edge_hz)), 1)
        while RATE % self._step:
            self._step -= 1
        self.rate = RATE // self._step
        self.filter_seconds = 3 / edge_hz
        self.samples: Complex = np.zeros(round(seconds * self.rate), np.complex128)
        self.first = -len(self.samples)  # the number in the whole stream of samples[0]
        self._baseband = Baseband(centre, half_width, self.rate, self.filter_seconds)
        self._held, self._held_count = [silence(0)], 0

    def feed(self, audio: Samples) -> None:
        self._held.append(audio)
        self._held_count += len(audio)

    def advance(self, count: int) -> bool:
        """Move on by this many of its own samples, if the audio for them has been fed."""
        wanted = count * self._step
        if self._held_count < wanted:
            return False
        audio = np.concatenate(self._held) if len(self._held) > 1 else self._held[0]
        self._held, self._held_count = [audio[wanted:]], len(audio) - wanted
        new = self._baseband.feed(without_clicks(audio[:wanted]))
        self.samples = np.concatenate([self.samples[count:], new])
        self.first += count
        return True
