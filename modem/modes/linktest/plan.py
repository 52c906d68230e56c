"""Which probes a link test sends, and what it has learnt from them."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field

from modem.modes.linktest.events import Reading
from modem.modes.linktest.messages import Answer

USUAL_PROBES = 10
LONG_KEY_UP = 100  # in TXDELAY's steps; enough for any radio
PROBES_BEFORE_GIVING_UP = 5  # with the settings in force, and then
LONG_PROBES = 4
_MOST_LOST_WHEN_SOUND = 1
_LEAST_MARGIN, _MARGIN = 3, 0.25
_MOST_TXDELAY = 255


@dataclass
class Trial:
    """One probe. A key-up of None is the station's own TXDELAY."""

    ours: int | None = None
    theirs: int | None = None
    sent_at: float | None = None
    round_trip: float | None = None
    here: Reading | None = None
    answer: Answer | None = None  # only allmode sends one
    unreadable: bool = False  # a signal followed it, and gave no frame

    @property
    def answered(self) -> bool:
        return self.round_trip is not None


@dataclass
class Findings:
    txdelay: int
    trials: list[Trial] = field(default_factory=list)
    trying: str = ""
    shortest: int | None = None
    far_shortest: int | None = None
    far_is_heard: bool = False  # apart from any answers
    relayed: bool = False  # a digipeater was heard to repeat a probe

    @property
    def usual(self) -> list[Trial]:
        return [each for each in self.trials if each.ours is None and each.sent_at is not None]

    @property
    def answered(self) -> list[Trial]:
        return [each for each in self.trials if each.answered]

    @property
    def answers(self) -> list[Answer]:
        return [each.answer for each in self.trials if each.answer]

    @property
    def is_sound(self) -> bool:
        return sum(not each.answered for each in self.usual) <= _MOST_LOST_WHEN_SOUND


def with_margin(shortest: int) -> int:
    return min(shortest + max(_LEAST_MARGIN, round(_MARGIN * shortest)), _MOST_TXDELAY)


def plan(found: Findings) -> Generator[Trial, None, None]:
    """Each trial has its outcome by the time that the next is asked for."""
    for number in range(USUAL_PROBES):
        if number == PROBES_BEFORE_GIVING_UP and not found.answered:
            break
        yield Trial()
    if found.is_sound:
        found.trying = "Trying shorter key-ups"
        found.shortest = yield from _shortest(found.txdelay, Trial)
        return
    found.trying = "Trying a long key-up at both ends"
    long = max(LONG_KEY_UP, found.txdelay)
    trials = [Trial(long, LONG_KEY_UP) for _ in range(LONG_PROBES)]
    yield from trials
    may_lose = 0 if any(each.answered for each in found.usual) else 1
    if sum(not each.answered for each in trials) > may_lose:
        return  # a search would take chance losses for key-ups that are too short
    found.trying = "Finding the key-up that your radio needs"
    found.shortest = yield from _shortest(long, lambda steps: Trial(steps, LONG_KEY_UP))
    if found.answers:
        found.trying = "Finding the key-up that the far radio needs"
        ours = with_margin(found.shortest)
        found.far_shortest = yield from _shortest(LONG_KEY_UP, lambda steps: Trial(ours, steps))


def _shortest(works: int, trial_of: Callable[[int], Trial]) -> Generator[Trial, None, int]:
    """By halving. One loss may be chance, so a key-up fails only if it fails twice."""
    fails = -1
    while works - fails > max(1, works // 10):
        steps = (works + fails + 1) // 2
        for trial in (trial_of(steps), trial_of(steps)):
            yield trial
            if trial.answered:
                works = steps
                break
        else:
            fails = steps
    return works
