"""Keeps the record of a serial data link, and notices when the device outruns the radio."""

from collections import deque
from dataclasses import replace
from itertools import pairwise

from modem.events import Notice
from modem.modes.context import Context
from modem.modes.kwm.events import PERIOD_SECONDS, HealthReport, Tally

_PERIODS_KEPT = 120
_REPORT_SECONDS = 0.5
# The delay has grown through this many periods, by this much in each, to this much.
_RISING_PERIODS, _LEAST_RISE_SECONDS, _LATE_SECONDS = 4, 0.05, 2.0
_ONE_WRITE_SECONDS = 1.0  # a buffer that fills sooner was given a file, which can wait


class Health:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._total = Tally()
        self._periods = deque([Tally()], maxlen=_PERIODS_KEPT)
        self._period_ends = context.clock.now + PERIOD_SECONDS
        self._report_due = self._empty_at = self._fed_at = context.clock.now
        self._reported: HealthReport | None = None
        self._filled = self._outrun = False

    def fed(self) -> None:
        self._fed_at = self._context.clock.now

    def sent(self, messages: int, delay: float) -> None:
        self._add(Tally(sent=messages, delay=delay))

    def heard(self, snr_db: float | None) -> None:
        self._add(Tally(heard=1, snr_db=snr_db))

    def lost(self) -> None:
        self._add(Tally(lost=1))

    def tick(self, waiting: int, *, full: bool) -> None:
        now = self._context.clock.now
        if not waiting:
            self._empty_at, self._filled, self._outrun = now, False, False
        elif waiting > self._periods[-1].backlog:
            self._add(Tally(backlog=waiting))
        if full and not self._filled:
            self._filled = True
            if now - self._empty_at > _ONE_WRITE_SECONDS:
                self._tell_of_outrun("the buffer is full")
        if now >= self._period_ends:
            if self._falling_behind:
                self._tell_of_outrun(f"its data is {self._periods[-1].delay:.1f} s late")
            self._period_ends = now + PERIOD_SECONDS
            self._periods.append(Tally())
        if now >= self._report_due:
            self._report_due = now + _REPORT_SECONDS
            total = replace(self._total, backlog=waiting)
            report = HealthReport(total, tuple(self._periods), self._outrun or self._filled)
            if report != self._reported:
                self._reported = report
                self._context.emit(report)

    @property
    def _falling_behind(self) -> bool:
        delays = [each.delay or 0.0 for each in list(self._periods)[-_RISING_PERIODS:]]
        rises = [0 < old < new - _LEAST_RISE_SECONDS for old, new in pairwise(delays)]
        still_fed = self._context.clock.now - self._fed_at < PERIOD_SECONDS
        never_empty = self._context.clock.now - self._empty_at > 2 * PERIOD_SECONDS
        rising = sum(rises) == _RISING_PERIODS - 1 and delays[-1] > _LATE_SECONDS
        return rising and still_fed and never_empty

    def _add(self, news: Tally) -> None:
        self._periods[-1] = self._periods[-1].with_worst(news)
        self._total = self._total.with_latest(news)

    def _tell_of_outrun(self, effect: str) -> None:
        if not self._outrun and self._total.sent:
            self._outrun = True
            remedy = "Have it send less, or use a faster modem."
            self._context.emit(Notice(f"The device outruns the radio: {effect}", remedy))
