"""A channel as the Band tab lists it: who is sending there, and to whom."""

import re

from modem.codes.contact import calls_in, is_cq, sender
from modem.signals.skimmer.channel import Channel
from modem.signals.skimmer.events import BandSignal

_RECENT = 100  # characters, within which a CQ or a call to us still stands
_SOURCE_OF_FRAME = re.compile(r"^([A-Z0-9]+)(?:-\d+)?>", re.MULTILINE)


def listed(channel: Channel, mycall: str) -> BandSignal:
    text = channel.text + " " * (not channel.is_copying)
    recent, sources = text[-_RECENT:], _SOURCE_OF_FRAME.findall(text)
    since_cq = recent.upper().rpartition("CQ")[2]
    return BandSignal(
        channel.number,
        channel.finding,
        channel.hz,
        round(channel.snr_db),
        on_air=not channel.has_paused,
        text=channel.text,
        call=sources[-1] if sources else sender(text, mycall),
        is_cq=is_cq(recent) and len(set(calls_in(since_cq))) < 2,  # or it has been answered
        is_for_us=bool(mycall and re.search(rf"\b{mycall}\b", recent, re.IGNORECASE)),
    )
