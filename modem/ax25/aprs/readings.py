"""Weather, telemetry and the figures that may follow a position, in words."""

from collections.abc import Iterator

from hamkit import aprs

from modem.codes.place import compass_point

_KM_IN_MILE, _KM_IN_NAUTICAL_MILE, _METRES_IN_FOOT = 1.609344, 1.852, 0.3048
_TO_METRIC = {
    "mph": _KM_IN_MILE / 3.6,
    "knots": _KM_IN_NAUTICAL_MILE / 3.6,
    "disputed_knots_or_mph": _KM_IN_NAUTICAL_MILE / 3.6,  # it stands where a speed in knots would
    "km/h": 1 / 3.6,
    "inches": 25.4,
    "feet": _METRES_IN_FOOT,
}
_WEATHER = {
    "temperature": "{:z.1f} °C",
    "wind_speed": "wind {:.1f} m/s",
    "wind_direction": "from {:.0f}°",
    "gust": "gusts {:.1f} m/s",
    "humidity": "humidity {:.0f}%",
    "pressure": "{:.1f} hPa",
    "rain_1h": "{:.1f} mm of rain in the last hour",
    "rain_24h": "{:.1f} mm of rain in 24 hours",
    "rain_since_midnight": "{:.1f} mm of rain since midnight",
    "snow_24h": "{:.0f} mm of snow in 24 hours",
    "luminosity": "sunlight {:.0f} W/m²",
    "radiation": "radiation {:.0f} nSv/h",
    "battery_voltage": "battery {:.1f} V",
}


def metric(measured: aprs.Measurement | None) -> float | None:
    """In degrees Celsius, metres a second, millimetres of rain, or metres."""
    if measured is None or measured.value is None:
        return None
    if measured.unit == "fahrenheit":
        return (measured.value - 32) / 1.8
    return measured.value * _TO_METRIC.get(measured.unit, 1)


def kmh(knots: float | None) -> float | None:
    return knots and knots * _KM_IN_NAUTICAL_MILE


def weather(report: aprs.Weather) -> str:
    values = ((form, metric(getattr(report, name))) for name, form in _WEATHER.items())
    words = [form.format(value) for form, value in values if value is not None]
    return f"Weather: {', '.join(words) or 'no readings'}"


def telemetry(report: aprs.Telemetry) -> str:
    values = ", ".join(f"{value:g}" for value in report.analog if value is not None)
    bits = "".join(str(int(bit)) for bit in report.digital if bit is not None)
    number = "" if report.sequence is None else f" {report.sequence}"
    return f"Telemetry{number}: {values}{f', bits {bits}' * bool(bits)}"


def extensions(more: aprs.Extensions) -> Iterator[str]:
    if more.weather:
        yield weather(more.weather)
    if more.telemetry:
        yield telemetry(more.telemetry)
    if phg := more.phg:
        aim = f" to the {compass_point(phg.directivity_deg)}" if phg.directivity_deg else ""
        height = phg.height_haat_ft * _METRES_IN_FOOT
        yield f"Power {phg.power_w:g} W, antenna {height:.0f} m up, gain {phg.gain_dbi:g} dB{aim}"
    if more.range:
        yield f"Range {more.range.miles * _KM_IN_MILE:.0f} km"
    if more.signal:
        yield f"Direction finding: strength {more.signal.s_units}"
    if more.bearing:
        yield f"Direction finding: bearing {more.bearing.bearing_deg:.0f}°"
    if storm := more.storm:
        wind = storm.sustained_wind_knots * _KM_IN_NAUTICAL_MILE
        yield f"Storm: wind {wind:.0f} km/h, {storm.central_pressure_hpa:.0f} hPa"
    if more.area:
        yield f"Area: {more.area.shape.replace('_', ' ')}"
    if more.signpost:
        yield f"Sign: {more.signpost.label}"
