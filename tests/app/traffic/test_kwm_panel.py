from dataclasses import replace

from app.traffic.kwm_panel import MOST_MESSAGES, KwmPanel
from app.widgets.spans import text_of, width_of
from modem.events import DataReceived, DataSent
from modem.modes.kwm.events import (
    HealthReport,
    LinesChanged,
    RemotePolled,
    RemoteReplied,
    SerialStarted,
    Tally,
)
from modem.ports import Port


def panel_after(*events):
    panel = KwmPanel()
    for event in events:
        panel.handle(event)
    return panel


def rows(panel, height=5):
    lines = panel.paint(78, height)
    assert len(lines) <= height and max(map(width_of, lines)) <= 78
    return [" ".join(text_of(line).split()) for line in lines]


def test_data_counters_and_lines_are_shown_as_text_or_hex():
    panel = panel_after(
        SerialStarted("tup"),
        LinesChanged(rts=False, cts=True),
        DataSent(Port.VHF, b"ask"),
        DataReceived(Port.HF, b"fax"),
        DataReceived(Port.VHF, b"[/EX]\x1b"),
    )
    assert rows(panel) == ["TUP out 3 bytes in 6 bytes text ○ RTS ● CTS", "out ask", "in [/EX]␛"]
    panel.action_toggle_hex()
    assert rows(panel)[1] == "out 61 73 6b"


def test_a_control_site_lists_its_remotes():
    panel = panel_after(
        SerialStarted("poll", polls=True),
        RemotePolled(7),
        RemotePolled(2),
        RemoteReplied(2, b"4.72 m", 1.234, "12:00:05"),
    )
    assert rows(panel)[2:] == ["0002 1/1 1.23 s 12:00:05 4.72 m │", "0007 … 0/1 none yet │"]


def test_a_flood_is_counted_but_not_kept():
    panel = panel_after(SerialStarted("modem"), *[DataReceived(Port.VHF, b"12345")] * 20_000)
    assert "in 100,000 bytes" in rows(panel)[0]
    assert len(rows(panel, 10_000)) < 5 * MOST_MESSAGES


def test_health_is_one_row_or_a_graph_for_each_measure():
    periods = (Tally(1, 1, 0, 0.5, 30, 0), Tally(), Tally(8, 0, 2, 2.0, 15, 1024))
    report = HealthReport(Tally(9, 1, 2, 2.0, 15, 300), periods)
    panel = panel_after(SerialStarted("tup"), report)
    assert rows(panel)[1] == "9 out 1 in 2 lost delay 2.00 s ▃·█ S/N 15 dB █·▅ backlog 300 B ··█"
    assert rows(panel, 12)[1:3] == ["messages 9 out 1 in 2 lost ▂·█", "delay 2.00 s ▃·█"]
    panel.action_toggle_chart()
    assert rows(panel, 4)[-1] == "backlog 300 B ··█"
    panel.handle(replace(report, outrun=True))
    assert "outruns the radio" in rows(panel, 6)[-1] and "outruns the radio" in rows(panel, 12)[1]
