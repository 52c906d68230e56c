"""`decode` and `encode` for RTTY, ASCII and asynchronous Bell 202."""

from collections.abc import Iterator
from dataclasses import replace

from modem.codes.ascii import AsciiDecoder
from modem.codes.baudot import BaudotDecoder, BaudotEncoder
from modem.codes.figure_groups import FigureGroupDecoder
from modem.codes.lineends import LineEnds
from modem.codes.spelling import spell_all
from modem.codes.text import read_text
from modem.dsp.audio import Samples
from modem.dsp.teleprinter.quality import Quality
from modem.dsp.teleprinter.sender import AsyncSender
from modem.dsp.teleprinter.signal import ASCII, BELL_202, RTTY, AsyncSignal, Framing, exact_baud
from modem.errors import AllmodeError
from modem.signals.base import Decoded, SignalOptions

_SIGNALS = {"rtty": RTTY, "ascii": ASCII, "bell202": BELL_202}
_LEADER_SECONDS, _TAIL_SECONDS = 0.3, 0.1
_CHARACTERS_IN_PIECE = 16
_CHARACTERS_JUDGED = 8


def signal_for(mode: str, options: SignalOptions) -> AsyncSignal:
    usual = _SIGNALS[mode]
    mark, space = options.tones(usual.mark, usual.space)
    framing = usual.framing if options.framing is None else Framing.parse(options.framing)
    if mode == "rtty" and framing.data_bits != RTTY.framing.data_bits:
        raise AllmodeError("RTTY has five data bits", "Use --mode ascii, or a framing like 5N1.5.")
    return replace(
        usual,
        baud=usual.baud if options.baud is None else exact_baud(options.baud),
        mark=mark,
        space=space,
        framing=framing,
    ).inverted(options.invert)


def _code_reader(
    mode: str, options: SignalOptions
) -> AsciiDecoder | BaudotDecoder | FigureGroupDecoder:
    if mode != "rtty":
        return AsciiDecoder()
    if options.usos is None:
        return FigureGroupDecoder(options.baudot("us").alphabet if options.figures else None)
    return BaudotDecoder(options.baudot("us"))


class TeleprinterDecoder:
    """Bell 202 carries bytes, which are given unchanged in `data`; the others carry text."""

    def __init__(
        self, mode: str, signal: AsyncSignal, options: SignalOptions | None = None
    ) -> None:
        from modem.dsp.teleprinter.receiver import AsyncReceiver  # encoding needs no compiler

        self._receiver = AsyncReceiver(signal, prompt=False)
        self._is_binary = mode == "bell202"
        self._reader = _code_reader(mode, options or SignalOptions())
        self._line_ends = LineEnds()
        self.fit = 0.0
        self._judged = 0.0  # characters, the older counting for less

    def feed(self, samples: Samples) -> list[Decoded]:
        return self._results(self._receiver.feed(samples))

    def flush(self) -> list[Decoded]:
        return self._results(self._receiver.flush(), last=True)

    def _results(self, codes: bytes, *, last: bool = False) -> list[Decoded]:
        if codes:
            self._judge()
        if self._is_binary:
            return [Decoded("text", codes.decode("latin-1"), codes)] if codes else []
        text = "".join(map(self._reader.decode, codes))
        if last and isinstance(self._reader, FigureGroupDecoder):
            text += self._reader.flush()
        text = self._line_ends.convert(text)
        details = {"offset_hz": round(self._receiver.offset_hz)}
        return [Decoded("text", text, details=details)] if text else []

    def _judge(self) -> None:
        quality, self._receiver.quality = self._receiver.quality, Quality()
        contrast = 1 - 2 * quality.other_power / (quality.sent_power + quality.other_power + 1e-30)
        self._judged = min(self._judged, _CHARACTERS_JUDGED) + quality.characters
        share = quality.characters / max(self._judged, 1)
        self.fit += share * (quality.framed_share * contrast - self.fit)


def decoder(mode: str, options: SignalOptions) -> TeleprinterDecoder:
    return TeleprinterDecoder(mode, signal_for(mode, options), options)


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    signal = signal_for(mode, options)
    return _audio(signal, _codes(mode, content, signal.framing, options))


def _codes(mode: str, content: bytes, framing: Framing, options: SignalOptions) -> bytes:
    name, values = f"{mode.upper()} with {framing.data_bits} data bits", 1 << framing.data_bits
    if mode == "bell202":
        if content and max(content) >= values:
            raise AllmodeError(f"{name} cannot carry the byte {max(content)}", "Use --framing 8N1.")
        return content
    text = read_text(content)
    if mode == "rtty":
        baudot = BaudotEncoder(options.baudot("us"))
        return bytes(baudot.encode(spell_all(text, baudot.has_code, "RTTY").replace("\n", "\r\n")))
    text = spell_all(text, lambda character: max(character.encode()) < values, name)
    return text.replace("\n", "\r\n").encode()


def _audio(signal: AsyncSignal, codes: bytes) -> Iterator[Samples]:
    sender = AsyncSender(signal)
    yield sender.rise()
    yield sender.idle(_LEADER_SECONDS)
    for first in range(0, len(codes), _CHARACTERS_IN_PIECE):
        yield sender.send(codes[first : first + _CHARACTERS_IN_PIECE])
    yield sender.idle(_TAIL_SECONDS)
    yield sender.fall()
