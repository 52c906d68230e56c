"""What the station is wired to."""

from modem.settings.kinds import BYTE, FLAG, Choice, Number, Text
from modem.settings.parameter import Param, PortParam, both


class DeviceSettings:
    personality = Param(
        "PERSONALITY",
        Choice("KAM", "KWM", "PK232"),
        "KAM",
        "",
        "Whose commands the station speaks",
        origin="setup",
    )
    audio = PortParam(
        "AUDIO", Text(255), both(""), "", "Sound card by name, file:PATH, or none", origin="setup"
    )
    ptt = PortParam("PTT", Text(255), both(""), "", "How the transmitter is keyed", origin="setup")
    keyline = Param(
        "KEYLINE", Text(255), "", "", "The serial pin for FSK and CW keying on HF", origin="setup"
    )
    squelch_pin = PortParam(
        "SQUELCH_PIN",
        Choice("DCD", "CTS", "DSR"),
        both("DCD"),
        "",
        "The pin of the PTT serial port that has the radio's squelch line",
        origin="setup",
    )
    audio_buffer = Param(
        "AUDIO_BUFFER",
        Number(20, 500),
        50,
        "",
        "Milliseconds of audio that a sound card holds; raise it if the card overruns",
        origin="setup",
    )
    dte = Param("DTE", Text(255), "", "", "The unit's RS-232 port, as --dte", origin="setup")
    kiss_server = Param("KISS_SERVER", Text(255), "", "", "TCP port for KISS", origin="setup")
    agw_server = Param("AGW_SERVER", Text(255), "", "", "TCP port for AGWPE", origin="setup")
    logs = Param(
        "LOGS", FLAG, True, "", "Keep logs of conversations and monitored frames", origin="setup"
    )
    xmitlvl = PortParam(
        "XMITLvl",
        Number(1, 100),
        both(50),
        "L",
        "Transmit audio level, in percent of full scale",
        origin="allmode",
    )
    txtail = PortParam(
        "TXTail", BYTE, both(5), "T", "Time keyed after the data, in 10 ms steps", origin="allmode"
    )
    watchdog = Param(
        "WAtchdog",
        Number(150, 7200),
        1800,
        "T",
        "Longest HF transmission, in seconds; on VHF it is 150",
        origin="allmode",
    )
