"""The state of the engine's devices, in a form that any thread may read."""

from dataclasses import dataclass, field

from modem.dsp.audio import Effort
from modem.modes.igate.events import GateStatus
from modem.ports import Pair
from modem.settings.serial import SerialSettings


@dataclass(frozen=True)
class PortStatus:
    audio: str = ""  # as in the settings; empty for none
    ptt: str = ""
    problem: str = ""  # with its remedy
    rate: int = 0  # that of the card; 0 while there is none
    overruns: int = 0
    rate_error: float = 0.0  # how much faster the card runs than it says, as a fraction
    latency_ms: int = 0
    dial_hz: int | None = None
    sideband: str = ""  # LSB or USB, if the radio has told
    keyed_by_other: bool = False  # the radio transmits, and not at our word
    live: bool = False  # the audio is from the air now: not a recording, nor the practice band


@dataclass(frozen=True)
class DteStatus:
    name: str
    protocol: str = ""
    attached: bool = False
    rts: bool = False
    cts: bool = False
    problem: str = ""


@dataclass(frozen=True)
class TrialStatus:
    """What a serial port on trial has heard at its present speed."""

    attached: bool = False
    uart: bool = False
    problem: str = ""
    recent: bytes = b""
    count: int = 0
    errors: int = 0  # characters with a bad parity or stop bit
    message_bytes: int = 0  # on average; 0 until it is measured
    messages_a_minute: int = 0
    trying: SerialSettings | None = None  # while its speed is sought
    searched: bool = False
    found: SerialSettings | None = None


@dataclass(frozen=True)
class Client:
    kind: str  # KISS, AGW or DTE
    address: str


@dataclass(frozen=True)
class EngineStatus:
    ready: bool = False
    practice: bool = False
    effort: Effort = Effort.FULL
    ports: Pair[PortStatus] = field(default_factory=lambda: Pair(PortStatus(), PortStatus()))
    dte: DteStatus | None = None
    clients: tuple[Client, ...] = ()
    igate: GateStatus | None = None  # None under IGATE OFF
