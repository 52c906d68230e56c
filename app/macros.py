"""Stored text for the keyboard modes, with call signs filled in."""

import re
from typing import NamedTuple

from modem.errors import AllmodeError

MACROS = {
    "macro_cq": "CQ",
    "macro_reply": "Reply",
    "macro_signoff": "Sign-off",
    "macro_spare": "Spare",
}
EXPLANATION = (
    "{MYCALL} is your call and {CALL} theirs; | is a new line. "
    "{TX} starts the transmitter, and {RX} stops it once all is sent."
)

_FIELD = re.compile(r"\{(\w*)\}")


class Expanded(NamedTuple):
    text: str
    transmit: bool
    then_receive: bool


def expand(macro: str, mycall: str, their_call: str) -> Expanded:
    values = {"MYCALL": mycall.upper(), "CALL": their_call.upper(), "TX": "", "RX": ""}
    used = [name.upper() for name in _FIELD.findall(macro)]
    if unknown := [name for name in used if name not in values]:
        raise AllmodeError(f"{{{unknown[0]}}} means nothing", "Use {MYCALL}, {CALL}, {TX} or {RX}.")
    if "MYCALL" in used and not mycall:
        raise AllmodeError("Your call sign is not set", "Type MYCALL and your call at cmd: first.")
    if "CALL" in used and not their_call:
        raise AllmodeError("This macro needs the other station's call", "Type it above.")
    text = _FIELD.sub(lambda field: values[field[1].upper()], macro).replace("|", "\n")
    return Expanded(text, "TX" in used, "RX" in used)
