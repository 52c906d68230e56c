"""The practice HF band: signals along a dial, heard in lower sideband."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from modem.declaration import Spot, load
from modem.devices.channel import noise_level
from modem.dsp.audio import Samples
from modem.mode_table import MODES
from modem.practice.broadcasts import Broadcast
from modem.practice.crowd import CROWD, Member, source_of
from modem.practice.shifter import Shifter, passband_gain

_DECLARED = (mode.practice._replace(mode=name) for name, mode in MODES.items() if mode.practice)
SPOTS = sorted(_DECLARED, key=lambda spot: spot.dial_hz)
CROWDED_HZ = SPOTS[-1].dial_hz + 6000
LOWEST_HZ, HIGHEST_HZ = SPOTS[0].dial_hz - 4000, CROWDED_HZ + 4000
_SENDERS: list[tuple[Spot | Member, int, float]] = [
    *((spot, spot.dial_hz, 1.0) for spot in SPOTS),
    *((member, CROWDED_HZ, 10 ** (member.gain_db / 20)) for member in CROWD),
]
_SNR_DB = 18
_GAIN, _CROWDED_GAIN = 0.5, 0.3
_CROWDED_WITHIN_HZ = 2500
_MISTUNED_HZ = (35, 70)


class Source(Protocol):
    def exchange(self, sent: Samples) -> Samples:
        """Take what the operator sent in the last block, and give the next one to be heard."""


class _Path:
    """Between the operator and one signal, in both directions."""

    def __init__(self, sender: Spot | Member, seed: int) -> None:
        if isinstance(sender, Member):
            source, self._own_hz = source_of(sender, seed), sender.own_pitch_hz
        else:
            source = load("modem.practice", sender.source)(sender.mode, seed)
            self._own_hz = sender.pitch_hz
        self._source: Source = Broadcast(source) if isinstance(source, Iterator) else source
        self._outward, self._inward = Shifter(sender.pitch_hz), Shifter(self._own_hz)

    def exchange(self, sent: Samples, pitch_hz: float) -> Samples:
        offset_hz = pitch_hz - self._own_hz
        answer = self._source.exchange(self._outward.shift(sent, -offset_hz))
        return self._inward.shift(answer, offset_hz)


class HfBand:
    """A signal exists only while it is in the passband, so the rest cost nothing."""

    def __init__(self, seed: int) -> None:
        self.dial_hz = SPOTS[0].dial_hz
        self._seed = seed
        self._random = np.random.default_rng(seed)
        self._paths: dict[Spot | Member, _Path] = {}

    @property
    def nearest(self) -> Spot:
        return min(SPOTS, key=lambda spot: abs(spot.dial_hz - self.dial_hz))

    @property
    def is_crowded(self) -> bool:
        return abs(self.dial_hz - CROWDED_HZ) < _CROWDED_WITHIN_HZ

    def go_to_crowd(self) -> None:
        self.dial_hz = CROWDED_HZ

    def turn_dial(self, hertz: float) -> None:
        self.dial_hz = min(max(self.dial_hz + round(hertz), LOWEST_HZ), HIGHEST_HZ)

    def approach(self, spot: Spot) -> None:
        """Turn the dial nearly to a signal, leaving the fine tuning to the operator."""
        error = int(self._random.integers(*_MISTUNED_HZ) * self._random.choice((-1, 1)))
        self.dial_hz = spot.dial_hz + round(error, -1)

    def exchange(self, sent: Samples) -> Samples:
        heard = noise_level(_SNR_DB) * self._random.standard_normal(len(sent), np.float32)
        for sender, dial_hz, level in _SENDERS:
            pitch_hz = sender.pitch_hz + self.dial_hz - dial_hz
            if not (gain := passband_gain(pitch_hz)):
                self._paths.pop(sender, None)
                continue
            if sender not in self._paths:
                self._paths[sender] = _Path(sender, self._seed)
            heard += level * gain * self._paths[sender].exchange(sent, pitch_hz)
        return (_CROWDED_GAIN if self.is_crowded else _GAIN) * heard
