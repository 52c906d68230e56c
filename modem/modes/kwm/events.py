"""What the serial data modes report, besides `DataReceived` and `DataSent`."""

from dataclasses import dataclass

from modem.events import Event


@dataclass(frozen=True)
class SerialStarted(Event):
    name: str
    polls: bool = False  # this is a POLL control site


@dataclass(frozen=True)
class LinesChanged(Event):
    """RTS comes from the device, and CTS tells it that it may send."""

    rts: bool
    cts: bool


@dataclass(frozen=True)
class RemotePolled(Event):
    pollid: int


@dataclass(frozen=True)
class RemoteReplied(Event):
    """`latency` runs from the poll being handed to us, and is None if none was waiting."""

    pollid: int
    data: bytes
    latency: float | None
    daytime: str
