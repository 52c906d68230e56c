"""The stations heard, with where they are if they have said so by APRS."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual.binding import Binding

from app.dialogs.aprs_message import MessageDialog
from app.dialogs.base import Reader, facts, paragraph
from app.snapshot import Snapshot
from app.text import neutral
from app.traffic.frames import aprs_facts
from app.traffic.tab import Reveal, Tab
from app.widgets.rows import Rows
from app.widgets.spans import Line
from modem.ax25.aprs import Kind, Packet, decode, describe, way
from modem.ax25.frame import Frame
from modem.ax25.heard import HeardStation
from modem.ax25.lines import format_path
from modem.codes.callsign import Call
from modem.codes.place import Place
from modem.modes.packet.events import FrameHeard
from modem.ports import Port

if TYPE_CHECKING:
    from modem.host.terminal.screen import ScreenSession

Heard = tuple[Port, HeardStation]


class HeardTab(Rows[Heard], Tab):
    title, summary = "Heard", "Stations heard, with APRS position, distance and bearing"
    actions = (
        ("connect", "Connect to a heard station", "The one at the cursor of the Heard tab"),
        ("locate", "Find a heard station on the map", "The one at the cursor of the Heard tab"),
        ("write", "Message a heard station", "By APRS, to the one at the cursor"),
    )
    BINDINGS = [Binding("c,C", "connect"), Binding("m,M", "locate"), Binding("w,W", "write")]

    def __init__(self) -> None:
        super().__init__()
        self._positions: dict[Call, Frame] = {}

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        is_aprs = bool(self.current and self.current[1].call in self._positions)
        return [("Enter", "details"), ("C", "connect"), *[("M", "map"), ("W", "write")] * is_aprs]

    def on_mount(self) -> None:
        self.ui.bridge.subscribe(FrameHeard, self._follow_frame_heard)
        self.ui.bridge.subscribe(Snapshot, self._follow_snapshot)

    def _follow_frame_heard(self, event: FrameHeard) -> None:
        packet = Packet.of(event.frame)
        if event.intact and event.frame and packet and packet.kind is Kind.POSITION:
            self._positions[event.frame.source] = event.frame

    def _follow_snapshot(self, snapshot: Snapshot) -> None:
        heard = [(port, each) for port in Port for each in snapshot.ports[port].heard]
        heard.sort(key=lambda each: each[1].last, reverse=True)
        calls = [station.call for _, station in heard]
        for call in self._positions.keys() - calls:
            del self._positions[call]
        if self.has_focus and self.current and self.current[1].call in calls:
            self.cursor = calls.index(self.current[1].call)
        self.show(heard)

    def when_empty(self) -> str:
        return "No station has been heard yet."

    def heading(self, width: int) -> Line:
        return [("Station    Port Last     Frames   S/N  Position", "muted")]

    def row(self, item: Heard, width: int) -> Line:
        port, station = item
        place, here = self._place(station), self.ui.bridge.snapshot.settings["myposition"]
        return [
            (f"{neutral(str(station.call)) + '*' * station.digipeated:11}", "bold"),
            (
                f"{port.name:5}{station.last:%H:%M:%S}{station.count:7}{station.snr_db:3.0f} dB  ",
                "",
            ),
            (f"{place} " if place else "", "secondary"),
            (way(here, place) if here and place else "", "accent"),
        ]

    def chosen(self, item: Heard) -> None:
        port, station = item
        here = self.ui.bridge.snapshot.settings["myposition"]
        frames = (self._positions.get(station.call), station.frame)
        words = dict.fromkeys(line for frame in frames for line in describe(frame, here))
        lines = facts(
            (
                ("Heard", f"{station.count} frames on {port.name}"),
                ("First", f"{station.first:%Y-%m-%d %H:%M:%S}"),
                ("Last", f"{station.last:%Y-%m-%d %H:%M:%S}"),
                ("Path", format_path(station.frame)),
            )
        )
        lines += aprs_facts(words)
        if frames[0] and not here:
            lines += [[], *paragraph("Set MYPOSITION to see distance and bearing.", "muted")]
        self.app.push_screen(Reader(str(station.call), lines))

    def action_connect(self) -> None:
        if self.current is None:
            self.ui.tell("No station has been heard yet")
            return
        port, station = self.current
        self.ui.in_turn(lambda session: _call(session, port, station.frame))
        self.ui.arrange("")

    def action_locate(self) -> None:
        if self.current and self._place(self.current[1]):
            self.post_message(Reveal("map", str(self.current[1].call)))
        else:
            self.ui.tell("No position has been heard from this station")

    def action_write(self) -> None:
        self.app.push_screen(MessageDialog(str(self.current[1].call) if self.current else ""))

    def _place(self, station: HeardStation) -> Place | None:
        packet = Packet.of(self._positions.get(station.call))
        return report.place if packet and (report := decode(packet)) else None


def _call(session: "ScreenSession", port: Port, frame: Frame) -> None:
    from modem import PacketMode  # late, for the first paint

    streams = session.station.mode(port, PacketMode).streams()
    if free := [each.stream for each in streams if each.idle]:
        session.select(free[0])
    back = frame.route_back
    path = back._replace(via=frame.via[: frame.repeated][::-1])
    session.execute(f"CONNECT {neutral(str(path))}")
