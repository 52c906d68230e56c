"""What a tab of the middle pane declares. A new one needs only a line in `TABS` besides."""

from collections.abc import Collection, Sequence
from typing import ClassVar

from textual.message import Message

from app.snapshot import Snapshot
from app.widgets.painted import Painted
from app.widgets.spans import Line


class Reveal(Message):
    """Asks the pane to open another tab, with its cursor on this name."""

    def __init__(self, tab: str, name: str) -> None:
        super().__init__()
        self.tab, self.name = tab, name


class Tab(Painted, can_focus=True):
    title: ClassVar[str]
    summary: ClassVar[str]
    modes: ClassVar[Collection[str]] = ()  # it comes to the front when one of these starts
    tall: ClassVar[bool] = False
    needs_room: ClassVar[bool] = False  # in use on a short screen, it hides the panes above
    actions: ClassVar[Sequence[tuple[str, str, str]]] = ()  # for the palette: action, title, help

    def has_use(self, snapshot: Snapshot) -> bool:
        """Without one it is left out of the pane's edge, though the palette can still open it."""
        return True

    def select(self, name: str) -> None:
        """For `Reveal`."""

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        return ()

    @property
    def remark(self) -> Line:
        """Follows the title."""
        return ()
