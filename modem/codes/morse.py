"""Morse alphabets. A pattern is a string of dots and dashes, or WORD_GAP."""

import unicodedata
from enum import Enum

from modem.codes.spelling import latin

WORD_GAP = " "
UNKNOWN = "_"


def _table(pairs: str) -> dict[str, str]:
    return {pair[0]: pair[1:] for pair in pairs.split()}


_DIGITS = _table("0----- 1.---- 2..--- 3...-- 4....- 5..... 6-.... 7--... 8---.. 9----.")
PROSIGNS = {"+": "AR", "=": "BT", "%": "AS", "&": "KA", "#": "SK", "(": "KN", "*": "AA", "!": "SN"}
_LETTERS = _table(
    "A.- B-... C-.-. D-.. E. F..-. G--. H.... I.. J.--- K-.- L.-.. M-- N-. O--- P.--. Q--.- "
    "R.-. S... T- U..- V...- W.-- X-..- Y-.-- Z--.. É..-.."
)
# Read, but sent as plain letters, since many operators and programs do not know them.
_NATIONAL = _table("Å.--.- Ç-.-.. È.-..- Ñ--.-- Ö---. Ü..--") | {"CH": "----"}
_INTERNATIONAL = (
    _LETTERS
    | _DIGITS
    | _table("..-.-.- ,--..-- ?..--.. /-..-. --....- :---... ;-.-.-. '.----. \".-..-. )-.--.-")
    | _table("@.--.-. $...-..-")
    | {key: _LETTERS[pair[0]] + _LETTERS[pair[1]] for key, pair in PROSIGNS.items()}
)
_RUSSIAN = _table(
    "А.- Б-... В.-- Г--. Д-.. Ё. Е. Ж...- З--.. И.. Й.--- К-.- Л.-.. М-- Н-. О--- П.--. Р.-. "
    "С... Т- У..- Ф..-. Х.... Ц-.-. Ч---. Ш---- Щ--.- Ъ--.-- Ы-.-- Ь-..- Э..-.. Ю..-- Я.-.-"
)
_KANA = _table(
    "ア--.-- イ.- ウ..- エ-.--- オ.-... カ.-.. キ-.-.. ク...- ケ-.-- コ---- サ-.-.- シ--.-. "
    "ス---.- セ.---. ソ---. タ-. チ..-. ツ.--. テ.-.-- ト..-.. ナ.-. ニ-.-. ヌ.... ネ--.- "
    "ノ..-- ハ-... ヒ--..- フ--.. ヘ. ホ-.. マ-..- ミ..-.- ム- メ-...- モ-..-. ヤ.-- ユ-..-- "
    "ヨ-- ラ... リ--. ル-.--. レ--- ロ.-.- ワ-.- ヰ.-..- ヱ.--.. ヲ.--- ン.-.-. "
    "\u3099.. \u309a..--. ー.--.- 、.-.-.- 。.-.-.. （-.--.- ）.-..-."
)
_VOICING_MARKS = {"\u3099": "゛", "\u309a": "゜"}  # as they join a kana, and as they stand alone
_FULL_SIZE_KATAKANA = {
    **{code: code + ord("ア") - ord("あ") for code in range(ord("ぁ"), ord("ゖ") + 1)},
    **str.maketrans("ァィゥェォッャュョヮぁぃぅぇぉっゃゅょゎ", "アイウエオツヤユヨワ" * 2),
    **{ord(alone): ord(joining) for joining, alone in _VOICING_MARKS.items()},
}
_AA = "*"
_START_KANA, _END_KANA = "-..---", "...-."


class Script(Enum):
    LATIN = "international"
    CYRILLIC = "Cyrillic"
    KANA = "katakana"


def _by_pattern(table: dict[str, str]) -> dict[str, str]:
    return {pattern: character for character, pattern in table.items()} | {WORD_GAP: " "}


_READINGS = {
    Script.LATIN: _by_pattern(_INTERNATIONAL | _NATIONAL),
    Script.CYRILLIC: _by_pattern(_INTERNATIONAL | _RUSSIAN),
    Script.KANA: _by_pattern(_DIGITS | _KANA),
}


class MorseEncoder:
    """Text to patterns. Under KANA, the signs DO and SN go round each stretch of kana."""

    def __init__(self, script: Script = Script.LATIN) -> None:
        self._script = script
        self._table = _INTERNATIONAL | (_RUSSIAN if script is Script.CYRILLIC else {})
        self._table |= dict.fromkeys(" \r\n", WORD_GAP)
        self._in_kana: bool | None = None

    def has_code(self, character: str) -> bool:
        return character.upper() in self._table or bool(self._kana(character))

    def encode(self, text: str) -> list[str]:
        """Characters without a code are left out."""
        patterns = []
        for character in filter(self.has_code, text):
            kana = self._kana(character)
            in_both = character in _DIGITS or character.isspace()
            if self._script is Script.KANA and not in_both and self._in_kana is not bool(kana):
                self._in_kana = bool(kana)
                patterns.append(_START_KANA if kana else _END_KANA)
            patterns += kana or [self._table[character.upper()]]
        return patterns

    def _kana(self, character: str) -> list[str]:
        parts = unicodedata.normalize("NFD", character).translate(_FULL_SIZE_KATAKANA)
        if self._script is Script.KANA and all(part in _KANA for part in parts):
            return [_KANA[part] for part in parts]
        return []


class MorseDecoder:
    """Patterns to text. A kana waits for the next pattern, which may be its voicing mark.

    So does the prosign AA, which beside a letter is Ä.
    """

    def __init__(self, script: Script = Script.LATIN, *, in_latin: bool = False) -> None:
        self._script = self._reading = script
        self._in_latin = in_latin
        self._held = ""
        self._after_letter = False

    def knows(self, pattern: str) -> bool:
        is_switch = self._script is Script.KANA and pattern in (_START_KANA, _END_KANA)
        return is_switch or pattern in _READINGS[self._reading]

    def decode(self, pattern: str) -> str:
        text, self._held = self._held, ""
        character = _READINGS[self._reading].get(pattern, UNKNOWN)
        if character == _AA and self._after_letter:
            character = "Ä"
        self._after_letter = character.isalpha()
        if text == _AA and self._after_letter:
            text = "Ä"
        if self._script is Script.KANA and pattern in (_START_KANA, _END_KANA):
            self._reading = Script.KANA if pattern == _START_KANA else Script.LATIN
        elif character in _VOICING_MARKS:
            text = unicodedata.normalize("NFC", text + character)
            text = text.replace(character, _VOICING_MARKS[character])
        elif character in _KANA or character == _AA:
            self._held = character
        else:
            text += character
        return latin(text) if self._in_latin else text
