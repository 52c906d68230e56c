"""Which words of an FEC broadcast are for us: all if it is collective, or if it calls us."""

from collections.abc import Collection

from modem.codes.amtor.ccir476 import ALPHA, BETA, FROM_ITA2, LETTER_OF, SERVICE
from modem.codes.amtor.fec import PAIR_BITS, PHASING, FecWord
from modem.codes.amtor.identity import LONG
from modem.codes.baudot import CR, LF

_FORGET_BITS = 3000  # thirty seconds
_CLOSED_BITS = 6 * PAIR_BITS  # after the closing signal, where noise may pass for a word or two
_OPENING_PAIRS = 10  # more than senders put into their text for late listeners
_NEW_LINE = (FROM_ITA2[CR], FROM_ITA2[LF])


class Broadcast:
    """Phasing is never inverted, so it tells a selective broadcast from swapped tones."""

    def __init__(self) -> None:
        self.collective = True
        self.any_selective = True
        self.identities: Collection[str] = ()
        self.is_new = False  # the word last taken begins another broadcast
        self._phasing_pairs = 0
        self._position = 0
        self._last: int | None = None
        self._in_text = False
        self._closed_until = 0
        self.deselect()

    def deselect(self) -> None:
        self._phasing_inverted: bool | None = None
        self._in_call = False
        self._selected = False
        self._letters = ""

    def take(self, heard: FecWord) -> list[int | None]:
        """The word if it is wanted, after a None for each that a fade took from the text."""
        gap = heard.position - self._position
        self._note_beginning(heard.word, gap)
        was_in_text, self._in_text = self._in_text, self._wanted(heard)
        self._in_text &= was_in_text or heard.word is not None
        missed = round(gap / PAIR_BITS) - 1 if was_in_text and gap <= _FORGET_BITS else 0
        return [*[None] * missed, heard.word] if self._in_text else []

    def _note_beginning(self, word: int | None, gap: int) -> None:
        """Phasing also fills a pause in the text, so it alone shows nothing."""
        if word == PHASING:
            self.is_new = gap > _CLOSED_BITS or bool(self._closed_until)
            self._phasing_pairs += 1
        else:
            opened = word in _NEW_LINE and self._phasing_pairs >= _OPENING_PAIRS
            self.is_new, self._phasing_pairs = opened or gap > _FORGET_BITS, 0

    def _wanted(self, heard: FecWord) -> bool:
        word, position = heard.word, heard.position
        if word == self._last == ALPHA:
            self._closed_until = position + _CLOSED_BITS
        if position - self._position > _FORGET_BITS or position < self._closed_until:
            self.deselect()
        self._position, self._last = position, word
        if word == PHASING:
            self.deselect()
            self._phasing_inverted, self._in_call = heard.inverted, True
            self._closed_until = 0
        if position < self._closed_until:
            return False
        if heard.inverted == bool(self._phasing_inverted):
            return self.collective and word not in SERVICE
        self._follow_call(word)
        return (self._selected or self.any_selective) and not self._in_call and word not in SERVICE

    def _follow_call(self, word: int | None) -> None:
        if word == BETA:
            if self._letters in self.identities and not self._selected:
                self._selected = self._in_call = True
            self._letters = ""
        elif word is None or word in LETTER_OF:
            self._letters = self._letters[-LONG:] + LETTER_OF.get(word or 0, "?")
            self._in_call &= len(self._letters) <= LONG
        else:
            self._in_call, self._letters = False, ""
