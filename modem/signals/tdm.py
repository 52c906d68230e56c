"""Time-division ARQ links for `decode` and `encode`."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from modem.codes.baudot import WRU, BaudotDecoder
from modem.codes.lineends import LineEnds
from modem.codes.tdm.framer import TdmFramer, TdmWord
from modem.codes.tdm.layout import CHANNEL_NAMES, Layout, exact_baud, usual_channels
from modem.codes.tdm.moore import BETA, FROM_ITA2, TO_ITA2
from modem.dsp.audio import Samples
from modem.dsp.sync.receiver import SyncReceiver
from modem.dsp.sync.signal import SyncSignal
from modem.errors import AllmodeError
from modem.signals.base import Decoded, SignalOptions
from modem.signals.sync import LOST, ita2_codes, modulate, spelled, sync_signal

USUAL_BAUD = 96
_IDLE_BITS = 336  # before and after the text
_NEXT_CHANNEL = "\f"
_MOST_HELD = 2000  # characters of a channel that is waiting its turn
_PAUSE_WORDS = 70  # about ten seconds


def text_of(heard: TdmWord, decoder: BaudotDecoder) -> str:
    """Idle signals and repetitions print nothing."""
    if heard.repeated or (heard.valid and heard.word not in TO_ITA2):
        return ""
    return decoder.decode(TO_ITA2[heard.word]) if heard.valid else LOST


class _Channel:
    def __init__(self, name: str) -> None:
        self.name = name
        self.held = ""
        self.quiet_words = 0
        self._decoder = BaudotDecoder()
        self._line_ends = LineEnds()

    def take(self, heard: TdmWord) -> None:
        text = text_of(heard, self._decoder).replace(WRU, "")
        # An error in the middle of idle has cost no text.
        if text == LOST and self.quiet_words > 1:
            text = ""
        self.held += self._line_ends.convert(text)
        self.quiet_words = 0 if text or heard.word in TO_ITA2 else self.quiet_words + 1


class TdmDecoder:
    """One channel prints as it comes. The others wait for it to pause, and then say their name."""

    def __init__(self, signal: SyncSignal) -> None:
        self._receiver = SyncReceiver(signal)
        self._framer = TdmFramer()
        self._channels = [_Channel(name) for name in CHANNEL_NAMES]
        self._printing: _Channel | None = None

    def feed(self, samples: Samples) -> Iterable[Decoded]:
        results: list[Decoded] = []
        for heard in self._framer.feed(self._receiver.feed(samples)):
            channel, printing = self._channels[heard.channel], self._printing
            channel.take(heard)
            free = printing is None or printing is channel or printing.quiet_words > _PAUSE_WORDS
            if free or len(channel.held) >= _MOST_HELD:
                results += self._print(channel)
        return results

    def flush(self) -> Iterable[Decoded]:
        last = self.feed(self._receiver.padding())
        return [*last, *(result for channel in self._channels for result in self._print(channel))]

    def _print(self, channel: _Channel) -> list[Decoded]:
        if not channel.held:
            return []
        heading = "" if self._printing in (None, channel) else f"\n[{channel.name}] "
        text, channel.held, self._printing = heading + channel.held, "", channel
        return [Decoded("text", text, details={"channel": channel.name})]


def _signal(options: SignalOptions) -> SyncSignal:
    return sync_signal(options, exact_baud(options.baud or USUAL_BAUD))


def decoder(mode: str, options: SignalOptions) -> TdmDecoder:
    return TdmDecoder(_signal(options))


def encode(mode: str, content: bytes, options: SignalOptions) -> Iterator[Samples]:
    """As many channels as are usual at the speed; a form feed starts the next one's text."""
    signal = _signal(options)
    layout = Layout.standard(usual_channels(signal.baud))
    texts = spelled(content).split(_NEXT_CHANNEL)
    if len(texts) > layout.channels:
        raise AllmodeError(
            f"There is text for {len(texts)} channels, too many for {signal.baud:g} baud",
            "Use 96 baud for two channels or 192 for four.",
        )
    texts += [""] * (layout.channels - len(texts))
    words = [[FROM_ITA2[code] for code in ita2_codes(text)] for text in texts]
    idle = [(BETA,) * layout.channels] * (_IDLE_BITS // layout.frame_bits)
    bits = layout.weave([*idle, *zip_longest(*words, fillvalue=BETA), *idle])
    return modulate(signal, bits.reshape(-1, layout.frame_bits))
