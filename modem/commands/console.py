"""The place where commands are typed, as the commands see it."""

from collections.abc import Callable
from enum import Enum

from modem.events import Event
from modem.ports import Port, StreamId
from modem.settings.model import Settings
from modem.station import Station


class InputMode(Enum):
    """What becomes of the next thing typed."""

    COMMAND = "command"
    CONVERS = "convers"
    TRANSPARENT = "transparent"
    KEYBOARD = "keyboard"
    DIALOGUE = "dialogue"


def home_port(settings: Settings) -> Port:
    """The radio that is addressed after a reset, and the PK-232's only one."""
    if settings.personality == "KWM":
        return Port.VHF
    port = Port[settings.kamport]
    return port if settings.maxusers[port] else port.other


class Console:
    """Holds what each operator has to themselves: a stream and an input mode."""

    def __init__(self, station: Station, say: Callable[[str], None]) -> None:
        self.station = station
        self.settings = station.settings
        self.say = say
        self.stream = StreamId(home_port(self.settings), 0)
        self.mode = InputMode.COMMAND
        self.dialogue: Dialogue | None = None
        self.calling: set[StreamId] = set()  # streams on which this console placed a call
        self.is_program = False  # in a host mode, where no person waits for each answer
        self.last_set = ""  # the parameter that the previous command changed
        self.waiting_for_disk = 0  # how many commands are not finished until it has answered

    def select(self, stream: StreamId) -> None:
        self.stream = stream

    def enter(self, mode: InputMode) -> None:
        dialogue, self.dialogue, self.mode = self.dialogue, None, mode
        if dialogue:
            dialogue.end()

    def begin(self, dialogue: "Dialogue") -> None:
        self.enter(InputMode.DIALOGUE)
        self.dialogue = dialogue


class Dialogue:
    """A command that goes on asking. It finishes by entering another input mode."""

    prompt = ""
    takes_keys = False  # single keys rather than lines

    def __init__(self, console: Console) -> None:
        self.console = console

    def answer(self, text: str) -> None:
        """A line, or with `takes_keys` one character."""

    def on_event(self, event: Event) -> None:
        """Something has happened at the station."""

    def tick(self) -> None:
        """Time has moved on."""

    def end(self) -> None:
        """Called once, however the dialogue ends."""
