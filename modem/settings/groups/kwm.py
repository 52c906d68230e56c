"""The modes that carry serial data."""

from modem.settings.compound import Interval, Timing
from modem.settings.kinds import BYTE, Choice, Number
from modem.settings.parameter import Param
from modem.settings.serial import Seconds


class KwmSettings:
    pollid = Param(
        "POllid",
        Number(0, 9999, form="{:04}"),
        0,
        "I",
        "Address in POLL mode; 0000 is the control site",
        origin="kwm",
    )
    tuptime = Param(
        "TUptime",
        BYTE,
        1,
        "T",
        "Extra hold-off after a digipeated TUP frame, in 100 ms steps",
        origin="kwm",
    )
    keying = Param(
        "KEYing",
        Choice("Rts", "Data"),
        "RTS",
        "A",
        "What keys the radio in MODEM mode; a port without control lines always keys on data",
        origin="allmode",
    )
    msggap = Param(
        "MSGGap",
        Seconds(1000, "character times"),
        0.0,
        "T",
        "Silence that ends a device's message, in character times; 0 leaves that to PACTIME",
        origin="allmode",
    )
    msgcheck = Param(
        "MSGCheck",
        Choice("None", "Modbus"),
        "NONE",
        "T",
        "Checksum that tells where a device's message ends when MSGGAP leaves doubt",
        origin="allmode",
    )
    cwid_interval = Param(
        "CWID_INTERVAL",
        Timing(),
        Interval(every=True, steps=0),
        "",
        "Minutes between Morse identifications in the serial data modes",
        origin="allmode",
    )
    found_baud = Param(
        "FOUND_BAUD", Number(0, 19200), 0, "", "The speed that autobaud last found", origin="setup"
    )
