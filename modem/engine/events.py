"""What the engine tells the world, beside the station's own events."""

from dataclasses import dataclass
from typing import Literal

from modem.engine.status import Client
from modem.events import Event, Notice
from modem.ports import StreamId

TransferState = Literal["sending", "done", "stopped", "offered", "receiving", "received"]


@dataclass(frozen=True)
class Compiling(Event):
    """The receivers are being compiled for this computer, which is done once."""


@dataclass(frozen=True)
class Ready(Event):
    """Audio is flowing."""


@dataclass(frozen=True)
class Stopped(Event):
    """The engine was asked to stop, and has."""


@dataclass(frozen=True)
class Failed(Notice):
    """The engine has raised, unkeyed and ended."""


@dataclass(frozen=True)
class DeviceLost(Notice):
    pass


@dataclass(frozen=True)
class DeviceBack(Notice):
    pass


@dataclass(frozen=True)
class PracticeChanged(Event):
    on: bool


@dataclass(frozen=True)
class ClientAttached(Event):
    client: Client


@dataclass(frozen=True)
class ClientLeft(Event):
    client: Client


@dataclass(frozen=True)
class TransferProgress(Event):
    """`sent` counts the bytes that are known to have crossed, in either direction."""

    stream: StreamId
    name: str
    sent: int
    total: int
    state: TransferState
    detail: str = ""  # who offers it, why it stopped, or the folder that it is in


@dataclass(frozen=True)
class CaptureChanged(Event):
    stream: StreamId
    name: str
    on: bool
