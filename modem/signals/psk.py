"""`decode` and `encode` for PSK31 and PSK63."""

from collections.abc import Iterator

from modem.codes import varicode
from modem.codes.ascii import AsciiDecoder
from modem.codes.lineends import LineEnds
from modem.codes.text import read_text
from modem.dsp.audio import Samples, silence
from modem.dsp.psk.sender import PskSender
from modem.dsp.psk.signal import PskSignal, psk_signal
from modem.signals.base import Decoded, SignalOptions

_MARGIN_SECONDS = 0.25


class PskDecoder:
    def __init__(self, signal: PskSignal) -> None:
        from modem.dsp.psk.receiver import PskReceiver  # encoding needs no compiler

        self._receiver = PskReceiver(signal)
        self._varicode, self._text = varicode.VaricodeDecoder(), AsciiDecoder()
        self._line_ends = LineEnds()

    @property
    def fit(self) -> float:
        return self._receiver.fit

    def feed(self, samples: Samples) -> list[Decoded]:
        return self._results(self._receiver.feed(samples))

    def flush(self) -> list[Decoded]:
        return self._results(self._receiver.flush(), last=True)

    def _results(self, bits: str, *, last: bool = False) -> list[Decoded]:
        data = self._varicode.feed(bits)
        text = self._line_ends.convert(self._text.text(data, last=last).replace("\0", ""))
        details = {"offset_hz": round(self._receiver.offset_hz)}
        return [Decoded("text", text, details=details)] if text else []


def decoder(mode: str, options: SignalOptions) -> PskDecoder:
    return PskDecoder(psk_signal(options.tone, options.baud))


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    sender = PskSender(psk_signal(options.tone, options.baud))
    return _audio(sender, read_text(content).replace("\n", "\r\n"))


def _audio(sender: PskSender, text: str) -> Iterator[Samples]:
    yield silence(_MARGIN_SECONDS)
    yield sender.opening()
    yield from (sender.bits(varicode.encode(character.encode())) for character in text)
    yield sender.closing()
    yield silence(_MARGIN_SECONDS)
