"""Listening to FEC broadcasts and to other stations' ARQ contacts, without ever sending."""

from modem.dsp.audio import Samples
from modem.dsp.sync.signal import SyncSignal
from modem.modes.base import ModeStatus
from modem.modes.sync import SyncMode
from modem.signals.amtor import AmtorReader


class ListenMode(SyncMode):
    def listen(self, signal: SyncSignal) -> None:
        self._reader = AmtorReader(signal, self.decoder, arq=True, afc=self.settings.afc)

    def receive(self, samples: Samples) -> None:
        self.show("".join(self._reader.feed(samples)))

    def status(self) -> ModeStatus:
        framing = self._reader.framing
        return self.panel(framing or "listening", locked=bool(framing), valid=bool(framing))
