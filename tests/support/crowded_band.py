"""Seeded passbands that hold many signals, and what the skimmer makes of them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

import numpy as np

from modem.devices.channel import noise_level
from modem.dsp.audio import RATE, render
from modem.signals import registry
from modem.signals.base import SignalOptions
from modem.signals.skimmer.skimmer import STEP_SAMPLES, Skimmer
from tests.benchmarks.harness import random_word

NOISE = 0.01  # rms
_LOWEST_HZ, _HIGHEST_HZ, _CLEAR_HZ = 300, 3000, 100
# The mode, its speed, its shift, and the characters that it sends in a second.
_KINDS = (
    ("cw", None, 0, 1.8),
    ("cw", None, 0, 1.8),
    ("rtty", 45.45, 170, 5),
    ("rtty", 75, 170, 8),
    ("ascii", 110, 170, 10),
    ("psk31", 31.25, 0, 3.2),
    ("psk31", 62.5, 0, 6.5),
    ("amtor", 100, 170, 5),
    ("navtex", 100, 170, 3),
    ("afsk300", 300, 200, 14),
)


@dataclass(frozen=True)
class Sender:
    mode: str
    options: SignalOptions
    text: str
    snr_db: float = 10
    start: float = 0.5

    @property
    def hz(self):
        return self.options.tone or (self.options.mark + self.options.space) / 2

    def audio(self):
        """From the start of the band, at its level against NOISE."""
        sent = render(registry.encode(self.mode, self.text.encode(), self.options))
        sent = np.trim_zeros(sent, "f")
        gain = NOISE / noise_level(self.snr_db, signal_power=np.mean(sent[sent != 0] ** 2))
        return np.pad(np.float32(gain) * sent, (round(self.start * RATE), 0))


def mixed(parts, seconds=None, seed=0):
    length = round(seconds * RATE) if seconds else max(map(len, parts)) + RATE
    audio = NOISE * np.random.default_rng(seed).standard_normal(length, np.float32)
    for part in parts:
        audio[: len(part)] += part[:length]
    return audio


def random_senders(seed, count=8, seconds=(15, 35), latest_start=20):
    """Each takes up its shift and its baud, with at least 100 Hz between it and the next."""
    rng, spare = np.random.default_rng(seed), -1
    while spare < 0:
        kinds = [_KINDS[each] for each in rng.integers(len(_KINDS), size=count)]
        widths = [shift + (baud or 30) for _, baud, shift, _ in kinds]
        spare = _HIGHEST_HZ - _LOWEST_HZ - sum(widths) - _CLEAR_HZ * (count - 1)
    edge, senders = _LOWEST_HZ, []
    gaps = spare * rng.dirichlet(np.full(count + 1, 0.5))
    for (mode, baud, shift, pace), width, gap in zip(kinds, widths, gaps, strict=False):
        centre, edge = round(edge + gap + width / 2), edge + gap + width + _CLEAR_HZ
        options = SignalOptions(baud=baud, tone=centre)
        if shift:
            mark, space = rng.permutation([centre - shift // 2, centre + shift // 2]).tolist()
            options = SignalOptions(baud=baud, mark=mark, space=space)
        elif not baud:
            options = replace(options, wpm=int(rng.integers(15, 33)))
        words = [random_word(rng, 5) for _ in range(round(pace * rng.uniform(*seconds) / 6))]
        text = " ".join(words)
        if mode == "afsk300":
            text = "\n".join(
                f"N0CALL>TEST:{' '.join(words[n : n + 6])}" for n in range(0, len(words), 6)
            )
        senders.append(
            Sender(mode, options, text, rng.uniform(-3, 25), rng.uniform(0.5, latest_start))
        )
    return senders


@dataclass
class Listing:
    hz: float = 0
    mode: str = ""  # in the end
    first_mode: str = ""
    listed_at: float = 0
    snr_db: float = 0
    text: str = ""


def skim(audio):
    """Every row that there ever was."""
    skimmer, rows = Skimmer(), defaultdict(Listing)
    for first in range(0, len(audio) + 1, STEP_SAMPLES):
        piece = audio[first : first + STEP_SAMPLES]
        copies = skimmer.step(piece) if len(piece) == STEP_SAMPLES else skimmer.end(piece)
        for channel in skimmer.channels:
            row = rows[channel]
            if not row.hz:
                row.first_mode, row.listed_at = channel.finding.mode, (first + len(piece)) / RATE
            row.hz, row.mode, row.snr_db = channel.hz, channel.finding.mode, channel.snr_db
        for channel, result in copies:
            rows[channel].text += result.text + "\n" * (result.kind == "frame")
    return list(rows.values())


def rows_of(sender, rows):
    """NAVTEX is AMTOR until its heading comes, and is then renamed."""
    return [row for row in rows if abs(row.hz - sender.hz) < 50 and row.mode == sender.mode]


def missed(sent, copied):
    """How many characters of what was sent are not in the copy."""
    sent, copied = (" ".join(text.split()) for text in (sent, copied))
    blocks = SequenceMatcher(None, sent, copied, autojunk=False).get_matching_blocks()
    return len(sent) - sum(block.size for block in blocks)
