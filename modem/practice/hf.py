"""The practice HF band: signals along a dial, heard in lower sideband."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from modem.declaration import Spot, load
from modem.devices.channel import noise_level
from modem.dsp.audio import Samples
from modem.mode_table import MODES
from modem.practice.broadcasts import Broadcast
from modem.practice.shifter import Shifter, passband_gain

_DECLARED = (mode.practice._replace(mode=name) for name, mode in MODES.items() if mode.practice)
SPOTS = sorted(_DECLARED, key=lambda spot: spot.dial_hz)
LOWEST_HZ, HIGHEST_HZ = SPOTS[0].dial_hz - 4000, SPOTS[-1].dial_hz + 4000
_SNR_DB = 18
_GAIN = 0.5
_MISTUNED_HZ = (35, 70)


class Source(Protocol):
    def exchange(self, sent: Samples) -> Samples:
        """Take what the operator sent in the last block, and give the next one to be heard."""


class _Path:
    """Between the operator and one signal, in both directions."""

    def __init__(self, spot: Spot, seed: int) -> None:
        source = load("modem.practice", spot.source)(spot.mode, seed)
        self._source: Source = Broadcast(source) if isinstance(source, Iterator) else source
        self._outward, self._inward = Shifter(spot.pitch_hz), Shifter(spot.pitch_hz)

    def exchange(self, sent: Samples, offset_hz: float) -> Samples:
        answer = self._source.exchange(self._outward.shift(sent, -offset_hz))
        return self._inward.shift(answer, offset_hz)


class HfBand:
    """A signal exists only while it is in the passband, so the rest cost nothing."""

    def __init__(self, seed: int) -> None:
        self.dial_hz = SPOTS[0].dial_hz
        self._seed = seed
        self._random = np.random.default_rng(seed)
        self._paths: dict[Spot, _Path] = {}

    @property
    def nearest(self) -> Spot:
        return min(SPOTS, key=lambda spot: abs(spot.dial_hz - self.dial_hz))

    def turn_dial(self, hertz: float) -> None:
        self.dial_hz = min(max(self.dial_hz + round(hertz), LOWEST_HZ), HIGHEST_HZ)

    def approach(self, spot: Spot) -> None:
        """Turn the dial nearly to a signal, leaving the fine tuning to the operator."""
        error = int(self._random.integers(*_MISTUNED_HZ) * self._random.choice((-1, 1)))
        self.dial_hz = spot.dial_hz + round(error, -1)

    def exchange(self, sent: Samples) -> Samples:
        heard = noise_level(_SNR_DB) * self._random.standard_normal(len(sent), np.float32)
        for spot in SPOTS:
            offset_hz = self.dial_hz - spot.dial_hz
            if not (gain := passband_gain(spot.pitch_hz + offset_hz)):
                self._paths.pop(spot, None)
                continue
            if spot not in self._paths:
                self._paths[spot] = _Path(spot, self._seed)
            heard += gain * self._paths[spot].exchange(sent, offset_hz)
        return _GAIN * heard
