"""`decode` and `encode` for Morse code."""

from collections.abc import Iterator

from modem.codes.morse import MorseDecoder, MorseEncoder
from modem.codes.spelling import spell_all
from modem.codes.text import read_text
from modem.dsp.audio import KeyLine, Samples, silence
from modem.dsp.cw.sender import MorseSender, checked_speed
from modem.errors import AllmodeError
from modem.signals.base import Decoded, SignalOptions

USUAL_TONE_HZ, _USUAL_WPM = 750, 20
_LOWEST_TONE_HZ, _HIGHEST_TONE_HZ = 100, 12_000
_MARGIN_SECONDS = 0.5


def _tone_and_speed(options: SignalOptions) -> tuple[float, float]:
    tone = USUAL_TONE_HZ if options.tone is None else options.tone
    wpm = _USUAL_WPM if options.wpm is None else options.wpm
    if not _LOWEST_TONE_HZ <= tone <= _HIGHEST_TONE_HZ:
        raise AllmodeError(
            f"A tone of {tone:g} Hz cannot be used",
            f"Give {_LOWEST_TONE_HZ} to {_HIGHEST_TONE_HZ} Hz.",
        )
    return tone, checked_speed(wpm)


class CwDecoder:
    def __init__(self, tone: float, wpm: float) -> None:
        from modem.dsp.cw.receiver import MorseReceiver  # encoding needs no compiler

        self._morse = MorseDecoder()
        self._receiver = MorseReceiver(tone, knows=self._morse.knows, wpm=wpm)

    @property
    def fit(self) -> float:
        return self._receiver.keying.fit

    def feed(self, samples: Samples) -> list[Decoded]:
        return self._results(self._receiver.feed(samples))

    def flush(self) -> list[Decoded]:
        return self._results(self._receiver.flush())

    def _results(self, patterns: list[str]) -> list[Decoded]:
        text, receiver = "".join(map(self._morse.decode, patterns)), self._receiver
        details = {"wpm": round(receiver.fist.wpm), "offset_hz": round(receiver.offset_hz)}
        return [Decoded("text", text, details=details)] if text else []


def decoder(mode: str, options: SignalOptions) -> CwDecoder:
    return CwDecoder(*_tone_and_speed(options))


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    sender = MorseSender(*_tone_and_speed(options))
    text = spell_all(read_text(content), MorseEncoder().has_code, "Morse")
    return _audio(sender, " ".join(text.split()) + " ")


def _audio(sender: MorseSender, text: str) -> Iterator[Samples]:
    yield silence(_MARGIN_SECONDS)
    yield from (piece for piece in sender.text(text) if not isinstance(piece, KeyLine))
    yield silence(_MARGIN_SECONDS)
