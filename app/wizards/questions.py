"""Questions, and the checking of their answers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from modem.errors import AllmodeError
from modem.settings.kinds import Kind

Answers = Mapping[str, str]


@dataclass(frozen=True)
class Question:
    """Answered by typing a value of its `kind`, or by picking one of its `options`.

    `options` gives each one's own hint. `asked` sees the answers above it, and `check` sees its
    own too, and says what is wrong.
    """

    key: str
    label: str
    hint: str
    suggested: str = ""
    kind: Kind[Any] | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    current: Any = None  # for the kinds that keep part of the old value
    optional: bool = False
    asked: Callable[[Answers], object] = lambda answers: True
    check: Callable[[Answers], str] = lambda answers: ""

    def tidy(self, text: str) -> str:
        """The answer as a command would show it; raises AllmodeError."""
        text = text.strip()
        if self.kind is None or (self.optional and not text):
            return text
        value = self.kind.parse(text, self.current) if text else None
        if value is None:
            raise AllmodeError("This is needed", f"Give {self.kind.syntax}.")
        return "" if value == () else self.kind.show(value)


@dataclass
class Marks:
    """Tidy answers, and what is wrong. A question that is not asked keeps its suggestion."""

    answers: dict[str, str] = field(default_factory=dict)
    asked: list[str] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)


def mark(questions: Iterable[Question], typed: Answers, earlier: Answers | None = None) -> Marks:
    """`earlier` has the answers of other pages."""
    marks = Marks(dict(earlier or {}))
    for question in questions:
        key = question.key
        marks.answers[key] = question.suggested
        if not question.asked(marks.answers):
            continue
        marks.asked.append(key)
        try:
            marks.answers[key] = question.tidy(typed.get(key, question.suggested))
            problem = question.check(marks.answers)
        except AllmodeError as error:
            problem = str(error)
        if problem:
            marks.problems[key] = problem
    return marks
