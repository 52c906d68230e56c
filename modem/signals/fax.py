"""Weather fax for `decode` and `encode`.

Mark is the tone of white and space that of black; the speed is in lines a minute, and the
framing is the index of cooperation.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from PIL import Image

from modem.dsp.audio import Samples
from modem.dsp.fax.image import scan_lines
from modem.dsp.fax.modulator import FaxModulator
from modem.dsp.fax.receiver import FaxReceiver, Finished, Tone
from modem.dsp.fax.signal import START_TONES, FaxSignal
from modem.errors import AllmodeError
from modem.signals.base import Decoded, SignalOptions


def _signal(options: SignalOptions) -> FaxSignal:
    usual = FaxSignal()
    moved = options.tone - (usual.black + usual.white) / 2 if options.tone else 0
    black, white = options.space or usual.black + moved, options.mark or usual.white + moved
    if options.invert:
        black, white = white, black
    indices = [str(ioc) for ioc in START_TONES]
    if options.framing and options.framing not in indices:
        raise AllmodeError(
            f"Fax has no index of cooperation {options.framing!r}", f"Use {' or '.join(indices)}."
        )
    rate = round(options.baud or usual.lines_per_minute)
    return FaxSignal(black, white, rate, int(options.framing or usual.ioc))


class FaxDecoder:
    def __init__(self, signal: FaxSignal, slide_percent: float) -> None:
        self._slide_percent = slide_percent
        self._receiver = FaxReceiver(signal, join=True)

    @property
    def busy(self) -> bool:
        return self._receiver.synchronised

    def feed(self, samples: Samples) -> Iterable[Decoded]:
        return [_describe(event, self._slide_percent) for event in self._receiver.feed(samples)]

    def flush(self) -> Iterable[Decoded]:
        return [_describe(event, self._slide_percent) for event in self._receiver.flush()]


def _describe(event: Tone | Finished, slide_percent: float) -> Decoded:
    if isinstance(event, Tone):
        name = "start" if event.ioc else "stop"
        text = f"{name} tone, {event.hertz} Hz" + (f", IOC {event.ioc}" if event.ioc else "")
        return Decoded("note", text, details={"tone": name, "hertz": event.hertz, "ioc": event.ioc})
    picture = event.picture
    rows = np.roll(picture.rows(), -round(slide_percent / 100 * picture.width), axis=1)
    return Decoded(
        "image",
        f"picture of {picture.lines} lines, {picture.lines_per_minute} a minute, IOC {picture.ioc}",
        details={
            "lines": picture.lines,
            "lines_per_minute": picture.lines_per_minute,
            "ioc": picture.ioc,
            "clock_error_ppm": round(picture.clock_error_ppm, 1),
            "complete": event.stopped,
        },
        image=Image.fromarray(rows),
    )


def decoder(mode: str, options: SignalOptions) -> FaxDecoder:
    slide = options.slide or 0
    if not -100 <= slide <= 100:
        raise AllmodeError(f"A picture cannot slide by {slide:g}%", "Give -100 to 100.")
    return FaxDecoder(_signal(options), slide)


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    signal = _signal(options)
    return FaxModulator(signal).whole(scan_lines(content, signal.ioc))
