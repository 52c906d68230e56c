"""Where the station is, and what its APRS messages and beacons share."""

from modem.codes.callsign import MAX_DIGIPEATERS, Call
from modem.codes.place import Place
from modem.settings.compound import Calls
from modem.settings.kinds import FLAG, Kind
from modem.settings.parameter import Param


class Position(Kind[Place | None]):
    syntax = "degrees as 41.71N 72.73W, a locator as FN31PR, or % for none"

    def parse(self, text: str, current: Place | None = None) -> Place | None:
        place = Place.parse(text)
        if not place and text not in ("", "%"):
            raise self.not_understood(text)
        return place and Place(round(place.latitude, 4), round(place.longitude, 4))

    def show(self, value: Place | None) -> str:
        return str(value or "")


class PositionSettings:
    myposition = Param[Place | None](
        "MYPOsition",
        Position(),
        None,
        "I",
        "Where you are, for the distance and bearing of APRS stations",
        origin="allmode",
    )
    aprspath = Param[tuple[Call, ...]](
        "APRSPath",
        Calls(MAX_DIGIPEATERS),
        (Call("WIDE1", 1), Call("WIDE2", 1)),
        "I",
        "The digipeaters for what this station sends by APRS on VHF",
        origin="allmode",
    )
    aprsmsg = Param(
        "APRSMsg",
        FLAG,
        False,
        "I",
        "Acknowledge APRS messages to MYCALL; sending one turns this on",
        origin="allmode",
    )
