"""Baudot from a sender who may or may not expect a space to return the printer to letters."""

import re
from dataclasses import replace

from modem.codes.baudot import FIGS, LTRS, SPACE, Alphabet, BaudotDecoder, BaudotOptions, Shift

_GROUP = 5  # figures in a group of the weather codes, where a stroke stands for a missing one
_IN_GROUP = frozenset("0123456789/")
_AMONG_NUMBERS = re.compile(r"[-/.,+=\s]?")
_FIGURES = BaudotOptions().tables[Shift.FIGURES]
_UNSHIFTED_GROUPS = 3  # in a row, to show that we tuned in after the FIGS
_MOST_ODD_SIGNS, _DIGITS_SAY = 2, 0.2


class FigureGroupDecoder:
    """Unshifts on a space, as amateurs expect, until groups of five figures show otherwise.

    Weather stations send FIGS once for a whole report, and use ITA2. A word that follows one group
    is held until it is plain whether it is another.
    """

    def __init__(self, alphabet: Alphabet | None = None) -> None:
        self._usual = BaudotOptions(alphabet=alphabet or Alphabet.US, unshift_on_space=True)
        self._weather = replace(
            self._usual, alphabet=alphabet or Alphabet.ITA2, unshift_on_space=False
        )
        self._decoder = BaudotDecoder(self._usual)
        self._word: list[int] = []
        self._holding = False
        self._unshifted_groups = 0
        self._odd_signs = 0.0

    def decode(self, code: int) -> str:
        if self._decoder.options is self._weather:
            return self._in_report(code)
        if _FIGURES[code] in _IN_GROUP:
            if self._holding and len(self._word) < _GROUP:
                self._word.append(code)
                return ""
            held, self._word = self.flush(), [*self._word[-_GROUP:], code]
            return held + self._decoder.decode(code)
        is_group = len(self._word) == _GROUP and _FIGURES[code] in " \r\n="
        in_figures = self._decoder.shift is Shift.FIGURES
        self._unshifted_groups = (self._unshifted_groups + 1) * (is_group and not in_figures)
        if is_group and (self._holding or self._unshifted_groups == _UNSHIFTED_GROUPS):
            self._decoder.options, self._decoder.shift = self._weather, Shift.FIGURES
            self._odd_signs = self._unshifted_groups = 0
        only_blanks = self._holding and not self._word and code not in (FIGS, LTRS)
        text = self.flush() + self._decoder.decode(code)
        self._holding = (is_group and in_figures and code == SPACE) or (
            only_blanks and text.isspace()
        )
        self._word = []
        return text

    def flush(self) -> str:
        """Give up the word that is held."""
        held, self._holding = self._word * self._holding, False
        return "".join(map(self._decoder.decode, held))

    def _in_report(self, code: int) -> str:
        """Letters printed as figures show that a sender who unshifts has taken over."""
        in_figures, text = self._decoder.shift is Shift.FIGURES, self._decoder.decode(code)
        if code == LTRS:
            self._odd_signs = 0
        elif text.isdigit():
            self._odd_signs = max(self._odd_signs - _DIGITS_SAY, 0)
        elif in_figures and not _AMONG_NUMBERS.fullmatch(text):
            self._odd_signs += 1
        if self._odd_signs >= _MOST_ODD_SIGNS:
            self._decoder.options, self._decoder.shift = self._usual, Shift.LETTERS
        return text
