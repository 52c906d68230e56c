"""Seeded signals of random mode, tones and polarity, for identification."""

import io
import string

import numpy as np
from PIL import Image

from modem.devices.channel import noise_level
from modem.dsp.audio import RATE, render
from modem.signals import registry
from modem.signals.base import SignalOptions

MODES = ("afsk1200", "afsk300", "g3ruh9600", "rtty", "ascii", "cw", "amtor", "navtex", "tdm", "fax",
         "psk31")  # fmt: skip
BAUDS = {
    "rtty": (45.45, 50, 56.88, 75, 100),
    "ascii": (110, 150, 200, 300),
    "tdm": (48, 72, 86, 96, 100, 171, 192, 200),
    "psk31": (31.25, 62.5),
    "fax": (60, 90, 120, 180, 240),
}
WORDS = {"cw": 8, "rtty": 20, "amtor": 12, "navtex": 8, "psk31": 16}


def unknown_signal(mode, seed, snr_db=None):
    """The noisy audio, the options it was made with, and the words in it."""
    rng = np.random.default_rng([seed, MODES.index(mode)])
    letters = list(string.ascii_uppercase)
    words = ["".join(rng.choice(letters, 5)) for _ in range(WORDS.get(mode, 40))]
    options = _options(mode, rng)
    audio = render(registry.encode(mode, _content(mode, words, rng), options))[: 40 * RATE]
    audio = np.pad(audio, (rng.integers(RATE), RATE // 2))
    if snr_db is None:
        snr_db = 15 if mode in ("afsk1200", "g3ruh9600") else 5
    audio = audio + rng.normal(0, noise_level(snr_db, signal_power=0.5), len(audio))
    return (0.1 * audio).astype(np.float32), options, words


def _options(mode, rng):
    baud = float(rng.choice(BAUDS[mode])) if mode in BAUDS else None
    if mode == "cw":
        return SignalOptions(tone=int(rng.integers(400, 2400)), wpm=int(rng.integers(12, 40)))
    if mode == "psk31":
        return SignalOptions(tone=int(rng.integers(400, 2600)), baud=baud)
    if mode in ("afsk1200", "g3ruh9600", "fax"):
        return SignalOptions(baud=baud)
    shifts = {"afsk300": [200], "amtor": [170], "navtex": [170]}.get(mode, [170, 425, 850])
    low = int(rng.integers(600, 2200))
    mark, space = map(int, rng.permutation([low, low + rng.choice(shifts)]))
    return SignalOptions(baud=baud, mark=mark, space=space)


def _content(mode, words, rng):
    if mode == "fax":
        picture = io.BytesIO()
        Image.fromarray(rng.integers(256, size=(1, 30), dtype=np.uint8)).save(picture, "PNG")
        return picture.getvalue()
    if mode.startswith(("afsk", "g3ruh")):
        return "".join(
            f"N0CALL>TEST:{' '.join(words[i : i + 10])}\n" for i in (0, 10, 20, 30)
        ).encode()
    return " ".join(words).encode() + b"\n"


def copy_automatically(audio):
    """The details of the finding, and the text copied."""
    decoder = registry.decoder("auto", SignalOptions())
    note, *results = [*decoder.feed(audio), *decoder.flush()]
    return note.details, "".join(result.text for result in results)


def is_right(mode, words, details, text):
    """The mode is named, and three words in four are copied. NAVTEX is AMTOR until its ZCZC."""
    named = details["mode"] == mode or (mode, details["mode"]) == ("navtex", "amtor")
    return named and (mode == "fax" or sum(word in text for word in words) >= 0.75 * len(words))
