"""A serial data link's health, as figures and as bars over time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from app.widgets.spans import Line, Span, first_that_fits, fitted
from modem.modes.kwm.events import PERIOD_SECONDS, HealthReport, Tally

_BARS = "▁▂▃▄▅▆▇█"
_LABEL_WIDTH, _FIGURE_WIDTH = 9, 25
OUTRUN: Span = ("The device outruns the radio", "error bold")


class _Measure(NamedTuple):
    label: str
    value: Callable[[Tally], float | None]
    figure: Callable[[Tally], str]
    ink: str
    least_scale: float  # so that small changes of a small value do not look large


def _in(unit: str, value: float | None, digits: int) -> str:
    return "-" if value is None else f"{value:.{digits}f} {unit}"


_MESSAGES, *_LEVELS = _MEASURES = (
    _Measure("messages", lambda t: t.sent + t.heard + t.lost or None,
             lambda t: f"{t.sent:,} out {t.heard:,} in {t.lost:,} lost", "primary", 8),
    _Measure("delay", lambda t: t.delay, lambda t: _in("s", t.delay, 2), "secondary", 2),
    _Measure("S/N", lambda t: t.snr_db, lambda t: _in("dB", t.snr_db, 0), "success", 30),
    _Measure("backlog", lambda t: t.backlog or None, lambda t: f"{t.backlog:,} B", "warning", 1024),
)  # fmt: skip
CHART_ROWS = len(_MEASURES) + 1


def _bars(measure: _Measure, periods: Sequence[Tally]) -> list[Span]:
    top = max([measure.least_scale, *(measure.value(each) or 0 for each in periods)])
    spans: list[Span] = []
    for period in periods:
        if (value := measure.value(period)) is None:
            spans.append(("·", "faint"))
        else:
            ink = "error" if measure is _MESSAGES and period.lost else measure.ink
            spans.append((_BARS[round(max(value, 0) / top * (len(_BARS) - 1))], ink))
    return spans


def summary(report: HealthReport, width: int) -> Line:
    """One row, with as much of the recent past as fits."""
    total = report.total

    def row(bars: int) -> Line:
        counts = _MESSAGES.figure(total), "error" if total.lost else ""
        spans: list[Span] = [OUTRUN if report.outrun else counts]
        for measure in _LEVELS:
            spans += [(f"  {measure.label} ", "muted"), (measure.figure(total), "")]
            spans += [(" ", ""), *_bars(measure, report.periods[-bars:])] if bars else []
        return spans

    return fitted(first_that_fits(map(row, (16, 12, 8, 6, 5, 4, 3, 0)), width), width)


def chart(report: HealthReport, width: int) -> list[Line]:
    """A row for each measure, and one for the time."""
    lines: list[Line] = []
    indent = _LABEL_WIDTH + _FIGURE_WIDTH
    periods = report.periods[-max(width - indent, 1) :]
    for measure in _MEASURES:
        label: Span = (f"{measure.label:{_LABEL_WIDTH}}", "muted")
        figure = fitted([(measure.figure(report.total), "")], _FIGURE_WIDTH)
        lines.append([label, *figure, *_bars(measure, periods)])
    minutes, seconds = divmod(len(periods) * PERIOD_SECONDS, 60)
    span: Span = (f"the last {minutes}:{seconds:02}; red bars had losses", "faint")
    return [*lines, fitted([*fitted([OUTRUN] * report.outrun, indent), span], width)]
