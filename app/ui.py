"""What a pane, dialog, action or wizard may ask of the workstation."""

from typing import Literal, Protocol, TypeVar, cast

from textual.dom import DOMNode
from textual.screen import Screen

from app.bridge import Bridge, SessionRequest
from app.theme import Palette
from modem.engine import Engine

T = TypeVar("T")
Large = Literal["", "tuning", "traffic", "terminal", "band"]
Severity = Literal["information", "warning", "error"]
# Keys that are typed ahead wait for every worker but those of this group.
BACKGROUND = "background"


class Ui(Protocol):
    bridge: Bridge
    engine: Engine

    @property
    def palette(self) -> Palette: ...

    def tell(self, text: str, remedy: str = "", severity: Severity = "warning") -> None:
        """On the advice line."""

    def say(self, text: str, ink: str = "") -> None:
        """In the terminal's conversation."""

    def in_turn(self, request: SessionRequest) -> None:
        """Make a request of the session after the keys that have been pressed already."""

    def arrange(self, large: Large) -> None:
        """Give one pane most of the screen, and the keyboard; or give them back."""

    async def ask(self, dialog: Screen[T]) -> T:
        """Open a dialog and wait for its answer; for an action or another worker."""


class Part(DOMNode):
    @property
    def ui(self) -> Ui:
        return cast(Ui, self.app)
