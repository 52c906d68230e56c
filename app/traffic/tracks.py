"""Where APRS stations and objects have been. A packet is decoded only once someone looks."""

from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from modem.ax25.aprs import Kind, Packet, Report, decode
from modem.codes.place import Place

MOST_TRACKS = 300
TRAIL_POINTS = 24
_COPY_SECONDS = 60


@dataclass
class Fix:
    packet: Packet  # as its author sent it
    time: datetime

    @cached_property
    def report(self) -> Report | None:
        report = decode(self.packet)
        return report if report and report.place else None

    @property
    def is_decoded(self) -> bool:
        return "report" in vars(self)


@dataclass
class Track:
    fixes: deque[Fix] = field(default_factory=lambda: deque(maxlen=TRAIL_POINTS))

    @property
    def latest(self) -> Fix | None:
        return next((fix for fix in reversed(self.fixes) if fix.is_decoded and fix.report), None)

    @property
    def trail(self) -> list[Place]:
        reports = (fix.report for fix in self.fixes if fix.is_decoded)
        return [report.place for report in reports if report and report.place]

    def add(self, packet: Packet, time: datetime) -> None:
        """A copy of an earlier report, held up by a digipeater, must not move it back."""
        same = (packet.destination, packet.info)
        for fix in reversed(self.fixes):
            if (fix.packet.destination, fix.packet.info) == same:
                if fix is self.fixes[-1]:
                    fix.time = time
                    return
                if (time - fix.time).total_seconds() < _COPY_SECONDS:
                    return
        self.fixes.append(Fix(packet, time))


class Tracks:
    def __init__(self) -> None:
        self.by_subject: dict[str, Track] = {}

    def add(self, packet: Packet, time: datetime) -> None:
        packet = packet.unwrapped
        if subject := _subject(packet):
            track = self.by_subject[subject] = self.by_subject.pop(subject, Track())
            track.add(packet, time)
            if len(self.by_subject) > MOST_TRACKS:
                del self.by_subject[next(iter(self.by_subject))]

    def keep_only(self, heard: Collection[str]) -> bool:
        """Drop what came from stations that have left the heard list; True if there was any."""
        before, self.by_subject = self.by_subject, {}
        for subject, track in before.items():
            if (track.fixes[-1].packet.gateway or track.fixes[-1].packet.source) in heard:
                self.by_subject[subject] = track
        return len(before) > len(self.by_subject)

    def catch_up(self, most: int) -> bool:
        """Decode so many packets, every track's newest first. True if none is left."""
        waiting = [
            (age, fix)
            for track in self.by_subject.values()
            for age, fix in enumerate(reversed(track.fixes))
            if not fix.is_decoded
        ]
        for _, fix in sorted(waiting, key=lambda each: each[0])[:most]:
            _ = fix.report
        return len(waiting) <= most


def _subject(packet: Packet) -> str:
    name = packet.info[1:10].decode("latin-1")
    match packet.kind:
        case Kind.POSITION:
            return packet.source
        case Kind.OBJECT:
            return name.strip()
        case Kind.ITEM:
            return name.replace("_", "!").partition("!")[0].strip()
    return ""
