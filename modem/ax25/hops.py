"""APRS paths, which ask for any digipeater: WIDEn-N, and the KPC's UIDIGI, UIFLOOD and UITRACE."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from modem.ax25.frame import Frame, FrameType
from modem.codes.callsign import MAX_DIGIPEATERS, Call
from modem.ports import Port
from modem.settings.model import Settings

DUPLICATE_SECONDS = 30
_COUNTED = re.compile("([A-Z][A-Z0-9]{0,4})([1-7])")


class Hop(NamedTuple):
    frame: Frame  # as it is to be sent
    duplicate_seconds: int


def next_hop(frame: Frame, mycall: Call, settings: Settings, port: Port) -> Hop | None:
    """For a frame that has not arrived; None if it is not ours to relay."""
    if frame.type is not FrameType.UI or mycall in (frame.source, *frame.via[: frame.repeated]):
        return None
    hop = _by_rule(frame, mycall, settings, port)
    asked = hops_made(frame) + hops_asked(frame.via[frame.repeated :])
    if not hop or not 0 < settings.uihops < asked:
        return hop
    if hops_made(frame):
        return None
    # Its sender is still heard nearby, but nobody carries it further.
    return hop._replace(frame=replace(frame, via=(mycall,), repeated=1))


def hops_asked(path: Sequence[Call]) -> int:
    return sum(call.ssid if _counter(call) else 1 for call in path)


def hops_made(frame: Frame) -> int:
    """As far as the path shows. Some digipeaters leave a spent WIDE1 after their own call."""
    done = frame.via[: frame.repeated]
    signed = [call for call in done if not _counter(call)]
    return max(len(signed), len(done) - len(signed))


def _counter(call: Call) -> tuple[str, int] | None:
    """The name and the n of an address such as WIDE2-1."""
    match = _COUNTED.fullmatch(call.base)
    return (match[1], int(match[2])) if match and call.ssid <= int(match[2]) else None


def _by_rule(frame: Frame, mycall: Call, settings: Settings, port: Port) -> Hop | None:
    done, (asked, *ahead) = frame.via[: frame.repeated], frame.via[frame.repeated :]

    def hop(done: Sequence[Call], ahead: Sequence[Call], seconds: int = DUPLICATE_SECONDS) -> Hop:
        if len(done) + len(ahead) > MAX_DIGIPEATERS:  # no room for our call
            done = [call for call in done if call != mycall]
        return Hop(replace(frame, via=(*done, *ahead), repeated=len(done)), seconds)

    substitutes, aliases = settings.uidigi
    if substitutes and asked in aliases:
        return hop([*done, mycall], ahead)
    if not (asked.ssid and (counter := _counter(asked))):
        return None
    (name, hops), flood = counter, settings.uiflood
    left = asked._replace(ssid=asked.ssid - 1)
    if left.ssid:
        ahead.insert(0, left)
    if name == settings.uitrace.name:
        return hop([*done, mycall], ahead, settings.uitrace.seconds)
    if name == flood.name:
        if flood.signing == "ID":
            done = (mycall,)
        elif flood.signing == "FIRST" and not done:
            done += (mycall,)
        return hop(done if left.ssid else [*done, left], ahead, flood.seconds)
    if name == "WIDE" and hops <= settings.widen[port]:
        return hop([*done, mycall], ahead)
    return None
