"""Characters that are kept from the terminal."""

import re

from modem.settings.model import Settings

CONTROLS = bytes(code for code in (*range(0x20), 0x7F) if code not in b"\r\n")
_ALL_THAT_DO_NOT_PRINT = 0x80
_UNPRINTABLE = CONTROLS.replace(b"\t", b"") + bytes(range(0x80, 0x100))
# Without its eighth bit, such a byte would turn into a control character on its way out.
_HIGH_CONTROLS = bytes(code | 0x80 for code in CONTROLS)


def by_mfilter(data: bytes, settings: Settings) -> bytes:
    codes = bytes(settings.mfilter)
    return data.translate(None, codes + _UNPRINTABLE * (_ALL_THAT_DO_NOT_PRINT in codes))


def monitored(data: bytes, settings: Settings) -> bytes:
    """The text of a monitored frame under FILTER and MFILTER."""
    if settings.filter:
        data = data.translate(None, CONTROLS + _HIGH_CONTROLS * (not settings.eightbitconv))
    return by_mfilter(data, settings)


class RunningText:
    """Text from a keyboard mode under FILTER and CRLFSUP, as bytes."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._at_line_start = self._after_return = False

    def convert(self, text: str, ascii_mode: bool, as_heard: bytes = b"") -> bytes:
        """With `as_heard` the sender's own line ends and codes are kept, in place of `text`."""
        settings = self._settings
        data = as_heard or text.replace("\n", "\r").encode(errors="replace")
        if ascii_mode and settings.filter:
            data = data.translate(None, CONTROLS)
        data = self._with_line_ends(data, ascii_mode)
        if settings.crlfsup:
            data = re.sub(b"\r[\r\n]+", b"\r", data.lstrip(b"\r\n" * self._at_line_start))
        if data:
            self._at_line_start = data.endswith(b"\r")
        return data

    def _with_line_ends(self, data: bytes, ascii_mode: bool) -> bytes:
        """AUTOLF adds a line feed of its own to each return. One that comes alone ends a line."""
        settings, before = self._settings, b"\r" * self._after_return
        self._after_return = (before + data).endswith(b"\r")
        if settings.autolf:
            data = (before + data).replace(b"\r\n", b"\r").replace(b"\n", b"\r")
        elif ascii_mode or settings.marsdisp:
            return data
        else:
            data = re.sub(b"(?<!\r)\n", b"\r", before + data)
        return data[len(before) :]
