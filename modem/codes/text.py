"""Text files as people save them."""

import codecs
import locale
import re

from modem.errors import AllmodeError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
# Western words have an accent here and there; other scripts are such bytes throughout.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x8f].){3}")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # as "surrogateescape" leaves what is not UTF-8


def read_text(content: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or a Windows code page, with line feeds for line ends."""
    return _decode(content).replace("\r\n", "\n").replace("\r", "\n")


def check_code_page(content: bytes, label: str = "Line") -> None:
    """Refuse what `read_text` could only guess at: an unknown code page, or two in one line."""
    encoding = _evident_encoding(content)
    if encoding != "utf-8-sig" and (encoding or _code_page() != _WESTERN):
        return
    for number, line in enumerate(content.splitlines(), 1):
        text = line.decode(errors="surrogateescape")
        if not (stray := _STRAY_BYTE.search(text)):
            continue
        if _OTHER_SCRIPT.search(line) and not encoding and not _is_mostly_utf8(text):
            cause, remedy = "This is neither UTF-8 nor Windows-1252", "Save the file as UTF-8."
        elif encoding or _is_mostly_utf8(text):
            cause = f"Character {stray.start() + 1} ({_as_western(stray)}) is not UTF-8"
            remedy = "Type it again, and save the file as UTF-8."
        else:
            continue
        raise AllmodeError(f"{label} {number}: {cause}", remedy)


def _code_page() -> str:
    """That of this computer, if it has one."""
    own = locale.getencoding()
    return own if re.fullmatch(r"cp\d{3,4}", own) else _WESTERN


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    for first_zero, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if len(content) % 2 == 0 and content[first_zero::2].count(0) > len(content) / 4:
            return encoding
    return None


def _decode(content: bytes) -> str:
    if encoding := _evident_encoding(content):
        return content.decode(encoding, "replace")
    return "".join(map(_decode_line, content.splitlines(keepends=True)))


def _decode_line(line: bytes) -> str:
    """Each by itself, since a file may have been through more than one editor."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        text = line.decode(errors="surrogateescape")
    if _code_page() == _WESTERN and _is_mostly_utf8(text):
        return _STRAY_BYTE.sub(_as_western, text)
    return line.decode(_code_page(), "replace")


def _is_mostly_utf8(text: str) -> bool:
    """Bytes of a code page pair up as UTF-8 only now and then."""
    strays = len(_STRAY_BYTE.findall(text))
    return sum(not character.isascii() for character in text) >= 2 * strays


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode(_WESTERN, "replace")
