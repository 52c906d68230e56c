"""How strong each tone is, and so how much each filter output says for its tone."""

import math
from typing import NamedTuple

import numpy as np

from modem.dsp.baseband import Complex
from modem.dsp.compiled import compiled, inlined
from modem.dsp.teleprinter.filters import MARK, SPACE, TICKS
from modem.dsp.window import Reals, local_mean

_FADING_BITS = 14
_NOISE_BITS = 40
_NOISE_OVER_WEAKER_TONE = 1.2
_BEST_POWER_RATIO = 30.0
_SHARED_LEVEL_WEIGHT, _SELDOM = 0.03, 0.15  # a tone that is seldom used is taken to be as strong
_THRESHOLD_SHARE = 0.3
_STRIDE = 3  # ticks that share one measure of the levels

# Under flutter a bit is scored by its share of the power, which no level enters.
_SHARE_GAIN, _SHARE_COST = 10.0, 6.0


class Levels(NamedTuple):
    amplitudes: Reals  # by tone and tick, over that of the noise
    noise: Reals  # the amplitude in either filter at each tick
    scores: Reals  # by tone and tick: the log-likelihood of that bit, against noise alone


def measure_levels(outputs: Complex, *, flutter: bool) -> Levels:
    """The tones are followed apart, so the threshold between them moves as either fades."""
    power = outputs.real**2 + outputs.imag**2
    space, mark = power[:, ::_STRIDE]
    lean, ticks = mark - space, TICKS // _STRIDE
    # What is quiet in both filters belongs to the weaker tone, or it would dilute the stronger.
    is_mark = lean > _THRESHOLD_SHARE * local_mean(lean, _NOISE_BITS * ticks)
    levels = Levels(np.empty_like(power), np.empty_like(power[0]), np.empty_like(power))
    _score_bits(
        power,
        local_mean(space * ~is_mark, _FADING_BITS * ticks),
        local_mean(mark * is_mark, _FADING_BITS * ticks),
        local_mean(is_mark * 1.0, _FADING_BITS * ticks),
        local_mean(np.minimum(space, mark), _NOISE_BITS * ticks) + (1e-8 * power.max() + 1e-30),
        flutter,
        *levels,
    )
    return levels


@inlined
def weigh(energy: float, power: float) -> float:
    """The evidence in `power` for a tone of known `energy` and unknown phase, both over the noise.

    It is close to log I0(2 * sqrt(energy * power)).
    """
    return 2 * math.sqrt(energy * power + 1) - 2


@compiled
def _score_bits(
    power: Reals,
    space: Reals,
    mark: Reals,
    mark_share: Reals,
    weaker: Reals,
    flutter: bool,
    amplitudes: Reals,
    noises: Reals,
    scores: Reals,
) -> None:
    for tick in range(len(noises)):
        place = tick // _STRIDE
        either = space[place] + mark[place]
        noise = max(_NOISE_OVER_WEAKER_TONE * weaker[place], either / _BEST_POWER_RATIO)
        noises[tick] = math.sqrt(noise)
        for tone in range(2):
            own = mark[place] if tone == MARK else space[place]
            share = mark_share[place] if tone == MARK else 1 - mark_share[place]
            borrowed = _SHARED_LEVEL_WEIGHT * max(1 - share / _SELDOM, 0.0)
            own = (own + borrowed * either) / (share + borrowed)
            energy = max(own / noise - 1, 0.5)
            amplitudes[tone, tick] = math.sqrt(energy)
            if flutter:
                total = power[SPACE, tick] + power[MARK, tick] + noise / 2
                scores[tone, tick] = _SHARE_GAIN * power[tone, tick] / total - _SHARE_COST
            else:
                scores[tone, tick] = weigh(energy, power[tone, tick] / noise) - energy
