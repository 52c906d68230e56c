from itertools import pairwise

import pytest

from modem import Station, run_script
from modem.events import Notice
from modem.host.gps import GpsReader
from modem.modes.packet.position import PositionBeacon
from tests.support.air import Air, Recorder
from tests.support.nmea import report
from tests.support.packet import heard, skip


def test_a_fixed_station_is_heard_soon_and_then_at_its_interval():
    air = Air()
    home, other = air.station("HOME"), air.station("OTHER")
    run_script(
        home,
        "MYPOSITION 41.7147N 72.7272W\nPOSTEXT Hello/73\nAPRSPATH WIDE2-1\nAPRSMSG ON\nPOSBEACON 2",
    )
    for wait, count in ((11, 1), (110, 1), (8, 2)):
        skip(air, wait)
        air.run(2)
        assert heard(other) == ["HOME>APZALM,WIDE2-1:=4142.88N/07243.63W-Hello/73"] * count


def drive(says, seconds, rate="SMART"):
    """The beacons by their times, and the notices."""
    station = Station()
    station.attach(log := Recorder())
    run_script(station, f"MYPOSITION FN31\nPOSSOURCE GPS\nMYSYMBOL CAR\nPOSBEACON {rate}")
    reader, beacon, beacons = GpsReader(station), PositionBeacon(station.radios.vhf), {}
    for second in range(seconds):
        station.clock.now = second
        reader.receive(says(second))
        if text := beacon.due():
            beacons[second] = text
    station.deliver_events()
    return beacons, [notice.text for notice in log.of(Notice)]


@pytest.mark.parametrize(
    ("knots", "turning", "gap"),
    [(0.5, 77, 1800), (27, 0, 360), (54, 0, 180), (200, 0, 180), (54, 0.7, 46), (54, 5, 30)],
)
def test_the_rate_follows_speed_and_turning(knots, turning, gap):
    beacons, _ = drive(lambda at: report(at, knots, (350 + at * turning) % 360), 2 * gap + 15)
    assert [later - earlier for earlier, later in pairwise(beacons)] == [gap, gap]


def test_a_report_has_course_speed_and_height():
    beacons, _ = drive(lambda second: report(second, 22.4, 0), 11)
    assert beacons[10][1:] == b"4807.04N/01131.00E>360/022/A=001789"


@pytest.mark.parametrize(
    "failure",
    [
        lambda second: b"",
        lambda second: report(20),
        lambda second: report(second, status="V"),
        lambda second: report(second, mode="E"),
        lambda second: report(second).replace(b"4807", b"4907"),
        lambda second: report(second, place="9907.038,N,01131.000,E"),
    ],
    ids=["silent", "hung", "void", "estimated", "checksum", "impossible"],
)
def test_a_stale_fix_is_never_sent_and_nor_is_myposition(failure):
    beacons, notices = drive(lambda at: failure(at) if 20 < at < 200 else report(at), 210, "1")
    assert list(beacons) == [10, 200]
    assert notices == ["No position is sent, because the GPS has no fix"]
