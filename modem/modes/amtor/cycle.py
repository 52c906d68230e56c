"""Holds an ARQ link to its 450 ms cycle, on the clock of the audio samples.

Every time here is the number of the received sample with which something is on the air.
A cycle begins at the end of the master's burst, which never moves.
"""

import numpy as np

from modem.codes.amtor.ccir476 import CS1, CS2, CS3, CS4, CS5, bits_of
from modem.codes.amtor.identity import Block, call_blocks
from modem.dsp.audio import Transmission
from modem.dsp.baseband import Complex
from modem.dsp.sync import bursts
from modem.dsp.sync.bursts import Burst, BurstReader
from modem.dsp.sync.signal import SyncModulator, SyncSignal
from modem.dsp.sync.tones import DELAY, TICK
from modem.events import Notice
from modem.modes.amtor.link import ArqLink, State
from modem.modes.amtor.turnaround import GUARD, MILLISECOND, Turnaround
from modem.modes.base import Transceiver

BIT, WORD, CYCLE = (TICK * ticks for ticks in (bursts.BIT, bursts.WORD, bursts.CYCLE))

_PAUSE = CYCLE - bursts.BLOCK_WORDS * WORD
_AFTER = 3 * BIT  # quiet that shows where an answer ends
_WINDOW = 4 * MILLISECOND  # how far from its place a burst is looked for
_DECIDING = _WINDOW + DELAY + 2 * TICK
_MISSES_TO_SEARCH = 4
_QUIET = 0.6  # of a burst's level
_CONTRAST_DROP = 2.5
_CONTRAST_MEMORY = 0.85
_CONTROL_SIGNALS = (CS1, CS2, CS3, CS4, CS5)
_LATE_BURSTS_TO_TELL = 5
_SLOWED = Notice(
    "Answers come too late for the ARQ cycle, so this contact runs at reduced speed",
    "Lower TXDAMTOR at both ends, or use a sound card with less latency.",
)


