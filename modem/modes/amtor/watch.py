"""Listens, in standby, for an ARQ call to one of our identities."""

from collections.abc import Collection
from typing import NamedTuple

from modem.codes.amtor.overheard import ArqMonitor
from modem.dsp.baseband import Complex
from modem.dsp.sync.listener import ArqListener
from modem.dsp.sync.tones import DELAY, TICK


class Call(NamedTuple):
    identity: str
    samples_ago: int  # the end of its last block
    cycle: float  # in our samples


class CallWatch:
    def __init__(self) -> None:
        self._listener = ArqListener()
        self._monitor = ArqMonitor()

    def feed(self, outputs: Complex, identities: Collection[str]) -> Call | None:
        listener = self._listener
        heard = [self._monitor.take(*overheard) for overheard in listener.feed(outputs)]
        ours = next((call for call in heard if isinstance(call, str) and call in identities), None)
        if ours is None or listener.inverted:
            return None
        return Call(ours, TICK * (listener.ticks_since_block - 1) + DELAY, TICK * listener.cycle)
