"""What APRS messaging tells the world."""

from dataclasses import dataclass
from datetime import datetime
from enum import Enum

from modem.codes.visible import visible
from modem.events import Event
from modem.ports import Port

# After each transmission of a message. Digipeaters drop a repeat that comes within 30 s.
WAITS_SECONDS = (32, 60, 120, 240, 480, 60)


def one_line(text: str) -> str:
    """Text from the air must not begin a line of its own at a terminal or in a log."""
    return visible(text).replace("\n", "<0x0a>")


class State(Enum):
    UNREAD = "unread"
    READ = "read"
    SENDING = "sending"
    DELIVERED = "delivered"
    REJECTED = "rejected"
    UNANSWERED = "unanswered"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class TextMessage:
    """One line of a conversation."""

    correspondent: str
    text: str
    time: datetime
    state: State
    number: str = ""
    port: Port = Port.VHF
    tries: int = 0

    @property
    def is_ours(self) -> bool:
        return self.state not in (State.UNREAD, State.READ)

    @property
    def progress(self) -> str:
        is_sending = self.state is State.SENDING
        return f"try {self.tries} of {len(WAITS_SECONDS)}" if is_sending else self.state.value


@dataclass(frozen=True)
class ConversationsChanged(Event):
    messages: tuple[TextMessage, ...]  # all of them, oldest first

    @property
    def unread(self) -> int:
        return sum(each.state is State.UNREAD for each in self.messages)


@dataclass(frozen=True)
class EmergenciesChanged(Event):
    unseen: tuple[str, ...]  # stations and objects in trouble that the operator has yet to look at
