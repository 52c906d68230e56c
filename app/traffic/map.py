"""APRS stations by bearing and distance, beside a list of them."""

from collections.abc import Sequence
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple

from textual import events
from textual.binding import Binding

from app.dialogs.aprs_message import MessageDialog
from app.dialogs.base import Reader, facts, paragraph
from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.frames import aprs_facts
from app.traffic.plot import RING_STEPS_KM, Plot
from app.traffic.tab import Tab
from app.traffic.tracks import Tracks
from app.widgets.rows import Rows
from app.widgets.spans import Line, Span, spread
from modem.ax25.aprs import Kind, Packet, Report, in_words, way
from modem.codes.place import Place
from modem.engine.events import PracticeChanged
from modem.modes.messaging.events import EmergenciesChanged
from modem.modes.packet.events import FrameHeard, OwnPosition

_LIST_WIDTH = 23
_DECODED_AT_ONCE = 20  # then the keyboard has its turn
_SHARE_IN_VIEW = 0.8  # a few far stations must not shrink the rest to a dot
_ARROWS = "↑↗→↘↓↙←↖"


class Marker(NamedTuple):
    report: Report
    place: Place
    time: datetime
    gateway: str
    trail: Sequence[Place]

    @property
    def sign(self) -> Span:
        report = self.report
        if report.emergency:
            return "!", "error bold reverse"
        if report.speed_kmh and report.course is not None:
            return _ARROWS[round(report.course / 45) % len(_ARROWS)], "success bold"
        if report.name:
            return "◇", "accent"
        if report.kind is Kind.WEATHER:
            return "☂", "secondary"
        return ("▲", "warning") if report.symbol[1:] in ("#", "&") else ("●", "primary")


