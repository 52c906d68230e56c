"""A serial data link's health, as figures and as bars over time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from app.widgets.spans import Line, Span, first_that_fits, fitted, spread, width_of
from modem.modes.kwm.events import PERIOD_SECONDS, HealthReport, Tally

_BARS = "▁▂▃▄▅▆▇█"
_LABEL_WIDTH, _FIGURE_WIDTH = 9, 19
OUTRUN: Span = ("The device outruns the radio", "error bold")


class _Measure(NamedTuple):
    label: str
    value: Callable[[Tally], float | None]
    figure: Callable[[Tally], str]
    ink: str
    least_scale: float  # so that small changes of a small value do not look large


def _in(unit: str, value: float | None, digits: int) -> str:
    return "-" if value is None else f"{value:.{digits}f} {unit}"


_MESSAGES, _LOST, *_LEVELS = _MEASURES = (
    _Measure("messages", lambda t: t.sent + t.heard or None,
             lambda t: f"{t.sent:,} out {t.heard:,} in", "primary", 8),
    _Measure("lost", lambda t: t.lost or None, lambda t: f"{t.lost:,}", "error", 2),
    _Measure("delay", lambda t: t.delay, lambda t: _in("s", t.delay, 2), "accent", 2),
    _Measure("S/N", lambda t: t.snr_db, lambda t: _in("dB", t.snr_db, 0), "success", 30),
    _Measure("backlog", lambda t: t.backlog or None, lambda t: f"{t.backlog:,} B", "warning", 1024),
)  # fmt: skip
CHART_ROWS = len(_MEASURES) + 1


def _bars(measure: _Measure, periods: Sequence[Tally], width: int) -> list[Span]:
    values = [measure.value(each) for each in periods[-width:]]
    top = max(measure.least_scale, *(value or 0 for value in values), 0)
    spans: list[Span] = [(" " * (width - len(values)), "")]
    for value in values:
        height = round(max(value or 0, 0) / top * (len(_BARS) - 1))
        spans.append(("·", "faint") if value is None else (_BARS[height], measure.ink))
    return spans


def summary(report: HealthReport, width: int) -> Line:
    """One row, with as much of the recent past as fits."""
    total = report.total

    def row(bars: int) -> Line:
        spans: list[Span] = [OUTRUN] if report.outrun else [(_MESSAGES.figure(total), "")]
        spans += [("  lost ", "muted"), (_LOST.figure(total), "error" if total.lost else "")]
        for measure in _LEVELS:
            spans += [(f"  {measure.label} ", "muted"), (measure.figure(total), "")]
            spans += [(" ", ""), *_bars(measure, report.periods, bars)] if bars else []
        return spans

    return fitted(first_that_fits(map(row, (16, 12, 8, 6, 5, 4, 3, 0)), width), width)


def chart(report: HealthReport, width: int) -> list[Line]:
    """A row for each measure, and one for the time."""
    lines: list[Line] = []
    indent = _LABEL_WIDTH + _FIGURE_WIDTH
    bars = max(width - indent, 1)
    for measure in _MEASURES:
        figure = fitted([(measure.figure(report.total), "")], _FIGURE_WIDTH)
        label: Span = (f"{measure.label:{_LABEL_WIDTH}}", "muted")
        lines.append([label, *figure, *_bars(measure, report.periods, bars)])
    left: list[Span] = [OUTRUN] * report.outrun
    ago = f"{bars * PERIOD_SECONDS / 60:.0f} min ago"
    left.append((" " * max(indent - width_of(left), 2 * report.outrun) + ago, "faint"))
    return [*lines, spread(left, [("now", "faint")], width)]
