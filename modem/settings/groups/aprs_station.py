"""What the station does for APRS by itself: position beacons, digipeating and gating."""

from modem.codes.callsign import Call
from modem.settings.aprs_kinds import (
    Flooding,
    FloodRule,
    Passcode,
    PasscodeKind,
    Rate,
    Rating,
    Server,
    Symbol,
)
from modem.settings.compound import Calls, SwitchedCalls, SwitchedList
from modem.settings.kinds import FLAG, Choice, Number, Text
from modem.settings.parameter import Param


class AprsStationSettings:
    posbeacon = Param(
        "POSBeacon",
        Rating(),
        Rate(),
        "I",
        "When to send your position: every so many minutes, or by speed and turning",
        origin="allmode",
    )
    possource = Param(
        "POSSource",
        Choice("Fixed", "Gps"),
        "FIXED",
        "I",
        "Whether the position sent is MYPOSITION or that of the GPS",
        origin="allmode",
    )
    postext = Param(
        "POSText", Text(43), "", "I", "The comment sent with your position", origin="allmode"
    )
    mysymbol = Param(
        "MYSYmbol", Symbol(), "/-", "I", "How APRS maps draw your station", origin="allmode"
    )
    gpsd = Param("GPSD", Server(), "", "A", "Read the GPS through this gpsd", origin="allmode")
    uidigi = Param[SwitchedList](
        "UIDigi",
        SwitchedCalls(4),
        (False, ()),
        "L",
        "Relay UI frames that ask for these names, and put your call in their place",
        origin="allmode",
    )
    uiflood = Param(
        "UIFlood",
        Flooding(("NOID", "ID", "FIRST")),
        FloodRule(signing="NOID"),
        "L",
        "Relay UI frames with a path such as NAME2-2, and count the hop",
        origin="allmode",
    )
    uitrace = Param(
        "UITrace",
        Flooding(),
        FloodRule(),
        "L",
        "Relay UI frames with a path such as NAME2-2, and add your call to it",
        origin="allmode",
    )
    uihops = Param(
        "UIHops",
        Number(0, 14),
        0,
        "L",
        "An APRS path of more hops than this gets only its first; 0 is no limit",
        origin="allmode",
    )
    uidelay = Param(
        "UIDElay",
        Number(0, 9),
        0,
        "L",
        "Seconds to hold an APRS frame, which is dropped if another digipeater repeats it",
        origin="allmode",
    )
    uidwait = Param(
        "UIDWait",
        FLAG,
        False,
        "L",
        "Make relayed APRS frames wait their turn by PERSIST and SLOTTIME",
        origin="allmode",
    )
    igate = Param(
        "IGate",
        Choice("OFf", "Receive", "Both"),
        "OFF",
        "L",
        "Pass APRS frames to the internet; BOTH also brings messages back",
        origin="allmode",
    )
    igserver = Param(
        "IGServer", Server(), "", "L", "The APRS-IS server of the iGate", origin="allmode"
    )
    igpass = Param[Passcode | None](
        "IGPass",
        PasscodeKind(),
        None,
        "L",
        "The APRS-IS passcode of your call sign",
        origin="allmode",
        secret=True,
    )
    igvia = Param[tuple[Call, ...]](
        "IGVia",
        Calls(2),
        (),
        "L",
        "The digipeaters for messages from the internet, which also sets how far they may go",
        origin="allmode",
    )
    iglimit = Param(
        "IGLimit",
        Number(1, 20),
        6,
        "L",
        "The most frames that the iGate transmits in a minute; twice that in five minutes",
        origin="allmode",
    )