class MapTab(Rows[Marker], Tab):
    title, summary = "Map", "APRS stations around you, by bearing and distance"
    tall = needs_room = marks_cursor = True
    actions = (
        ("zoom(-1)", "Zoom the map in", "Show less ground"),
        ("zoom(1)", "Zoom the map out", "Show more ground"),
        ("fit", "Fit the map", "Centre it on you again, and let it choose its scale"),
        ("centre", "Centre the map on a station", "Follow the one at the cursor"),
        ("write", "Message a station on the map", "By APRS, to the one at the cursor"),
    )
    BINDINGS = [
        Binding("plus,equals_sign", "zoom(-1)"),
        Binding("minus", "zoom(1)"),
        Binding("f,F", "fit"),
        Binding("c,C", "centre"),
        Binding("w,W", "write"),
    ]
    keys = (("+-", "zoom"), ("C", "centre"), ("F", "fit"), ("Enter", "details"), ("W", "write"))

    def __init__(self) -> None:
        super().__init__()
        self._tracks = Tracks()
        self._here: Place | None = None
        self._from_gps: Place | None = None
        self._selected = self._followed = ""
        self._chosen_km: float | None = None
        self._drawn_km: float = 1
        self._emergencies: Sequence[str] = ()

    def has_use(self, snapshot: Snapshot) -> bool:
        return bool(self._tracks.by_subject)

    @property
    def remark(self) -> Line:
        return [(" !" * bool(self._emergencies), "error bold")]

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(FrameHeard, self._follow_frame_heard)
        self.ui.bridge.subscribe(OwnPosition, self._follow_own_position)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)
        self.ui.bridge.subscribe(EmergenciesChanged, self._follow_emergencies_changed)
        self.ui.bridge.subscribe(PracticeChanged, lambda _: self._tracks.keep_only(()))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.x < self.size.width - _LIST_WIDTH:
            event.prevent_default()  # only the list has rows

    def select(self, name: str) -> None:
        self._selected = name
        self.action_fit()

    def _follow_frame_heard(self, event: FrameHeard) -> None:
        if event.intact and (packet := Packet.of(event.frame)):
            self._tracks.add(packet, event.time)
            if self.display:
                self.redraw_soon()

    def _follow_own_position(self, event: OwnPosition) -> None:
        self._from_gps = event.place

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        here, self._here = self._here, self._from_gps or snapshot.settings["myposition"]
        if self.display:
            heard = {str(each.call) for port in snapshot.ports for each in port.heard}
            if self._tracks.keep_only(heard) or here != self._here:
                self.redraw_soon()

    def _follow_emergencies_changed(self, event: EmergenciesChanged) -> None:
        if new := [subject for subject in event.unseen if subject not in self._emergencies]:
            self.app.bell()
            self.select(new[0])
        self._emergencies = event.unseen

    def moved(self) -> None:
        self._selected = self.current.report.subject if self.current else ""

    def when_empty(self) -> str:
        return "APRS stations appear here as their positions are heard."

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if not self._tracks.catch_up(_DECODED_AT_ONCE):
            self.set_timer(0.05, self.redraw)
        self.items = self._markers()
        if not self.items:
            return super().paint(width, height)
        subjects = [each.report.subject for each in self.items]
        self.cursor = subjects.index(self._selected) if self._selected in subjects else 0
        plan = self._plan(max(width - _LIST_WIDTH - 3, 1), height)
        rows = zip_longest(plan, super().paint(_LIST_WIDTH, height), fillvalue=())
        return [[*left, (" │ ", "faint"), *right] for left, right in rows]

    def heading(self, width: int) -> Line:
        return () if self._here else [("MYPOSITION is not set", "muted")]

    def row(self, item: Marker, width: int) -> Line:
        far = way(self._here, item.place).partition(" (")[0] if self._here else ""
        distance, _, point = far.rpartition(" ")
        name = f" {neutral(item.report.subject)}", "error bold" if item.report.emergency else ""
        return spread([item.sign, name], [(f"{distance} {point:2}", "muted")], width)

    def chosen(self, item: Marker) -> None:
        report = item.report
        self.ui.bridge.run(lambda station: station.emergencies.mark_seen(report.subject))
        lines = facts(
            (
                ("Last", f"{item.time:%Y-%m-%d %H:%M:%S}"),
                ("Sent by", report.source * bool(report.name)),
                ("Gateway", item.gateway),
            )
        )
        lines += aprs_facts(in_words(report, self._here))
        if not self._here:
            lines += [[], *paragraph("Set MYPOSITION to see distance and bearing.", "muted")]
        self.app.push_screen(Reader(report.subject, lines))

    def action_zoom(self, steps: int) -> None:
        place = RING_STEPS_KM.index(self._drawn_km) + steps
        self._chosen_km = RING_STEPS_KM[min(max(place, 0), len(RING_STEPS_KM) - 1)]
        self.redraw()

    def action_fit(self) -> None:
        self._chosen_km, self._followed = None, ""
        self.redraw()

    def action_centre(self) -> None:
        self.moved()
        self._followed = self._selected
        self.redraw()

    def action_write(self) -> None:
        self.app.push_screen(MessageDialog(self.current.report.source if self.current else ""))

    def _markers(self) -> list[Marker]:
        """Emergencies first, then the nearest."""
        markers = [
            Marker(report, report.place, fix.time, fix.packet.gateway, track.trail)
            for track in self._tracks.by_subject.values()
            if (fix := track.latest) and (report := fix.report) and report.place
            if not report.killed
        ]
        here = self._here
        return sorted(
            markers,
            key=lambda each: (
                not each.report.emergency,
                here.distance_km(each.place) if here else 0,
                each.report.subject,
            ),
        )

    def _plan(self, width: int, height: int) -> list[Line]:
        current, here = self.items[self.cursor], self._here
        places = {each.report.subject: each.place for each in self.items}
        centre = places.get(self._followed) or here or _middle(list(places.values()))
        if self._chosen_km:
            plot = Plot(width, height, centre, self._chosen_km)
        else:
            nearest = sorted(places.values(), key=centre.distance_km)
            wanted = nearest[: int(len(nearest) * _SHARE_IN_VIEW) + 1]
            plot = Plot.holding(width, height, centre, [current.place, *wanted])
        self._drawn_km = plot.ring_km
        plot.draw_rings()
        markers = [current, *(each for each in self.items if each is not current)]
        for marker in reversed(markers):
            plot.draw_trail(marker.trail, "success" if marker is current else "secondary")
        plot.mark(current.place, *current.sign)
        if here:
            plot.mark(here, "◉", "foreground bold")
        for marker in markers:
            plot.mark(marker.place, *marker.sign)
        for marker in markers:
            ink = "primary bold reverse" if marker is current else ""
            plot.name(marker.place, neutral(marker.report.subject), ink)
        plot.label_rings()
        return plot.lines()


def _middle(places: Sequence[Place]) -> Place:
    """The median, which one far station does not move."""
    return Place(*(sorted(axis)[len(places) // 2] for axis in zip(*places, strict=True)))
