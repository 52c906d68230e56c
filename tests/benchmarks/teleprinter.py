"""What the RTTY receiver costs, and its errors on a contact as other senders and paths give it.

    OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.teleprinter [errors] [cost]

With no names, both are run. The exit status is 1 if a goal is missed.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from modem.dsp.audio import RATE
from modem.dsp.packet.signal import BELL_202
from modem.dsp.teleprinter.receiver import AsyncReceiver
from modem.dsp.teleprinter.signal import RTTY
from tests.benchmarks.harness import decode_command, random_word, run
from tests.benchmarks.packet import busy_minute, write_minutes
from tests.support import impairments as air
from tests.support.keyed_audio import heard, rough_rtty
from tests.support.sync_audio import copied

SEEDS = range(4)
# The transmitter's faults, the path, the signal-to-noise ratio and the most errors, in percent.
SENDERS = {
    "one oscillator": ({}, air.white, -11, 2.5),
    "two oscillators, shaped": ({"fade_bits": 0.8}, air.white, -9.5, 6),
    "1% slow": ({"baud": 44.94}, air.white, -10, 1.5),
    "flutter": ({}, air.noisy(air.fading(0.0005, 10)), 15, 3),
}
MOST_COST = 0.2  # of Dire Wolf's on packet
LIVE_BLOCK = RATE // 40
MINUTES = 20
FULLY_GIVEN = "--mode rtty --mark 2125 --space 2295 --baud 45 --framing 5N1.5"  # so no search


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


def errors():
    for name, (faults, channel, snr_db, most) in SENDERS.items():
        shares = []
        for rng in map(np.random.default_rng, SEEDS):
            text = contact(rng, 600)
            audio = channel(np.pad(rough_rtty(f"RYRY {text}", rng, **faults), RATE), snr_db, rng)
            shares.append(100 * edits(text, copied("rtty", audio / audio.std() / 8)) / len(text))
        mean = np.mean(shares)
        yield (
            f"{name} at {snr_db} dB: {mean:.1f}% errors, at worst {max(shares):.1f}%",
            mean <= most,
        )


def live_seconds(minute):
    receiver = AsyncReceiver(RTTY)
    blocks = np.split(minute, len(minute) // LIVE_BLOCK)
    for _ in range(2):  # the first loads the compiled loops
        start = time.process_time()
        for block in blocks:
            receiver.feed(block)
    return time.process_time() - start


def cost():
    """Processor time for a minute; that of `decode` is the whole process's, over twenty minutes."""
    rng = np.random.default_rng(1)
    signal = rough_rtty(contact(rng, 400), rng)[: 60 * RATE]
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder, "air.wav")
        write_minutes(wav, [busy_minute(BELL_202)] * 2)
        peer = run("atest -P E+ -F 1 {}", wav).cpu_seconds / 2
        for name, snr_db in {"strong": 10, "weak": -11, "noise": -60}.items():
            minute = heard(signal, snr_db, rng, margin_seconds=0)
            live = live_seconds(minute)
            write_minutes(wav, [minute] * MINUTES)
            whole = run(decode_command(FULLY_GIVEN), wav)
            for way, seconds in {"decode": whole.cpu_seconds / MINUTES, "live": live}.items():
                share = seconds / peer
                yield (
                    f"{name}, {way}: {seconds:.2f} s, {share:.2f} of Dire Wolf",
                    share <= MOST_COST,
                )


def main():
    measures = {"errors": errors, "cost": cost}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", choices=[[], *measures])
    missed = False
    for name in parser.parse_args().names or measures:
        for line, holds in measures[name]():
            print(line + "  short" * (not holds), flush=True)
            missed |= not holds
    return missed


if __name__ == "__main__":
    sys.exit(main())
