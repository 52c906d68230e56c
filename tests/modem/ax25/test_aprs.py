import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modem.ax25.aprs import Kind, Message, Packet, decode, describe, may_be_emergency
from modem.ax25.frame import Frame, FrameType
from modem.codes.callsign import Call
from modem.codes.place import Place
from modem.settings.kinds import BadValue
from modem.settings.model import Settings

LONDON = Place(51.5074, -0.1278)
PLACE = b"4903.50N/07201.75W"


def words(info, here=None, to="APRS", **more):
    return describe(Frame(Call("N0CALL"), Call(to), info=info, **more), here)


def test_position_with_distance_and_bearing():
    assert words(b"!4851.40N/00221.13E>088/036/A=000115 on the road", LONDON) == (
        "At 48.8567N 2.3522E, 344 km SE (148°) of you",
        "Moving at 67 km/h, heading 88°",
        "Altitude 35 m",
        "Comment: on the road",
        "Symbol: car",
    )


def test_mic_e_takes_its_latitude_and_status_from_the_destination():
    assert words(b'`(_fn"Oj/]"4T}hello=\r', to="S32UVT") == (
        "At 33.4273N 112.1290W",
        "Moving at 37 km/h, heading 251°",
        "Altitude 61 m",
        "Mic-E status: returning",
        "Comment: hello",
        "Symbol: jeep",
    )


@pytest.mark.parametrize(
    ("info", "line"),
    [
        (
            b"!%b_220/004g005t077h50b09900" % PLACE,
            "Weather: 25.0 °C, wind 2.1 m/s, from 220°, gusts 2.2 m/s, humidity 50%, 990.0 hPa",
        ),
        (b"!%b_187/005g008t050h50b10295 Davis sensors" % PLACE, "Comment: Davis sensors"),
        (b"_10090556c...s...g...t-04r010", "Weather: -20.0 °C, 2.5 mm of rain in the last hour"),
        (b";TENT     *092345z%b>" % PLACE, "Object TENT at 49.0583N 72.0292W"),
        (b";TENT     *999999z%b>" % PLACE, "Object TENT at 49.0583N 72.0292W"),
        (b";CAMP     _062009z%b;" % PLACE, "Object CAMP is killed; it was at 49.0583N 72.0292W"),
        (b")AID 2!%bA" % PLACE, "Item AID 2 at 49.0583N 72.0292W"),
        (b"!4903.50n/07201.75w-", "At 49.0583N 72.0292W"),
        (b"!4903.50N\\07201.75Wl710/310{50}", "Comment: 710/310{50}"),
        (b"!4903.  N/07201.  W-", "At 49.0583N 72.0250W, to within 2 km"),
        (b"!%b#PHG5132" % PLACE, "Power 25 W, antenna 6 m up, gain 3 dB to the E"),
        (b"[IO91SX] portable", "At 51.9792N 0.4583W, to within 7 km"),
        (b"T#005,199,000,255,073,123,01101001", "Telemetry 5: 199, 0, 255, 73, 123, bits 01101001"),
        (b":N0CALL   :UNIT.V,degC", "Telemetry units for N0CALL: V,degC"),
        (
            b"$GPRMC,063909,A,3349.4302,N,11700.3721,W,43.022,89.3,291099,13.6,E*52",
            "At 33.8238N 117.0062W",
        ),
        (b"$GPRMC,063909,V,3349.4302,N,11700.3721,W,,,291099,,", "GPS without a fix"),
        (b"$GPGLL,4916.45,N,12311.12,W,225444,A*00", "GPS sentence with a wrong checksum"),
        (b":ECHO     :Hello{3", "Message to ECHO: Hello"),
        (b":ECHO     :Hello{AB}CD", "Message to ECHO, and acknowledges CD: Hello"),
        (b":ECHO     :ack3", "Acknowledges message 3 from ECHO"),
        (b":BLN1     :Net at nine", "Bulletin: Net at nine"),
        (b":BLN4WX   :Snow", "Bulletin to WX: Snow"),
        (b">On the air", "Status: On the air"),
        (b"<IGATE,MSG_CNT=0", "Capabilities: IGATE, MSG_CNT=0"),
        (b"}FAR>APRS,TCPIP,N0CALL*:>Here", "Passed on for FAR"),
        (b"}WXSVR-AU>APRS,TCPIP,N0CALL*:!%b-" % PLACE, "At 49.0583N 72.0292W"),
    ],
)
def test_words(info, line):
    assert line in words(info)


