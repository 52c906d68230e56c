"""What the CW receiver costs, and its errors on a contact as other senders and paths give it.

    OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.cw [--cost-only]

The exit status is 1 if a goal is missed.
"""

import sys
import tempfile
import time
from itertools import chain
from pathlib import Path

import numpy as np

from modem.dsp.audio import RATE
from modem.dsp.packet.signal import BELL_202
from modem.signals.cw import CwDecoder
from tests.benchmarks.harness import decode_command, run
from tests.benchmarks.packet import busy_minute, write_minutes
from tests.benchmarks.teleprinter import LIVE_BLOCK, MINUTES, SEEDS, contact, edits
from tests.support import impairments as air
from tests.support.keyed_audio import heard, rough_morse
from tests.support.sync_audio import copied

NARROW_FILTER = [air.high_pass(700, 24), air.low_pass(800, 24)]
# The sender's habits, the path, the signal-to-noise ratio and the most errors, in percent.
SENDERS = {
    "by hand, long dashes": ({"jitter": 0.15, "dash": 3.5}, air.white, 20, 1.5),
    "fading": ({}, air.noisy(air.fading()), 20, 2),
    "Farnsworth": ({"spacing": 3}, air.white, 0, 1),
    "100 Hz filter": ({}, air.noisy(then=NARROW_FILTER), -5, 1),
}
MOST_COST = 0.3  # of Dire Wolf's on packet


def errors():
    for name, (habits, channel, snr_db, most) in SENDERS.items():
        wrong = sent = 0
        for rng in map(np.random.default_rng, SEEDS):
            text = contact(rng, 250)
            audio = channel(np.pad(rough_morse(text, rng, **habits), RATE), snr_db, rng)
            wrong += edits(text, copied("cw", audio / audio.std() / 8))
            sent += len(text)
        yield f"{name} at {snr_db} dB: {wrong / sent:.1%} errors", 100 * wrong / sent <= most


def live_seconds(minute):
    decoder, start = CwDecoder(750, 20), time.process_time()
    for first in range(0, len(minute), LIVE_BLOCK):
        decoder.feed(minute[first : first + LIVE_BLOCK])
    return time.process_time() - start


def cost():
    rng = np.random.default_rng(1)
    signal = rough_morse(contact(rng, 150), rng)[: 60 * RATE]
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder, "air.wav")
        write_minutes(wav, [busy_minute(BELL_202)] * 2)
        peer = run("atest -P E+ -F 1 {}", wav).cpu_seconds / 2
        for name, snr_db in {"strong": 10, "weak": -11, "noise": -60}.items():
            minute = heard(signal, snr_db, rng, margin_seconds=0)
            live = min(live_seconds(minute) for _ in range(2))  # the first loads compiled loops
            write_minutes(wav, [minute] * MINUTES)
            whole = run(decode_command("--mode cw --tone 750"), wav).cpu_seconds / MINUTES
            yield (
                f"{name}: decode {whole / peer:.2f} and live {live / peer:.2f} of {peer:.2f} s",
                max(whole, live) / peer <= MOST_COST,
            )


if __name__ == "__main__":
    missed = False
    for line, holds in chain(cost(), () if "--cost-only" in sys.argv else errors()):
        print(line + "  short" * (not holds), flush=True)
        missed |= not holds
    sys.exit(missed)
