"""Who the station is, what it announces, and its mailbox."""

from modem.codes.callsign import Call, Route
from modem.settings.compound import (
    CALL,
    PATH,
    Interval,
    Timing,
)
from modem.settings.kinds import FLAG, Number, Text
from modem.settings.parameter import Param, PortParam, both


class IdentitySettings:
    mycall = PortParam[Call | None](
        "MYcall", CALL, both(None), "I", "Your call sign; nothing is sent until it is set"
    )
    myalias = PortParam[Call | None](
        "MYAlias", CALL, both(None), "I", "A second name under which you digipeat"
    )
    mygate = Param(
        "MYGate", CALL, None, "I", "The name, unlike MYCALL, that relays frames to the other radio"
    )
    mypbbs = Param(
        "MYPbbs", CALL, None, "I", "The name that your mailbox answers to; MYCALL if empty"
    )
    unproto = PortParam[Route | None](
        "Unproto",
        PATH,
        both(Route(Call("CQ"))),
        "I",
        "Destination and path of unconnected frames; beacons use the path",
    )
    beacon = PortParam(
        "Beacon",
        Timing(),
        both(Interval(every=True, steps=0)),
        "I",
        "When to send BTEXT, in 10 s steps; 0 is never",
    )
    btext = Param(
        "BText",
        Text(128),
        "KANTRONICS KAM V2.0",
        "I",
        "The text of your beacon",
        defaults={"PK232": ""},
    )
    cmsg = PortParam("CMSg", FLAG, both(False), "I", "Greet each caller with CTEXT")
    ctext = Param("CText", Text(128), "", "I", "The greeting that CMSG sends")
    hid = PortParam(
        "HId",
        FLAG,
        both(False),
        "I",
        "Identify every 9.5 minutes while others digipeat through you",
    )
    mid = Param(
        "MID",
        Number(0, 250),
        0,
        "I",
        "Identify in Morse this often while sending packet, in 10 s steps; 0 is never",
        origin="pk232",
    )
    pbbs = Param(
        "PBBS",
        Number(0, 1024),
        0,
        "I",
        "Size of the mailbox in kilobytes; 0 closes it and keeps the mail",
    )
    ptext = Param(
        "PText",
        Text(128),
        "",
        "I",
        "A line with which your mailbox greets callers",
        origin="allmode",
    )
    thirdparty = Param(
        "3Rdparty",
        FLAG,
        True,
        "I",
        "Let callers leave mail for stations other than yours",
        origin="pk232",
        defaults={"PK232": False},
    )
    mdprompt = Param(
        "MDPrompt",
        Text(80),
        "Enter message, ^Z (CTRL-Z) to end",
        "I",
        "What the maildrop says when a caller starts a message",
        origin="pk232",
    )
