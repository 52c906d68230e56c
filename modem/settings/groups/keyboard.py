"""RTTY, ASCII and CW, and what the keyboard modes share."""

from modem.mode_table import MODES
from modem.settings.kinds import BYTE, CHARACTER, FLAG, TONE, Choice, Number, Text
from modem.settings.parameter import Param

_ADDED_MODES = [name.upper() for name, mode in MODES.items() if mode.command]


class KeyboardSettings:
    ascbaud = Param(
        "ASCBaud",
        Number(45, 9600),  # the PK-232 stores speeds that need an outside modem
        110,
        "X",
        "Speed at which ASCII starts, in baud; the modem goes up to 1200",
    )
    autocr = Param(
        "AUtocr",
        BYTE,
        72,
        "X",
        "Start a new line on the air after this many characters; 0 is never",
        defaults={"PK232": 71},
    )
    autostrt = Param(
        "AUTOStrt", FLAG, False, "X", "Print only messages that open with your call or selcall"
    )
    ccitt = Param(
        "CCitt",
        FLAG,
        False,
        "X",
        "Use the ITA2 figures in RTTY rather than the US ones",
        defaults={"PK232": True},
    )
    cradd = Param("CRAdd", FLAG, False, "X", "Send two carriage returns at the end of each line")
    cwband = Param("CWBand", Number(50, 1000), 200, "X", "Width of the CW receive filter, in Hz")
    cwspeed = Param(
        "CWSpeed",
        Number(5, 99),
        10,
        "X",
        "Speed at which CW starts, in words a minute",
        defaults={"PK232": 20},
    )
    cwtone = Param("CWTone", TONE, 750, "X", "Pitch of CW, in Hz")
    diddle = Param(
        "DIDdle", FLAG, False, "X", "Send idle characters while there is nothing to type"
    )
    fskinv = Param("FSkinv", FLAG, False, "X", "Turn over the FSK keying line")
    invert = Param("INvert", FLAG, False, "X", "Swap mark and space on receive")
    lcrtty = Param(
        "LCRtty", FLAG, False, "X", "Carry small letters in RTTY and AMTOR by a third shift"
    )
    lowtones = Param("LOWtones", FLAG, False, "X", "Put mark at 1275 Hz rather than 2125 Hz")
    mark = Param("MARK", TONE, 1600, "X", "Mark tone for HF packet and for SHIFT MODEM, in Hz")
    pmode = Param(
        "PMode",
        Choice("None", "AMtor", "Ascii", "Cw", "Fec", "Rtty", *_ADDED_MODES),
        "NONE",
        "X",
        "The HF mode at start-up; NONE is packet",
    )
    rbaud = Param(
        "RBaud", Number(20, 500), 45, "X", "Speed at which RTTY starts, in baud; 45 means 45.45"
    )
    shift = Param(
        "SHift",
        Choice("170", "425", "850", "Modem"),
        "170",
        "X",
        "Distance between the tones in Hz; MODEM takes MARK and SPACE",
    )
    space = Param("SPace", TONE, 1800, "X", "Space tone for HF packet and for SHIFT MODEM, in Hz")
    usos = Param(
        "USOs",
        FLAG,
        True,
        "X",
        "Return to letters after a received space",
        defaults={"PK232": False},
    )
    afc = Param(
        "AFC", FLAG, True, "X", "Follow a signal that is a little off tune", origin="allmode"
    )
    sqlevel = Param(
        "SQLevel",
        Number(0, 9),
        5,
        "X",
        "How clear a signal must be before it prints; 0 prints everything",
        origin="allmode",
    )
    aab = Param("AAb", Text(17), "", "X", "Your answerback", origin="pk232")
    alfrtty = Param(
        "ALFRtty",
        FLAG,
        True,
        "X",
        "Follow each carriage return in RTTY and ASCII with a line feed",
        origin="pk232",
    )
    bitinv = Param(
        "BItinv",
        Number(0, 0x1F, form="${:02X}"),
        0,
        "X",
        "Bits to flip in every Baudot character received",
        origin="pk232",
    )
    code = Param(
        "CODe",
        Number(0, 5),
        0,
        "X",
        "Alphabet: 0 international, 1 US, 2 Cyrillic, 4 kana; 3 and 5 transliterate those two",
        origin="pk232",
    )
    cwid = Param(
        "CWId",
        CHARACTER,
        0,
        "C",
        "Character that sends your call in Morse and returns to receive",
        origin="pk232",
        defaults={"PK232": 0x06},
    )
    hereis = Param(
        "HEReis",
        CHARACTER,
        0,
        "C",
        "Character that sends your answerback",
        origin="pk232",
        defaults={"PK232": 0x02},
    )
    receive = Param(
        "RECeive",
        CHARACTER,
        0,
        "C",
        "Character that returns to receive when its turn comes",
        origin="pk232",
        defaults={"PK232": 0x04},
    )
    time = Param(
        "TIme",
        CHARACTER,
        0,
        "C",
        "Character that sends the time",
        origin="pk232",
        defaults={"PK232": 0x14},
    )
    marsdisp = Param(
        "MARSdisp",
        FLAG,
        False,
        "X",
        "Pass the LTRS and FIGS shifts to the terminal as Ctrl-O and Ctrl-N",
        origin="pk232",
    )
    mweight = Param(
        "MWeight",
        Number(5, 15),
        10,
        "X",
        "Length of a Morse dot against the gap after it; 10 is equal",
        origin="pk232",
    )
    txrev = Param("TXRev", FLAG, False, "X", "Swap mark and space on transmit", origin="pk232")
    wideshft = Param(
        "WIdeshft", FLAG, False, "X", "Use a 1000 Hz shift in RTTY and ASCII", origin="pk232"
    )
    wordout = Param(
        "WOrdout",
        FLAG,
        False,
        "X",
        "Hold each word until it is finished, so that it can be corrected",
        origin="pk232",
    )
    wru = Param(
        "WRu", FLAG, False, "X", "Send your answerback when asked in RTTY and ASCII", origin="pk232"
    )
