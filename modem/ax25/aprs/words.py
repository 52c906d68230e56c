"""APRS frames in words."""

from collections.abc import Iterator

from modem.ax25.aprs.decoding import decode
from modem.ax25.aprs.packet import Packet
from modem.ax25.aprs.report import Report
from modem.ax25.aprs.symbols import symbol_name
from modem.ax25.frame import Frame
from modem.codes.place import Place, compass_point


def describe(frame: Frame | None, here: Place | None = None) -> tuple[str, ...]:
    """Nothing if the frame is not APRS. `here` is MYPOSITION."""
    packet = Packet.of(frame)
    if not (packet and (report := decode(packet))):
        return ()
    passed_on = (f"Passed on for {report.source}",) if packet.inner else ()
    return (*passed_on, *in_words(report, here))


def way(here: Place, there: Place) -> str:
    """As in `12.3 km NE (47°)`."""
    km, bearing = here.distance_km(there), here.bearing(there)
    return f"{km:.{1 if km < 100 else 0}f} km {compass_point(bearing)} ({round(bearing) % 360}°)"


def in_words(report: Report, here: Place | None = None) -> Iterator[str]:
    if report.emergency:
        yield "EMERGENCY"
    if report.place:
        what = f"{report.kind.value.title()} {report.name} " if report.name else ""
        at = f"{what}{'is killed; it was ' * report.killed}at" if what else "At"
        vague = f", to within {report.vague_km:g} km" * bool(report.vague_km)
        yield f"{at} {report.place}{vague}{f', {way(here, report.place)} of you' if here else ''}"
    if report.speed_kmh:
        heading = "" if report.course is None else f", heading {report.course:.0f}°"
        yield f"Moving at {report.speed_kmh:.0f} km/h{heading}"
    if report.altitude_m is not None:
        yield f"Altitude {report.altitude_m:z.0f} m"
    yield from report.details
    if name := symbol_name(report.symbol):
        yield f"Symbol: {name}"
