"""The five-bit teleprinter alphabets and their shifts. Codes are ITA2's, first bit lowest."""

from dataclasses import dataclass
from enum import Enum, IntEnum

from modem.codes.spelling import latin
from modem.errors import AllmodeError

NUL, LF, SPACE, CR, FIGS, LTRS = 0x00, 0x02, 0x04, 0x08, 0x1B, 0x1F
WRU = "\x05"
SHOWN_LTRS, SHOWN_FIGS = "\x0f", "\x0e"
TYPED_LTRS, TYPED_FIGS = "\x0c", "\x0e"


class Alphabet(Enum):
    ITA2 = "ITA2"
    US = "US"
    CYRILLIC = "MTK-2"
    CYRILLIC_IN_LATIN = "MTK-2 in Latin letters"

    @classmethod
    def with_figures(cls, name: str) -> "Alphabet":
        if str(name).upper() not in ("US", "ITA2"):
            raise AllmodeError(f"There is no set of figures {name!r}", "Use us or ita2.")
        return cls(name.upper())


class Shift(IntEnum):
    """Each has the value of the code that selects it. The third is Russian, or small letters."""

    LETTERS = LTRS
    FIGURES = FIGS
    THIRD = NUL


# Indexed by code; "~" prints nothing. ITA2 leaves three figures open, and they take the US signs.
_LETTERS = "~E\nA SIU\rDRJNFCKTZLWHYPQOBG~MXV~"
_RUSSIAN = "~Е\nА СИУ\rДРЙНФЦКТЗЛВХЫПЯОБГ~МЬЖ~"
_ITA2_FIGURES = "~3\n- '87\r\x054\a,!:(5+)2#6019?&~./=~"
_US_FIGURES = "~3\n- \a87\r$4',!:(5\")2#6019?&~./;~"
_RUSSIAN_FIGURES = "~3\n- '87\r\x054Ю,Э:(5+)2Щ6019?Ш~./=~"
_RUSSIAN_STAND_INS = str.maketrans("ЧЁЪ", "4ЕЬ")
_NOTHING = "~"
_IN_EVERY_SHIFT = {"\n": LF, " ": SPACE, "\r": CR, "\0": NUL}


@dataclass(frozen=True, kw_only=True)
class BaudotOptions:
    alphabet: Alphabet = Alphabet.ITA2
    unshift_on_space: bool = False  # on receive
    small_letters: bool = False  # in the third shift, unless Russian has it
    show_shifts: bool = False  # on receive, as SHOWN_LTRS and SHOWN_FIGS
    figs_after_space: bool = True  # on send, for receivers that unshift on space

    @property
    def russian(self) -> bool:
        return self.alphabet in (Alphabet.CYRILLIC, Alphabet.CYRILLIC_IN_LATIN)

    @property
    def tables(self) -> dict[Shift, str]:
        if self.russian:
            return {Shift.LETTERS: _LETTERS, Shift.FIGURES: _RUSSIAN_FIGURES, Shift.THIRD: _RUSSIAN}
        figures = _US_FIGURES if self.alphabet is Alphabet.US else _ITA2_FIGURES
        third = {Shift.THIRD: _LETTERS.lower()} if self.small_letters else {}
        return {Shift.LETTERS: _LETTERS, Shift.FIGURES: figures} | third


class BaudotDecoder:
    """Codes to text. `options` and `shift` may be changed at any time."""

    def __init__(self, options: BaudotOptions | None = None) -> None:
        self.options = options or BaudotOptions()
        self.shift = Shift.LETTERS
        self._last_letters = Shift.LETTERS

    def decode(self, code: int) -> str:
        options, tables = self.options, self.options.tables
        if code in tables:
            self.shift = Shift(code)
            if code != FIGS:
                self._last_letters = self.shift
            shown = {LTRS: SHOWN_LTRS, FIGS: SHOWN_FIGS} if options.show_shifts else {}
            return shown.get(code, "")
        text = tables.get(self.shift, _LETTERS)[code].replace(_NOTHING, "")
        if code == SPACE and options.unshift_on_space:
            usual = Shift.THIRD if options.small_letters else Shift.LETTERS
            self.shift = self._last_letters if options.russian else usual
        return latin(text) if options.alphabet is Alphabet.CYRILLIC_IN_LATIN else text


class BaudotEncoder:
    """Text to codes that read the same whether or not the receiver unshifts on a space."""

    def __init__(self, options: BaudotOptions | None = None) -> None:
        self.options = options or BaudotOptions()
        self.shift: Shift | None = None  # the receiver's; None when we cannot be sure of it

    def has_code(self, character: str) -> bool:
        return character in (*_IN_EVERY_SHIFT, TYPED_LTRS, TYPED_FIGS) or bool(
            self._find(character)
        )

    def encode(self, text: str) -> list[int]:
        """Characters without a code are left out."""
        return [code for character in text for code in self._encode(character)]

    def as_printed(self, character: str) -> str:
        """What the far end will print for a character."""
        place = self._find(character)
        return self.options.tables[place[0]][place[1]] if place else " " * (character == " ")

    def _encode(self, character: str) -> list[int]:
        if character in (TYPED_LTRS, TYPED_FIGS):
            self.shift = Shift.LETTERS if character == TYPED_LTRS else Shift.FIGURES
            return [self.shift.value]
        if character in _IN_EVERY_SHIFT:
            if character == "\0" or (character == " " and self._space_may_unshift()):
                self.shift = None
            return [_IN_EVERY_SHIFT[character]]
        if not (place := self._find(character)):
            return []
        before, (self.shift, code) = self.shift, place
        return [code] if self.shift is before else [self.shift.value, code]

    def _space_may_unshift(self) -> bool:
        if self.shift is Shift.FIGURES:
            return self.options.figs_after_space
        return self.shift is Shift.LETTERS and self.options.small_letters

    def _find(self, character: str) -> tuple[Shift, int] | None:
        for form in (character, character.upper().translate(_RUSSIAN_STAND_INS)):
            for shift, table in self.options.tables.items():
                if len(form) == 1 and form != _NOTHING and form in table:
                    return shift, table.index(form)
        return None
