"""`allmode doctor`: what this computer has, what is wrong with it, and the fix."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from app import computer
from app.cli.station_options import HOME
from modem.codes.visible import visible


@click.command(short_help="Check sound cards, serial ports and permissions.")
@HOME
@click.option("--report", is_flag=True, help="Add versions and settings, for a bug report.")
def doctor(home: Path | None, report: bool) -> None:
    """List radio interfaces, sound cards and keying devices, and check the settings.

    Nothing is keyed or changed. Each problem comes with its fix. A report leaves out passcodes.
    """
    if report:
        from app.cli.report import bug_report

        click.echo(visible(bug_report(home, "\n".join(_lines(home)))))
    else:
        for line in _lines(home):
            click.echo(visible(line))


def _lines(home: Path | None) -> Iterator[str]:
    problems = 0
    for title, findings in _sections(home):
        yield title
        for text, fix in findings:
            yield from computer.as_lines(text, fix)
            problems += bool(fix)
    yield f"\n{problems or 'No'} problem{'s' * (problems != 1)} found."


def _sections(home: Path | None) -> Iterator[tuple[str, Sequence[tuple[str, str]]]]:
    yield "Computer", computer.findings()
    try:
        from modem.engine.checkup import checkup
    except ImportError as error:
        yield "Devices and settings", [computer.unloadable(error.name or "A library", error)]
    else:
        yield from checkup(home)
