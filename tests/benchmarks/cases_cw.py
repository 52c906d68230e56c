"""CW beside multimon-ng."""

from tests.benchmarks.cases_teleprinter import WIDE, WIDEST, words
from tests.benchmarks.harness import Case
from tests.support import impairments as air
from tests.support.impairments import noisy, white
from tests.support.keyed_audio import rough_morse

MULTIMON = tuple(
    f"sox -V1 {{}} -t raw -r 22050 - sinc -t 40 {band} norm -3"
    " | multimon-ng -q -a MORSE_CW -t raw -"
    for band in ("650-850", "710-790")
)


def cw(name, channel, snrs, goal_db=0.0, plotted=False, wpm=20, **faults):
    def send(rng, wav):
        sent = words(rng, 6)
        return rough_morse("VVV " + " ".join(sent), rng, wpm, **faults), sent

    return Case(f"cw-{name}", "--mode cw", send, channel, snrs, MULTIMON, goal_db, plotted=plotted)


CASES = [
    cw("20wpm", white, range(6, -18, -2), 6, plotted=True),
    cw("hand-sent", white, range(10, -16, -2), 8, plotted=True, wpm=26, jitter=0.12),
    cw("12wpm", white, WIDE, wpm=12),
    cw("45wpm", white, WIDE, wpm=45),
    cw("farnsworth", white, WIDE, spacing=2.5),
    cw("heavy-fist", white, WIDE, jitter=0.1, dash=4, weighting=0.25),
    cw("phase-jumps", white, WIDE, keeps_phase=False),
    cw("chirp", white, WIDE, chirp_hz=30),
    cw("fading", noisy(air.fading()), WIDEST),
    cw("off-60Hz", noisy(air.mistuned(60)), WIDE),
    cw("drift-20Hz", noisy(air.drifting(20, 30)), WIDE),
    cw("overdriven-input", noisy(then=[air.clipped(20)]), WIDE),
    cw("hum", noisy(then=[air.hum(10)]), WIDE),
    cw("carrier-820Hz", noisy(then=[air.tone(820, 0)]), WIDE),
    cw("static", noisy(then=[air.crashes(5, 30)]), WIDE),
]
