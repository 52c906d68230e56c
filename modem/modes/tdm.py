"""Listening to one channel of a time-division ARQ link."""

from typing import Any

from modem.codes.baudot import FIGS, LTRS, NUL
from modem.codes.tdm.framer import TdmFramer, TdmWord
from modem.codes.tdm.layout import exact_baud, usual_channels
from modem.codes.tdm.moore import ALPHA, BETA, FROM_ITA2, INVERSE, RQ
from modem.dsp.audio import Samples
from modem.dsp.sync.receiver import SyncReceiver
from modem.dsp.sync.signal import SyncSignal
from modem.modes.base import ModeStatus
from modem.modes.sync import SyncMode
from modem.settings.model import Settings
from modem.signals.base import SignalOptions
from modem.signals.tdm import text_of

_TRACE_SYMBOLS = {
    FROM_ITA2[NUL]: "|",
    FROM_ITA2[LTRS]: "*",
    FROM_ITA2[FIGS]: "%",
    ALPHA: "a",
    BETA: "b",
    RQ: "r",
}
_SPEEDS = (48, 72, 86, 96, 100, 171, 192, 200)
_TRACED_ERROR = "_"  # the usual mark stands for LTRS here


def _light(heard: TdmWord) -> str:
    if heard.word in (0, INVERSE, RQ):
        return "RQ"
    if not heard.valid:
        return "ERROR"
    return "IDLE" if heard.word in (ALPHA, BETA) else "TFC"


class TdmMode(SyncMode):
    @property
    def baud(self) -> float:
        return exact_baud(self.settings.tdbaud)

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        settings.tdbaud = round(signal.baud or settings.tdbaud)
        return super().prepare(settings, signal)

    def listen(self, signal: SyncSignal) -> None:
        self._receiver = SyncReceiver(signal, self.settings.afc)
        self._framer = TdmFramer()
        self._light = ""

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        if name == "tdbaud":
            self.tones_changed()

    def set_speed(self, value: float) -> None:
        self.settings.set_text("tdbaud", f"{value:.0f}")

    def speed_key(self, digit: int) -> str:
        """Digits 1 to 8 are the usual speeds in rising order."""
        if 1 <= digit <= len(_SPEEDS):
            self.set_speed(_SPEEDS[digit - 1])
        return self.status().label

    def slip(self) -> None:
        """Frame by hand, one bit later each time."""
        self._framer.slip(usual_channels(self.signal.baud))

    def receive_now(self) -> None:
        self.slip()

    def receive(self, samples: Samples) -> None:
        words = self._framer.feed(self._receiver.feed(samples))
        if self._framer.layout is None:
            self._light = ""
        for heard in words:
            if heard.channel == self.settings.tdchan % heard.channels:
                self._print(heard)
        if self._framer.layout and (bad := self._framer.held_error) is not None:
            self._light = "RQ" if bad in (0, INVERSE) else "ERROR"

    def status(self) -> ModeStatus:
        if self._framer.layout is None:
            return self.panel("PHASE" if self._receiver.in_step else "STBY", locked=False)
        return self.panel(self._light or "OVER", locked=True, valid=self._light == "TFC")

    def _print(self, heard: TdmWord) -> None:
        idle, self._light = self._light == "IDLE", _light(heard)
        text = text_of(heard, self.decoder)
        if self.settings.trace:
            self.show(_TRACE_SYMBOLS.get(heard.word, text) if heard.valid else _TRACED_ERROR)
        elif heard.valid or not idle:  # an error in the middle of idle has cost no text
            self.show(text)
