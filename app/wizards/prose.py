"""The few shapes of text that wizards are made of."""

from collections.abc import Iterable, Sequence

from app.dialogs.base import paragraph
from app.text import neutral
from app.widgets.spans import Line

WIDTH = 76
GAP: Line = ()
_WIDEST_COMMAND = 28


def drawing(diagram: str) -> list[Line]:
    rows = diagram.strip("\n").split("\n")
    margin = " " * ((WIDTH - max(map(len, rows))) // 2)
    return [[(margin + row, "primary")] for row in rows]


def explanation(about: str, diagram: str) -> list[Line]:
    return [*paragraph(about), GAP, GAP, *drawing(diagram)]


def points(pairs: Iterable[tuple[str, str]], ink: str) -> list[Line]:
    """Paragraphs that each begin with their own heading."""
    lines: list[Line] = []
    for heading, text in pairs:
        lines += [[(f"{heading}: ", f"{ink} bold"), (neutral(text), "")], GAP]
    return lines[:-1]


def command_list(orders: Sequence[tuple[str, str]]) -> list[Line]:
    """Each with what it is for."""
    width = min(max(len(line) for line, _ in orders), _WIDEST_COMMAND)
    return [
        [("cmd:", "muted"), (f"{line:{width}}  ", "bold"), (purpose, "muted")]
        for line, purpose in orders
    ]


def columns(texts: list[str], rows: int) -> list[Line]:
    """Down one column and then the next, if one is too long and two will fit."""
    half = -(-len(texts) // 2)
    left, right = texts[:half], [*texts[half:], ""]
    width = max(map(len, left)) + 4
    if len(texts) <= rows or width + max(map(len, right)) + 2 > WIDTH:
        return [[(f"  {text}", "bold")] for text in texts]
    return [[(f"  {one:{width}}{two}", "bold")] for one, two in zip(left, right, strict=False)]
