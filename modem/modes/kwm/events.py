"""What the serial data modes report, besides `DataReceived` and `DataSent`."""

from dataclasses import dataclass, replace

from modem.events import Event

PERIOD_SECONDS = 5


@dataclass(frozen=True)
class SerialStarted(Event):
    name: str
    polls: bool = False  # this is a POLL control site


@dataclass(frozen=True)
class LinesChanged(Event):
    """RTS comes from the device, and CTS tells it that it may send."""

    rts: bool
    cts: bool


@dataclass(frozen=True)
class RemotePolled(Event):
    pollid: int


@dataclass(frozen=True)
class RemoteReplied(Event):
    """`latency` runs from the poll being handed to us, and is None if none was waiting."""

    pollid: int
    data: bytes
    latency: float | None
    daytime: str


@dataclass(frozen=True)
class Tally:
    sent: int = 0  # messages
    heard: int = 0
    lost: int = 0
    delay: float | None = None  # from data being handed to us until it has left the transmitter
    snr_db: float | None = None
    backlog: int = 0  # bytes

    def with_latest(self, news: "Tally") -> "Tally":
        return Tally(
            self.sent + news.sent,
            self.heard + news.heard,
            self.lost + news.lost,
            self.delay if news.delay is None else news.delay,
            self.snr_db if news.snr_db is None else news.snr_db,
        )

    def with_worst(self, news: "Tally") -> "Tally":
        both = (self, news)
        return replace(
            self.with_latest(news),
            delay=max((each.delay for each in both if each.delay is not None), default=None),
            snr_db=min((each.snr_db for each in both if each.snr_db is not None), default=None),
            backlog=max(self.backlog, news.backlog),
        )


@dataclass(frozen=True)
class HealthReport(Event):
    total: Tally = Tally()  # counts since the mode began, and the latest measurements
    periods: tuple[Tally, ...] = ()  # oldest first, each with its worst measurements
    outrun: bool = False  # the device sends faster than the radio can
