"""What the skimmer tells the screen."""

from dataclasses import dataclass

from modem.events import Event
from modem.signals.finding import Finding


@dataclass(frozen=True)
class BandSignal:
    number: int  # stays the same for as long as it is listed
    finding: Finding
    hz: int
    snr_db: int
    on_air: bool
    text: str = ""  # the latest that was copied
    call: str = ""
    is_cq: bool = False
    is_for_us: bool = False


@dataclass(frozen=True)
class BandRead(Event):
    """The signals in the HF passband, lowest first."""

    signals: tuple[BandSignal, ...] = ()
    limit: int | None = None  # on the signals copied, while a slow computer holds it down
    on: bool = True