class ArqCycle:
    def __init__(
        self,
        radio: Transceiver,
        link: ArqLink,
        signal: SyncSignal,
        start: float,
        length: float = CYCLE,
    ) -> None:
        """`start` is the end of a master's burst: the first to be sent, or the last heard."""
        self.link = link
        self.signal = signal  # as sent
        self._late_bursts = 0
        self._radio = radio
        self._transmitter = radio.transmitter
        self._reader = BurstReader()
        self._first_sample = 0  # of the reader's first tick
        self._length = length
        self._turnaround = Turnaround(self._key_up_delay, radio.latency + _DECIDING)
        self._reply_delay: float = 0 if link.master else self._turnaround.delay
        self._found_at = -np.inf  # the delay at which the last search found an answer
        self._misses = 0
        self._hear_at = start if link.master else start + length
        self._speak_at = start
        self._bursts_timed = 0
        self._usual_contrast = 0.0
        self._spoken: tuple[Block, Block] = ((), ())
        self._spoke_at = -np.inf
        self._heard_since_speaking = False

    def advance(self, outputs: Complex, end: int) -> None:
        """Take the filter outputs for the received audio up to sample `end`."""
        self._reader.feed(outputs)
        self._first_sample = end - end % TICK - TICK * self._reader.now
        while self.link.state is not State.DONE and self._heard_end() + _DECIDING <= end:
            self._hear()
            self._hear_at += self._length
        self._plan(end + self._radio.latency)

    @property
    def _key_up_delay(self) -> int:
        return 10 * MILLISECOND * self._radio.context.settings.txdamtor

    def _heard_end(self) -> float:
        """Where the next burst that we listen for ends, at the latest."""
        if not self.link.master:
            return self._hear_at
        if self.link.state is State.CALLING:
            return self._hear_at + _PAUSE + _AFTER
        return self._hear_at + self._reply_delay + WORD * self.link.words_to_hear

    def _tick(self, sample: float) -> int:
        return round((sample + DELAY - self._first_sample) / TICK) - 1

    def _is_unheard(self, speak_at: float) -> bool:
        """Whether the burst that ours of this cycle answers has yet to be heard."""
        return speak_at > self._hear_at + self._length / 2 * (1 if self.link.master else -1)

    def _hear(self) -> None:
        if self.link.state is State.CALLING:
            answer = self._search(self._hear_at)
            self._heard_since_speaking |= bool(answer)
            self.link.hear(answer)
            return
        words, late = self._read(), self._is_unheard(self._spoke_at)
        self._misses = 0 if words else self._misses + 1
        if not self.link.master:
            calling = not words or words in call_blocks(self.link.called)
            self._turnaround.count_cycle(answered=not calling)
            self._reply_delay = self._turnaround.delay
        elif self._misses >= _MISSES_TO_SEARCH and self.link.words_to_hear == 1:
            self._search(self._hear_at - self._length)  # the slave may have moved
        self._late_bursts += late and bool(words)
        if late and words and self._late_bursts == _LATE_BURSTS_TO_TELL:
            self._radio.context.emit(_SLOWED)
        # With much latency we have spoken again before the answer is here. It still holds if we
        # only repeated ourselves, so the contact goes on, more slowly.
        if self._heard_since_speaking or (late and self._spoken[0] != self._spoken[1]):
            words = ()
        self._heard_since_speaking |= bool(words)
        self.link.hear(words)

    def _search(self, pause: float) -> Block:
        """A control signal anywhere in a pause. Found twice in one place, it is expected there."""
        first, last = self._tick(pause + WORD), self._tick(pause + _PAUSE)
        before, self._found_at = self._found_at, -np.inf
        for burst in self._reader.read(first, last, 1):
            after = burst.end + _AFTER // TICK
            ends = self._reader.levels(after, after)[0] < _QUIET * burst.level
            if ends and burst.words[0] in _CONTROL_SIGNALS:
                self._found_at = TICK * (burst.end - first)
                if abs(self._found_at - before) <= _WINDOW:
                    self._reply_delay = self._found_at
                else:
                    self.link.forget_answer()
                return burst.words
        return ()

    def _read(self) -> Block:
        expected, reach = self._tick(self._heard_end()), _WINDOW // TICK
        found = self._reader.read(expected - reach, expected + reach, self.link.words_to_hear)
        if not found or not self._as_clear_as_usual(found[0]):
            return ()
        error = TICK * (found[0].end - expected)
        if self.link.master:
            self._reply_delay += error / 4
        else:
            self._bursts_timed += 1
            self._length += error / min(2 * self._bursts_timed + 2, 24)
            self._hear_at += error / 2
            self._speak_at += error / 2
        return found[0].words

    def _as_clear_as_usual(self, burst: Burst) -> bool:
        """A crash of static can turn one valid word into another, but it also blurs the tones."""
        usual = self._usual_contrast
        self._usual_contrast = _CONTRAST_MEMORY * usual + (1 - _CONTRAST_MEMORY) * burst.contrast
        return burst.contrast * _CONTRAST_DROP >= usual

    def _burst_start(self) -> int:
        if self.link.master:
            return round(self._speak_at - WORD * self.link.words_to_speak)
        cycles = round((self._speak_at - self._hear_at) / self._length)
        return round(self._hear_at + cycles * self._length + self._reply_delay)

    def _key_up_at(self) -> int:
        """A master gives up a little of its key-up delay to hear the very end of an answer."""
        usual = self._burst_start() - self._key_up_delay
        if not self.link.master or self.link.state is State.CALLING:
            return usual
        answer = self._speak_at - self._length + self._reply_delay + WORD * self.link.words_to_hear
        return round(np.clip(answer + GUARD, usual, usual + min(2 * GUARD, self._key_up_delay)))

    def _plan(self, horizon: int) -> None:
        """Key up if that falls before `horizon`, up to which audio is about to be made."""
        if self._transmitter.busy:
            return
        latency = self._radio.latency
        while self._burst_start() < self._transmitter.sample + latency:
            self._speak_at += self._length
        key_at = self._key_up_at()
        if key_at < horizon and not self.link.silent:
            key_at = max(key_at, self._transmitter.sample + latency)
            self._transmitter.start(self._burst(key_at), key_at - latency)

    def _burst(self, now: int) -> Transmission:
        # The words are chosen at the last moment, so the key-up delay is time to listen as well.
        length = self.link.words_to_speak
        while (wait := self._burst_start() - now) > 0:
            yield np.zeros(wait, np.float32)
            now += wait
        # A master that has just been given the link is too late for a whole block.
        in_time = not self.link.master or self.link.words_to_speak <= length
        modulator = SyncModulator(self.signal, key_on_mark=self._radio.context.settings.fskinv)
        begun = self.link.guess() if in_time and self._is_unheard(self._speak_at) else ()
        yield from modulator.burst(bits_of(begun), last=False)
        words = self.link.speak(begun) if begun or (in_time and not self.link.silent) else ()
        self._spoken, self._spoke_at = (self._spoken[1], words), self._speak_at
        self._speak_at += self._length
        self._heard_since_speaking = False
        yield from modulator.burst(bits_of(words[len(begun) :]), first=not begun)
