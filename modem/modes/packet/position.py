"""The position beacon: where we are, and when to say so."""

from math import inf

from modem.codes.aprs_report import position_report
from modem.codes.nmea import Fix, read_fix
from modem.events import Notice
from modem.modes.context import Context
from modem.modes.packet.events import OwnPosition
from modem.modes.radio import Radio

FRESH_SECONDS = 10
WAITING_SECONDS = 20  # for a clear channel
FIRST_SECONDS = 10  # after starting, so that a set-up is complete
_TELL_SECONDS = 5
_NO_FIX_SECONDS = 60
_KM_H_IN_A_KNOT = 1.852
# By speed and turning. Speeds are shares of the usual one.
_STOPPED, _STOPPED_SECONDS, _FAST_SECONDS = 0.08, 1800, 180
_TURN_DEGREES, _SLOW_TURN_DEGREES, _TURN_SECONDS = 28, 4, 30


class Gps:
    """`radio.keep(Gps)` on VHF: the latest of whichever receiver is attached."""

    def __init__(self) -> None:
        self._latest: dict[str, tuple[Fix, float]] = {}  # of each sentence, and when it came
        self._told_at = -inf

    def take(self, sentence: str, context: Context) -> None:
        kind, now = sentence[3:6], context.clock.now
        if not (fix := read_fix(sentence)):
            self._latest.pop(kind, None)
            return
        # A receiver that has hung may say the same for ever.
        if kind not in self._latest or self._latest[kind][0].time != fix.time:
            self._latest[kind] = fix, now
        if now - self._told_at >= _TELL_SECONDS:
            self._told_at = now
            context.emit(OwnPosition(fix.place))

    def fix(self, now: float) -> Fix | None:
        fresh = {kind: fix for kind, (fix, at) in self._latest.items() if now - at <= FRESH_SECONDS}
        moving, high = fresh.get("RMC"), fresh.get("GGA")
        return moving._replace(metres=high.metres) if moving and high else moving or high


class PositionBeacon:
    def __init__(self, radio: Radio) -> None:
        self._context = radio.context
        self._settings = radio.context.settings
        self._gps = radio.keep(Gps)
        self._sent_at = -inf
        self._course: float | None = None  # that was last sent
        self._on_since: float | None = None
        self._complain_at = inf

    def due(self) -> bytes | None:
        settings, now = self._settings, self._context.clock.now
        if not any(settings.posbeacon):
            self._on_since = None
            return None
        if self._on_since is None:
            self._on_since, self._complain_at = now, now + _NO_FIX_SECONDS
        if not (fix := self._fix(now)):
            self._complain(now)
            return None
        self._complain_at = now + _NO_FIX_SECONDS
        if now - self._on_since < FIRST_SECONDS or now - self._sent_at < self._interval(fix):
            return None
        self._sent_at, self._course = now, fix.course
        return position_report(fix, settings.mysymbol, settings.postext, messaging=settings.aprsmsg)

    def _fix(self, now: float) -> Fix | None:
        """A GPS that has failed is not replaced by MYPOSITION, which would send a car home."""
        if self._settings.possource == "GPS":
            return self._gps.fix(now)
        return Fix(place) if (place := self._settings.myposition) else None

    def _interval(self, fix: Fix) -> float:
        minutes, km_h = self._settings.posbeacon
        if minutes:
            return minutes * 60
        speed = (fix.knots or 0) * _KM_H_IN_A_KNOT / km_h
        if speed < _STOPPED:
            return _STOPPED_SECONDS
        if fix.course is not None:
            turn = (
                inf if self._course is None else abs((fix.course - self._course + 180) % 360 - 180)
            )
            if turn > _TURN_DEGREES + _SLOW_TURN_DEGREES / speed:
                return _TURN_SECONDS
        return min(_FAST_SECONDS / min(speed, 1), _STOPPED_SECONDS)

    def _complain(self, now: float) -> None:
        if now < self._complain_at:
            return
        self._complain_at = inf
        if self._settings.possource == "GPS":
            cause, remedy = "the GPS has no fix", "Check GPSPORT or GPSD, and its view of the sky."
        else:
            cause, remedy = "MYPOSITION is empty", "Set it, or set POSSOURCE GPS."
        self._context.emit(Notice(f"No position is sent, because {cause}", remedy))
