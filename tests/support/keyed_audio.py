"""RTTY and Morse from senders that share no code with ours, and that can be made imperfect."""

import numpy as np
import soundfile
from scipy import signal

from modem.codes.baudot import BaudotEncoder
from modem.codes.morse import MorseEncoder
from modem.dsp.audio import RATE
from tests.support.peers import run_peer


def minimodem_rtty(wav, text):
    options = ("-R", RATE, "-M", 2125, "-S", 2295, "-f", wav, "rtty")
    run_peer("minimodem", "--tx", *options, stdin=text.encode())
    return soundfile.read(wav)[0]


def rough_fsk(
    codes,
    rng,
    *,
    baud=45.45,
    mark=2125,
    space=2295,
    data_bits=5,
    stop_bits=1.5,
    leader_bits=8,
    keeps_phase=True,
    longest_pause_bits=0,
    mark_bias=0,
    space_level=1,
    fade_bits=None,
):
    """`longest_pause_bits` imitates typing by hand, and `mark_bias` a worn keying contact.

    With `fade_bits`, two oscillators run freely, and each change of tone takes that long.
    """
    bits, lengths = [1], [leader_bits]
    for code in codes:
        bits += [0, *(code >> place & 1 for place in range(data_bits)), 1]
        lengths += [1] * (data_bits + 1) + [stop_bits + rng.uniform(0, longest_pause_bits)]
    bits, ends = np.array([*bits, 1]), np.cumsum([*lengths, 2], dtype=float)
    ends[:-1] -= mark_bias / 2 * np.diff(bits)
    counts = np.diff(np.rint(ends * RATE / baud).astype(int), prepend=0)
    if fade_bits is not None:
        edge = signal.windows.hann(round(fade_bits * RATE / baud) + 3)
        key = signal.oaconvolve(np.repeat(1.0 - bits, counts), edge / edge.sum(), "same")
        seconds = np.arange(len(key)) / RATE
        one, two = (np.sin(2 * np.pi * (hz * seconds + rng.random())) for hz in (mark, space))
        return (1 - key) * one + space_level * key * two
    cycles = np.cumsum(np.repeat(np.where(bits, mark, space), counts)) / RATE
    if not keeps_phase:
        jumps = rng.random(len(bits)) * (np.diff(bits, prepend=1) != 0)
        cycles += np.repeat(np.cumsum(jumps), counts)
    return np.repeat(np.where(bits, 1, space_level), counts) * np.sin(2 * np.pi * cycles)


def rough_rtty(text, rng, **faults):
    return rough_fsk(BaudotEncoder().encode(text), rng, **faults)


def rough_morse(
    text,
    rng,
    wpm=20,
    *,
    tone=750,
    jitter=0.0,
    dash=3.0,
    weighting=0.0,
    spacing=1.0,
    keeps_phase=True,
    chirp_hz=0.0,
):
    """`jitter` is the spread of each length, `spacing` stretches the longer gaps (Farnsworth),
    and `weighting` is the share of a dot that each mark takes from the gap after it.
    """
    units = []
    for word in text.split():
        for pattern in MorseEncoder().encode(word):
            for element in pattern:
                units += [(1 if element == "." else dash) + weighting, 1 - weighting]
            units[-1] = 3 * spacing - weighting
        units[-1] = 7 * spacing - weighting
    counts = (np.array(units) * rng.lognormal(0, jitter, len(units)) * 1.2 / wpm * RATE).astype(int)
    key = np.repeat(1.0 - np.arange(len(units)) % 2, counts)
    since_edge = (np.arange(len(key)) - np.repeat(np.cumsum(counts) - counts, counts)) / RATE
    cycles = np.cumsum(tone + chirp_hz * np.exp(-since_edge / 0.03)) / RATE
    if not keeps_phase:
        cycles += np.repeat(np.repeat(rng.random(len(units) // 2), 2), counts)
    edge = signal.windows.hann(RATE // 200)
    return signal.oaconvolve(key, edge / edge.sum(), "same") * np.sin(2 * np.pi * cycles)


def heard(audio, snr_db, rng, *, margin_seconds=1.0):
    """As float32 at a usual level, with noise (measured in 3 kHz) before and after."""
    audio = 0.1 * np.pad(audio, round(margin_seconds * RATE))
    noise = 0.1 * np.sqrt(0.5 * 10 ** (-snr_db / 10) * RATE / 6000)
    return (audio + noise * rng.standard_normal(len(audio))).astype(np.float32)
