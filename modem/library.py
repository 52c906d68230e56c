"""`decode` and `encode` for programs, as the command line has them for people."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from os import PathLike, fspath
from typing import Any

import numpy as np

from modem.devices.audio_file import AudioFile, Side
from modem.devices.resample import Resampler, checked_rate
from modem.dsp.audio import RATE, Samples, render, silence
from modem.errors import AllmodeError
from modem.signals import registry
from modem.signals.auto import searching_decoder
from modem.signals.base import Decoded, Decoder, SignalOptions

Audio = str | PathLike[str] | np.ndarray | Iterable[np.ndarray]


def decode(
    audio: Audio, mode: str, *, rate: int | None = None, channel: Side | None = None, **signal: Any
) -> Iterator[Decoded]:
    """Yield results as they are found in a file, an array of samples, or a stream of arrays.

    `rate` is that of the samples, 48 kHz if not given; with a file it means raw 16-bit audio.
    """
    decoder = searching_decoder(mode, _options(signal))
    if isinstance(audio, str | PathLike):
        return _results(decoder, _read(fspath(audio), rate, channel))
    arrays = [audio] if isinstance(audio, np.ndarray) else audio
    return _results(decoder, _resampled(arrays, checked_rate(rate or RATE)))


def encode(content: str | bytes, mode: str, *, rate: int = RATE, **signal: Any) -> Samples:
    """Full-scale audio for frame lines, text, or the bytes of an image file."""
    data = content.encode() if isinstance(content, str) else content
    audio = render(registry.encode(mode, data, _options(signal)))
    return Resampler(RATE, checked_rate(rate)).feed(audio, last=True)


def _options(given: dict[str, Any]) -> SignalOptions:
    known = [field.name for field in fields(SignalOptions)]
    if unknown := sorted(given.keys() - known):
        raise AllmodeError(f"There is no signal option {unknown[0]!r}", f"Use {', '.join(known)}.")
    return SignalOptions(**given)


def _results(decoder: Decoder, blocks: Iterable[Samples]) -> Iterator[Decoded]:
    for block in blocks:
        yield from _without_remarks(decoder.feed(block))
    yield from _without_remarks(decoder.flush())


def _without_remarks(results: Iterable[Decoded]) -> Iterator[Decoded]:
    return (result for result in results if result.kind != "remark")


def _read(path: str, raw_rate: int | None, side: Side | None) -> Iterator[Samples]:
    with AudioFile(path, raw_rate=raw_rate, side=side) as file:
        yield from file.blocks()


def _resampled(arrays: Iterable[np.ndarray], rate: int) -> Iterator[Samples]:
    resampler = Resampler(rate, RATE)
    for array in map(np.asarray, arrays):
        if array.ndim != 1 or array.dtype.kind not in "if":
            raise AllmodeError(
                f"The audio is {array.dtype} with shape {array.shape}",
                "Give one channel, as an array of floats or signed integers.",
            )
        full_scale = -np.iinfo(array.dtype).min if array.dtype.kind == "i" else 1
        for first in range(0, len(array), rate):
            yield resampler.feed(
                np.nan_to_num(array[first : first + rate] / float(full_scale), posinf=0, neginf=0)
            )
    yield resampler.feed(silence(0), last=True)
