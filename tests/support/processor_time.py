"""A pytest plug-in: `--processor-time N` lists the N files and tests that cost the most."""

import os
from collections import Counter

import pytest

_seconds = Counter()


def pytest_addoption(parser):
    words = "list the N files and tests that take the most processor time, their children's too"
    parser.addoption("--processor-time", type=int, default=0, metavar="N", help=words)


def _used():
    return sum(os.times()[:4])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    item.processor_time_before = _used()
    return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    report.processor_time = _used() - item.processor_time_before
    return report


def pytest_runtest_logreport(report):
    _seconds[report.nodeid] = getattr(report, "processor_time", 0)  # none if its worker died


def pytest_terminal_summary(terminalreporter, config):
    if not (count := config.option.processor_time):
        return
    files = Counter()
    for test, seconds in _seconds.items():
        files[test.partition("::")[0]] += seconds
    terminalreporter.section(f"processor time: {files.total():.0f} s")
    for name, seconds in files.most_common(count) + _seconds.most_common(count):
        terminalreporter.line(f"{seconds:6.1f} s  {name}")
