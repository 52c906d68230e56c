"""How well, and at what cost, the Band tab and `decode --mode all` read a crowded passband.

OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.band [bands N [FIRST-SEED]] [noise] [cost]
"""

import sys
import time
from collections import Counter
from dataclasses import replace

from modem.dsp.audio import RATE
from modem.signals import registry
from tests.support.crowded_band import missed, mixed, random_senders, rows_of, skim

IN_TIME_SECONDS = 10


def copied_alone(sender, seconds, seed):
    """By a receiver that is told everything, in the same noise, with the signal 1 dB weaker."""
    audio = mixed([replace(sender, snr_db=sender.snr_db - 1).audio()], seconds, seed)
    decoder = registry.decoder(sender.mode, sender.options)
    results = [*decoder.feed(audio), *decoder.flush()]
    return "".join(each.text + "\n" * (each.kind == "frame") for each in results)


def bands(count, first_seed):
    totals = Counter()
    for seed in range(first_seed, first_seed + count):
        senders = random_senders(seed)
        audio = mixed([each.audio() for each in senders], seed=seed)
        began = time.process_time()
        rows = skim(audio)
        totals.update(cpu=time.process_time() - began, seconds=len(audio) / RATE)
        for sender in senders:
            own = rows_of(sender, rows)
            delay = min((row.listed_at - sender.start for row in own), default=float("inf"))
            lost = missed(sender.text, "".join(row.text for row in own))
            alone = lost and missed(sender.text, copied_alone(sender, len(audio) / RATE, seed))
            is_late, is_worse = delay > IN_TIME_SECONDS, lost > alone
            totals.update(signals=1, in_time=not is_late, as_well=not is_worse)
            totals.update(sent=len(sender.text), lost=lost, lost_alone=alone)
            if is_late or is_worse:
                print(
                    f"  seed {seed}: {sender.mode} {sender.options.baud or sender.options.wpm} at "
                    f"{sender.hz:.0f} Hz, {sender.snr_db:.0f} dB: listed after {delay:.1f} s, "
                    f"lost {lost} of {len(sender.text)} characters, and {alone} alone"
                )
            rows = [row for row in rows if row not in own]
        for row in rows:
            totals.update(false=bool(row.text.strip()), unknown=not row.mode)
            print(f"  seed {seed}: extra row at {row.hz} Hz: {row.mode or '?'} {row.text[:30]!r}")
    print(
        f"Of {totals['signals']} signals, {totals['in_time']} were listed rightly in time, and "
        f"{totals['as_well']} copied as well as alone and 1 dB weaker.\n"
        f"{totals['lost']} of {totals['sent']} characters were lost. Other rows: "
        f"{totals['false']} with text, {totals['unknown']} unknown. "
        f"{totals['cpu'] / totals['seconds']:.1%} of a core."
    )


def noise():
    rows = [row for seed in range(5) for row in skim(mixed([], 120, seed))]
    print(f"Ten minutes of noise: {len(rows)} rows, {sum(bool(r.text) for r in rows)} with text.")


def cost():
    """Eight signals that all send for a whole minute, their naming included."""
    skim(mixed([each.audio() for each in random_senders(0, latest_start=1)], 8))  # loads the code
    for seed in range(3):
        senders = random_senders(seed, seconds=(120, 120), latest_start=1)
        audio = mixed([each.audio() for each in senders], 60, seed)
        began = time.process_time()
        skim(audio)
        share = (time.process_time() - began) / 60
        print(f"{share:.1%} of a core for {' '.join(each.mode for each in senders)}")


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["bands", "noise", "cost"]
    numbers = [int(word) for word in wanted if word.isdigit()]
    if "bands" in wanted:
        bands(*numbers, *(20, 0)[len(numbers) :])
    if "noise" in wanted:
        noise()
    if "cost" in wanted:
        cost()
