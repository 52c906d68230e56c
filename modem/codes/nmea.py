"""What a GPS receiver says of its place, in NMEA 0183."""

import re
from typing import NamedTuple

from modem.codes.place import Place

_NUMBER = r"(-?[0-9]{1,6}(?:\.[0-9]*)?)?"
_PLACE = r"([0-9]{2})([0-5][0-9]\.[0-9]+),([NS]),([0-9]{3})([0-5][0-9]\.[0-9]+),([EW])"
_RMC = re.compile(rf"\$[A-Z]{{2}}RMC,([0-9.]+),A,{_PLACE},{_NUMBER},{_NUMBER},(.*)")
# A quality above 5 is dead reckoning, typed in or simulated, as are these modes of RMC.
_GGA = re.compile(rf"\$[A-Z]{{2}}GGA,([0-9.]+),{_PLACE},[1-5],[^,]*,[^,]*,{_NUMBER},.*")
_UNMEASURED = re.compile(r"(?:[^,]*,){3}[EMNS]")


class Fix(NamedTuple):
    place: Place
    knots: float | None = None
    course: float | None = None
    metres: float | None = None  # above the sea
    time: str = ""  # as the receiver wrote it


def read_fix(sentence: str) -> Fix | None:
    """None unless it is RMC or GGA with a measured position. The checksum is the caller's."""
    if (match := _RMC.fullmatch(sentence)) and not _UNMEASURED.match(match[10]):
        fix = Fix(_place(*match.groups()[1:7]), _number(match[8]), _number(match[9]))
    elif match := _GGA.fullmatch(sentence):
        fix = Fix(_place(*match.groups()[1:7]), metres=_number(match[8]))
    else:
        return None
    on_earth = abs(fix.place.latitude) <= 90 and abs(fix.place.longitude) <= 180
    return fix._replace(time=match[1]) if on_earth else None


def _place(*fields: str) -> Place:
    north, east = (
        (int(degrees) + float(minutes) / 60) * (-1 if side in "SW" else 1)
        for degrees, minutes, side in (fields[:3], fields[3:])
    )
    return Place(north, east)


def _number(text: str | None) -> float | None:
    return float(text) if text else None
