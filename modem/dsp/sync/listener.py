"""Follows an ARQ contact between other stations."""

from dataclasses import dataclass

from modem.codes.amtor.ccir476 import ALPHA, CS1, CS2, SERVICE
from modem.codes.amtor.identity import Block
from modem.dsp.baseband import Complex
from modem.dsp.hops import Hops
from modem.dsp.sync.bursts import BIT, BLOCK_WORDS, CYCLE, WORD, Burst, BurstReader

_BLOCK = BLOCK_WORDS * WORD
_JITTER = 0.65 * BIT  # allows for 1% of clock error before the cycle has been measured
_BLOCKS_TO_LOCK, _BLOCKS_TO_TURN = 3, 2
_CYCLES_KEPT = 14
_CYCLES_TO_LOSE = 20
_CYCLES_TO_CONFIRM = 4
_PAUSE_LEVEL = 0.4
_LEAST_MARGIN = 6.0  # less than in a contact, for a listener cannot ask again

# A block, and the control signal that asked for it if that station can be heard too.
Overheard = tuple[Block, int | None]
END = (ALPHA,) * BLOCK_WORDS


@dataclass
class _Step:
    """One station's place in the cycle."""

    inverted: bool
    cycle: float
    end: int  # of its latest clear block
    unread: list[Burst]  # clear blocks that have not been given out
    blocks: int = 1

    def slip(self, end: int) -> tuple[int, float]:
        """Whole cycles since the latest block, and the ticks left over."""
        cycles = round((end - self.end) / self.cycle)
        return cycles, end - self.end - cycles * self.cycle

    def fits(self, burst: Burst, inverted: bool, patience: int) -> bool:
        cycles, slip = self.slip(burst.end)
        return inverted == self.inverted and 0 < cycles <= patience and abs(slip) <= _JITTER

    def add(self, burst: Burst) -> None:
        cycles, slip = self.slip(burst.end)
        self.cycle += slip / cycles / min(self.blocks, 4)
        self.blocks += 1
        self.end = burst.end
        self.unread.append(burst)


class ArqListener:
    """Finds blocks in either polarity, and trusts them once three have kept the 450 ms cycle.

    Two in another place are the other station's turn. Once a place is trusted, the cycles that
    gave no clear block are read again there, so the start of a contact or a turn is not lost.
    """

    def __init__(self) -> None:
        self._reader = BurstReader(_LEAST_MARGIN, _CYCLES_KEPT)
        self._hops = Hops(CYCLE // 2)
        self._fed = 0
        self._searched_to = 0
        self._given_to = -CYCLE
        self._step = _Step(False, CYCLE, -_CYCLES_TO_LOSE * CYCLE, [])
        self._rival: _Step | None = None  # a place that is not yet trusted
        self._ended = False

    @property
    def locked(self) -> bool:
        return not self._ended and self._reader.now - self._step.end < _CYCLES_TO_LOSE * CYCLE

    @property
    def inverted(self) -> bool:
        return self._step.inverted

    @property
    def cycle(self) -> float:
        return self._step.cycle

    @property
    def ticks_since_block(self) -> int:
        return self._fed - self._step.end

    def feed(self, outputs: Complex) -> list[Overheard]:
        self._fed += len(outputs)
        blocks: list[Overheard] = []
        for hop in self._hops.feed(outputs):
            self._reader.feed(hop)
            if (found := self._next_block()) is not None:
                for burst in self._take(*found):
                    blocks.append((burst.words, self._request_before(burst)))
                    self._ended = burst.words == END
        return blocks

    def _next_block(self) -> tuple[Burst, bool] | None:
        # Look a word further than we decide, for a block also reads well a few bits early.
        first, last = self._searched_to + 1, self._reader.now - WORD - 2 * BIT
        self._searched_to = last
        first = max(first, (self._rival or self._step).end + _BLOCK // 2)
        found = [
            (burst, inverted)
            for inverted in ((self.inverted,) if self.locked else (False, True))
            for burst in self._reader.read(first - BIT, last + WORD, BLOCK_WORDS, inverted)
            if self._step_of(burst, inverted) or self._may_begin_step(burst)
        ]
        best = max(found, key=lambda each: self._merit(*each), default=None)
        return best if best and best[0].end <= last else None

    def _step_of(self, burst: Burst, inverted: bool) -> _Step | None:
        if self.locked and self._step.fits(burst, inverted, _CYCLES_TO_LOSE):
            return self._step
        if self._rival and self._rival.fits(burst, inverted, _CYCLES_TO_CONFIRM):
            return self._rival
        return None

    def _merit(self, burst: Burst, inverted: bool) -> float:
        """Steady tone before a block can pass for its first bits; its end is more certain."""
        after = self._reader.levels(burst.end + BIT, burst.end + BIT)[0]
        return burst.level * (1.1 if self._step_of(burst, inverted) else 1) - after / 4

    def _may_begin_step(self, burst: Burst) -> bool:
        """It follows a pause. Idle blocks read as FFF, III or NNN when taken a bit or two out."""
        if len(set(burst.words)) == 1 and burst.words[0] not in SERVICE:
            return False
        pause = self._reader.levels(burst.end - CYCLE, burst.end - _BLOCK - 1)
        return pause.reshape(-1, 2 * BIT).mean(axis=1).min() < _PAUSE_LEVEL * burst.level

    def _take(self, burst: Burst, inverted: bool) -> list[Burst]:
        """The blocks that this one makes certain."""
        if (step := self._step_of(burst, inverted)) is None:
            self._rival = _Step(inverted, self.cycle if self.locked else CYCLE, burst.end, [burst])
            return []
        step.add(burst)
        enough = _BLOCKS_TO_TURN if self.locked else _BLOCKS_TO_LOCK
        if step is self._rival and step.blocks < enough:
            return []
        bursts = self._read_back(step)
        if step is self._rival and self.locked:
            bursts = self._read_on(self._step, bursts[0].end - _BLOCK) + bursts
        self._step, self._rival, self._given_to = step, None, burst.end
        return bursts

    def _read_back(self, step: _Step) -> list[Burst]:
        """Its blocks since any were last given out; for a new place, as far as it was in use."""
        bursts = [step.unread.pop()]
        end = bursts[0].end - step.cycle
        while end > self._given_to + _BLOCK:
            if step.unread and step.unread[-1].end > end - CYCLE / 2:
                bursts.append(step.unread.pop())
            elif burst := self._read_at(end, step):
                bursts.append(burst)
            elif step is self._rival and not step.unread:
                break
            end -= step.cycle
        step.unread.clear()
        return bursts[::-1]

    def _read_on(self, step: _Step, until: int) -> list[Burst]:
        """What a station sent after its last clear block, before the other took over."""
        bursts, end = [], step.end + step.cycle
        while end < until and (burst := self._read_at(end, step)):
            bursts.append(burst)
            end += step.cycle
        return bursts

    def _read_at(self, end: float, step: _Step) -> Burst | None:
        return self._reader.read_expected(round(end), BIT // 2, step.inverted)

    def _request_before(self, burst: Burst) -> int | None:
        replies = self._reader.read(burst.end - CYCLE + WORD, burst.end - _BLOCK, 1, self.inverted)
        return next((r.words[0] for r in replies if r.words[0] in (CS1, CS2)), None)
