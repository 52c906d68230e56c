"""Eight-bit teleprinter text: UTF-8 where it is valid, and Latin-1 where it is not."""

import codecs

_ESCAPED_AS_LATIN_1 = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}


class AsciiDecoder:
    """Streams bytes to text. NUL is the idle character and prints nothing."""

    def __init__(self) -> None:
        self._utf8 = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def decode(self, code: int) -> str:
        return self.text(bytes([code])).replace("\0", "")

    def text(self, data: bytes, *, last: bool = False) -> str:
        return self._utf8.decode(data, last).translate(_ESCAPED_AS_LATIN_1)
