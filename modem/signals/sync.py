"""What AMTOR and TDM share in `decode` and `encode`."""

from collections.abc import Iterable, Iterator

from modem.codes.baudot import BaudotEncoder, BaudotOptions
from modem.codes.spelling import spell_all
from modem.codes.text import read_text
from modem.dsp.audio import Samples
from modem.dsp.sync.signal import SyncModulator, SyncSignal
from modem.signals.base import SignalOptions

LOST = "*"  # printed for a character that could not be read


def sync_signal(options: SignalOptions, baud: float) -> SyncSignal:
    mark, space = options.tones(SyncSignal.mark, SyncSignal.space)
    return SyncSignal(baud, mark, space).inverted(options.invert)


def spelled(content: bytes, baudot: BaudotOptions | None = None) -> str:
    """A text file in characters that have a code."""
    return spell_all(read_text(content), BaudotEncoder(baudot).has_code, "The teleprinter alphabet")


def ita2_codes(text: str, baudot: BaudotOptions | None = None) -> list[int]:
    """Every line names its shift, so that one lost shift spoils no more than a line."""
    encoder = BaudotEncoder(baudot)
    codes = []
    for line in text.splitlines(keepends=True):
        encoder.shift = None
        codes += encoder.encode(line.replace("\n", "\r\n"))
    return codes


def modulate(signal: SyncSignal, pieces: Iterable[Iterable[int]]) -> Iterator[Samples]:
    modulator = SyncModulator(signal)
    yield modulator.rise()
    yield from map(modulator.audio, pieces)
    yield modulator.fall()
