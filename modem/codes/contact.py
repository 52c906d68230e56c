"""What operators send in a contact, picked out of copied text: call signs, CQ and reports."""

import re

_WORD_ENDS = r"(?=[\s,.:;?!=+<])"  # so that a call sign is not taken before all of it has come
_CALL = r"(?:[A-Z0-9]{1,4}/)?(?:[A-Z]{1,2}|\d[A-Z]{1,2})\d{1,2}[A-Z]{1,5}(?:/[A-Z0-9]{1,4})?"
_LOCATOR = r"[A-R]{2}\d\d[A-X]{2}\b"
_ANY_CALL = rf"(?<![\w/])(?!{_LOCATOR})({_CALL})(?:-\d\d?)?{_WORD_ENDS}"
# After DE even the call of a coast or special event station is known for what it is.
_SIGNED = rf"\bDE\s+((?=[A-Z/]*\d)(?=[\d/]*[A-Z])[A-Z0-9/]{{3,12}})(?:-\d\d?)?{_WORD_ENDS}"
_FLAGS = re.ASCII | re.IGNORECASE

_CALLS = re.compile(_ANY_CALL, _FLAGS)
_SENDERS = re.compile(
    rf"{_SIGNED}|\b(?:CQ|QRZ\??)\s+(?:[A-Z]{{1,5}}\s+){{0,3}}?{_ANY_CALL}", _FLAGS
)
_CQ = re.compile(r"\bCQ(?:CQ|DX)*\b", _FLAGS)
_REPORT = re.compile(r"(\b(?:RS[TQ]|UR)\b\W*(?:IS\s+)?)?(?<![\w.])([1-5][1-9N][1-9N])\b", _FLAGS)


def calls_in(text: str) -> list[str]:
    """In the order of their coming, in capitals and without SSIDs."""
    return [call.upper() for call in _CALLS.findall(text)]


def sender(text: str, mycall: str = "") -> str:
    """The last call sign to follow DE or CQ, other than our own; empty if there is none."""
    calls = ["".join(groups).upper() for groups in _SENDERS.findall(text)]
    own = mycall.upper().partition("-")[0]
    return next((call for call in reversed(calls) if call != own), "")


def is_cq(text: str) -> bool:
    return bool(_CQ.search(text))


def report(text: str, call: str) -> str:
    """The report in a contact with `call`: the last that is named as one, or else the first."""
    _, _, since = text.upper().partition(call.upper()) if call else ("", "", "")
    found = _REPORT.findall(since)
    named = [figures for name, figures in found if name]
    likely = [figures for _, figures in found if figures[0] > "2" and figures[2] in "9N"]
    return next(iter(named[-1:] or likely), "").replace("N", "9")
