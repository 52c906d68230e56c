"""The APRS position report that we send."""

from modem.codes.nmea import Fix

_FEET_IN_A_METRE = 1 / 0.3048
_WEATHER_SYMBOL = "_"  # whose course and speed would be read as the wind


def position_report(fix: Fix, symbol: str, comment: str = "", *, messaging: bool = False) -> bytes:
    """In the plain form, which every radio reads."""
    north, east = fix.place
    text = "=" if messaging else "!"
    text += f"{_angle(north, 2, 'NS')}{symbol[0]}{_angle(east, 3, 'EW')}{symbol[1]}"
    if fix.knots is not None and symbol[1] != _WEATHER_SYMBOL:
        course = 0 if fix.course is None else round(fix.course) % 360 or 360  # 0 is unknown
        text += f"{course:03}/{min(round(abs(fix.knots)), 999):03}"
    if fix.metres is not None:
        text += f"/A={max(-99_999, min(round(fix.metres * _FEET_IN_A_METRE), 999_999)):06}"
    return (text + comment).encode(errors="replace")


def _angle(degrees: float, digits: int, sides: str) -> str:
    whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
    return f"{whole:0{digits}}{hundredths / 100:05.2f}{sides[degrees < 0]}"
