"""Which frames a port relays for others, and on which radio."""

from collections.abc import Hashable
from math import inf
from typing import NamedTuple

from modem.ax25.frame import ADDRESS_BYTES, MARK_BIT, Frame
from modem.ax25.hops import DUPLICATE_SECONDS, next_hop
from modem.ax25.recent import Recent
from modem.ax25.states import Priority
from modem.codes.callsign import Call
from modem.ports import Port
from modem.settings.model import Settings

STALE_SECONDS = 15  # later than this, with UIDELAY, others may no longer know it for a copy
REMEMBERED_FRAMES = 256


class Relay(NamedTuple):
    port: Port
    data: bytes
    priority: Priority = Priority.DIGIPEAT
    within: float = inf  # seconds


class _Held(NamedTuple):
    relay: Relay
    heard: Frame
    until: float


def is_listed(call: Call, calls: tuple[Call, ...]) -> bool:
    """A call listed without an SSID stands for all sixteen."""
    return call in calls or Call(call.base) in calls


def is_locked_out(call: Call, settings: Settings) -> bool:
    return settings.llist and is_listed(call, settings.supcalls)


class Digipeater:
    def __init__(self, settings: Settings, port: Port) -> None:
        self._settings = settings
        self._port = port
        self._relayed = Recent(DUPLICATE_SECONDS, REMEMBERED_FRAMES)
        self._held: dict[Hashable, _Held] = {}

    def relay(self, frame: Frame, data: bytes, now: float) -> Relay | None:
        """Give it every frame heard, with its bytes, so that bits we do not know are passed on."""
        settings, port = self._settings, self._port
        mycall = settings.mycall[port]
        identity = (frame.source, frame.destination.base, frame.info.rstrip(b"\r\n "))
        if self._is_done_by_another(frame, identity):
            self._held.pop(identity, None)
            self._relayed.add(identity, now)
        if frame.arrived or mycall is None or is_locked_out(frame.source, settings):
            return None
        if not settings.dfrom.allows(frame.source):
            return None
        asked = frame.via[frame.repeated]
        if asked == mycall or (asked == settings.myalias[port] and settings.alias[port]):
            if not self._is_on:
                return None
            self._held.pop(identity, None)
            self._relayed.add(identity, now)
            return Relay(port, _marked(frame, data))
        if asked == settings.mygate and settings.gateway:
            return Relay(port.other, _marked(frame, data))
        hop = next_hop(frame, mycall, settings, port) if self._is_on else None
        if not hop or self._relayed.holds(identity, now, hop.duplicate_seconds):
            return None
        self._relayed.add(identity, now)
        priority = Priority.NORMAL if settings.uidwait else Priority.DIGIPEAT
        relay = Relay(port, bytes(hop.frame), priority, STALE_SECONDS)
        if not settings.uidelay:
            return relay
        self._held.setdefault(identity, _Held(relay, frame, now + settings.uidelay))
        return None

    def due(self, now: float) -> list[Relay]:
        """The frames that nobody else has repeated within UIDELAY."""
        ready = [identity for identity, held in self._held.items() if held.until <= now]
        return [self._held.pop(identity).relay for identity in ready]

    def clear(self) -> None:
        self._held.clear()

    def _is_done_by_another(self, frame: Frame, identity: Hashable) -> bool:
        if held := self._held.get(identity):
            return frame != held.heard  # an untraced hop changes only a number in the path
        return bool(self._settings.uidelay and frame.repeated and frame.arrived)

    @property
    def _is_on(self) -> bool:
        settings = self._settings
        listed = settings.behaviour.dfrom_overrules_digipeat and settings.dfrom.items
        return settings.digipeat[self._port] or bool(listed)


def _marked(frame: Frame, data: bytes) -> bytes:
    marked = bytearray(data)
    marked[(frame.repeated + 3) * ADDRESS_BYTES - 1] |= MARK_BIT
    return bytes(marked)
