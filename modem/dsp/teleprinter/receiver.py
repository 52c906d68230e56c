"""Start-stop audio to characters.

Audio is read from a little before the last character given out. A weak character is given out once
a few more have followed it, so tuning, levels, timing and squelch are all known on both sides of
it, even if it is the first of a transmission. A strong one is given out as soon as it ends.
"""

import math

import numpy as np

from modem.dsp.audio import Effort, Samples, silence
from modem.dsp.baseband import Complex
from modem.dsp.carriers import without_carriers
from modem.dsp.squelch import DEFAULT_LEVEL
from modem.dsp.teleprinter.characters import CharacterReader, Characters
from modem.dsp.teleprinter.codes import CLARITY, FRAMED, MARGIN, OTHER_POWER, SENT_POWER
from modem.dsp.teleprinter.filters import TICKS, tone_outputs
from modem.dsp.teleprinter.levels import measure_levels
from modem.dsp.teleprinter.quality import Quality
from modem.dsp.teleprinter.recent import RecentBand
from modem.dsp.teleprinter.signal import AsyncSignal
from modem.dsp.teleprinter.squelch import STRONG_CHARACTER, passing
from modem.dsp.teleprinter.timing import PACED, Integers, PaceSearch, Timing
from modem.dsp.teleprinter.tuning import Tuning
from modem.dsp.window import Reals

# In characters: the audio that is kept around one that is due, and that is read again.
_BEHIND, _AHEAD = 10, 6
_REREAD_IN_STUDY, _REREAD_IN_KEEPING_UP = 3, 1

_SHORTEST_HOP_SECONDS = 0.025  # a hop is otherwise one character
_STUDY_HOPS = {Effort.FULL: 5, Effort.MEDIUM: 6, Effort.LIGHT: 8}
_KEEPING_UP_HOPS = {Effort.FULL: 1, Effort.MEDIUM: 2, Effort.LIGHT: 4}
_MOST_HOPS = max(_STUDY_HOPS.values())
_STUDIES_BETWEEN_SURVEYS = 3  # for carriers and other paces, while a signal is being copied

_WIDEST_SEARCH_HZ = 100
_IDLE_BITS, _IDLE_MARK_OVER_SPACE = 12, 10
_SURE_MARGIN = 6.0  # log odds


