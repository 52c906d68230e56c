"""The practice band's APRS: an aircraft that circles RELAY, and answers to messages."""

from contextlib import suppress
from math import cos, degrees, radians, sin

from modem.ax25.aprs import DESTINATION, LONGEST_TEXT
from modem.ax25.frame import FrameType
from modem.codes.aprs_report import position_report
from modem.codes.callsign import Call, Route
from modem.codes.nmea import Fix
from modem.codes.place import Place
from modem.errors import AllmodeError
from modem.events import Event
from modem.modes.messaging.events import ConversationsChanged, State
from modem.modes.packet.events import FrameHeard
from modem.modes.packet.mode import PacketMode
from modem.ports import Port
from modem.station import Listener, Station

_CIRCLED = Place(45, -30)
_RADIUS_KM, _KNOTS, _METRES = 25, 250, 900
_KM_IN_DEGREE, _KM_IN_NAUTICAL_MILE = 111.2, 1.852
_FIRST_SECONDS, _REPORT_SECONDS = 14, 30
_ANSWER_AFTER_SECONDS = 3


class Aircraft(Listener):
    """Its frames leave by another station's transmitter, which saves running one more receiver."""

    def __init__(self, station: Station) -> None:
        self._station, self._due = station, float(_FIRST_SECONDS)
        station.attach(self)

    def tick(self) -> None:
        now = self._station.clock.now
        if now < self._due:
            return
        self._due = now + _REPORT_SECONDS
        angle = now / 3600 * _KNOTS * _KM_IN_NAUTICAL_MILE / _RADIUS_KM
        arc = _RADIUS_KM / _KM_IN_DEGREE
        place = Place(
            _CIRCLED.latitude + arc * cos(angle),
            _CIRCLED.longitude + arc * sin(angle) / cos(radians(_CIRCLED.latitude)),
        )
        report = position_report(Fix(place, _KNOTS, degrees(angle) + 90, _METRES), "/'")
        mode = self._station.mode(Port.VHF, PacketMode)
        mode.unproto(report, Route(DESTINATION), source=Call("PLANE"))

    def on_event(self, event: Event) -> None:
        """It keeps out of the way of a contact."""
        if isinstance(event, FrameHeard) and event.frame and event.frame.type is not FrameType.UI:
            self._due = max(self._due, self._station.clock.now + _REPORT_SECONDS)


class Correspondent(Listener):
    """Acknowledges each message, and answers it a moment later."""

    def __init__(self, station: Station) -> None:
        self._station, self._messenger = station, station.messenger
        self._messenger.practice = True
        self._due: float | None = None
        station.attach(self)

    def on_event(self, event: Event) -> None:
        if isinstance(event, ConversationsChanged) and event.unread and self._due is None:
            self._due = self._station.clock.now + _ANSWER_AFTER_SECONDS

    def tick(self) -> None:
        if self._due is None or self._station.clock.now < self._due:
            return
        self._due, conversations = None, self._messenger.conversations
        for message in [each for each in conversations.messages if each.state is State.UNREAD]:
            conversations.mark_read(message.correspondent)
            answer = f"You said: {message.text}".encode()[:LONGEST_TEXT].decode(errors="ignore")
            with suppress(AllmodeError):  # as when too many answers go unacknowledged
                self._messenger.send(message.correspondent, answer)
