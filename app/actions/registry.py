"""Each action is declared once; keys, key bar, command palette and help all come from that."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Protocol

from textual.screen import Screen

from app.aims import Aim
from app.streams import StreamsPane
from app.terminal.pane import TerminalPane
from app.theme import Palette
from app.traffic.pane import TrafficPane
from app.tuning.pane import TuningPane
from app.ui import Ui


class Panes(Ui, Protocol):
    """What an action is given."""

    streams: StreamsPane
    tuning: TuningPane
    traffic: TrafficPane
    terminal: TerminalPane
    palettes: dict[str, Palette]

    @property
    def screen(self) -> Screen[object]: ...

    def action_do(self, name: str) -> None: ...

    def stop_transmitting(self) -> None: ...

    def exit(self) -> None: ...


Perform = Callable[[Panes], Awaitable[None] | None]


@dataclass(frozen=True)
class Action:
    aim: Aim
    name: str
    title: str
    help: str
    perform: Perform
    key: str = ""
    label: str = ""  # on the key bar

    @property
    def key_name(self) -> str:
        return self.key.replace("ctrl+", "^").replace("escape", "esc").title()


ACTIONS: dict[str, Action] = {}


def declare(aim: Aim, name: str, title: str, help: str, perform: Perform) -> None:
    ACTIONS[name] = Action(aim, name, title, help, perform)


def action(
    aim: Aim, title: str, help: str, key: str = "", label: str = ""
) -> Callable[[Perform], Perform]:
    def register(perform: Perform) -> Perform:
        ACTIONS[perform.__name__] = Action(aim, perform.__name__, title, help, perform, key, label)
        return perform

    return register
