"""What the synchronous keyboard modes share: AMTOR, NAVTEX and TDM."""

from dataclasses import replace

from modem.codes.baudot import WRU, Alphabet, BaudotDecoder, BaudotOptions, Shift
from modem.dsp.sync.bursts import BAUD
from modem.dsp.sync.signal import SyncSignal
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.base import ModeStatus
from modem.modes.fsk import FskMode, baudot_options
from modem.modes.radio import Radio


class SyncMode(FskMode):
    """A subclass makes its receiver in `listen`, which is called whenever the signal changes."""

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.decoder = BaudotDecoder(self.code_options)
        self.signal = SyncSignal(self.baud, *self.tones)  # before INVERT or TXREV

    @property
    def baud(self) -> float:
        return BAUD

    @property
    def code_options(self) -> BaudotOptions:
        """These codes have only the international figures, and their senders expect no USOS."""
        options = baudot_options(self.settings)
        alphabet = options.alphabet if options.russian else Alphabet.ITA2
        return replace(options, alphabet=alphabet, unshift_on_space=False)

    def listen(self, signal: SyncSignal) -> None:
        raise NotImplementedError

    def start(self) -> None:
        self.listen(self.signal.inverted(self.settings.invert))

    def tones_changed(self) -> None:
        try:
            self.signal = SyncSignal(self.baud, *self.tones)
        except AllmodeError as error:
            self.context.emit(Notice(error.cause, error.remedy))
        else:
            self.start()

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        self.decoder.options = self.code_options
        if name in ("invert", "afc"):
            self.start()

    def show(self, text: str) -> None:
        super().show(text.replace(WRU, ""))

    def force_letters(self) -> None:
        self.decoder.shift = Shift.LETTERS

    def force_figures(self) -> None:
        self.decoder.shift = Shift.FIGURES

    def panel(self, state: str, *, locked: bool, valid: bool = False) -> ModeStatus:
        signal = self.signal
        return ModeStatus(
            f"{self.name.upper()} {signal.baud:.0f}/{signal.shift:.0f}",
            (signal.mark, signal.space),
            signal.baud,
            state,
            receiving=locked and not self.transmitter.keyed,
            connected=locked,
            pending=valid,
        )
