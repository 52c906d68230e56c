"""Raises the alarm when an APRS station or object reports an emergency."""

from concurrent.futures import Future

from modem.ax25.aprs import Packet, Report, decode, may_be_emergency, way
from modem.ax25.recent import Recent
from modem.events import Event, Notice
from modem.modes.context import Context
from modem.modes.messaging.events import EmergenciesChanged, one_line
from modem.modes.packet.events import FrameHeard

REMIND_SECONDS = 300
LASTS_SECONDS = 1800  # after its last report
_MOST = 20


class Emergencies:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._latest: dict[str, tuple[Report, float]] = {}  # by subject, with when it was heard
        self._told = Recent(REMIND_SECONDS, _MOST)
        self._seen: set[str] = set()

    def mark_seen(self, subject: str) -> None:
        if subject in self._latest:
            self._seen.add(subject)
            self._publish()

    def clear(self) -> None:
        for subject in list(self._latest):
            self._end(subject)

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard) and event.intact and (packet := Packet.of(event.frame)):
            source = packet.unwrapped.source
            may_end_one = any(report.source == source for report, _ in self._latest.values())
            if may_end_one or may_be_emergency(packet):
                self._context.run_job(lambda: decode(packet), self._judge)

    def tick(self) -> None:
        for subject, (_, heard_at) in list(self._latest.items()):
            if self._context.clock.now - heard_at > LASTS_SECONDS:
                self._end(subject)

    def _judge(self, outcome: Future[Report | None]) -> None:
        if not ((report := outcome.result()) and report.place):
            return
        subject, now = report.subject, self._context.clock.now
        if not report.emergency:
            self._end(subject)
            return
        self._latest[subject] = (report, now)
        if len(self._latest) > _MOST:
            self._end(next(iter(self._latest)))
        self._publish()
        if not self._told.holds(subject, now):
            self._told.add(subject, now)
            here = self._context.settings.myposition
            who = f"{one_line(report.name)}, reported by " * bool(report.name) + report.source
            where = f"{report.place}{f', {way(here, report.place)} of you' if here else ''}"
            remedy = "Try to reach the station, or tell the emergency services."
            self._context.emit(Notice(f"EMERGENCY: {who} at {where}", remedy, "error"))

    def _end(self, subject: str) -> None:
        if self._latest.pop(subject, None):
            self._seen.discard(subject)
            self._told.forget(subject)
            self._publish()

    def _publish(self) -> None:
        unseen = tuple(subject for subject in self._latest if subject not in self._seen)
        self._context.emit(EmergenciesChanged(unseen))
