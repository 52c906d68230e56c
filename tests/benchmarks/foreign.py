"""How often `decode --mode auto` gives a mode's name to a signal of a kind that it lacks.

Usage: python -m tests.benchmarks.foreign [SIGNALS-PER-KIND [FIRST-SEED [KIND ...]]]
"""

import sys

from modem import decode
from tests.support.foreign_signals import KINDS, foreign_signal


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else 34
    first, kinds = int(sys.argv[2]) if sys.argv[2:] else 0, sys.argv[3:] or KINDS
    named = noise = 0
    for kind in kinds:
        for seed in range(first, first + count):
            notes = [r for r in decode(foreign_signal(kind, seed), "auto") if r.kind == "note"]
            is_named = any(note.details.get("mode") for note in notes)
            is_noise = notes[0].details["signal"] == "noise"
            named, noise = named + is_named, noise + is_noise
            if is_named or is_noise:
                print(f"  {kind}, seed {seed}: {notes[0].text}", flush=True)
    print(f"Of {count * len(kinds)} signals, {named} were named and {noise} called noise")


if __name__ == "__main__":
    main()
