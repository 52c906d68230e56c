"""What a link test tells the world."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from modem.codes.callsign import Call
from modem.events import Event
from modem.ports import Port

PRACTICE_CALL = Call("SITE")  # the practice band's far end


class Reading(NamedTuple):
    """How one end hears the other."""

    snr_db: int  # against the noise in 3 kHz
    level_db: int  # against full scale
    clipping: int  # percent of the way to a square wave
    twist_db: int  # high tones against low

    def __str__(self) -> str:
        return f"{self.snr_db} dB above the noise, level {self.level_db} dBFS"


class Verdict(Enum):
    GOOD = "the link is good"
    NO_ANSWER = "no answer"
    ONE_WAY = "heard one way only"
    TOO_QUIET = "too quiet"
    DISTORTED = "distorted"
    KEY_UP = "key-up too short"
    LOSSY = "frames are being lost"
    BUSY = "the channel stayed busy"
    STOPPED = "stopped"


@dataclass(frozen=True)
class LinkReport(Event):
    """After each probe, and with a `verdict` at the end. Key-ups are in TXDELAY's steps."""

    port: Port
    call: Call
    round_trips: tuple[float | None, ...] = ()  # of the probes sent with the settings in force
    trying: str = ""  # what the later probes are for
    round_trip: float | None = None
    here: Reading | None = None
    there: Reading | None = None
    shortest: int | None = None
    proposal: int | None = None
    verdict: Verdict | None = None
    advice: str = ""

    @property
    def answered(self) -> int:
        return sum(each is not None for each in self.round_trips)

    @property
    def summary(self) -> str:
        share = f"{self.answered} of {len(self.round_trips)} answered"
        return f"{share}: {self.verdict.value}" if self.verdict else share

    @property
    def figures(self) -> list[tuple[str, str]]:
        rows = []
        if self.here:
            rows.append(("Heard here", str(self.here)))
            rows.append(("Heard there", str(self.there or "not reported")))
        if self.round_trip is not None:
            rows.append(("Round trip", f"{self.round_trip:.2f} s"))
        if self.shortest is not None and self.proposal is not None:
            works = f"{10 * self.shortest} ms works; with a margin, {10 * self.proposal} ms"
            rows.append(("Key-up", works))
        return rows


@dataclass(frozen=True)
class ProbeAnswered(Event):
    """Another station is testing its link to us."""

    port: Port
    caller: Call
    count: int  # of its probes that we have heard
    reading: Reading
    one_way: bool  # it has heard none of our answers