class AsyncReceiver:
    """Takes 1 to 2 stop bits whatever the framing says; a parity bit is dropped unchecked.

    `afc`, `squelch` (0 to 9) and `effort` may be changed at any time. Unless it is `prompt`, even
    strong characters come out several at a time, which costs less.
    """

    def __init__(
        self,
        signal: AsyncSignal,
        *,
        afc: bool = True,
        squelch: int = DEFAULT_LEVEL,
        effort: Effort = Effort.FULL,
        prompt: bool = True,
    ) -> None:
        self.signal = signal
        self.afc = afc
        self.squelch = squelch
        self.effort = effort
        self.carrier = False
        self.quality = Quality()
        # In bits since the audio began: the starts of the characters that `feed` last gave, and a
        # time before which no character began that is still to be given.
        self.starts: list[float] = []
        self.settled = 0.0
        self._prompt = prompt
        baud, shift, inner_bits = (
            signal.baud,
            abs(signal.mark - signal.space),
            signal.framing.inner_bits,
        )
        centre = (signal.mark + signal.space) / 2
        character_seconds = (inner_bits + 2.5) / baud
        hop_seconds = max(character_seconds, _SHORTEST_HOP_SECONDS)
        search_hz = min(0.47 * shift, _WIDEST_SEARCH_HZ)
        self._slowest_seconds = _AHEAD * character_seconds + _MOST_HOPS * hop_seconds
        self._band = RecentBand(
            centre,
            shift / 2 + max(min(search_hz + 1.2 * baud, centre - shift / 2 - 150), baud / 2),
            edge_hz=min(2 * baud, 500),
            least_rate=8 * baud,
            seconds=_BEHIND * character_seconds + self._slowest_seconds,
        )
        self._bit, self._hop = self._band.rate / baud, round(hop_seconds * self._band.rate)
        nominal = (np.array([signal.space, signal.mark]) - centre) / baud
        self._tuning = Tuning(nominal, search_hz / baud, self._bit)
        self._timing = Timing(inner_bits)
        self._reader = CharacterReader(inner_bits, nominal)
        # In ticks, which are counted from the beginning of the audio.
        self._length = (inner_bits + 2) * TICKS
        self._ahead = round(_AHEAD * character_seconds * baud * TICKS)
        self._last_start = -(1 << 60)
        self._given: list[Characters] = []
        self._hops_unstudied = self._studies_until_survey = 0
        self._has_interference = False
        self._in_step = False  # with a strong signal, whose framing is not in doubt
        self._keeping_up = False  # and none of its characters is waiting

    @property
    def offset_hz(self) -> float:
        """How far above its nominal tones the signal is being followed."""
        return (sum(self.tones_hz) - self.signal.mark - self.signal.space) / 2

    @property
    def tones_hz(self) -> tuple[float, float]:
        """Mark and space as they are being followed."""
        space, mark = (self._tuning.tones - self._tuning.nominal) * self.signal.baud
        return float(self.signal.mark + mark), float(self.signal.space + space)

    def feed(self, samples: Samples) -> bytes:
        self._band.feed(samples)
        codes, self.starts = b"", []
        while True:
            is_quick = self._keeping_up and self._prompt
            is_unhurried = is_quick or not (self._prompt or self.carrier)
            between = _MOST_HOPS if is_unhurried else _STUDY_HOPS[self.effort]
            to_study = max(between - self._hops_unstudied, 1)
            hops = min(_KEEPING_UP_HOPS[self.effort], to_study) if is_quick else to_study
            if not self._band.advance(hops * self._hop):
                return codes
            self._hops_unstudied += hops
            codes += self._study() if hops == to_study else self._keep_up()

    def flush(self) -> bytes:
        return self.feed(silence(self._slowest_seconds + self._band.filter_seconds))

    def _keep_up(self) -> bytes:
        """Give out what a strong signal has sent, as far as nothing is in doubt."""
        heard, now, idling = self._listen(self._samples(survey=False), PaceSearch.NONE)
        codes, measures = self._reader.read(heard)
        due = self._sure(heard.starts, measures, now)
        self._keeping_up &= bool(idling or self._last_start > now - self._ahead)
        if self._keeping_up and idling and not len(heard.starts):
            self.settled = (now - self._length) / TICKS
        return self._give(heard.part(due), codes[due], measures[due])

    def _study(self) -> bytes:
        """Judge tuning, pace, phase and squelch afresh, and give out what they leave settled."""
        new, self._hops_unstudied = self._hops_unstudied * self._hop, 0
        if not self._band.samples[-round(self._slowest_seconds * self._band.rate) :].any():
            self.carrier = self._keeping_up = self._in_step = False
            self.settled = math.inf
            self._lose_signal()
            return b""
        survey = not self._studies_until_survey
        self._studies_until_survey = (self._studies_until_survey - 1) % _STUDIES_BETWEEN_SURVEYS
        samples = self._samples(survey=survey)
        if self.afc and self._tuning.search(samples, new):
            self._forget_sender()
        heard, now, idling = self._listen(samples, PaceSearch.ALL if survey else PaceSearch.NEAR)
        count, self.settled = len(heard.starts), (now - self._ahead) / TICKS
        heard = Characters.joined([*self._given, heard])
        heard = heard.part(heard.starts > self._band.first * TICKS / self._bit)
        codes, measures = self._reader.study(heard, self._tuning.tones)
        passed = passing(measures[:, CLARITY], heard.before, self.squelch, self.signal.baud)

        first_new = len(codes) - count
        is_old = heard.starts <= now - self._ahead
        is_strong = measures[:, CLARITY] > STRONG_CHARACTER
        due = passed & is_old
        due[:first_new] = False
        self._in_step |= bool((due & is_strong).any())
        young = slice(max(first_new, int(is_old.sum())), None)
        if self._in_step:
            due[young][self._sure(heard.starts[young], measures[young], now)] = True
        self.carrier = bool(idling or (passed & ~is_old).any())
        self._in_step = bool(idling or (self._in_step and (is_strong & ~is_old).any()))
        self._keeping_up &= self._in_step
        self._given = [heard.part(slice(first_new))]
        self._reader.note(codes[due])
        if passed.any():
            self._tuning.follow(self._reader.law.tones if self.afc else self._tuning.nominal)
            self._studies_until_survey *= bool(passed[-1] and heard.before[-1] == PACED)
        else:
            self._lose_signal()
        return self._give(heard.part(due), codes[due], measures[due])

    def _samples(self, *, survey: bool) -> Complex:
        samples = self._band.samples
        if survey or self._has_interference:
            cleaned = without_carriers(samples, round(self._bit), self._tuning.tones / self._bit)
            samples, self._has_interference = cleaned, not np.array_equal(cleaned, samples)
        return samples

    def _listen(self, samples: Complex, search: PaceSearch) -> tuple[Characters, int, bool]:
        """The characters not yet given out, the time in ticks, and whether the line idles."""
        bit, band = self._bit, self._band
        reread = _REREAD_IN_KEEPING_UP if search is PaceSearch.NONE else _REREAD_IN_STUDY
        first_tick = max(
            math.ceil(band.first * TICKS / bit), self._last_start - reread * self._length
        )
        skipped, first = divmod(max(first_tick * bit / TICKS - band.first, 0.0), 1)
        outputs = tone_outputs(samples[int(skipped) :], self._tuning.tones, first, bit)
        levels = measure_levels(outputs, flutter=self._reader.flutter)
        found = self._timing.find_starts(levels, self._last_start - first_tick, search)
        space, mark = (np.vdot(row, row).real for row in outputs[:, -_IDLE_BITS * TICKS :])
        heard = self._reader.cut(outputs, levels, *found, first_tick)
        return heard, first_tick + outputs.shape[1], mark > _IDLE_MARK_OVER_SPACE * space

    def _sure(self, starts: Integers, measures: Reals, now: int) -> slice:
        """The leading characters that no later audio could change. Notes if one has to wait."""
        count, self._keeping_up = 0, True
        for start, row in zip(starts.tolist(), measures.tolist(), strict=True):
            if start + self._length >= now:
                break
            if row[CLARITY] < STRONG_CHARACTER or row[MARGIN] < _SURE_MARGIN:
                self._keeping_up = False
                break
            count += 1
        return slice(count)

    def _give(self, heard: Characters, codes: Integers, measures: Reals) -> bytes:
        if not len(codes):
            return b""
        self._last_start = int(heard.starts[-1])
        self._given.append(heard)
        self.starts += (heard.starts / TICKS).tolist()
        totals = measures.sum(axis=0).tolist()
        self.quality.characters += len(codes)
        self.quality.framed += round(totals[FRAMED])
        self.quality.paced += heard.before.tolist().count(PACED)
        self.quality.sent_power += totals[SENT_POWER]
        self.quality.other_power += totals[OTHER_POWER]
        return bytes(code % (1 << self.signal.framing.data_bits) for code in codes.tolist())

    def _lose_signal(self) -> None:
        self._tuning.reset()
        self._forget_sender()

    def _forget_sender(self) -> None:
        self._given, self._studies_until_survey = [], 0
        self._reader.restart(self._tuning.tones)
