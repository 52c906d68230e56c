"""LINKTEST, as a dialogue that reports each probe and ends with the verdict."""

import textwrap

from modem.codes.callsign import Route
from modem.commands.actions.link import far_call, links
from modem.commands.command import NOT_WHILE_CONNECTED, Refusal
from modem.commands.console import Console, Dialogue, InputMode
from modem.ports import Port
from modem.settings.compound import PATH
from modem.settings.kinds import BadValue

_LINE_WIDTH = 72


class _LinkTest(Dialogue):
    def __init__(self, console: Console, route: Route) -> None:
        super().__init__(console)
        self._run = console.station.testers[console.stream.port].start(route)
        self._shown = self._run.report
        console.say(f"Testing the link to {route}; Ctrl-C stops")

    def answer(self, text: str) -> None:
        if text.strip():
            self.console.say("The link test is running; Ctrl-C stops it")

    def tick(self) -> None:
        before, report = self._shown, self._run.report
        self._shown = report
        for number, seconds in list(enumerate(report.round_trips, 1))[len(before.round_trips) :]:
            self.console.say(f"{number:2}  {f'{seconds:.2f} s' if seconds else 'lost'}")
        if report.verdict:
            self.console.enter(InputMode.COMMAND)
        elif report.trying != before.trying:
            self.console.say(report.trying)

    def end(self) -> None:
        say, port = self.console.say, self._shown.port
        if not self._run.report.verdict:
            self.console.station.testers[port].stop()
        report = self._run.report
        for label, figure in report.figures:
            say(f"{label:13}{figure}")
        if report.proposal is not None:
            half = f"{report.proposal}/" if port is Port.HF else f"/{report.proposal}"
            say(f"{'To use that':13}TXDELAY {half}")
        for line in textwrap.wrap(report.advice, _LINE_WIDTH):
            say(line)
        say(report.summary)


def link_test(console: Console, argument: str) -> None:
    if not (route := argument and PATH.parse(argument)):
        raise BadValue("LINKTEST needs a call sign", "Type LINKTEST and the far end's call.")
    here = (each for each in links(console.station) if each.stream.port is console.stream.port)
    if route.destination in map(far_call, here):  # before AX.25 2.2, TEST would reset the link
        raise Refusal(NOT_WHILE_CONNECTED, f"Disconnect from {route.destination} first.")
    console.begin(_LinkTest(console, route))
