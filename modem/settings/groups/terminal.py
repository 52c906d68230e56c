"""How the serial port treats what is typed and what is shown."""

from enum import IntFlag

from modem.ports import Pair
from modem.settings.compound import Interval, Timing
from modem.settings.kinds import BYTE, CHARACTER, FLAG, Choice, Number
from modem.settings.parameter import Param, PortParam, both
from modem.settings.serial import EVEN, SPACE, UNTOUCHED, Seconds, SerialFormat, SerialSettings

_SPEEDS = (0, 45, 50, 57, 75, 100, 110, 150, 200, 300, 400, 600, 1200, 1800, 2400, 4800, 9600)
_FAST_SPEEDS = (19200, 38400, 57600, 115200)


class Custom(IntFlag):
    """The bits of CUSTOM."""

    NEEDS_CARRIER = 0x01
    MONITOR_ON_IS_6 = 0x02
    BREAK_ESCAPES = 0x04
    LETTERED_CHANNELS = 0x08
    FIGURES_AFTER_SPACE = 0x10
    RESUMES_LAST_MODE = 0x20
    MONITORS_IN_TRANSPARENT = 0x40


class _DataMode(Choice):
    def show(self, value: str) -> str:
        return value.removesuffix("PARENT")


class TerminalSettings:
    """A parameter without a display class is no command itself, but lies behind one."""

    serial = Param(
        "MODe",
        SerialFormat(*_SPEEDS, *_FAST_SPEEDS),
        SerialSettings(),
        "A",
        "Speed and framing of the serial port from the next reset; speed 0 is autobaud",
        origin="kwm",
        defaults={"PK232": SerialSettings(bits=7)},
    )
    eightbitconv = Param(
        "8bitconv", FLAG, False, "A", "Keep the eighth bit in convers and ASCII modes"
    )
    autolf = Param(
        "AUTOLf", FLAG, True, "A", "Follow each carriage return to the terminal with a line feed"
    )
    bkondel = Param(
        "BKondel",
        FLAG,
        False,
        "A",
        "Echo a deletion by rubbing out rather than by a backslash",
        defaults={"PK232": True},
    )
    echo = Param("Echo", FLAG, True, "A", "Send typed characters back to the terminal")
    escape = Param("EScape", FLAG, False, "A", "Show a received escape character as a dollar sign")
    flow = Param(
        "FLow",
        FLAG,
        False,
        "A",
        "Hold output while you are typing a line",
        defaults={"PK232": True},
    )
    lcok = Param(
        "LCok", FLAG, True, "A", "Send small letters to the terminal; OFF makes them capitals"
    )
    lcstream = Param("LCStream", FLAG, True, "A", "Accept small letters after a stream switch")
    nucr = Param(
        "NUcr",
        Number(0, 31),
        0,
        "A",
        "How many nulls follow each carriage return on the serial port",
    )
    nulf = Param(
        "NULf", Number(0, 31), 0, "A", "How many nulls follow each line feed on the serial port"
    )
    parity = Param(
        "PARity",
        Number(0, 4),
        SPACE,
        "A",
        "Eighth bit to the terminal: 0 odd, 1 even, 2 mark, 3 space, 4 untouched",
        defaults={"KWM": UNTOUCHED, "PK232": EVEN},
    )
    ring = Param("RIng", FLAG, False, "A", "Ring the terminal's bell when someone connects")
    screenl = Param("SCreenl", BYTE, 80, "A", "Break terminal lines at this width; 0 is never")
    trflow = Param(
        "TRFlow", FLAG, False, "A", "Obey START and STOP from the terminal in transparent mode"
    )
    txflow = Param(
        "TXFlow", FLAG, False, "A", "Send XON and XOFF to the terminal in transparent mode"
    )
    xflow = Param(
        "Xflow",
        FLAG,
        False,
        "A",
        "Use XON and XOFF for flow control rather than RTS and CTS",
        defaults={"PK232": True},
    )
    canline = Param("CANline", CHARACTER, 0x18, "C", "Character that cancels the line being typed")
    canpac = Param(
        "CANPac",
        CHARACTER,
        0x19,
        "C",
        "Character that cancels the packet being typed, or mutes output at cmd:",
    )
    command = Param("COMmand", CHARACTER, 0x03, "C", "Character that returns to cmd:")
    delete = Param("DElete", CHARACTER, 0x08, "C", "Character that deletes the one before it")
    pass_character = Param(
        "PASs", CHARACTER, 0x16, "C", "Character that makes the next one plain data"
    )
    redisplay = Param(
        "REDisplay", CHARACTER, 0x12, "C", "Character that shows the current line again"
    )
    sendpac = Param("SEndpac", CHARACTER, 0x0D, "C", "Character that sends the packet being typed")
    start = Param("STARt", CHARACTER, 0x11, "C", "Character from the terminal that resumes output")
    stop = Param("STOp", CHARACTER, 0x13, "C", "Character from the terminal that pauses output")
    streamca = Param(
        "STREAMCa", FLAG, False, "C", "Show the other station's call after the stream letter"
    )
    streamdb = Param(
        "STREAMDb", FLAG, False, "C", "Double a stream switch character that arrives as data"
    )
    streamev = Param(
        "STREAMEv", FLAG, False, "C", "Show the stream letter on every packet, not only on a change"
    )
    streamsw = PortParam(
        "STReamsw",
        CHARACTER,
        Pair(0x40, 0x7C),
        "C",
        "Character that, with a letter, selects a stream",
        defaults={"PK232": both(0)},
    )
    xoff = Param("XOff", CHARACTER, 0x13, "C", "Character sent to ask the terminal to pause")
    xon = Param("XON", CHARACTER, 0x11, "C", "Character sent to ask the terminal to resume")
    conmode = Param(
        "CONMode",
        _DataMode("Convers", "Transparent"),
        "CONVERS",
        "L",
        "The data mode entered on connecting",
    )
    cr = Param("CR", FLAG, True, "L", "Send the SENDPAC character as part of the packet")
    lfadd = Param(
        "LFadd", FLAG, False, "L", "Follow each carriage return sent by radio with a line feed"
    )
    newmode = Param(
        "Newmode",
        FLAG,
        False,
        "L",
        "Return to cmd: when the current stream disconnects",
        defaults={"PK232": True},
    )
    nomode = Param("NOmode", FLAG, False, "L", "Stay at cmd: on connecting")
    statshrt = Param("STATShrt", FLAG, False, "L", "Leave idle streams out of STATUS")
    cmdtime = Param(
        "CMdtime",
        Seconds(25),
        1.0,
        "T",
        "Seconds of quiet around the escape from transparent mode; 0 allows only a break",
    )
    cpactime = Param("CPactime", FLAG, False, "T", "Send packets by PACTIME in convers mode too")
    pactime = Param(
        "PACTime",
        Timing(),
        Interval(every=False, steps=10),
        "T",
        "When transparent data is made into a packet, in 100 ms steps",
    )
    crlfsup = Param("CRLfsup", FLAG, False, "X", "Drop blank lines from received text")
    xmitecho = Param(
        "XMitecho", FLAG, False, "X", "Echo characters as they are sent, not as they are typed"
    )
    lfsup = Param(
        "LFSup",
        FLAG,
        False,
        "A",
        "Drop line feeds typed in convers mode",
        origin="allmode",
        defaults={"PK232": True},
    )
    custom = Param(
        "CUstom",
        Number(0, 0xFFFF, form="${:04X}"),
        int(Custom.NEEDS_CARRIER | Custom.BREAK_ESCAPES | Custom.FIGURES_AFTER_SPACE),
        "A",
        "Seven small choices, one to a bit; ON restores them",
        origin="pk232",
    )
    dcdconn = Param(
        "DCdconn",
        FLAG,
        True,
        "A",
        "Raise the serial port's DCD line only while connected",
        origin="pk232",
        defaults={"PK232": False},
    )
    bbsmsgs = Param(
        "BBSmsgs",
        FLAG,
        True,
        "A",
        "Leave the call sign off the disconnect message, as mailbox programs expect",
        origin="pk232",
        defaults={"PK232": False},
    )
    prcon = Param(
        "PRCon", FLAG, False, "F", "Say that a printer is attached", origin="pk232", no_effect=True
    )
    prout = Param(
        "PROut", FLAG, False, "F", "Send text to the printer", origin="pk232", no_effect=True
    )
    lower_case = Param("LOWER_CASE", FLAG, False, "", "CASEDISP 1", origin="pk232")
    nulls = Param("NULLS", Number(0, 31), 0, "", "What NULLS was last given", origin="pk232")
    nucr_wanted = Param("NUCR_WANTED", FLAG, False, "", "NUCR ON with no nulls", origin="pk232")
    nulf_wanted = Param("NULF_WANTED", FLAG, False, "", "NULF ON with no nulls", origin="pk232")
    last_input = Param(
        "LAST_INPUT",
        Choice("COMMAND", "CONVERS", "TRANSPARENT"),
        "COMMAND",
        "",
        "Where CUSTOM bit 5 resumes",
        origin="pk232",
    )
