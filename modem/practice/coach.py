"""Suggests the next thing to try on the practice band."""

from modem.commands.console import InputMode
from modem.declaration import Ability, Spot
from modem.events import Event, ModeChanged, TextReceived, TextSent
from modem.host.terminal.output import SessionState
from modem.mode_table import MODES, RESTING_MODE
from modem.modes.amtor.events import ArqLinked
from modem.modes.identify import SignalIdentified
from modem.modes.packet.events import LinkChanged, LinkData
from modem.ports import Port, StreamId
from modem.practice.band import PracticeBand
from modem.practice.hf import SPOTS
from modem.station import Listener, Station

_CALLS = {
    "ECHO": "Type C ECHO and press Enter to connect to a practice station",
    "FAR": "FAR is out of range. Type C FAR VIA RELAY to go through a digipeater",
    "BBS": "Type C BBS to visit a mailbox",
}
_NEAR_HZ = 500
_ON_TUNE_HZ = 5  # half a step of the dial; only then do both ends of the bargraph light
_LESSON_COPY_CHARACTERS = 30


class Coach(Listener):
    """`suggestion` is one line, and may be read from any thread."""

    def __init__(self, station: Station, band: PracticeBand) -> None:
        self._station, self._hf = station, band.hf
        self._links: dict[StreamId, LinkChanged] = {}
        self._visited: set[str] = set()
        self._has_spoken = False  # on the newest link
        self._at_prompt = True
        self._shown: StreamId | None = StreamId(Port.VHF, 0)  # None while HF text is on show
        self._lesson_copy: int | None = None  # characters copied on tune, during the lesson
        self._identified: Spot | None = None  # W has named it, and A is still to come
        self._first_dial = band.dial_hz
        self.suggestion = self._suggest()

    def start_lesson(self) -> None:
        """Put the HF radio in RTTY, a little off a signal, for the operator to tune in."""
        self._station.set_mode(Port.HF, SPOTS[0].mode)
        self._hf.approach(SPOTS[0])
        self._lesson_copy = 0

    def on_event(self, event: Event) -> None:
        if isinstance(event, SessionState):
            self._at_prompt = event.mode is InputMode.COMMAND
            self._shown = (
                None if event.mode is InputMode.KEYBOARD or event.copying else event.stream
            )
        elif isinstance(event, LinkChanged) and not event.status.owner:
            self._follow_link(event)
        elif isinstance(event, LinkData) and not event.owner:
            self._has_spoken |= not event.data.startswith(b"Hello")
        elif isinstance(event, SignalIdentified) and event.port is Port.HF:
            self._identified = self._hf.nearest if event.finding.mode else None
        elif isinstance(event, ModeChanged) and event.port is Port.HF:
            self._identified = None
        elif isinstance(event, TextSent | ArqLinked):
            self._lesson_copy = None
        elif isinstance(event, TextReceived) and self._lesson_copy is not None:
            self._lesson_copy += len(event.text) * self._is_on_tune()
            if self._lesson_copy >= _LESSON_COPY_CHARACTERS:
                self._lesson_copy = None

    def tick(self) -> None:
        spot = self._hf.nearest
        if spot != SPOTS[0]:
            self._lesson_copy = None
        if spot != self._identified or (self._copies(spot) and self._is_on_tune()):
            self._identified = None
        self.suggestion = self._suggest()

    def _follow_link(self, event: LinkChanged) -> None:
        self._has_spoken = False
        if event.status.idle:
            self._links.pop(event.stream, None)
        else:
            self._links[event.stream] = event
        if event.status.connected and event.status.route:
            self._visited.add(event.status.route.destination.base)

    def _suggest(self) -> str:
        if self._identified and not self._hf.is_crowded:
            return f"This is {self._identified.title}. Press A in the F4 view to copy it"
        if self._lesson_copy is not None and self._station.radios.hf.mode.name == SPOTS[0].mode:
            return self._lesson()
        if not self._station.settings.mycall.vhf:
            return "Type MYCALL and your call sign, then press Enter"
        moved = self._hf.dial_hz != self._first_dial
        if self._shown in self._links:
            return self._on_link(self._links[self._shown])
        if self._hf.is_crowded:
            return self._in_crowd()
        if self._station.radios.hf.mode.name != RESTING_MODE or moved:
            return self._on_hf(self._hf.nearest)
        if self._links:
            return f"Stream {next(iter(self._links))} is still in use. F6 goes to the next stream"
        if (name := self._station.radios.vhf.mode.name) != RESTING_MODE:
            return f"VHF is in {name.upper()}. To reach the practice stations: F3, VHF PACKET"
        for call, suggestion in _CALLS.items():
            if call not in self._visited:
                return suggestion if self._at_prompt else "Press Ctrl-C to return to cmd:"
        return "Next, HF: press F4, then L, for a short lesson in tuning"

    def _on_link(self, link: LinkChanged) -> str:
        assert link.status.route
        call = link.status.route.destination.base
        if not link.status.connected:
            if call == "FAR" and not link.status.route.via:
                return "FAR cannot hear you. Type D twice, then C FAR VIA RELAY"
            return f"Waiting for {call}. Watch the frames go by in the Monitor"
        if self._at_prompt:
            return f"Type D to disconnect, or CONVERS to go on talking to {call}"
        if call == "BBS":
            return "L lists the mail, R 1 reads it, S ECHO writes some, and B leaves"
        if self._has_spoken:
            return "That was a contact. To end it, press Ctrl-C, then type D"
        return f"Type a line and press Enter: {call} sends it back"

    def _lesson(self) -> str:
        offset = self._mistuning()
        if abs(offset) <= _ON_TUNE_HZ:
            return "That is on tune: the two end lights take turns. Now read the text"
        if abs(offset) > _NEAR_HZ:
            return f"The signal is far away. {_turn(offset)}"
        return f"Lesson: light the bargraph's two ends. {_turn(offset)}"

    def _in_crowd(self) -> str:
        if self._shown is None and self._station.radios.hf.mode.has(Ability.KEYBOARD):
            return "To answer: F7, type your call, F8. Ctrl-L logs it. F4, then B: the others"
        return "Many signals. In the Band tab (F4, then B), choose a CQ and press Enter"

    def _on_hf(self, spot: Spot) -> str:
        mode, offset = self._station.radios.hf.mode, self._mistuning()
        if abs(self._hf.dial_hz - spot.dial_hz) > 3 * _NEAR_HZ:
            return "Only noise here. F4, then N, turns the dial to the next signal"
        if not self._copies(spot):
            return f"This is {spot.title}. Pick that mode with F3, or F4, then W, to identify it"
        if abs(offset) > _ON_TUNE_HZ:
            return f"This is {spot.title}, off tune. {_turn(offset)}"
        if getattr(mode, "linked", False):
            return "Type a line, and end it with +? to give ECHO its turn"
        if MODES[spot.mode].has(Ability.ARQ) and not self._at_prompt:
            return "On tune. To call: Ctrl-C twice, then type AMTOR ECHO"
        return f"On tune. {spot.advice} F4, then N: next signal"

    def _copies(self, spot: Spot) -> bool:
        mode = self._station.radios.hf.mode
        return spot.mode in (mode.name, mode.declared.monitors)

    def _is_on_tune(self) -> bool:
        return abs(self._mistuning()) <= _ON_TUNE_HZ

    def _mistuning(self) -> float:
        """How far the nearest signal lies above the markers."""
        spot, tones = self._hf.nearest, self._station.radios.hf.mode.status().tones
        markers = sum(tones) / len(tones) if tones else spot.pitch_hz
        return spot.pitch_hz + self._hf.dial_hz - spot.dial_hz - markers


def _turn(offset: float) -> str:
    key = "Down" if offset > 0 else "Up"
    return f"In the F4 view, press {'Page ' if abs(offset) > _NEAR_HZ / 4 else ''}{key}"
