"""Packet links, digipeating and channel access."""

from modem.ports import Pair
from modem.settings.compound import EVERYTHING, Selector
from modem.settings.kinds import BYTE, FLAG, Choice, Number, Text
from modem.settings.parameter import Param, PortParam, both


class LinkSettings:
    alias = PortParam(
        "ALias",
        FLAG,
        both(False),
        "L",
        "Digipeat under MYALIAS as well",
        defaults={"PK232": both(True)},
    )
    ax25l2v2 = PortParam(
        "AX25l2v2",
        FLAG,
        both(False),
        "L",
        "Call with AX.25 version 2 rather than version 1",
        defaults={"PK232": both(True)},
    )
    v22 = PortParam(
        "V22",
        Choice("OFf", "Agw", "ON"),
        both("AGW"),
        "L",
        "Who calls with AX.25 2.2 first: AGWPE programs, or with ON you too; OFF also declines it",
        origin="allmode",
    )
    pace = PortParam(
        "PACE",
        Choice("OFf", "Agw", "ON"),
        both("AGW"),
        "L",
        "Fit frames, windows and waits to the path: on AGWPE programs' links, or with ON on all",
        origin="allmode",
    )
    conok = PortParam("CONOk", FLAG, both(True), "L", "Accept connections from others")
    conperm = Param(
        "CONPerm",
        FLAG,
        False,
        "L",
        "Keep the current connection, calling again after a loss or restart",
        origin="kwm",
    )
    permanent_links = PortParam(
        "PERMANENT_LINKS", Text(2600), both(""), "", "The links that CONPERM keeps", origin="kwm"
    )
    dbldisc = Param(
        "DBldisc",
        FLAG,
        True,
        "L",
        "Send a disconnect request even when giving up an unanswered call",
    )
    digipeat = PortParam(
        "DIGipeat", FLAG, both(True), "L", "Relay frames that name you in their path"
    )
    excardet = PortParam(
        "EXcardet",
        FLAG,
        both(False),
        "L",
        "Take carrier detect from the radio's squelch line on the PTT serial port",
    )
    extmodem = Param("EXTmodem", FLAG, False, "L", "Select a plug-in modem board", no_effect=True)
    fulldup = Param(
        "FUlldup",
        FLAG,
        False,
        "L",
        "Send on VHF without waiting for a clear channel, and listen meanwhile",
    )
    gateway = Param("Gateway", FLAG, False, "L", "Relay frames between the two radios under MYGATE")
    hbaud = PortParam(
        "HBaud",
        Number(only=(45, 50, 75, 100, 110, 150, 200, 300, 400, 600, 1200, 2400, 4800, 9600)),
        Pair(300, 1200),
        "L",
        "Packet speed on the air; 4800 and 9600 use G3RUH",
        origin="allmode",
    )
    kamport = Param(
        "Kamport",
        Choice("Hf", "Vhf"),
        "VHF",
        "L",
        "The radio whose first stream is selected after a reset",
    )
    llist = Param(
        "LList", FLAG, False, "M", "Ignore calls and relay requests from the stations in SUPCALLS"
    )
    maxframe = PortParam(
        "MAXframe",
        Number(1, 7),
        Pair(1, 4),
        "L",
        "Most frames that may await acknowledgement",
        defaults={"PK232": both(4)},
    )
    maxusers = PortParam(
        "MAXUsers",
        Number(0, 26),
        both(10),
        "L",
        "Number of streams; 0 turns that radio off. Changing it resets the station",
    )
    paclen = PortParam("Paclen", BYTE, both(128), "L", "Most data bytes in a frame; 0 means 256")
    passall = PortParam(
        "PASSAll", FLAG, both(False), "L", "Monitor frames even if their checksum is wrong"
    )
    pid = PortParam(
        "PId", FLAG, both(False), "L", "Show data of every protocol, not only plain text (PID $F0)"
    )
    retry = PortParam(
        "RETry",
        Number(0, 15),
        both(10),
        "L",
        "How often a frame is sent again before the link is given up",
    )
    users = PortParam("USers", Number(0, 26), both(1), "L", "How many streams callers may take")
    txfec = PortParam(
        "TXFec",
        Choice("OFf", "Fx25", "IL2P", "IL2PC"),
        both("OFF"),
        "L",
        "Error correction added to frames sent; IL2PC is IL2P with its checksum",
        origin="allmode",
    )
    widen = PortParam(
        "WIDEn",
        Number(0, 7),
        both(0),
        "L",
        "Relay APRS WIDEn-N paths up to this n; 0 is off",
        origin="allmode",
    )
    ackprior = Param(
        "ACKprior",
        FLAG,
        False,
        "L",
        "Send acknowledgements ahead of other traffic when the channel clears",
        origin="pk232",
    )
    cfrom = Param(
        "CFrom",
        Selector(8, cleared=EVERYTHING),
        EVERYTHING,
        "L",
        "Who may connect to you",
        origin="pk232",
    )
    dfrom = Param(
        "DFrom",
        Selector(8, cleared=EVERYTHING),
        EVERYTHING,
        "L",
        "Who may digipeat through you",
        origin="pk232",
    )
    relink = Param(
        "RELink", FLAG, False, "L", "Call again when a link runs out of retries", origin="pk232"
    )
    squelch = Param(
        "SQuelch",
        FLAG,
        True,
        "L",
        "Polarity of the squelch line: ON if it goes high when the channel is busy",
        origin="pk232",
        defaults={"PK232": False},
    )
    xmitok = Param("XMITOk", FLAG, True, "L", "Allow the transmitter to be keyed", origin="pk232")
    axdelay = Param(
        "AXDelay", BYTE, 0, "T", "Extra key-up delay on VHF for a voice repeater, in 10 ms steps"
    )
    axhang = Param(
        "AXHang",
        BYTE,
        0,
        "T",
        "How long that repeater stays up, making AXDELAY needless, in 10 ms steps",
    )
    check = PortParam(
        "CHeck",
        Number(0, 250),
        both(0),
        "T",
        "Test a silent link after this long, in 10 s steps; 0 is never",
        defaults={"PK232": both(30)},
    )
    dwait = PortParam(
        "DWait",
        BYTE,
        both(8),
        "T",
        "Pause after the channel clears, so digipeaters go first, in 10 ms steps",
        defaults={"PK232": both(16)},
    )
    frack = PortParam(
        "FRack",
        Number(1, 15),
        both(4),
        "T",
        "Seconds to wait for an acknowledgement before trying again",
        defaults={"PK232": both(3)},
    )
    persist = Param(
        "PERSist",
        BYTE,
        255,
        "T",
        "Chance of sending in each clear slot, as (n + 1) in 256",
        defaults={"PK232": 127},
    )
    resptime = PortParam(
        "RESptime",
        BYTE,
        both(12),
        "T",
        "Pause before acknowledging, in 100 ms steps",
        defaults={"PK232": both(10)},
    )
    slottime = Param(
        "SLottime",
        BYTE,
        5,
        "T",
        "Time between PERSIST tries, in 10 ms steps",
        defaults={"PK232": 10},
    )
    txdelay = PortParam(
        "TXdelay",
        BYTE,
        Pair(30, 15),
        "T",
        "Key-up delay before data, in 10 ms steps",
        defaults={"PK232": both(30)},
    )
    audelay = Param(
        "AUDelay",
        Number(0, 120),
        0,
        "T",
        "Silence at the start of TXDELAY, in 10 ms steps",
        origin="pk232",
    )
    ppersist = Param(
        "PPersist",
        FLAG,
        True,
        "T",
        "Share the channel by PERSIST and SLOTTIME",
        origin="pk232",
        defaults={"PK232": False},
    )
    linkanswer = Param(
        "LINKAnswer",
        FLAG,
        True,
        "L",
        "Answer other stations' link tests and TEST frames",
        origin="allmode",
    )
