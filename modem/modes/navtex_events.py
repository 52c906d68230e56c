"""What NAVTEX reports, apart from the mode so that it is quick to import."""

from dataclasses import dataclass
from datetime import datetime

from modem.events import Event
from modem.ports import Port


@dataclass(frozen=True)
class NavtexMessage(Event):
    port: Port
    preamble: str  # station, class and serial number
    subject: str
    text: str
    received: datetime
    errors: int
    complete: bool  # NNNN was heard
