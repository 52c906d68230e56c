"""Our kinds and positions against those of Dire Wolf's decode_aprs."""

import re
from random import Random

import pytest

import modem
from modem.ax25.aprs import Kind, Packet, decode
from modem.ax25.frame import Frame
from modem.ax25.lines import escape
from modem.codes.checksum import checksum
from tests.support.peers import recording, run_peer

RECORDINGS = ("aprs_undecoded.au", "hc12_fox.wav", "iss.wav", "italy_aprs_17.au", "tnctest_1s.wav")
KINDS = {
    "Position": Kind.POSITION,
    "MIC-E": Kind.POSITION,
    "Raw GPS": Kind.POSITION,
    "Weather Report": Kind.WEATHER,
    "Positionless Weather": Kind.WEATHER,
    "Ultimeter": Kind.WEATHER,
    "Object": Kind.OBJECT,
    "Killed Object": Kind.OBJECT,
    "Item": Kind.ITEM,
    "Killed Item": Kind.ITEM,
    "Telemetry": Kind.TELEMETRY,
    "APRS Message": Kind.MESSAGE,
    "ACK": Kind.MESSAGE,
    "REJ": Kind.MESSAGE,
    "Status": Kind.STATUS,
    "General Query": Kind.QUERY,
    "Station Capabilities": Kind.CAPABILITIES,
    "User-Defined": Kind.USER_DEFINED,
}
KM_IN_DEGREE = 111
PLACE = re.compile(r"^([NS]) (\d+) ([\d.]+), ([EW]) (\d+) ([\d.]+)", re.MULTILINE)


def angle(degrees, digits, sides, decimals=2):
    minutes = int(abs(degrees) % 1 * 60 * 10**decimals) / 10**decimals
    return f"{int(abs(degrees)):0{digits}}{minutes:0{decimals + 3}.{decimals}f}", sides[degrees < 0]


def base91(number):
    return "".join(chr(33 + int(number) // 91**power % 91) for power in (3, 2, 1, 0))


def mic_e(chance, north, east):
    digits = angle(north, 2, "NS")[0].replace(".", "")
    degrees, minutes = divmod(int(abs(east) * 6000), 6000)
    flags = (*(chance.random() < 0.5 for _ in range(3)), north > 0, not 9 < degrees < 100, east < 0)
    to = "".join(chr(ord(digit) + 32 * flag) for digit, flag in zip(digits, flags, strict=True))
    coded = degrees + (
        90 if degrees < 10 else 0 if degrees < 100 else -20 if degrees < 110 else -100
    )
    knots, course = chance.randrange(200), chance.randrange(1, 361)
    values = (coded, minutes // 100 + 60 * (minutes < 1000), minutes % 100)
    values += (knots // 10 + 80, knots % 10 * 10 + course // 100 + 4, course % 100)
    tail = chance.choice(("", ']"4T}=\r', "`on the way_%\r"))
    return to, chance.choice("`'") + "".join(chr(28 + value) for value in values) + ">/" + tail


def generated(chance):
    """One of each form, at a random place."""
    north, east = chance.uniform(-89, 89), chance.uniform(-179, 179)
    table, code = chance.choice("/\\S"), chance.choice(">-#kO[")
    plain = "".join((*angle(north, 2, "NS"), table, *angle(east, 3, "EW")))
    packed = table + base91(380926 * (90 - north)) + base91(190463 * (180 + east))
    gps = ",".join((*angle(north, 2, "NS", 4), *angle(east, 3, "EW", 4)))
    number, readings = chance.randrange(1000), "g012t063r001p010P005h55b10132"
    either = chance.choice((plain + code, packed + ">  !"))
    sentences = (
        f"GPRMC,063909,A,{gps},43.0,89.3,291099,,",
        f"GPGGA,102705,{gps},1,04,2.0,75.7,M,,,,",
    )
    texts = (
        f"!{plain}{code}PHG5132 hilltop",
        f"={plain}{code}088/036/A=001234 !W{number % 100:02}!",
        f"/234517h{plain}{code}",
        f"@092345z{packed}{code}7P[",
        f"={packed}{code}{{?! with range",
        f"@092345z{plain}_220/004{readings} Davis sensors",
        f"!{packed}_7P[{readings}",
        f"_10090556c220s004{readings}",
        "$ULTW0000000001110B6E27F4FFF3897B0001035E004E04DD00030000",
        f";NAME {number:<4}{chance.choice('*_')}092345z{either}",
        f")AID {number}{chance.choice('!_')}{either}",
        f"T#{number:03},199,000,255,073,123,01101001",
        f":N0CALL   :{chance.choice(('PARM.Volts', 'UNIT.V', 'EQNS.0,1,0', 'BITS.11111111,Kite'))}",
        f":N1CALL-7 :{chance.choice(('hello{', 'hi{AB}', 'ack', 'rej'))}{number % 100}",
        f":BLN{number % 10}     :Net at nine",
        f">092345zStatus {number}",
        chance.choice(("?APRS?", "<IGATE,MSG_CNT=0", "{Q1qwerty")),
        f"}}N2CALL>APRS,TCPIP,N0CALL*:={plain}{code}",
        *(f"${text}*{checksum(text.encode()):02X}" for text in sentences),
    )
    pairs = [("APRS", text) for text in texts] + [mic_e(chance, north, east) for _ in range(3)]
    return [Packet("N0CALL", to, (), text.encode()) for to, text in pairs]


def compare(packets):
    """Dire Wolf 1.6 does not look inside a third-party frame, so it is given the inside."""
    insides = [packet.info[1:] if packet.info[:1] == b"}" else bytes(packet) for packet in packets]
    lines = "".join(f"{escape(line)}\n" for line in insides)
    output = run_peer("decode_aprs", stdin=lines.encode())
    answers = re.split(r"\n\n(?=[A-Z0-9-]+>)", "\n" + output)[1:]
    for packet, answer in zip(packets, answers, strict=True):
        ours, answer = decode(packet), answer.partition("\n")[2]
        label = re.search(rf"^({'|'.join(KINDS)})\b", answer, re.MULTILINE)
        assert ours and label, (packet, answer)
        # Dire Wolf 1.6 counts bulletins among messages.
        kind = Kind.MESSAGE if ours.kind is Kind.BULLETIN else ours.kind
        assert kind is KINDS[label[1]], (packet, answer)
        assert ours.killed == ("Killed" in answer) and ours.emergency == ("Emergency" in answer)
        place = (found := PLACE.search(answer)) and [
            (int(degrees) + float(minutes) / 60) * (-1 if side in "SW" else 1)
            for side, degrees, minutes in (found.groups()[:3], found.groups()[3:])
        ]
        # Where the sender leaves digits blank, Dire Wolf puts zeros and we take the middle.
        within = ours.vague_km / 2 / KM_IN_DEGREE + 2e-5
        assert ours.place == (place and pytest.approx(place, abs=within)), (packet, answer)


def test_generated_frames_of_every_kind():
    chance = Random(1)
    compare([packet for _ in range(16) for packet in generated(chance)])


def test_frames_from_the_air():
    heard = [
        Packet.of(Frame.parse(result.data))
        for name in (*RECORDINGS, "sat_swiatowid.wav", "kd9gdc_multi.wav")
        for result in modem.decode(recording(f"afsk1200/{name}"), "afsk1200")
    ]
    assert len(heard) > 20
    compare(heard)
