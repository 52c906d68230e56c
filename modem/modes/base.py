"""The interface of a mode: what one radio port does with its audio."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from modem.dsp.audio import Samples
from modem.errors import AllmodeError

if TYPE_CHECKING:
    from modem.modes.radio import Radio


@dataclass(frozen=True)
class ModeStatus:
    """What the front panel and the tuning pane show."""

    label: str  # "1200", "RTTY 45/170"
    tones: tuple[float, ...] = ()  # mark and space, one for CW, none for baseband
    baud: float = 0.0
    state: str = ""  # a word or two more: "standby", "sending"
    receiving: bool = False  # RCV
    connected: bool = False  # CON, or LOCK
    pending: bool = False  # STA, or VAL
    blinked: bool = False  # CON is the other way round, for half of a blink


class Mode:
    """Options are keyword arguments of a subclass's constructor, which may refuse them."""

    name: ClassVar[str]

    def __init__(self, radio: "Radio") -> None:
        self.radio = radio
        self.port = radio.port
        self.context = radio.context
        self.settings = radio.context.settings
        self.transmitter = radio.transmitter

    @property
    def now(self) -> float:
        return self.context.clock.now

    def start(self) -> None:
        """The port is now this mode's."""

    def receive(self, samples: Samples) -> None:
        """The next audio, beginning at `transmitter.sample`; silence while we transmit."""

    def send(self, data: bytes) -> None:
        """Queue bytes from the operator or the serial port."""
        raise AllmodeError(f"{self.name.upper()} cannot send", "Choose another mode first.")

    def tick(self) -> None:
        """Time has moved on."""

    def stop(self) -> None:
        """Another mode is taking the port."""

    def room(self) -> int:
        """How many more bytes `send` should be given before the sender is held back."""
        return 0

    def abort(self) -> None:
        """The transmitter was stopped by the operator or the watchdog: do not key it again."""

    def setting_changed(self, name: str) -> None:
        """Called for every parameter that is changed while the mode runs."""

    def retune(self, centre_hz: float) -> None:
        """Move the tones so that they lie around this frequency."""
        raise AllmodeError("The tones of this mode are fixed", "Tune the radio instead.")

    def status(self) -> ModeStatus:
        return ModeStatus(self.name.upper())
