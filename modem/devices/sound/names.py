"""Finds the card that a name stands for, and never guesses between two radios' cards."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from modem.devices.sound.cards import Card, Endpoint
from modem.errors import AllmodeError

_SUFFIX = re.compile(r"(.*?)(?:(?<! )#([1-9][0-9]?)|@([0-9]+-[0-9.]+))?", re.S)
_PASSING_NUMBER = re.compile(r"(?<=hw:)\d+(?=,\d+\))|(?<=\()\d+- ")
_CUT_NAME = 28  # MME's 31 characters, less a number


class Missing(AllmodeError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"The sound card {name!r} is missing, or another program is using it",
            "Plug it in, or run `allmode doctor` to list the cards.",
        )


class Found(NamedTuple):
    card: Card
    endpoint: Endpoint
    certain: bool = True  # False if it could be another card of the same model

    @property
    def name(self) -> str:
        return self.card.name


def split_ends(name: str, cards: Sequence[Card]) -> tuple[str, str]:
    """The input's and the output's name in `NAME` or `IN+OUT`. A card's own name may have a +."""
    whole = "+" not in name or _alike(name, cards, True)
    splits = [(name[:at].strip(), name[at + 1 :].strip()) for at, c in enumerate(name) if c == "+"]
    splits = [] if whole else [parts for parts in splits if all(parts)]
    known = [parts for parts in splits if _alike(parts[0], cards, True)]
    return (known[-1:] or splits or [(name, name)])[0]


def find_input(name: str, cards: Sequence[Card], others: Collection[str] = ()) -> Found:
    """`others` are the names that other ports have for their cards."""
    rivals = [split_ends(other, cards)[0] for other in others]
    return _find(split_ends(name, cards)[0], cards, True, rivals)


def find_output(name: str, cards: Sequence[Card], others: Collection[str] = ()) -> Found | None:
    """None if the name is that of a card that only listens."""
    heard, sent = split_ends(name, cards)
    if heard == sent and _alike(name, cards, True):
        source = find_input(name, cards, others)
        if sinks := source.card.sinks:
            same = [sink for sink in sinks if sink.name == source.endpoint.name]
            named = [sink for sink in sinks if name.casefold() in sink.name.casefold()]
            return source._replace(endpoint=(*same, *named, *sinks)[0])
        if source.card.suffix or not _alike(name, cards, False):
            return None
    return _find(sent, cards, False, [split_ends(other, cards)[1] for other in others])


def _find(name: str, cards: Sequence[Card], captures: bool, others: Collection[str]) -> Found:
    alike = _alike(name, cards, captures)
    if len({found.card.model for found in alike}) > 1:
        raise _ambiguous(name, alike, "Give more of the name.")
    kinds = set(map(_kind, alike))
    rivals = [
        other
        for other in others
        if other != name and kinds & set(map(_kind, _alike(other, cards, captures)))
    ]
    unsettled = [rival for rival in rivals if not _singled_out(rival, alike) and "@" not in rival]
    _, ordinal, port = _parts(name)
    if singled := _singled_out(name, alike):
        by_card_number = not port and singled[0].card.instance is None
        if by_card_number and len(alike) > 1 and any("hw:" in rival for rival in unsettled):
            raise _ambiguous(name, alike)  # they have been numbered anew, so ours may have too
        return singled[0]._replace(certain=not (by_card_number and (rivals or len(alike) > 1)))
    numbered = any(found.card.instance for found in alike)
    if port or (ordinal and numbered):
        raise Missing(name)
    highest = max(_parts(each)[1] for each in (name, *rivals))
    unplaced = len(alike) > 1 and not any(f.card.usb or "hw:" in f.endpoint.name for f in alike)
    if (highest or unplaced) and not numbered:
        if len(alike) < highest:  # there is no telling which of them is left
            raise Missing(name)
        found = alike[max(ordinal, 1) - 1]
        return found._replace(certain=bool(found.card.usb) or len(alike) == 1)
    # If our number is out of date, so may the other port's be.
    trusted = [rival for rival in rivals if "@" in rival or "hw:" not in name or len(alike) == 1]
    taken = [found for rival in trusted for found in _singled_out(rival, alike)]
    free = [found for found in alike if found not in taken]
    if len(free) > 1:
        raise _ambiguous(name, free)
    if unsettled or not free:
        raise Missing(name)
    return free[0]._replace(certain=not numbered)


def _alike(name: str, cards: Sequence[Card], captures: bool) -> list[Found]:
    """The cards that have this name, or else contain it, whichever of a model each is."""
    base = _parts(name)[0]
    lasting, lower = _lasting(base), base.casefold()

    def whole(text: str) -> bool:
        return _lasting(text) == lasting

    def part(text: str) -> bool:
        return lower in text.casefold() or (len(base) >= _CUT_NAME and lasting in _lasting(text))

    for fits in (whole, part):
        for alias in (False, True):
            matches: dict[Card, Found] = {}
            for card in cards:
                for endpoint in card.sources if captures else card.sinks:
                    names = (card.model, endpoint.name, *endpoint.other_names)
                    if card.alias == alias and any(map(fits, names)):
                        matches.setdefault(card, Found(card, endpoint))
            if matches:
                return list(matches.values())
    return []


def _singled_out(name: str, alike: Sequence[Found]) -> list[Found]:
    """Those that the name marks by their USB port, or by the system's own number."""
    base, ordinal, port = _parts(name)

    def marked(found: Found) -> bool:
        card, listed = found.card, found.endpoint.name.casefold()
        if port:
            return bool(card.usb and card.usb.port == port)
        if card.instance:
            windows = re.search(r"(?:^|\()(\d+)- ", base)
            return card.instance == (ordinal or int(windows[1] if windows else 1))
        return not ordinal and "hw:" in base and base.casefold() in listed

    return list(filter(marked, alike))


def _parts(name: str) -> tuple[str, int, str]:
    """`NAME#2` or `NAME@PORT`."""
    parts = _SUFFIX.fullmatch(name)
    assert parts
    return parts[1], int(parts[2] or 0), parts[3] or ""


def _kind(found: Found) -> str:
    return _lasting(found.endpoint.name)


def _lasting(name: str) -> str:
    """Without the number that may change when a card is plugged in again."""
    return _PASSING_NUMBER.sub("", name).strip().casefold()


def _ambiguous(
    name: str, alike: Sequence[Found], remedy: str = "Use one of those names."
) -> AllmodeError:
    choices = " or ".join(repr(found.name) for found in alike)
    return AllmodeError(f"{name!r} could mean {choices}", remedy)
