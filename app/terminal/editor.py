"""A line being typed, with history and completion."""

import re
from collections import deque
from collections.abc import Callable, Sequence

MOST_REMEMBERED = 200
LONGEST_ENTRY = 4000
_LAST_WORD = re.compile(r"\S*\s*$")


class LineEditor:
    def __init__(self) -> None:
        self.before = self.after = ""  # the cursor
        self._history: deque[str] = deque(maxlen=MOST_REMEMBERED)  # newest first
        self._back = 0
        self._draft = ""
        self._candidates: deque[str] = deque()

    @property
    def text(self) -> str:
        return self.before + self.after

    def insert(self, text: str) -> bool:
        """False if the line is full."""
        fits = len(self.text) + len(text) <= LONGEST_ENTRY
        self.before += text * fits
        return fits

    def replace(self, text: str) -> None:
        self.before, self.after = text, ""

    def take(self, remembered: Callable[[str], str] = str) -> str:
        text, self._back = self.text, 0
        if (kept := remembered(text)).strip() and not (self._history and self._history[0] == kept):
            self._history.appendleft(kept)
        self.replace("")
        return text

    def edit(self, key: str) -> bool:
        """False if this is no editing key."""
        match key:
            case "left":
                self._place(len(self.before) - 1)
            case "right":
                self._place(len(self.before) + 1)
            case "home" | "ctrl+a":
                self._place(0)
            case "end" | "ctrl+e":
                self._place(len(self.text))
            case "backspace":
                self.before = self.before[:-1]
            case "delete" | "ctrl+d":
                self.after = self.after[1:]
            case "ctrl+w":
                self.before = _LAST_WORD.sub("", self.before, count=1)
            case "ctrl+u" | "ctrl+x":
                self.before = ""
            case "ctrl+k":
                self.after = ""
            case "up" | "down":
                self._recall(1 if key == "up" else -1)
            case _:
                return False
        return True

    def complete(self, candidates: Sequence[str]) -> None:
        """Asked again at once, it gives the next of the first candidates."""
        if len(self._candidates) > 1 and self.text == f"{self._candidates[0]} ":
            self._candidates.rotate(-1)
        else:
            self._candidates = deque(candidates)
        if self._candidates:
            self.replace(f"{self._candidates[0]} ")

    def _place(self, column: int) -> None:
        text, column = self.text, max(column, 0)
        self.before, self.after = text[:column], text[column:]

    def _recall(self, steps: int) -> None:
        if not self._back:
            self._draft = self.text
        self._back = min(max(self._back + steps, 0), len(self._history))
        self.replace(self._history[self._back - 1] if self._back else self._draft)
