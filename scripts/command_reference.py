"""Writes docs/command-reference.md: `python -m scripts.command_reference`."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from modem.commands.command import Command, Parameter
from modem.commands.lookup import Personality, default
from modem.commands.personality import NAMES, personality

PAGE = Path(__file__).parent.parent / "docs" / "command-reference.md"

_OPENING = """\
# Command reference

<!-- Written by `python -m scripts.command_reference`. Change the declarations, not this page. -->

To look up a command, search this page or type `HELP name`. Every command works in every
personality, and [Commands](commands.md) explains the syntax.

The entry "`TXdelay` 0–255 (`30/15`)" gives the name, with its shortest form in capitals, then what
it takes, then its default. A default with a slash is HF/VHF. A parameter that shows only `ON` or
`OFF` is a switch, `%` empties a text, and commas separate calls. A pk232 entry says what it takes
only if kam's differs. A heading's letter is the class for `DISPLAY`; an entry in another class ends
with its own.
"""
_ACTIONS = ""
_TOPICS = {
    _ACTIONS: "Actions",
    "I": "Identification (I)",
    "L": "Packet links (L)",
    "T": "Timing (T)",
    "M": "Monitoring (M)",
    "X": "Keyboard modes (X or R)",
    "F": "Fax (F)",
    "A": "The serial port (A)",
    "C": "Special characters (C)",
    "O": "Other parameters (O)",
}
_SHORTER = (
    (r"; HF/VHF$|^ON or OFF(; HF/VHF)?$", ""),
    (r"text of up to (\d+) characters, or % for none", r"\1 characters"),
    (r"a call sign such as N0CALL-7", "CALL"),
    (r"call signs with commas between", "calls"),
    (r"CALL, or CALL VIA DIGI1,DIGI2", "CALL [VIA DIGI1,DIGI2]"),
    (r"([$\d][\dA-F]*) to ([$\d][\dA-F]*)", r"\1–\2"),
)


def page() -> str:
    kam, kwm, pk232 = tables = [personality(name) for name in NAMES]
    in_kam = _rows(kam)
    unlike_kam = [row for row in _rows(kwm) if row not in in_kam]
    everything = {each.name: (table, each) for table in reversed(tables) for each in table.commands}
    added = [
        (_entry(table, each, "O"), each.help)
        for _, (table, each) in sorted(everything.items())
        if not _is_idle(each) and not any(other.owns(each) for other in tables)
    ]
    idle = [kam.spelling(each) for each in kam.commands if _is_idle(each)]
    heading = ("Command", "Purpose")
    sections = (
        _OPENING,
        *(_topic_section(topic, kam, pk232) for topic in _TOPICS),
        _section(
            "kwm", heading, unlike_kam, "kwm has the kam commands, and adds or changes these."
        ),
        _section(
            "In no manual",
            heading,
            added,
            "These parameters are in class O.",
        ),
        "## Without effect\n\nThese are accepted and stored, so that start-up scripts run, but "
        f"are for hardware or modes that allmode lacks: `{'`, `'.join(idle)}`.\n",
    )
    return "\n".join(sections)


def _topic_section(topic: str, kam: Personality, pk232: Personality) -> str:
    """Commands with one purpose share a row, whatever each manual calls them."""
    rows = []
    unpaired = _own(pk232)
    for command in _own(kam):
        twin = next((each for each in unpaired if each.help == command.help), None)
        if twin:
            unpaired.remove(twin)
        if _topic(command) == topic:
            other = _entry(pk232, twin, topic, beside=command) if twin else ""
            rows.append((_entry(kam, command, topic), other, command.help))
    rows += [
        ("", _entry(pk232, each, topic), each.help) for each in unpaired if _topic(each) == topic
    ]
    return _section(_TOPICS[topic], ("kam", "pk232", "Purpose"), rows)


def _own(table: Personality) -> list[Command]:
    return [each for each in table.commands if table.owns(each) and not _is_idle(each)]


def _is_idle(command: Command) -> bool:
    return isinstance(command, Parameter) and command.no_effect


def _topic(command: Command) -> str:
    return command.classes[0].replace("R", "X") if isinstance(command, Parameter) else _ACTIONS


def _rows(table: Personality) -> list[tuple[str, str]]:
    return [(_entry(table, each, "O"), each.help) for each in _own(table)]


def _takes(command: Command) -> str:
    takes = command.syntax
    for pattern, shorter in _SHORTER:
        takes = re.sub(pattern, shorter, takes)
    return takes


def _entry(table: Personality, command: Command, topic: str, beside: Command | None = None) -> str:
    takes = _takes(command)
    if beside:
        takes = "" if takes == _takes(beside) else takes or command.syntax
    words = [f"`{table.spelling(command)}`", _escaped(takes)]
    if isinstance(command, Parameter):
        if usual := default(command, table.name):
            words.append(f"(`{usual}`)")
        if table.owns(command) and command.classes.replace("R", "X") != topic:
            words += command.classes
    return " ".join(filter(None, words))


def _section(
    title: str, heading: Sequence[str], rows: Iterable[Sequence[str]], note: str = ""
) -> str:
    lines = [f"## {title}", "", *([note, ""] if note else [])]
    lines += [f"| {' | '.join(heading)} |", "|---" * len(heading) + "|"]
    lines += [f"| {' | '.join(entries)} | {_escaped(purpose)} |" for *entries, purpose in rows]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    """GitHub reads text between dollar signs as mathematics."""
    return text.replace("$", r"\$").replace("|", r"\|")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
