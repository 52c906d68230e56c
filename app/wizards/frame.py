"""The frame that leads through a wizard's steps, and what a step is."""

from collections.abc import Iterable, Sequence

from textual.actions import SkipAction
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from app.dialogs.base import Dialog
from app.ui import Part
from app.widgets.frame import Frame
from app.widgets.painted import Caption
from app.widgets.scrollback import Page
from app.widgets.spans import Line, Span

_SIZE = "width: 80; height: 24; padding: 0 1;"  # every step is written to fit


class Prose(Page):
    """Once it can scroll no further, the page keys turn the wizard's pages."""

    DEFAULT_CSS = "Prose { height: 1fr; }"

    def action_turn_page(self, pages: int) -> None:
        before = self.text
        super().action_turn_page(pages)
        if self.text == before:
            raise SkipAction


class Step(Vertical, Part):
    DEFAULT_CSS = "Step { height: 1fr; display: none; }"
    forward = "Next"
    busy = False  # making its changes, so there is no going back

    def __init__(self, title: str) -> None:
        """A step without a title comes after the changes are made, and has no way back."""
        super().__init__()
        self.title = title

    @property
    def wizard(self) -> "Wizard":
        return self.query_ancestor(Wizard)

    @property
    def wanted(self) -> bool:
        return True

    def enter(self) -> None:
        """It has come into view, and earlier answers may have changed."""

    def leave(self) -> None:
        """It has gone from view, in either direction."""

    def accept(self) -> None:
        """The operator wants to go on."""
        self.wizard.turn(1)


class Key(Caption):
    """A key's name and meaning, which can also be clicked."""

    def __init__(self, key: str, action: str, owner: Widget | None = None) -> None:
        super().__init__()
        self._key, self._action, self._owner = key, action, owner

    def label(self, meaning: str, ink: str = "primary bold") -> None:
        self.display = bool(meaning)
        self.styles.width = len(self._key) + len(meaning) + 5
        self.say([(f" {self._key} ", f"{ink} reverse"), (f" {meaning}", "bold")])

    async def on_click(self) -> None:
        await self.app.run_action(self._action, self._owner or self.screen)


class Wizard(Dialog[str]):
    DEFAULT_CSS = """
    Wizard #trail { height: 2; }
    Wizard #keys { height: 1; }
    Wizard #gap { width: 1fr; }
    """
    BINDINGS = [Binding("enter,pagedown", "forward"), Binding("pageup", "back")]
    AUTO_FOCUS = ""
    keys = ()

    def __init__(self, heading: str, steps: Sequence[Step]) -> None:
        super().__init__(heading)
        self.steps = steps
        self.step = steps[0]
        self._trail = Caption(id="trail")
        self._cancel = Key("Esc", "dismiss(None)")
        self._back, self._forward = Key("PgUp", "back"), Key("Enter", "forward")

    def contents(self) -> Iterable[Widget]:
        yield self._trail
        yield from self.steps
        yield Horizontal(self._cancel, Caption(id="gap"), self._back, self._forward, id="keys")

    def on_mount(self) -> None:
        self.query_one(Frame).set_styles(_SIZE)
        self._open(self.step)

    def action_forward(self) -> None:
        self.step.accept()

    def action_back(self) -> None:
        if self.step.title and self.step is not self.steps[0] and not self.step.busy:
            self.turn(-1)

    def turn(self, by: int) -> None:
        wanted = [step for step in self.steps if step.wanted or step is self.step]
        place = wanted.index(self.step) + by
        if place == len(wanted):
            self.dismiss(None)
            return
        self.step.leave()
        self.step.display = False
        self._open(wanted[place])

    def relabel(self) -> None:
        """Bring the trail and the keys up to date."""
        step = self.step
        self._trail.say(self._trail_line())
        self._cancel.label("Cancel" if step.title else "")
        self._back.label("Back" if step.title and step is not self.steps[0] else "")
        self._forward.label(step.forward, "success bold")

    def _open(self, step: Step) -> None:
        self.step, step.display = step, True
        self.set_focus(next((each for each in step.query("*") if each.can_focus), None))
        step.enter()
        self.relabel()

    def _trail_line(self) -> Line:
        spans: list[Span] = []
        ink = "success"
        for step in self.steps:
            if step.title and step.wanted:
                here = step is self.step
                spans += [("›" * bool(spans), "muted")]
                spans += [(f" {step.title} ", "primary bold reverse" if here else ink)]
                ink = "muted" if here else ink
        return spans
