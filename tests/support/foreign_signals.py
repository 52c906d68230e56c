"""Seeded signals of kinds that no mode copies, which identification must not name."""

import numpy as np
import soxr

from modem.dsp.audio import RATE

_RATE = 8000


def foreign_signal(kind, seed, seconds=10):
    rng = np.random.default_rng([seed, *kind.encode()])
    time = np.arange(seconds * _RATE) / _RATE
    audio = KINDS[kind](rng, time)
    if rng.random() < 0.3:
        audio = audio * (1 + 0.7 * np.sin(2 * np.pi * rng.uniform(0.1, 0.6) * time))
    noise = 10 ** (-rng.uniform(0, 30) / 20) * (_RATE / 6000) ** 0.5
    audio = audio / audio.std() + rng.normal(0, noise, len(audio))
    return soxr.resample(0.1 * audio / audio.std(), _RATE, RATE).astype(np.float32)


def _wave(hertz):
    return np.sin(2 * np.pi * np.cumsum(hertz) / _RATE)


def _symbols(values, baud, time):
    return values[(time * baud).astype(int) % len(values)]


def _smooth(values, seconds):
    window = np.hanning(max(round(seconds * _RATE), 3))
    return np.convolve(values, window / window.sum(), "same")


def _wander(rng, time, rate, low, high):
    knots = np.arange(0, time[-1] + 1, 1 / rate)
    return np.interp(time, knots, rng.uniform(low, high, len(knots)))


def _speech(rng, time):
    pitch = rng.uniform(90, 230) * _wander(rng, time, 4, 0.88, 1.12)
    formants = [_wander(rng, time, 6, *span) for span in ((300, 800), (900, 2200), (2300, 2900))]
    phase = 2 * np.pi * np.cumsum(pitch) / _RATE
    voice = sum(
        np.sin(n * phase) * sum(1 / (1 + ((n * pitch - f) / 90) ** 2) for f in formants)
        for n in range(2, int(3200 / pitch.max()))
    )
    lengths = rng.uniform((0.06, 0.03), (0.35, 0.25), (200, 2)).ravel()
    return voice * _smooth(np.searchsorted(np.cumsum(lengths), time) % 2, 0.03)


def _psk(rng, time):
    baud, phases = rng.choice([31.25, 62.5, 125, 250, 1200, 2400]), rng.choice([2, 4, 8])
    points = np.exp(2j * np.pi * rng.integers(phases, size=30_000) / phases)
    centre = rng.uniform(600, 2400) if baud < 1000 else 1800
    shaped = _smooth(_symbols(points, baud, time), 1 / baud)
    return (shaped * np.exp(2j * np.pi * centre * time)).real


def _mfsk(rng, time):
    forms = [(16, 15.625, 15.625), (8, 6.25, 6.25), (32, 31.25, 31.25), (8, 125, 250),
             (4, 100, 270), (8, 31.25, 31.25), (18, 10.8, 10.8), (4, 50, 170)]  # fmt: skip
    tones, baud, spacing = forms[rng.integers(len(forms))]
    lowest = rng.uniform(400, 2900 - tones * spacing)
    return _wave(lowest + spacing * _symbols(rng.integers(tones, size=3000), baud, time))


def _ofdm(rng, time):
    size = rng.choice([128, 256, 512])
    width = rng.choice([500, 1000, 2000])
    first = int(rng.uniform(400, 2800 - width) * size / _RATE)
    cells = np.zeros((len(time) // size, size // 2 + 1), complex)
    used = cells[:, first : first + width * size // _RATE]
    used[:] = 1j ** rng.integers(4, size=used.shape)
    symbols = np.fft.irfft(cells)
    return np.hstack([symbols[:, -size // 8 :], symbols]).ravel()[: len(time)]


def _sstv(rng, time):
    line = rng.choice([0.15, 0.3, 0.2268, 0.4282, 0.4464, 0.5085, 1.0, rng.uniform(0.1, 1.1)])
    place = time / line % 1
    picture = np.interp(place, np.linspace(0, 1, 25), rng.random(25))
    greys = (picture + _wander(rng, time, 20, -0.15, 0.15)).clip(0, 1)
    sync = rng.choice([0.005, 0.009, 0.02]) if line < 0.5 else 0.02
    return _wave(np.where(place * line < sync, 1200, 1500 + 800 * greys))


def _sweep(rng, time):
    place = time / rng.choice([0.1, 0.25, 0.5, 1, rng.uniform(0.05, 5)]) % 1
    place = np.abs(2 * place - 1) if rng.random() < 0.3 else place
    return _wave(rng.uniform(300, 1200) + rng.uniform(300, 2000) * place)


def _carriers(rng, time):
    tones = rng.uniform(300, 3000, rng.integers(1, 4))
    audio = sum(rng.uniform(0.3, 1) * _wave(hertz + rng.normal() * time) for hertz in tones)
    pips = time / rng.uniform(0.1, 1.2) % 1 < rng.uniform(0.1, 0.7)
    return audio * _smooth(pips, 0.005) if rng.random() < 0.5 else audio


def _synchronous(rng, time):
    bits = _symbols(rng.integers(2, size=4000), rng.choice([50, 75, 100, 150, 200, 300]), time)
    audio = _wave(rng.uniform(600, 2000) + rng.choice([170, 200, 425, 850]) * bits)
    return audio * (time % 1.25 < 0.96) if rng.random() < 0.3 else audio


def _on_off(rng, time):
    bits = _symbols(rng.integers(2, size=2000), rng.choice([10, 17, 25, 50, 122.5]), time)
    return _smooth(bits, 0.005) * np.sin(2 * np.pi * rng.uniform(500, 2500) * time)


KINDS = {
    "speech": _speech,
    "PSK": _psk,
    "MFSK": _mfsk,
    "OFDM": _ofdm,
    "SSTV": _sstv,
    "sweep": _sweep,
    "carriers": _carriers,
    "synchronous FSK": _synchronous,
    "on-off data": _on_off,
}
