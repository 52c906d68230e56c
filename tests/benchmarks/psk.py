"""The PSK receiver's character errors on a contact, what it prints of noise, and its cost.

    python -m tests.benchmarks.psk

The exit status is 1 if a goal is missed.
"""

import sys
import time

import numpy as np

from modem.dsp.audio import RATE
from modem.signals.base import SignalOptions
from modem.signals.registry import decoder
from tests.benchmarks.keyboard_modes import LIVE_BLOCK, contact, edits
from tests.support import impairments as air
from tests.support.sync_audio import copied, encoded

SEEDS = range(3)
NOISE_MINUTES = 30


def beside_a_neighbour(audio, snr_db, rng):
    other = encoded("psk31", contact(rng, 300), tone=1100)
    return air.white(audio, snr_db, rng) + 20 * np.resize(other, len(audio))


# The speed, the path, the signal-to-noise ratio and the most errors, in percent.
PATHS = {
    "white noise": (31.25, air.white, -10, 2),
    "weaker": (31.25, air.white, -13, 6),
    "PSK63": (62.5, air.white, -7, 2),
    "25 Hz off tune": (31.25, air.noisy(air.mistuned(25)), -10, 2),
    "drift of 20 Hz": (31.25, air.noisy(air.drifting(20, 120)), -10, 2),
    "sound card 0.2% fast": (31.25, air.noisy(air.clock_error(0.2)), -10, 2),
    "a neighbour 100 Hz away, 26 dB stronger": (31.25, beside_a_neighbour, -10, 2),
    "static": (31.25, air.noisy(then=[air.crashes(5, 30)]), -10, 2),
    "fading": (31.25, air.noisy(air.fading()), 0, 6),
    "fading, 2 Hz spread": (31.25, air.noisy(air.fading(0.002, 2)), 10, 20),
}


def errors():
    for name, (baud, channel, snr_db, most) in PATHS.items():
        shares = []
        for rng in map(np.random.default_rng, SEEDS):
            text = contact(rng, 200)
            audio = channel(encoded("psk31", text, baud=baud), snr_db, rng)
            copy = copied("psk31", audio / audio.std() / 8, baud=baud)
            shares.append(100 * edits(text, copy) / len(text))
        yield f"{name} at {snr_db} dB: {np.mean(shares):.1f}% errors", np.mean(shares) <= most


def noise():
    receiver, rng = decoder("psk31", SignalOptions()), np.random.default_rng(1)
    printed, seconds = 0, 0.0
    for _ in range(NOISE_MINUTES):
        blocks = 0.1 * rng.standard_normal((60 * RATE // LIVE_BLOCK, LIVE_BLOCK), np.float32)
        start = time.process_time()
        printed += sum(len(result.text) for block in blocks for result in receiver.feed(block))
        seconds += time.process_time() - start
    yield f"{NOISE_MINUTES} minutes of noise: {printed} characters", not printed
    share = seconds / 60 / NOISE_MINUTES
    yield f"cost in 25 ms blocks: {share:.2%} of a core", share < 0.01


def main():
    missed = False
    for measure in (errors, noise):
        for line, holds in measure():
            print(line + "  short" * (not holds), flush=True)
            missed |= not holds
    return missed


if __name__ == "__main__":
    sys.exit(main())
