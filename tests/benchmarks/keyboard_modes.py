"""What RTTY and CW cost, and their errors on a contact as other senders and paths give it.

    OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.keyboard_modes [rtty] [cw] [errors] [cost]

With no mode or no measure named, both are run. The exit status is 1 if a goal is missed.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from modem.dsp.audio import RATE
from modem.dsp.packet.signal import BELL_202
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.signal import RTTY
from modem.signals.cw import CwDecoder
from tests.benchmarks.harness import decode_command, random_word, run
from tests.benchmarks.packet import busy_minute, write_minutes
from tests.support import impairments as air
from tests.support.keyed_audio import heard, rough_morse, rough_rtty
from tests.support.sync_audio import copied

SEEDS = range(4)
LIVE_BLOCK = RATE // 40
MINUTES = 20
NARROW_FILTER = [air.high_pass(700, 24), air.low_pass(800, 24)]


class Mode(NamedTuple):
    send: Callable
    receiver: Callable  # as the station runs it
    characters: int  # in a contact of about two minutes
    most_cost: float  # of Dire Wolf's on packet
    senders: dict  # the habits, the path, the signal-to-noise ratio and the most errors, in percent


MODES = {
    "rtty": Mode(
        lambda text, rng, **habits: rough_rtty(f"RYRY {text}", rng, **habits),
        lambda: AsyncReceiver(RTTY),
        600,
        0.2,
        {
            "one oscillator": ({}, air.white, -11, 2.5),
            "two oscillators, shaped": ({"fade_bits": 0.8}, air.white, -9.5, 6),
            "1% slow": ({"baud": 44.94}, air.white, -10, 1.5),
            "flutter": ({}, air.noisy(air.fading(0.0005, 10)), 15, 3),
        },
    ),
    "cw": Mode(
        rough_morse,
        lambda: CwDecoder(750, 20),
        250,
        0.3,
        {
            "by hand, long dashes": ({"jitter": 0.15, "dash": 3.5}, air.white, 20, 1.5),
            "fading": ({}, air.noisy(air.fading()), 20, 2),
            "Farnsworth": ({"spacing": 3}, air.white, 0, 1),
            "100 Hz filter": ({}, air.noisy(then=NARROW_FILTER), -5, 1),
        },
    ),
}


def contact(rng, length):
    text = ""
    while len(text) < length:
        call, town = (
            f"{random_word(rng, 2)}{rng.integers(10)}{random_word(rng, 2)}",
            random_word(rng, 7),
        )
        text += (
            f"QRZ DE {call} GM OM RST 5{rng.integers(10)}9 IN {town} RIG {rng.integers(999)} KN "
        )
    return text.strip()


def edits(sent, output):
    """The edit distance from `sent` to the part of `output` that is most like it."""
    got = np.array([*map(ord, output)])
    places = np.arange(len(got) + 1)
    costs = np.zeros(len(places), int)
    for character in sent:
        changed = costs[:-1] + (got != ord(character))
        costs += 1
        costs[1:] = np.minimum(costs[1:], changed)
        costs = places + np.minimum.accumulate(costs - places)
    return costs.min()


def errors(name):
    mode = MODES[name]
    for sender, (habits, channel, snr_db, most) in mode.senders.items():
        shares = []
        for rng in map(np.random.default_rng, SEEDS):
            text = contact(rng, mode.characters)
            audio = channel(np.pad(mode.send(text, rng, **habits), RATE), snr_db, rng)
            shares.append(100 * edits(text, copied(name, audio / audio.std() / 8)) / len(text))
        mean = np.mean(shares)
        yield (
            f"{sender} at {snr_db} dB: {mean:.1f}% errors, at worst {max(shares):.1f}%",
            mean <= most,
        )


def live_seconds(receiver, minute):
    blocks = np.split(minute, len(minute) // LIVE_BLOCK)
    for _ in range(2):  # the first loads the compiled loops
        start = time.process_time()
        for block in blocks:
            receiver.feed(block)
    return time.process_time() - start


def cost(name):
    """Processor time for a minute; that of `decode` is the whole process's, over twenty minutes."""
    mode, rng = MODES[name], np.random.default_rng(1)
    signal = mode.send(contact(rng, mode.characters), rng)[: 60 * RATE]
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder, "air.wav")
        write_minutes(wav, [busy_minute(BELL_202)] * 2)
        peer = run("atest -P E+ -F 1 {}", wav).cpu_seconds / 2
        for level, snr_db in {"strong": 10, "weak": -11, "noise": -60}.items():
            minute = heard(signal, snr_db, rng, margin_seconds=0)
            live = live_seconds(mode.receiver(), minute)
            write_minutes(wav, [minute] * MINUTES)
            whole = run(decode_command(f"--mode {name}"), wav).cpu_seconds / MINUTES
            yield (
                f"{level}: decode {whole / peer:.2f} and live {live / peer:.2f} of {peer:.2f} s",
                max(whole, live) / peer <= mode.most_cost,
            )


def main():
    measures = {"errors": errors, "cost": cost}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", choices=[[], *MODES, *measures])
    names, missed = parser.parse_args().names, False
    chosen = ([name for name in table if name in names] or table for table in (MODES, measures))
    for mode, measure in product(*chosen):
        for line, holds in measures[measure](mode):
            print(f"{mode}, {line}" + "  short" * (not holds), flush=True)
            missed |= not holds
    return missed


if __name__ == "__main__":
    sys.exit(main())
