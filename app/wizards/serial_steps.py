"""The two pages of questions that a serial data mode's wizard has."""

from collections.abc import Iterable

from textual.widget import Widget

from app.wizards.device_step import DeviceStep
from app.wizards.form import Form
from app.wizards.frame import Prose
from app.wizards.guides.serial import SerialGuide
from app.wizards.prose import points
from app.wizards.questions import Answers
from modem.engine import Engine


class LinkForm(Form):
    """It follows `device`, and shows what the answers of both mean for the operator's program."""

    DEFAULT_CSS = "LinkForm > #outlook { height: 3; }"

    def __init__(self, engine: Engine, guide: SerialGuide) -> None:
        super().__init__("Settings", guide.link_questions())
        after = [guide.ask_serial(), *guide.ask_traffic()]
        self.device = DeviceStep(engine, [guide.ask_protocol()], after, guide.suggestions)
        self._guide = guide
        self._outlook = Prose(id="outlook")
        self._outlook.can_focus = False

    def earlier(self) -> Answers:
        return {**self.device.marks.answers, "dte": self.device.setting}

    def below(self) -> Iterable[Widget]:
        yield self._outlook

    def enter(self) -> None:
        self.offer(self._guide.suggestions(self.earlier()))
        super().enter()

    def check(self) -> None:
        super().check()
        marks = self.marks
        if self.display and not marks.problems:
            warning = self._guide.outrun(marks.answers)
            text = warning or self._guide.time_out(marks.answers)
            self._outlook.show(
                points([text.partition(": ")[::2]], "warning" if warning else "primary")
            )
