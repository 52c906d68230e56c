"""The step that tries the real far end over the air, once a serial data mode has been set up."""

from collections.abc import Callable

from textual.binding import Binding

from app.dialogs.base import paragraph
from app.dialogs.far_end import choose_fault
from app.text import neutral
from app.widgets.spans import Line
from app.wizards.frame import Step
from app.wizards.guide import Guide
from app.wizards.prose import GAP
from app.wizards.questions import Answers
from app.wizards.steps import Reading
from modem.codes.callsign import Route
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.mode_table import modes_with
from modem.modes.linktest.events import PRACTICE_CALL, LinkReport, ProbeAnswered, Verdict
from modem.ports import Port
from modem.settings.compound import PATH
from modem.station import Station

_LABEL_WIDTH = 13


def link_steps(guide: Guide, answers: Callable[[], Answers]) -> list[Step]:
    """They follow the step that applies the settings."""
    is_serial = guide.name in modes_with(Ability.SERIAL_DATA)
    return [LinkStep(guide, answers)] if is_serial else []


class LinkStep(Reading):
    BINDINGS = [
        Binding("t,T", "test"),
        Binding("w,W", "wait"),
        Binding("s,S", "skip"),
        Binding("f,F", "fault"),
    ]

    def __init__(self, guide: Guide, answers: Callable[[], Answers]) -> None:
        super().__init__("", self._page, "Skip")
        self._guide, self._answers = guide, answers
        self._is_plain_modem = guide.name in modes_with(Ability.UNFRAMED)
        self._report: LinkReport | None = None
        self._caller: ProbeAnswered | None = None
        self._waiting = self._is_open = False
        self._note: Line = GAP
        self._proposal: int | None = None

    def enter(self) -> None:
        self._is_open = True
        self.ui.bridge.subscribe(LinkReport, self._reported)
        self.ui.bridge.subscribe(ProbeAnswered, self._called)
        self.ui.bridge.run(lambda station: station.testers.vhf.attend(True))
        self._show()

    def leave(self) -> None:
        if self._is_open:
            self._is_open = False
            self.ui.bridge.unsubscribe(LinkReport, self._reported)
            self.ui.bridge.unsubscribe(ProbeAnswered, self._called)
            self.ui.bridge.run(lambda station: station.testers.vhf.attend(False))

    def on_unmount(self) -> None:
        self.leave()

    def accept(self) -> None:
        if (steps := self._proposal) is None:
            super().accept()
            return

        def apply(station: Station) -> None:
            station.settings.set("txdelay", steps, Port.VHF)
            station.save_settings()

        self.ui.bridge.run(apply)
        self._proposal = None
        self._note = [(f"✓ TXDELAY is now {steps}, and saved.", "success bold")]
        self._show()

    def action_skip(self) -> None:
        self.wizard.turn(1)

    async def action_test(self) -> None:
        if not self._is_testing:
            route = self._route
            await self._begin(lambda station: station.testers.vhf.start(route), waiting=False)

    async def action_wait(self) -> None:
        if not (self._is_testing or self._guide.practising):
            route = self._route
            await self._begin(lambda station: station.testers.vhf.wait_for(route), waiting=True)

    def action_fault(self) -> None:
        if self._guide.practising and not self._is_testing:
            self.run_worker(choose_fault(self.ui))

    @property
    def _route(self) -> Route:
        if self._guide.practising:
            return Route(PRACTICE_CALL)
        call, via = self._answers()["far_call"], self._answers().get("via")
        route = PATH.parse(f"{call} VIA {via}" if via else call)
        assert route
        return route

    @property
    def _is_testing(self) -> bool:
        return self._report is not None and self._report.verdict is None

    async def _begin(self, request: Callable[[Station], object], *, waiting: bool) -> None:
        def refusal(station: Station) -> str:
            try:
                request(station)
            except AllmodeError as error:
                return str(error)
            return ""

        self._report = self._caller = self._proposal = None
        problem = await self.ui.bridge.ask(refusal)
        self._note = [(f"✗ {neutral(problem)}", "error bold")] if problem else GAP
        self._waiting = waiting and not problem
        self._show()

    def _reported(self, report: LinkReport) -> None:
        if report.port is Port.VHF:
            is_new = report.proposal != self.ui.engine.settings.txdelay.vhf
            self._report, self._proposal = report, report.proposal if is_new else None
            self._show()

    def _called(self, caller: ProbeAnswered) -> None:
        if caller.port is Port.VHF and not self._is_testing:
            self._caller, self._report, self._proposal, self._note = caller, None, None, GAP
            self._show()

    def _show(self) -> None:
        is_done = self._caller or (self._report and not self._is_testing)
        self.forward = "Apply" if self._proposal is not None else "Next" if is_done else "Skip"
        super().enter()
        self.wizard.relabel()

    def _page(self) -> list[Line]:
        heading = [(f"Your station is set up. Now try the real link to {self._route}.", "bold")]
        if self._report:
            body = _outcome(self._report)
        elif self._caller:
            body = _being_tested(self._caller)
        else:
            body = paragraph(self._introduction())
        note = [GAP, self._note] if self._note else []
        return [heading, GAP, *body, *note, GAP, *self._choices()]

    def _introduction(self) -> str:
        call = self._route.destination
        if self._waiting:
            calling = f" For five minutes, your radio also calls {call} now and then."
            return f"Waiting for {call}: press T there.{calling * (not self._is_plain_modem)}"
        needs = "must be at this page" if self._is_plain_modem else "only has to be running"
        far_end = "is the practice band's far end" if self._guide.practising else needs
        return (
            "The test keys your radio on and off for about half a minute. It measures the signal "
            "at both ends, and finds the shortest key-up delay that works. Neither device sees "
            f"any of it.\n\n{call} {far_end}."
        )

    def _choices(self) -> list[Line]:
        if self._is_testing:
            return []
        keys = {"T": "Test again" if self._report else "Test the link"}
        if self._guide.practising:
            keys["F"] = "Give the path a fault to find"
        elif not self._waiting:
            keys["W"] = "Wait for the other end's test"
        if self._proposal is not None:
            now = self.ui.engine.settings.txdelay.vhf
            keys["S"] = f"Keep TXDELAY {now}. Enter changes it to {self._proposal}, as measured"
        return [
            [(f" {key} ", "primary bold reverse"), (f" {words}", "bold")]
            for key, words in keys.items()
        ]


def _row(label: str, text: str) -> Line:
    return [(f"{label:{_LABEL_WIDTH}}", "muted"), (text, "")]


def _outcome(report: LinkReport) -> list[Line]:
    marks = (("● ", "success") if each else ("× ", "error") for each in report.round_trips)
    lines = [[*_row("Answers", ""), *marks], *(_row(*each) for each in report.figures), GAP]
    if not report.verdict:
        return [*lines, [(f"{report.trying or 'Testing'}…", "muted")]]
    sign, ink = ("✓", "success") if report.verdict is Verdict.GOOD else ("✗", "error")
    advice = paragraph(report.advice) if report.advice else []
    return [*lines, [(f"{sign} {report.summary}", f"{ink} bold")], *advice]


def _being_tested(caller: ProbeAnswered) -> list[Line]:
    call = neutral(str(caller.caller))
    lines = [_row("Tested by", call), _row("Probes heard", str(caller.count))]
    lines += [_row("Heard here", str(caller.reading)), GAP]
    if not caller.one_way:
        return [*lines, *paragraph(f"The verdict appears at {call}.")]
    advice = f"{call} hears none of your answers. Check that your radio keys and is given audio."
    return [*lines, [("✗ Heard one way only", "error bold")], *paragraph(advice)]
