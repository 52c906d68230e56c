"""The states of an AX.25 link, why they change, and the parameters that a link obeys."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from modem.ax25.frame import MAX_INFO_BYTES
from modem.ax25.versions import Version
from modem.ports import Port
from modem.settings.model import Settings


class State(Enum):
    DISCONNECTED = "DISCONNECTED"
    CONNECTING = "CONNECT in progress"
    CONNECTED = "CONNECTED"
    WAITING = "Waiting acknowledgment"
    FRAME_REJECT = "FRMR in progress"
    DISCONNECTING = "DISC in progress"

    @property
    def is_up(self) -> bool:
        return self in (State.CONNECTED, State.WAITING, State.FRAME_REJECT)


class Reason(Enum):
    """What happened to a link. The last four leave it disconnected."""

    CALLING = auto()
    ANSWERED = auto()  # our call
    ACCEPTED = auto()  # their call
    RELINKING = auto()  # a link that was up is calling again
    RESET = auto()  # and is up again, or the other end started it afresh
    FRMR_SENT = auto()
    FRMR_RECEIVED = auto()
    CLOSING = auto()
    CLOSED = auto()  # in good order, by either end
    BUSY = auto()  # our call was refused
    RETRIES = auto()
    ABANDONED = auto()  # by a reset, a change of mode or the stop key


class Priority(IntEnum):
    """How soon a frame may take a clear channel."""

    DIGIPEAT = 0
    ACKNOWLEDGE = 1
    NORMAL = 2
    RETRY = 3


class Change(NamedTuple):
    reason: Reason
    detail: bytes = b""  # the three bytes of an FRMR
    in_reply: bool = False  # the other end hung up straight after a short line, such as BYE


class Packet(NamedTuple):
    pid: int
    data: bytes


class Rules:
    """One port's link parameters as they are at this moment, with times in seconds."""

    def __init__(self, settings: Settings, port: Port) -> None:
        self.settings = settings
        self.port = port

    def is_set(self, name: str) -> bool:
        """Whether the user chose this port's value. Settings know that only of both together."""
        values = self.settings.in_force[name]
        usual = self.settings.default(name)
        here, other = self.port, self.port.other
        was_for_other = values[here] == usual[here] and values[other] not in (
            usual[other],
            values[here],
        )
        return self.settings.is_set(name) and not was_for_other

    def calling_version(self, *, for_program: bool) -> Version:
        choice, is_version_2 = self.settings.v22[self.port], self.settings.ax25l2v2[self.port]
        wants_version_1 = not is_version_2 and self.is_set("ax25l2v2")
        if choice == "ON" or (choice == "AGW" and for_program and not wants_version_1):
            return Version.V2_2
        return Version.V2_0 if is_version_2 else Version.V1

    @property
    def answers_2_2(self) -> bool:
        return self.settings.v22[self.port] != "OFF"

    def is_paced(self, *, for_program: bool) -> bool:
        choice = self.settings.pace[self.port]
        return choice == "ON" or (choice == "AGW" and for_program)

    @property
    def retries(self) -> int:
        return self.settings.retry[self.port]

    @property
    def window(self) -> int:
        return self.settings.maxframe[self.port]

    @property
    def packet_bytes(self) -> int:
        return self.settings.paclen[self.port] or MAX_INFO_BYTES

    @property
    def full_duplex(self) -> bool:
        return self.settings.fulldup and self.port is Port.VHF

    @property
    def response_delay(self) -> float:
        return 0 if self.full_duplex else self.settings.resptime[self.port] / 10

    @property
    def check_after(self) -> float:
        return self.settings.check[self.port] * 10 or float("inf")

    def patience(self, digipeaters: int) -> float:
        """T1."""
        return self.settings.frack[self.port] * (2 * digipeaters + 1)

    def is_too_many(self, retries: int) -> bool:
        most = self.retries
        return retries > most and not (most == 0 and self.settings.behaviour.retry_zero_is_endless)
