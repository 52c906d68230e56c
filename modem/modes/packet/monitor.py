"""The MONITOR commands' choice of which frames the terminal shows."""

from typing import NamedTuple

from modem.ax25.digipeater import is_listed
from modem.ax25.frame import PID_TEXT, Frame, FrameType
from modem.ax25.versions import CALLS
from modem.codes.callsign import Call
from modem.codes.hdlc import MIN_FRAME_BYTES
from modem.ports import Port
from modem.settings.compound import Selection
from modem.settings.model import Settings

LONGEST_FRAME_BYTES = 330
FOLLOWED_LINKS = 64

_LEVELS = {
    FrameType.UI: 1,
    FrameType.I: 2,
    FrameType.SABM: 3,
    FrameType.SABME: 3,
    FrameType.DISC: 3,
    FrameType.UA: 4,
    FrameType.DM: 4,
}
_LEVEL_OF_THE_REST = 5


class Relevance(NamedTuple):
    """What the link layer knows about a frame."""

    connected: bool = False  # the operator is, on this port
    for_operator: bool = False  # it belongs to such a link
    for_mailbox: bool = False


class Verdict(NamedTuple):
    shown: bool
    why_not: str = ""
    text_only: bool = False
    bell: bool = False


class Monitor:
    def __init__(self, settings: Settings, port: Port) -> None:
        self._settings = settings
        self._port = port
        self._expected: dict[tuple[Call, Call], int] = {}  # N(S), for MBX
        self._last_unproto: tuple[Call, bytes] | None = None

    def judge(self, frame: Frame | None, size: int, relevance: Relevance) -> Verdict:
        settings = self._settings
        hides_long = frame is None or settings.behaviour.monitor_hides_long_frames
        if size > LONGEST_FRAME_BYTES and hides_long:
            return Verdict(False, "FRAME TOO LONG")
        if frame is None:
            return Verdict(False, "FRAME TOO SHORT" if size < MIN_FRAME_BYTES else "NOT AX.25")
        if relevance.for_operator and frame.type is FrameType.I:
            return Verdict(False)  # it is shown as the stream's data
        if frame.pid not in (None, PID_TEXT) and not settings.pid[self._port]:
            return Verdict(False, settings.behaviour.protocol_filter_command)
        if settings.mbx not in ("", "N", "NO", "NONE", "OFF"):
            why_not = self._hidden_by_mbx(frame)
            return Verdict(not why_not, why_not, text_only=True)
        if self._is_wanted_anyway(frame, relevance):
            return Verdict(True)
        why_not = self._hidden_by_type(frame, relevance) or self._hidden_by_address(frame)
        return Verdict(not why_not, why_not, bell=settings.mbell and not why_not)

    def _is_wanted_anyway(self, frame: Frame, relevance: Relevance) -> bool:
        settings, port = self._settings, self._port
        if not frame.type.has_pid:
            return False
        if relevance.for_mailbox and settings.behaviour.monitor_shows_mailbox and settings.pbmon:
            return True
        ours = (settings.mycall[port], settings.myalias[port])
        return settings.mdigi and not frame.arrived and frame.via[frame.repeated] in ours

    def _hidden_by_type(self, frame: Frame, relevance: Relevance) -> str:
        settings, port = self._settings, self._port
        needs = _LEVELS.get(frame.type, _LEVEL_OF_THE_REST)
        if settings.behaviour.monitor_has_levels:
            if relevance.connected:
                return "MCON" if settings.mcon_level * settings.mcon[port] < needs else ""
            return "MONITOR" if settings.monitor_level(port) < needs else ""
        is_announcement = frame.destination.base in ("BEACON", "ID")
        switches = {
            "MONITOR": settings.monitor[port],
            "MCON": settings.mcon[port] or not relevance.connected,
            "PBMON": settings.pbmon or not relevance.for_mailbox,
            "MBEACON": settings.mbeacon[port] or not is_announcement,
            "MALL": settings.mall[port] or frame.type is FrameType.UI or relevance.for_mailbox,
            "MCOM": settings.mcom[port] or frame.type.has_pid,
            "MRESP": settings.mresp[port] or needs < _LEVEL_OF_THE_REST,
        }
        return next((name for name, allows in switches.items() if not allows), "")

    def _hidden_by_address(self, frame: Frame) -> str:
        settings = self._settings
        if settings.budlist and settings.budcalls:
            if not is_listed(frame.source, settings.budcalls):
                return "BUDLIST"
        elif settings.suplist and is_listed(frame.source, settings.supcalls):
            return "SUPLIST"
        ends = ((settings.mfrom, frame.source), (settings.mto, frame.destination))
        if any(_names_against(*end) for end in ends) or not any(s.allows(c) for s, c in ends):
            return "MFROM/MTO"
        return ""

    def _hidden_by_mbx(self, frame: Frame) -> str:
        """One call is all that station sends; two are both sides of their contact."""
        calls = {call.strip().removesuffix("-0") for call in self._settings.mbx.split(",")}
        ends = {str(frame.source), *([str(frame.destination)] if len(calls) > 1 else [])}
        link = (frame.source, frame.destination)
        if frame.type in CALLS:
            self._expected.pop(link, None)
            self._expected.pop(link[::-1], None)
        if not frame.type.has_pid or not (calls == {"ALL"} or ends <= calls):
            return "MBX"
        if frame.type is FrameType.UI:
            said = (frame.source, frame.info)
            is_repeat, self._last_unproto = frame.repeated and said == self._last_unproto, said
            return "MBX SEQUENCE" if is_repeat else ""
        if self._expected.get(link, frame.ns) != frame.ns:
            return "MBX SEQUENCE"
        self._expected.pop(link, None)
        self._expected[link] = (frame.ns + 1) % frame.modulus
        if len(self._expected) > FOLLOWED_LINKS:
            del self._expected[next(iter(self._expected))]
        return ""


def _names_against(selection: Selection, call: Call) -> bool:
    return selection.exclude and str(call) in selection.items
