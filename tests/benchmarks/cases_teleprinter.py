"""RTTY, ASCII and Bell 202 beside minimodem."""

from tests.benchmarks.harness import Case, random_word
from tests.support import impairments as air
from tests.support.impairments import noisy, white
from tests.support.keyed_audio import minimodem_rtty, rough_fsk, rough_rtty

WORD_LENGTH = 5
HF_TONES = "-M 2125 -S 2295"


def minimodem(options):
    return tuple(f"minimodem --rx -q -c {squelch} -f {{}} {options}" for squelch in (1.0, 1.5))


def words(rng, count):
    return [random_word(rng, WORD_LENGTH) for _ in range(count)]


def rtty(name, channel, snrs, goal_db=0.0, plotted=False, opening="RYRY ", **faults):
    """Sent by minimodem, unless `faults` describe a worse transmitter."""

    def send(rng, wav):
        sent = words(rng, 12)
        text = opening + " ".join(sent) + " RY"
        return rough_rtty(text, rng, **faults) if faults else minimodem_rtty(wav, text), sent

    peers = minimodem(f"{HF_TONES} rtty")
    return Case(f"rtty-{name}", "--mode rtty", send, channel, snrs, peers, goal_db, plotted=plotted)


def eight_bit(name, options, peer_options, snrs, **signal):
    def send(rng, wav):
        sent = words(rng, 24)
        return rough_fsk(" ".join(sent).encode(), rng, data_bits=8, stop_bits=1, **signal), sent

    return Case(name, options, send, white, snrs, minimodem(peer_options))


WEAK, WIDE, WIDEST = range(-3, -19, -2), range(9, -19, -3), range(20, -20, -4)

CASES = [
    rtty("white", white, range(-4, -18, -1), 2, plotted=True),
    rtty("off-25Hz", noisy(air.mistuned(25)), range(1, -19, -2), 4),
    rtty("fading", noisy(air.fading()), range(16, -20, -3), 2, plotted=True),
    rtty("flutter", noisy(air.fading(0.002, 5)), WIDEST),
    rtty("polar-flutter", noisy(air.fading(0.0005, 10)), WIDEST),
    rtty("shift-200Hz", white, WIDE, mark=2110, space=2310),
    rtty("baud-3%-fast", white, WEAK, baud=46.8),
    rtty("baud-1%-slow", white, WEAK, baud=44.94),
    rtty("two-oscillators", white, WEAK, fade_bits=0.8),
    rtty("phase-jumps", white, WEAK, keeps_phase=False),
    rtty("hand-typed", white, WEAK, longest_pause_bits=10),
    rtty("mark-bias-20%", white, WEAK, mark_bias=0.2),
    rtty("space-15dB-down", white, WIDE, space_level=0.18),
    rtty("no-preamble", white, WEAK, opening="", leader_bits=1),
    rtty("overdriven-input", noisy(then=[air.clipped(20)]), WEAK),
    rtty("hum", noisy(then=[air.hum(10)]), WEAK),
    rtty("carrier-2210Hz", noisy(then=[air.tone(2210, -3)]), WIDE),
    rtty("carrier-2400Hz", noisy(then=[air.tone(2400, 6)]), WIDE),
    rtty("drift-30Hz", noisy(air.drifting(30, 20)), WIDE),
    rtty("static", noisy(then=[air.crashes(5, 30)]), WIDE),
    eight_bit("ascii-110", "--mode ascii", f"{HF_TONES} 110", range(4, -14, -2), baud=110),
    eight_bit(
        "ascii-300", "--mode ascii --baud 300", f"{HF_TONES} 300", range(20, -8, -2), baud=300
    ),
    eight_bit(
        "bell202", "--mode bell202", "1200", range(14, -2, -1), baud=1200, mark=1200, space=2200
    ),
]
