"""Every mode, declared once. Other code asks for a mode's abilities, never for its name."""

from modem.declaration import Ability, Codec, ModeDeclaration, Spot, Wizard
from modem.ports import Port

RESTING_MODE = "packet"  # what a port does when it is doing nothing else

_BOTH, _HF, _VHF = tuple(Port), (Port.HF,), (Port.VHF,)
_TYPED, _LOCKED_TEXT = Ability.TEXT | Ability.KEYBOARD, Ability.TEXT | Ability.SYNCHRONOUS
_DATA_BURSTS = Ability.SERIAL_DATA | Ability.BURSTS
_TONES = "baud mark space invert tone"
_ANSWER = "To answer: F7, type your call, F8. Or"

# fmt: off
MODES = {
    "packet": ModeDeclaration(
        "packet.mode:PacketMode", _BOTH, "AX.25 connections and monitoring",
        Ability.PACKET | Ability.BURSTS,
        codecs=(Codec("afsk1200", "packet", "baud mark space invert fec"),
                Codec("afsk300", "packet", f"{_TONES} fec"),
                Codec("g3ruh9600", "packet", "baud fec")),
        wizards=(Wizard("packet", "VHF packet", "Typed contacts and mailboxes on FM",
                        "packet:PacketGuide"),
                 Wizard("hf-packet", "HF packet", "Packet at 300 baud on SSB",
                        "packet:HfPacketGuide")),
        practice=Spot("packet", 14_088_000, 1700, "packet_partners:hf_packet",
                      "Pick stream A/H and type C ECHO. Or"),
        crowd=((2360, -3),)),
    "rtty": ModeDeclaration(
        "teleprinter:RttyMode", _HF, "Baudot teleprinter", _TYPED,
        codecs=(Codec("rtty", "teleprinter", f"{_TONES} framing usos figures"),),
        wizards=(Wizard("rtty", "RTTY", "Teleprinter contacts, contests and weather",
                        "keyboard:RttyGuide"),),
        practice=Spot("RTTY", 14_080_000, 2210, "keyboard_partners:rtty", _ANSWER),
        crowd=((1080, -1),), speed=("baud", 20, 500), opmode="BAUDOT", warm_up={}),
    "ascii": ModeDeclaration(
        "teleprinter:AsciiMode", _HF, "ASCII teleprinter", _TYPED | Ability.FULL_ASCII,
        codecs=(Codec("ascii", "teleprinter", f"{_TONES} framing"),),
        wizards=(Wizard("ascii", "ASCII", "Teleprinter text with small letters",
                        "keyboard:AsciiGuide"),),
        speed=("baud", 45, 1200)),
    "cw": ModeDeclaration(
        "cw:CwMode", _HF, "Morse code", _TYPED | Ability.MORSE | Ability.ONE_TONE,
        codecs=(Codec("cw", "cw", "tone wpm"),),
        wizards=(Wizard("cw", "CW", "Morse code from the keyboard", "keyboard:CwGuide"),),
        practice=Spot("Morse", 14_084_000, 750, "keyboard_partners:cw", _ANSWER),
        crowd=((420, -5), (1400, -10)),
        speed=("wpm", 5, 99), opmode="MORSE", warm_up={"wpm": 60}),
    "psk31": ModeDeclaration(
        "psk:PskMode", _HF, "Narrow keyboard contacts, PSK31 or PSK63",
        _TYPED | Ability.FULL_ASCII | Ability.ONE_TONE,
        codecs=(Codec("psk31", "psk", "baud tone"),),
        wizards=(Wizard("psk31", "PSK31", "Typed contacts with little power", "psk:PskGuide"),),
        practice=Spot("PSK31", 14_108_000, 1000, "keyboard_partners:psk", _ANSWER),
        crowd=((740, -3), (2000, -8)), command="PSK31", speed=("baud", 31, 63)),
    "amtor": ModeDeclaration(
        "amtor.mode:AmtorMode", _HF, "AMTOR contacts and broadcasts",
        _TYPED | Ability.SYNCHRONOUS | Ability.ARQ,
        codecs=(Codec("amtor", "amtor", f"{_TONES} usos figures"),),
        wizards=(Wizard("amtor", "AMTOR", "Teleprinter contacts that mend errors",
                        "amtor:AmtorGuide"),),
        practice=Spot("AMTOR", 14_092_000, 2210, "keyboard_partners:AmtorPartner",
                      "At cmd: type AMTOR ECHO to call. Or"),
        crowd=((2780, -7),)),
    "lamtor": ModeDeclaration(
        "amtor.listen:ListenMode", _HF, "Listen to others' AMTOR", _LOCKED_TEXT,
        opmode="ALIST", monitors="amtor", warm_up={}),
    "navtex": ModeDeclaration(
        "navtex:NavtexMode", _HF, "Maritime safety messages", _LOCKED_TEXT | Ability.MESSAGES,
        codecs=(Codec("navtex", "amtor", f"{_TONES} usos figures"),),
        wizards=(Wizard("navtex", "NAVTEX", "Warnings and forecasts for ships",
                        "broadcast:NavtexGuide"),),
        practice=Spot("NAVTEX", 14_096_000, 2210, "broadcasts:navtex",
                      "Messages gather in the NAVTEX tab (F5)."),
        crowd=((1700, -5),)),
    "fax": ModeDeclaration(
        "fax.mode:FaxMode", _HF, "Weather charts", Ability.PICTURES | Ability.SYNCHRONOUS,
        codecs=(Codec("fax", "fax", f"{_TONES} framing slide"),),
        wizards=(Wizard("fax", "Weather fax", "Weather charts from HF broadcasts",
                        "broadcast:FaxGuide"),),
        practice=Spot("fax", 14_100_000, 1900, "broadcasts:fax",
                      "The chart grows in the Fax tab (F5).")),
    "tdm": ModeDeclaration(
        "tdm:TdmMode", _HF, "Listen to multiplexed ARQ links", _LOCKED_TEXT | Ability.CHANNELS,
        codecs=(Codec("tdm", "tdm", _TONES),),
        practice=Spot("TDM", 14_104_000, 2210, "broadcasts:tdm",
                      "TDCHAN 1 shows the other channel.")),
    "tup": ModeDeclaration(
        "kwm.tup:TupMode", _VHF, "Serial data in checked frames", _DATA_BURSTS,
        wizards=(Wizard("tup", "TUP", "Serial data in checked frames, through relays",
                        "tup:TupGuide"),)),
    "poll": ModeDeclaration(
        "kwm.poll:PollMode", _VHF, "One control site and numbered remotes",
        _DATA_BURSTS | Ability.POLLING,
        wizards=(Wizard("poll", "POLL", "One control site that calls numbered remotes",
                        "poll:PollGuide"),)),
    "linesub": ModeDeclaration(
        "kwm.linesub:LinesubMode", _VHF, "Serial data as if over a wire", _DATA_BURSTS,
        wizards=(Wizard("linesub", "LINESUB", "Serial data as if over a cable",
                        "linesub:LinesubGuide"),)),
    "modem": ModeDeclaration(
        "kwm.modem:ModemMode", _VHF, "A plain Bell 202 modem",
        Ability.SERIAL_DATA | Ability.UNFRAMED,
        codecs=(Codec("bell202", "teleprinter", f"{_TONES} framing", identified=False),),
        wizards=(Wizard("modem", "MODEM", "A plain Bell 202 modem", "modem:ModemGuide"),),
        warm_up={}),
    "calibrate": ModeDeclaration(
        "calibrate:CalibrateMode", _BOTH, "Send and measure test tones", Ability.TEST_TONES),
}
# fmt: on


def modes_with(ability: Ability) -> list[str]:
    return [name for name, mode in MODES.items() if mode.has(ability)]


def mode_of_codec(codec: str) -> str:
    """The mode that copies what `decode --mode` calls this; empty if there is none."""
    owners = (name for name, mode in MODES.items() for each in mode.codecs if each.name == codec)
    return next(owners, "")
