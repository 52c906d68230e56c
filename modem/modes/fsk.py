"""What the frequency-shift keyboard modes share: tones, line endings, alphabet and AUTOSTRT."""

from typing import Any

from modem.codes.baudot import Alphabet, BaudotOptions
from modem.modes.keyboard import KeyboardMode
from modem.modes.radio import Radio
from modem.settings.kinds import TONE
from modem.settings.model import Settings
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding

_SHIFTS = ("170", "425", "850", "MODEM")
_HIGH_MARK_HZ, _LOW_MARK_HZ = 2125, 1275
_WIDE_TONES = (1200, 2200)
_ALPHABETS = {1: Alphabet.US, 2: Alphabet.CYRILLIC, 3: Alphabet.CYRILLIC_IN_LATIN}
_CUSTOM_FIGS_AFTER_SPACE = 0x10
_END_OF_MESSAGE = "NNNN"
_AUTOSTART_QUIET_SECONDS = 30


def baudot_options(settings: Settings) -> BaudotOptions:
    return BaudotOptions(
        alphabet=_ALPHABETS.get(settings.code, Alphabet.ITA2 if settings.ccitt else Alphabet.US),
        unshift_on_space=settings.usos,
        small_letters=settings.lcrtty,
        show_shifts=settings.marsdisp,
        figs_after_space=bool(settings.in_force.get("custom", 0x10) & _CUSTOM_FIGS_AFTER_SPACE),
    )


class AutoStart:
    """Lets text through from a call sign until NNNN, or until half a minute without a signal."""

    def __init__(self) -> None:
        self._recent = ""
        self._is_open = False
        self._heard_at = 0.0

    def listen(self, now: float, *, signal: bool) -> None:
        if now - self._heard_at > _AUTOSTART_QUIET_SECONDS:
            self._is_open = False
        if signal:
            self._heard_at = now

    def filter(self, text: str, call: str) -> str:
        passed = ""
        for character in text:
            passed += character * self._is_open
            if character.isprintable():
                self._recent = (self._recent + character.upper())[-len(call + _END_OF_MESSAGE) :]
            if self._is_open and self._recent.endswith(_END_OF_MESSAGE):
                self._is_open, passed = False, passed + "\n"
            elif call and not self._is_open and self._recent.endswith(call):
                self._is_open, passed = True, passed + call
        return passed


class FskMode(KeyboardMode):
    """Calls `tones_changed` whenever `tones` may have moved."""

    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self._chosen_shift: str | None = None  # by Ctrl-C S, which leaves SHIFT as it is
        self._chosen_tones: tuple[float, float] | None = None
        self._offset_hz = 0.0
        self._column = 0

    @property
    def tones(self) -> tuple[float, float]:
        """Mark and space, before INVERT or TXREV."""
        settings = self.settings
        shift = self._chosen_shift or settings.shift
        mark: float
        space: float
        if self._chosen_tones:
            mark, space = self._chosen_tones
        elif settings.wideshft and not self._chosen_shift:
            mark, space = _WIDE_TONES
        elif shift == "MODEM":
            mark, space = settings.mark, settings.space
        else:
            mark = _LOW_MARK_HZ if settings.lowtones else _HIGH_MARK_HZ
            space = mark + int(shift)
        lowest, highest = TONE.allowed[0] - min(mark, space), TONE.allowed[-1] - max(mark, space)
        offset = min(max(self._offset_hz, lowest), highest)
        return mark + offset, space + offset

    @property
    def line_length(self) -> int:
        """How many characters go on a line before another is started; 0 is no limit."""
        return self.settings.autocr

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        assert signal.mark and signal.space
        settings.invert = signal.mark > signal.space
        return {}

    def tune_to(self, finding: Finding) -> None:
        """Until the shift or the mode is changed; the settings stay as they are."""
        mark, space = finding.options.tones(*self.tones)
        self._chosen_tones, self._offset_hz = (min(mark, space), max(mark, space)), 0.0
        self.tones_changed()

    def tones_changed(self) -> None:
        """Retune the receiver."""

    def next_shift(self) -> str:
        place = _SHIFTS.index(self._chosen_shift or self.settings.shift)
        self._chosen_shift = _SHIFTS[(place + 1) % len(_SHIFTS)]
        self._chosen_tones = None
        self.tones_changed()
        return f"{self._chosen_shift} SHIFT"

    def retune(self, centre_hz: float) -> None:
        self._offset_hz = 0.0
        self._offset_hz = centre_hz - sum(self.tones) / 2
        self.tones_changed()

    def setting_changed(self, name: str) -> None:
        if name in ("shift", "wideshft"):
            self._chosen_shift = None
        if name in ("shift", "wideshft", "lowtones", "mark", "space"):
            self._chosen_tones, self._offset_hz = None, 0.0
            self.tones_changed()

    def on_air(self, character: str) -> str:
        """A typed character as it is sent, under AUTOCR, CRADD and ALFRTTY."""
        settings = self.settings
        new_line = "\r" * (1 + settings.cradd) + "\n" * settings.alfrtty
        if character == "\n":
            self._column = 0
            return new_line
        if character.isprintable():
            self._column += 1
            if 0 < self.line_length < self._column:
                self._column = 1
                return new_line + character
        return character
