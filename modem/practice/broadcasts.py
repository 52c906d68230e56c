"""Practice signals that only send: NAVTEX, fax and TDM."""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from modem.dsp.audio import Samples, silence
from modem.dsp.fax.modulator import FaxModulator
from modem.dsp.fax.signal import FaxSignal
from modem.practice.chart import weather_chart
from modem.signals import registry
from modem.signals.base import SignalOptions

_LEVEL = 0.5
_PHASING_LINES = 20  # a real station sends 60, which is long to wait
_NOTICES = (
    ("A", "NAVIGATIONAL WARNING. THE BUOY OFF PRACTICE POINT IS UNLIT."),
    ("B", "GALE WARNING. SOUTHWEST 8 EXPECTED SOON IN PRACTICE BAY."),
    ("E", "FORECAST. WEST 4, SEA SLIGHT, VISIBILITY GOOD."),
)
_TDM_CHANNELS = (
    "THIS IS CHANNEL A OF A PRACTICE TDM LINK. TDCHAN 1 SHOWS CHANNEL B.\n",
    "THIS IS CHANNEL B. TWO TELEPRINTERS TAKE TURNS ON ONE SIGNAL.\n",
)


class Broadcast:
    """Plays endless audio, block by block, and listens to no one."""

    def __init__(self, pieces: Iterator[Samples]) -> None:
        self._pieces = pieces
        self._held = silence(0)

    def exchange(self, sent: Samples) -> Samples:
        while len(self._held) < len(sent):
            self._held = np.concatenate([self._held, next(self._pieces)])
        block, self._held = self._held[: len(sent)], self._held[len(sent) :]
        return _LEVEL * block


def navtex(mode: str, seed: int) -> Iterator[Samples]:
    for number in count():
        subject, text = _NOTICES[number % len(_NOTICES)]
        message = f"ZCZC P{subject}{number % 99 + 1:02}\nPRACTICE ONLY\n{text}\nNNNN\n"
        yield from registry.encode(mode, message.encode(), SignalOptions())


def tdm(mode: str, seed: int) -> Iterator[Samples]:
    content = "\f".join(text * 20 for text in _TDM_CHANNELS).encode()
    while True:
        yield from registry.encode(mode, content, SignalOptions())


def fax(mode: str, seed: int) -> Iterator[Samples]:
    signal = FaxSignal()
    modulator, chart = FaxModulator(signal), weather_chart(signal.ioc)
    while True:
        yield from modulator.start()
        yield from islice(modulator.phasing(), _PHASING_LINES)
        yield from map(modulator.line, chart)
        yield from modulator.stop(tail=False)
