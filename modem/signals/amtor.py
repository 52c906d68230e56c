"""AMTOR and NAVTEX as text: for `decode` and `encode`, and for the modes that listen."""

from collections.abc import Iterable, Iterator

from modem.codes.amtor.broadcast import Broadcast
from modem.codes.amtor.ccir476 import FROM_ITA2, TO_ITA2, bits_of
from modem.codes.amtor.fec import CLOSING, PHASING_PAIRS, FecFramer, Interleaver, opening
from modem.codes.amtor.overheard import ArqMonitor
from modem.codes.baudot import WRU, BaudotDecoder, BaudotOptions, Shift
from modem.codes.lineends import LineEnds
from modem.dsp.audio import Samples
from modem.dsp.baseband import Complex
from modem.dsp.sync.bursts import BAUD
from modem.dsp.sync.listener import END, ArqListener
from modem.dsp.sync.receiver import SyncReceiver
from modem.dsp.sync.signal import SyncSignal
from modem.signals.base import Decoded, SignalOptions
from modem.signals.sync import LOST, ita2_codes, modulate, spelled, sync_signal

_NAVTEX_PHASING_PAIRS = 72  # ten seconds
_NAVTEX_CLOSINGS = 4  # more than two seconds


def text_of(words: Iterable[int | None], decoder: BaudotDecoder) -> str:
    """Service signals print nothing."""
    return "".join(
        LOST if word is None else decoder.decode(TO_ITA2[word])
        for word in words
        if word is None or word in TO_ITA2
    )


class AmtorReader:
    """Copies FEC broadcasts and, with `arq`, other stations' contacts. `broadcast` chooses."""

    def __init__(
        self, signal: SyncSignal, decoder: BaudotDecoder, *, arq: bool, afc: bool = True
    ) -> None:
        self.receiver = SyncReceiver(signal, afc)
        self.broadcast = Broadcast()
        self._decoder = decoder
        self._framer = FecFramer()
        self._listener = ArqListener() if arq else None
        self._monitor = ArqMonitor()

    @property
    def framing(self) -> str:
        """What is being copied: "FEC", "ARQ" or nothing."""
        if self._framer.locked:
            return "FEC"
        return "ARQ" if self._listener and self._listener.locked else ""

    def feed(self, samples: Samples) -> tuple[str, str]:
        return self.read(self.receiver.filters.feed(samples))

    def read(self, outputs: Complex) -> tuple[str, str]:
        """The new FEC text and ARQ text, for a caller that runs the receiver's filters itself."""
        text = ""
        for heard in self._framer.feed(self.receiver.detect(outputs)):
            words = self.broadcast.take(heard)
            if self.broadcast.is_new:
                self._decoder.shift = Shift.LETTERS
            text += text_of(words, self._decoder)
        return text, self._overhear(outputs)

    def _overhear(self, outputs: Complex) -> str:
        text = ""
        for overheard in self._listener.feed(outputs) if self._listener else ():
            if not self._framer.locked:
                new = self._monitor.take(*overheard)
                text += f"{new} " if isinstance(new, str) else text_of(new, self._decoder)
                if isinstance(new, str) or overheard[0] == END:  # a contact begins in letters
                    self._decoder.shift = Shift.LETTERS
        return text


class AmtorDecoder:
    def __init__(
        self, signal: SyncSignal, *, arq: bool, baudot: BaudotOptions | None = None
    ) -> None:
        self._reader = AmtorReader(signal, BaudotDecoder(baudot), arq=arq)
        self._line_ends = LineEnds()

    def feed(self, samples: Samples) -> Iterable[Decoded]:
        return [
            Decoded("text", text, details={"framing": framing})
            for framing, copied in zip(("FEC", "ARQ"), self._reader.feed(samples), strict=True)
            if (text := self._line_ends.convert(copied.replace(WRU, "")))
        ]

    def flush(self) -> Iterable[Decoded]:
        return self.feed(self._reader.receiver.padding())


def decoder(mode: str, options: SignalOptions) -> AmtorDecoder:
    signal = sync_signal(options, options.baud or BAUD)
    return AmtorDecoder(signal, arq=mode == "amtor", baudot=options.baudot("ita2"))


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    """Collective FEC. NAVTEX text without a preamble of its own is given one."""
    baudot = options.baudot("ita2")
    text, phasing, closing = spelled(content, baudot), PHASING_PAIRS, CLOSING
    if mode == "navtex":
        phasing, closing = _NAVTEX_PHASING_PAIRS, CLOSING * _NAVTEX_CLOSINGS
        if "ZCZC" not in text.upper():
            text = f"ZCZC AA01\n{text.rstrip()}\nNNNN\n\n"
    words = [*opening(phasing), *(FROM_ITA2[code] for code in ita2_codes(text, baudot)), *closing]
    pairs = map(Interleaver().pair, words)
    return modulate(sync_signal(options, options.baud or BAUD), map(bits_of, pairs))
