"""Which frames a port relays for others, and on which radio."""

import re
from dataclasses import replace
from typing import NamedTuple

from modem.ax25.frame import ADDRESS_BYTES, MARK_BIT, Frame, FrameType
from modem.ax25.recent import Recent
from modem.codes.callsign import MAX_DIGIPEATERS, Call
from modem.ports import Port
from modem.settings.model import Settings

DUPLICATE_SECONDS = 30
REMEMBERED_FRAMES = 256


class Relay(NamedTuple):
    port: Port
    data: bytes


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

    def relay(self, frame: Frame, data: bytes, now: float) -> Relay | None:
        """`data` is the frame as heard, so that bits we do not understand are passed on."""
        settings, port = self._settings, self._port
        mycall = settings.mycall[port]
        if frame.arrived or mycall is None or is_locked_out(frame.source, settings):
            return None
        if not settings.dfrom.allows(frame.source):
            return None
        asked = frame.via[frame.repeated]
        identity = (frame.source, frame.destination.base, frame.info.rstrip(b"\r\n "))
        if asked == mycall or (asked == settings.myalias[port] and settings.alias[port]):
            relay = Relay(port, _marked(frame, data)) if self._is_on else None
        elif asked == settings.mygate and settings.gateway:
            return Relay(port.other, _marked(frame, data))
        elif self._is_wide(frame, asked, mycall) and not self._relayed.holds(identity, now):
            relay = Relay(port, bytes(_one_hop_on(frame, mycall)))
        else:
            return None
        if relay:
            self._relayed.add(identity, now)
        return relay

    @property
    def _is_on(self) -> bool:
        settings = self._settings
        listed = settings.behaviour.dfrom_overrules_digipeat and settings.dfrom.items
        return settings.digipeat[self._port] or bool(listed)

    def _is_wide(self, frame: Frame, asked: Call, mycall: Call) -> bool:
        wide = re.fullmatch("WIDE([1-7])", asked.base)
        return bool(
            wide
            and 1 <= asked.ssid <= int(wide[1]) <= self._settings.widen[self._port]
            and self._is_on
            and frame.type is FrameType.UI
            and mycall not in (frame.source, *frame.via[: frame.repeated])
        )


def _marked(frame: Frame, data: bytes) -> bytes:
    marked = bytearray(data)
    marked[(frame.repeated + 3) * ADDRESS_BYTES - 1] |= MARK_BIT
    return bytes(marked)


def _one_hop_on(frame: Frame, mycall: Call) -> Frame:
    """Count the hop, and sign the path with our call if there is room for it."""
    done, (asked, *ahead) = frame.via[: frame.repeated], frame.via[frame.repeated :]
    if asked.ssid > 1:
        ahead.insert(0, asked._replace(ssid=asked.ssid - 1))
    if len(done) + len(ahead) < MAX_DIGIPEATERS:
        done += (mycall,)
    return replace(frame, via=(*done, *ahead), repeated=len(done))
