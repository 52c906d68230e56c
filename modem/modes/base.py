"""The interface of a mode: what one radio port does with its audio."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from modem.declaration import Ability, ModeDeclaration
from modem.dsp.audio import Effort, Samples
from modem.dsp.tuning.meter import TuningMeter
from modem.errors import AllmodeError
from modem.mode_table import MODES
from modem.modes.context import Context
from modem.modes.transmitter import Transmitter
from modem.ports import Port
from modem.settings.model import Settings
from modem.signals.base import SignalOptions
from modem.signals.finding import Finding

T = TypeVar("T")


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
    phase_keyed: bool = False  # its one tone is tuned by the phase scope


class Transceiver:
    """What a mode is given of its radio port."""

    def __init__(self, context: Context, port: Port, effort: Effort) -> None:
        self.context = context
        self.port = port
        self.transmitter = Transmitter(context, port)
        self.meter = TuningMeter()
        # Whatever drives the station keeps these five up to date.
        self.effort = effort
        self.has_audio = True
        self.latency = 0  # a sample sent as number n is on the air with received number n + latency
        self.overruns = 0  # how often received audio has been lost
        self.squelch_line: bool | None = None  # None if no such line is wired
        self._kept: dict[Callable[[], Any], Any] = {}

    def keep(self, factory: Callable[[], T]) -> T:
        """The port's one object of this class, which outlives changes of mode."""
        if factory not in self._kept:
            self._kept[factory] = factory()
        return self._kept[factory]


class Mode:
    """Options are keyword arguments of a subclass's constructor, which may refuse them."""

    name: ClassVar[str]
    declared: ClassVar[ModeDeclaration]
    speed_keys: ClassVar[Mapping[int, str]] = {}  # what Ctrl-C and each digit chooses

    def __init_subclass__(cls) -> None:
        for name, declared in MODES.items():
            if f"modem.modes.{declared.source}" == f"{cls.__module__}:{cls.__name__}":
                cls.name, cls.declared = name, declared

    def __init__(self, radio: Transceiver) -> None:
        self.radio = radio
        self.port = radio.port
        self.context = radio.context
        self.settings = radio.context.settings
        self.transmitter = radio.transmitter

    @property
    def now(self) -> float:
        return self.context.clock.now

    def has(self, ability: Ability) -> bool:
        return self.declared.has(ability)

    @classmethod
    def prepare(cls, settings: Settings, signal: SignalOptions) -> dict[str, Any]:
        """Set the parameters for copying an identified signal, and give the mode's options."""
        return {}

    def tune_to(self, finding: Finding) -> None:
        self.retune(finding.centre_hz)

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
