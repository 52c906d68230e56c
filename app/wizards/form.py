"""A step of questions, one to a line, which are checked as they are typed."""

from collections.abc import Iterable, Sequence

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input

from app.text import neutral
from app.widgets.painted import Caption, Painted
from app.widgets.spans import Line, Span, spread, width_of
from app.wizards.frame import Prose, Step
from app.wizards.prose import GAP
from app.wizards.questions import Answers, Marks, Question, mark


class Picker(Painted, can_focus=True):
    """Shows all its options if they fit, and otherwise one at a time."""

    BINDINGS = [Binding("left", "move(-1)"), Binding("right,space", "move(1)")]

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.ask(question)

    def ask(self, question: Question) -> None:
        self._options = list(question.options)
        self.value = question.suggested

    def action_move(self, by: int) -> None:
        self._pick(self._options[(self._options.index(self.value) + by) % len(self._options)])

    def on_click(self, event: events.Click) -> None:
        if width_of(self._all()) > self.size.width:
            self.action_move(1)
            return
        edge = 0
        for option, span in zip(self._options, self._all(), strict=True):
            if event.x < (edge := edge + width_of([span])):
                self._pick(option)
                return

    def paint(self, width: int, height: int) -> Sequence[Line]:
        if width_of(self._all()) <= width:
            return [self._all()]
        place = f" {self._options.index(self.value) + 1} of {len(self._options)}"
        return [spread([self._span(self.value)], [(place, "muted")], width)]

    def _pick(self, option: str) -> None:
        self.value = option
        self.redraw()
        self.query_ancestor(Form).check()

    def _all(self) -> Line:
        return [self._span(option) for option in self._options]

    def _span(self, option: str) -> Span:
        if option != self.value:
            return f"○ {neutral(option)}  ", "muted"
        return f"● {neutral(option)}  ", "primary bold" if self.has_focus else "bold"


class Row(Horizontal):
    DEFAULT_CSS = """
    Row { height: 1; }
    Row > Caption { width: 26; }
    Row > Picker, Row > Input { width: 1fr; height: 1; }
    Row > Input:ansi > .input--selection {
        color: $primary; background: ansi_default; text-style: reverse;
    }
    """

    def __init__(self, question: Question) -> None:
        self.question = question
        self.offered = question.suggested
        self._label = Caption()
        self.entry: Picker | Input = (
            Picker(question)
            if question.options
            else Input(question.suggested, "none" * question.optional, compact=True, max_length=255)
        )
        super().__init__(self._label, self.entry)

    def relabel(self, *, here: bool, wrong: bool) -> None:
        ink = "error" if wrong else "primary" if here else ""
        sign = "▸" if here else "✗" if wrong else " "
        self._label.say([(f"{sign} {self.question.label}", ink + " bold" * here)])


class Form(Step):
    DEFAULT_CSS = "Form > #hint { margin-top: 1; }"
    BINDINGS = [Binding("up", "move(-1)"), Binding("down", "move(1)"), Binding("enter", "onward")]

    def __init__(self, title: str, questions: Iterable[Question]) -> None:
        super().__init__(title)
        self._rows = [Row(question) for question in questions]
        self._hint = Prose(id="hint")
        self._hint.can_focus = False
        self._here = self._rows[0]
        self._tried_to_go_on = False

    @property
    def marks(self) -> Marks:
        typed = {row.question.key: row.entry.value for row in self._rows}
        return mark((row.question for row in self._rows), typed, self.earlier())

    @property
    def here(self) -> str:
        """The key of the question that has the cursor."""
        return self._here.question.key

    def suggest(self, answers: Answers) -> None:
        """Start afresh from these answers. The other questions go back to their own."""
        self.fill({row.question.key: row.question.suggested for row in self._rows} | dict(answers))

    def fill(self, answers: Answers) -> None:
        for row in self._rows:
            row.entry.value = answers.get(row.question.key, row.entry.value)
            if isinstance(row.entry, Picker):
                row.entry.redraw()

    def offer(self, answers: Answers) -> None:
        """Change these suggestions, but no answer that the operator has changed."""
        for row in self._rows:
            key = row.question.key
            if key in answers and row.entry.value == row.offered != answers[key]:
                row.offered = answers[key]
                self.fill({key: row.offered})

    def renew(self, question: Question) -> None:
        """The options of a question have changed."""
        for row in self._rows:
            if row.question.key == question.key and isinstance(row.entry, Picker):
                row.question = question
                row.entry.ask(question)

    def earlier(self) -> Answers:
        """The answers of other pages, on which these questions depend."""
        return {}

    def compose(self) -> ComposeResult:
        yield from self.above()
        yield from self._rows
        yield self._hint
        yield from self.below()

    def above(self) -> Iterable[Widget]:
        return ()

    def below(self) -> Iterable[Widget]:
        return ()

    def enter(self) -> None:
        self._go_to(self._rows[0])

    def accept(self) -> None:
        problems = self.marks.problems
        if not problems:
            super().accept()
            return
        self._tried_to_go_on = True
        self._go_to(next(row for row in self._rows if row.question.key in problems))

    def check(self) -> None:
        marks = self.marks
        # An empty answer is no mistake until the operator tries to go on.
        problems = {
            row: marks.problems[row.question.key]
            for row in self._rows
            if row.question.key in marks.problems and (row.entry.value or self._tried_to_go_on)
        }
        if self._here.question.key not in marks.asked:
            self._go_to(self._asked()[0])
            return
        for row in self._rows:
            row.display = row.question.key in marks.asked
            row.relabel(here=row is self._here, wrong=row in problems)
        self._hint.show(self._hint_lines(problems))
        self.wizard.relabel()

    def action_move(self, by: int) -> None:
        asked = self._asked()
        self._go_to(asked[(asked.index(self._here) + by) % len(asked)])

    def action_onward(self) -> None:
        if self._here.question.key in self.marks.problems:
            self._tried_to_go_on = True
            self.check()
        elif self._here is self._asked()[-1]:
            self.accept()
        else:
            self.action_move(1)

    def on_input_changed(self) -> None:
        self.check()

    def on_input_submitted(self) -> None:
        self.action_onward()

    def on_descendant_focus(self) -> None:
        self._here = next(
            (row for row in self._rows if row.entry is self.screen.focused), self._here
        )
        self.check()

    def _asked(self) -> list[Row]:
        asked = self.marks.asked
        return [row for row in self._rows if row.question.key in asked]

    def _go_to(self, row: Row) -> None:
        self._here = row
        self.check()
        self.screen.set_focus(row.entry)

    def _hint_lines(self, problems: dict[Row, str]) -> list[Line]:
        question = self._here.question
        words = (question.options.get(self._here.entry.value, ""), question.hint)
        lines: list[Line] = [[(neutral(" ".join(filter(None, words))), "")]]
        if problems:
            row = self._here if self._here in problems else next(iter(problems))
            where = f"{row.question.label}: " * (row is not self._here)
            return [*lines, [(f"✗ {where}{neutral(problems[row])}", "error bold")]]
        keys = "←→ choose   " * (len(question.options) > 1) + "↑↓ move   PgDn accept them all"
        return [*lines, GAP, [(keys, "muted")]]