@pytest.mark.parametrize(
    ("line", "emergency"),
    [
        (b'N0CALL>332UVT:`(_fn"Oj/', True),
        (b"N0CALL>332UVT:`(_fq.j>/", True),  # with an impossible course
        (b'GATE>APRS:}N0CALL>332UVT,TCPIP,GATE*:`(_fn"Oj/', True),
        (b"N0CALL>APRS:=%b>!EMERGENCY! stuck" % PLACE, True),
        (b"N0CALL>APRS:!4903.50N\\07201.75W!", True),
        (b"N0CALL>APRS:)CRASH_4903.50N\\07201.75W!", False),
        (b'N0CALL>S32UVT:`(_fn"Oj/', False),
        (b"N0CALL>APRS:>Emergency net at nine", False),
    ],
)
def test_emergencies(line, emergency):
    packet = Packet.parse(line)
    assert decode(packet).emergency == emergency
    assert may_be_emergency(packet) or not emergency


@pytest.mark.parametrize(
    ("info", "message"),
    [
        (b":K1ABC    :hi{1\r", Message("K1ABC", "hi", "1")),
        (b":k1abc-7:a {b} c{12", Message("K1ABC-7", "a {b} c", "12")),
        (b":K1ABC    :caf\xe9{AB}", Message("K1ABC", "café", "AB", "")),
        (b":K1ABC    :ackAB}CD ", Message("K1ABC", "", "AB", "CD", "ack")),
        (b":K1ABC    :rej7", Message("K1ABC", "", "7", None, "rej")),
        (b":K1ABC    :acknowledged", Message("K1ABC", "acknowledged")),
        (b":         :to nobody", None),
    ],
)
def test_messages(info, message):
    assert Message.parse(info) == message
    assert message is None or Message.parse(bytes(message)) == message


def test_a_wrapped_packet_keeps_its_author_and_names_the_gateway():
    line = b"GATE>APRS,WIDE1*:}WHO-IS>APJIW4,TCPIP,GATE*::K1ABC    :hi{1"
    outer = Packet.parse(line)
    assert (bytes(outer), outer.kind, outer.message) == (line, Kind.THIRD_PARTY, None)
    inner = outer.unwrapped
    assert (inner.source, inner.gateway, inner.kind) == ("WHO-IS", "GATE", Kind.MESSAGE)


@pytest.mark.parametrize(
    "info", [b"hello", b"", b"*** closing down", b"#1 node", b"!hello", b"}}}", b"$5 each", b":-)"]
)
def test_other_text_is_not_aprs(info):
    assert not words(info)


def test_connected_data_is_not_aprs():
    assert not words(b">On the air", type=FrameType.I)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.sampled_from([*(bytes([n]) for n in b"!=/@`';):>_}$[<?{"), b"T#", b"!%b_" % PLACE]),
    st.binary(max_size=60) | st.text(max_size=60).map(str.encode),
)
def test_anything_is_described_or_passed_over(first, rest):
    assert all(words(first + rest, LONDON, to="S32UVT"))


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("41.71,-72.73", "41.7100N 72.7300W"),
        ("33.9s 151.2e", "33.9000S 151.2000E"),
        ("fn31pr", "41.7292N 72.7083W"),
        ("JO01", "51.5000N 1.0000E"),
        ("%", ""),
    ],
)
def test_myposition(typed, shown):
    station = Settings()
    station.set_text("myposition", typed)
    assert station.show("myposition") == shown


def test_myposition_off_the_earth_is_refused():
    with pytest.raises(BadValue):
        Settings().set_text("myposition", "91,0")
