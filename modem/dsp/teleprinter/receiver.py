"""Start-stop audio to characters.

A window of some twenty characters is read afresh every so often. A weak character is given out
once a few more have followed it, so tuning, levels, timing and squelch are all known on both sides
of it, even if it is the first of a transmission. A strong one is given out as soon as it ends.
"""

import numpy as np

from modem.dsp.audio import Effort, Samples
from modem.dsp.baseband import Complex
from modem.dsp.carriers import without_carriers
from modem.dsp.squelch import DEFAULT_LEVEL, OPEN, Flags, clear_runs
from modem.dsp.teleprinter.characters import CharacterReader
from modem.dsp.teleprinter.filters import MARK, SPACE, TICKS, keying_strengths, tone_outputs
from modem.dsp.teleprinter.quality import Quality
from modem.dsp.teleprinter.signal import AsyncSignal
from modem.dsp.teleprinter.timing import (
    AFTER_NOISE,
    BY_HAND,
    PACED,
    Integers,
    all_paces,
    find_starts,
    measure_levels,
)
from modem.dsp.window import MOST_HOPS, Reals, Window

_CHARACTERS_BEHIND, _CHARACTERS_AHEAD = 11, 6
_SHORTEST_HOP_SECONDS = 0.04  # a hop is otherwise one character

_WIDEST_SEARCH_HZ = 100
_SEARCH_STEPS_IN_BAUD = 5
_GAIN_WORTH_A_JUMP = 1.2
_IDLE_MARK_OVER_SPACE = 10

# In the units of a character's clarity.
_CLARITY_PER_LEVEL = 0.9
_OPENING_COST = 6.0
_UNPACED_COST = 1.5
_WORST_CHARACTER = -3.0
_STRONG_CHARACTER = 10.0


