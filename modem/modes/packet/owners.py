"""Programs that use a packet port beside the operator."""

from collections.abc import Callable

from modem.codes.callsign import Call
from modem.modes.packet.events import LinkChanged, LinkData


class StreamOwner:
    """Terminals leave a stream alone if it has an owner. The owner may act on the station."""

    label = "program"

    def link_changed(self, event: LinkChanged) -> None:
        """One of its links came up, went down or was reset."""

    def link_data(self, event: LinkData) -> None:
        """Data arrived on one of its links."""


class Diversions:
    """File transfers on the operator's streams, kept by `radio.keep`.

    Each function is given the data that arrives, and returns what is left for the terminals.
    """

    def __init__(self) -> None:
        self.readers: dict[int, Callable[[bytes], bytes]] = {}  # by the stream that each has taken
        self.watch: Callable[[int, bytes], bytes] = lambda number, data: data  # the other streams

    def filter(self, number: int, data: bytes) -> bytes:
        return self.readers[number](data) if number in self.readers else self.watch(number, data)


class Clients:
    """`radio.keep(Clients)`, so that it outlives resets and changes of mode."""

    def __init__(self) -> None:
        self.calls: dict[Call, StreamOwner] = {}  # answered on their behalf
        self.raw_only = False  # a KISS host is the link layer: no answers, relays or beacons
