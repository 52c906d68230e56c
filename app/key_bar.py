"""The bottom line: the keys that work everywhere. Each can also be clicked."""

from collections.abc import Callable, Sequence

from textual import events

from app.actions.registry import ACTIONS, Action
from app.widgets.painted import Painted
from app.widgets.spans import Line, key_hints, width_of

_FULLEST_FIRST = (
    ("f1", "f2", "f3", "f4", "f5", "f6", "ctrl+p", "escape", "ctrl+c", "ctrl+q"),
    ("f1", "f2", "f3", "f4", "f5", "ctrl+p", "escape", "ctrl+c", "ctrl+q"),
    ("f1", "f2", "f3", "f4", "f5", "ctrl+p", "escape", "ctrl+q"),
    ("f1", "ctrl+p", "escape", "ctrl+q"),
)


class KeyBar(Painted):
    def __init__(self, do: Callable[[str], None]) -> None:
        super().__init__()
        self._do = do
        self._shown: list[Action] = []

    def paint(self, width: int, height: int) -> Sequence[Line]:
        by_key = {action.key: action for action in ACTIONS.values()}
        for keys in _FULLEST_FIRST:
            self._shown = [by_key[key] for key in keys]
            if width_of(_hints(self._shown)) <= width:
                break
        return [_hints(self._shown)]

    def on_click(self, event: events.Click) -> None:
        for count, action in enumerate(self._shown, 1):
            if event.x <= width_of(_hints(self._shown[:count])):
                self._do(action.name)
                return


def _hints(actions: Sequence[Action]) -> Line:
    return key_hints((action.key_name, action.label) for action in actions)