class AsyncReceiver:
    """Takes 1 to 2 stop bits whatever the framing says; a parity bit is dropped unchecked.

    `afc`, `squelch` (0 to 9) and `effort` may be changed at any time.
    """

    def __init__(
        self,
        signal: AsyncSignal,
        *,
        afc: bool = True,
        squelch: int = DEFAULT_LEVEL,
        effort: Effort = Effort.FULL,
    ) -> None:
        self.signal = signal
        self.afc = afc
        self.squelch = squelch
        self.effort = effort
        self.carrier = False
        self.quality = Quality()
        baud, shift = signal.baud, abs(signal.mark - signal.space)
        centre = (signal.mark + signal.space) / 2
        character_seconds = (signal.framing.inner_bits + 2.5) / baud
        hop_seconds = max(character_seconds, _SHORTEST_HOP_SECONDS)
        search_hz = min(0.47 * shift, _WIDEST_SEARCH_HZ)
        self._ahead_seconds = _CHARACTERS_AHEAD * character_seconds
        self._slowest_seconds = self._ahead_seconds + MOST_HOPS * hop_seconds
        self._window = Window(
            centre,
            shift / 2 + max(min(search_hz + 1.2 * baud, centre - shift / 2 - 150), baud / 2),
            edge_hz=min(2 * baud, 500),
            least_rate=8 * baud,
            seconds=_CHARACTERS_BEHIND * character_seconds + self._slowest_seconds,
            hop_seconds=hop_seconds,
        )
        self._bit = self._window.rate / baud
        # Tones and offsets are in cycles a bit, from the middle of the window's band.
        self._nominal = (np.array([signal.space, signal.mark]) - centre) / baud
        self._tones = self._nominal
        self._reach = search_hz / baud
        steps = int(self._reach * _SEARCH_STEPS_IN_BAUD)
        self._offsets = np.arange(-steps, steps + 1) / _SEARCH_STEPS_IN_BAUD
        self._reader = CharacterReader(signal.framing.inner_bits)
        self._last_start = -(1 << 60)  # in ticks since the audio began
        self._pace = BY_HAND
        self._in_step = False  # with a strong signal, whose framing is not in doubt

    @property
    def offset_hz(self) -> float:
        """How far above its nominal tones the signal is being followed."""
        return float((self._tones - self._nominal).mean() * self.signal.baud)

    @property
    def tones_hz(self) -> tuple[float, float]:
        """Mark and space as they are being followed."""
        space, mark = (self._tones - self._nominal) * self.signal.baud
        return float(self.signal.mark + mark), float(self.signal.space + space)

    def feed(self, samples: Samples) -> bytes:
        return b"".join(map(self._hop, self._window.feed(samples)))

    def flush(self) -> bytes:
        return self.feed(self._window.padding(self._ahead_seconds))

    def _hop(self, samples: Complex) -> bytes:
        thorough = self._window.is_thorough(self.effort)
        if not (thorough or (self._in_step and self._window.is_quick(self.effort))):
            return b""
        if not samples[-round(self._slowest_seconds * self._window.rate) :].any():
            self.carrier, self._in_step, self._tones = False, False, self._nominal
            return b""
        return self._read(samples, thorough=thorough)

    def _read(self, samples: Complex, *, thorough: bool) -> bytes:
        bit, inner_bits = self._bit, self.signal.framing.inner_bits
        samples = without_carriers(samples, round(bit), self._tones / bit)
        if thorough:
            self._search(samples)
        first_tick = int(np.ceil(self._window.first * TICKS / bit))
        first = max(first_tick * bit / TICKS - self._window.first, 0.0)
        outputs = tone_outputs(samples, self._tones / bit, first, bit)
        levels = measure_levels(outputs)
        anchor = self._last_start - first_tick
        paces = all_paces(inner_bits) if thorough else [self._pace]
        starts, before, self._pace = find_starts(outputs, levels, inner_bits, anchor, paces)
        codes, clarity, tones = self._reader.read(outputs, levels, starts, self._tones)
        passed = self._passed(clarity, before)
        self._follow(tones if passed.any() else self._nominal)

        is_new = starts >= anchor + (inner_bits + 1) * TICKS
        is_old = starts <= outputs.shape[1] - self._ahead_seconds * self.signal.baud * TICKS
        is_strong = clarity > _STRONG_CHARACTER
        due = passed & is_new & is_old
        self._in_step |= bool((due & is_strong).any())
        if self._in_step:
            is_doubtful = is_new & ~is_old & ~is_strong
            has_ended = starts + (inner_bits + 2) * TICKS < outputs.shape[1]
            due |= passed & is_new & has_ended & (np.cumsum(is_doubtful) == 0)
        if due.any():
            self._last_start = first_tick + int(starts[due][-1])
            self._count(outputs, starts[due], codes[due], before[due])

        newest = np.abs(outputs[:, -inner_bits * 2 * TICKS :]) ** 2
        idling = newest[MARK].sum() > _IDLE_MARK_OVER_SPACE * newest[SPACE].sum()
        self.carrier = bool(idling or (passed & ~is_old).any())
        self._in_step = bool(idling or (self._in_step and (is_strong & ~is_old).any()))
        return bytes((codes[due] % (1 << self.signal.framing.data_bits)).astype(np.uint8))

    def _count(self, outputs: Complex, starts: Integers, codes: Integers, before: Integers) -> None:
        places = np.arange(self.signal.framing.inner_bits + 3)
        ticks = starts[:, None] + (places - 1) * TICKS
        bits = (codes[:, None] << 2 | 1 | 1 << places[-1]) >> places & 1
        sent, other = np.abs(outputs[bits, ticks]) ** 2, np.abs(outputs[1 - bits, ticks]) ** 2
        self.quality.characters += len(starts)
        self.quality.framed += int((sent > other)[:, [0, 1, -1]].all(axis=1).sum())
        self.quality.paced += int((before == PACED).sum())
        self.quality.sent_power += float(sent.sum())
        self.quality.other_power += float(other.sum())

    def _passed(self, clarity: Reals, before: Integers) -> Flags:
        if self.squelch == OPEN:
            return np.ones(len(clarity), bool)
        gains = clarity - _CLARITY_PER_LEVEL * (self.squelch - DEFAULT_LEVEL)
        gains = np.maximum(gains, _WORST_CHARACTER) - _UNPACED_COST * (before != PACED)
        opening_cost = _OPENING_COST + np.log(self.signal.baud)  # faster noise has more tries
        breaks = before == AFTER_NOISE
        is_stray = (gains <= _WORST_CHARACTER) & (breaks | np.roll(breaks, -1))
        return clear_runs(gains, breaks, opening_cost) & ~is_stray

    def _search(self, samples: Complex) -> None:
        """Jump to where keying is strongest, if that is clearly not where we are."""
        if not self.afc or len(self._offsets) == 1:
            return
        # With the nominal shift, which frees a tone that has been followed to a whole baud away.
        pairs = np.vstack([self._tones, self._nominal + self._offsets[:, None]])
        strengths = keying_strengths(samples, pairs / self._bit, self._bit)
        strengths[0] *= _GAIN_WORTH_A_JUMP
        self._tones = pairs[strengths.argmax()]

    def _follow(self, tones: Reals) -> None:
        error = tones - self._nominal if self.afc else np.zeros(2)
        reach, stretch = self._reach, min(0.5, np.ptp(self._nominal) / 8, self._reach / 2)
        common = error.mean()
        self._tones = (
            self._nominal + common.clip(-reach, reach) + (error - common).clip(-stretch, stretch)
        )
