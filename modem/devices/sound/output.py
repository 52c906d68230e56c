"""The sending half of a port's audio, with a known and steady latency.

The output has a clock of its own. Each transmission is placed on it afresh, by the time at which
its samples' numbers were received, so drift is taken up by the silence between transmissions.
"""

import math
import time
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from modem.devices.audio_path import AudioPath, Clock
from modem.devices.resample import Resampler
from modem.devices.sound.interface import Interface
from modem.devices.sound.stream import RING_SECONDS, CardStream, Playback
from modem.dsp.audio import RATE, Samples, silence
from modem.errors import AllmodeError

FULL_SCALE = 32767
DESERTED_SECONDS = 1.0  # a transmitter is not held keyed for a card that pauses for longer

# How far ahead of the card the engine works, in seconds: the longest hiccup that is not heard.
_HURRIED_LEAD, _USUAL_LEAD, _LONGEST_LEAD = 0.03, 0.1, 0.4
_TAIL_SECONDS = 0.01  # for the converter, and a USB frame or two
_SHORTEST_GAP_SECONDS = 0.1
_LATENCY_SLACK = RATE // 200
_FIGURES_EVERY = RATE // 2
_LATE_AGAIN = 5 * RATE
_MOST_DRIFT = 500e-6
_JUMP_SECONDS = 0.006  # more than a driver's time stamps wander


@dataclass(eq=False)
class _Burst:
    """One transmission, or several so close together that the card has not fallen idle."""

    first_sample: int
    latency: int  # in samples; it outlasts a change of the usual one
    resampler: Resampler
    first_frame: int | None = None  # until the card is flowing
    waiting: list[Samples] = field(default_factory=list)
    written: int = 0  # frames
    keyed_until: int = 0  # likewise
    skipped: int = 0  # likewise, of silence
    dropped: bool = False

    def frame(self, sample: int, rate: int) -> int:
        return (sample - self.first_sample) * rate // RATE - self.skipped

    def catch_up(self, usual_latency: int, rate: int) -> None:
        """Shorten the silence before a transmission, or a run of them would stay late for good."""
        spare = self.written - self.keyed_until - round(_SHORTEST_GAP_SECONDS * rate)
        if (frames := min((self.latency - usual_latency) * rate // RATE, spare)) > 0:
            self.latency -= frames * RATE // rate
            self.written -= frames
            self.skipped += frames


class OutputPath(AudioPath):
    """Subclasses bring the input, and say when it was heard."""

    hears = True

    def __init__(self, interface: Interface | None, side: int | None) -> None:
        super().__init__()
        self.interface = interface
        self.usable = False
        self._side = side
        self._playback: Playback | None = None
        self._burst: _Burst | None = None
        self._usual_lead, self._hurried_lead = _USUAL_LEAD, _HURRIED_LEAD
        self._usual_latency = 0
        self._made = self._block_start = self._figures_due = 0  # in samples
        self._late_at = -math.inf
        self._underruns_seen = 0
        self._skew: tuple[float, int] | None = None  # between the clocks, and at which sample

    def write(self, samples: Samples, *, keyed: bool) -> None:
        self._block_start = self._made
        self._made += len(samples)
        playback, burst, keyed = self._playback, self._burst, keyed and self.usable
        if not playback or not (keyed or burst):
            return
        if not burst:
            resampler = Resampler(RATE, playback.rate, "LQ")
            burst = self._burst = _Burst(self._block_start, self._usual_latency, resampler)
        if keyed:
            burst.catch_up(self._usual_latency, playback.rate)
            burst.keyed_until = burst.frame(self._made, playback.rate)
        playback.keep_running()
        if burst.first_frame is None and playback.flowing:
            burst.first_frame = self._place(burst, playback)
        burst.waiting.append(burst.resampler.feed(samples))
        if burst.first_frame is not None:
            self._hand_over(burst, burst.first_frame, playback)

    def moment(self, offset: int, *, passed: bool = False) -> Clock:
        playback, burst = self._playback, self._burst
        if not playback or not burst:
            return time.monotonic
        place = burst.frame(self._block_start + offset, playback.rate)

        def due() -> float:
            if burst.dropped:
                return time.monotonic()
            if burst.first_frame is None:
                return math.inf
            frame = burst.first_frame + place
            if not passed:
                return playback.time_of(frame)
            played = playback.frames >= frame
            return playback.time_of(frame, at_latest=True) + _TAIL_SECONDS if played else math.inf

        return due

    def discard(self) -> None:
        playback, burst, self._burst = self._playback, self._burst, None
        if playback and burst:
            burst.dropped = True
            playback.ring.data[:, self._columns(playback)] = 0

    def close(self) -> None:
        self.discard()

    def _heard_at(self) -> float:
        """When the first sample of the last read was at the card's socket."""
        raise NotImplementedError

    def _input_delay(self) -> float:
        """How long before it could be read that usually is."""
        return 0.0

    def _follow_output(self) -> None:
        """Call it at each read. It sets `usable`, `latency` and the overruns."""
        playback = self.interface.output.stream if self.interface else None
        if playback is not self._playback:
            self.overruns += bool(self._burst)
            self.discard()
            self._playback, self._skew, self._underruns_seen = playback, None, 0
            self._figures_due = 0
            self._note_doubt(playback)
        if not playback or not self.interface:
            self.usable = False
            return
        if self.hurry:
            playback.keep_running()
        burst = self._burst
        self.usable = not self.interface.output.problem and not (burst and _stuck(burst, playback))
        self.overruns += (playback.overruns - self._underruns_seen) * bool(burst)
        self._underruns_seen = playback.overruns
        if self._made >= self._figures_due:
            self._figures_due = self._made + _FIGURES_EVERY
            lead = self._hurried_lead if self.hurry else self._usual_lead
            seconds = self._input_delay() + lead + playback.delay + holdback(RATE, playback.rate)
            if abs(seconds * RATE - self._usual_latency) > _LATENCY_SLACK:
                self._usual_latency = round(seconds * RATE)
        self.latency = burst.latency if burst else self._usual_latency

    def _note_doubt(self, stream: CardStream | None) -> None:
        if stream and not stream.found.certain:
            card = stream.found.card
            sure = f" Name it {card.name!r} to be sure." * bool(card.usb or card.instance)
            self.doubt = AllmodeError(
                f"The sound card {card.name!r} was chosen, but there may be another of that model",
                f"Check that each port hears its own radio.{sure}",
            )

    def _place(self, burst: _Burst, playback: Playback) -> int:
        """The frame that leaves `latency` after the burst's first sample number was heard."""
        skew = self._heard_at() - self._block_start / RATE - playback.time_of(0)
        if self.hurry and self._skew and abs(skew - self._skew[0]) < _JUMP_SECONDS:
            # The other station times our bursts, so they move no faster than clocks can drift.
            before, most = self._skew[0], (self._made - self._skew[1]) / RATE * _MOST_DRIFT
            skew = min(max(skew, before - most), before + most)
        self._skew = (skew, self._made)
        return round((skew + (burst.first_sample + burst.latency) / RATE) * playback.rate)

    def _hand_over(self, burst: _Burst, first_frame: int, playback: Playback) -> None:
        frames, burst.waiting = np.concatenate(burst.waiting), []
        if burst.written < burst.keyed_until:
            if (late := playback.frames - first_frame - burst.written) > 0:
                first_frame = burst.first_frame = first_frame + self._put_off(burst, late, playback)
            levels = np.round(np.clip(frames, -1, 1) * FULL_SCALE).astype(np.int16)
            playback.ring.put(first_frame + burst.written, levels[:, None], self._columns(playback))
            playback.filled_to = max(playback.filled_to, first_frame + burst.keyed_until)
        elif playback.frames >= first_frame + burst.keyed_until:
            self._burst, self._figures_due = None, 0
        burst.written += len(frames)

    def _put_off(self, burst: _Burst, late: int, playback: Playback) -> int:
        """Audio that missed its turn is sent late rather than cut. Returns by how many frames."""
        seconds = late / playback.rate
        if burst.written:
            self.overruns += 1
            self._usual_lead = min(self._usual_lead + seconds + 0.02, _LONGEST_LEAD)
        if self.hurry and self._made - self._late_at < _LATE_AGAIN:
            # A late burst misses its place in the cycle; a slow cycle is better than none.
            self._hurried_lead = min(self._hurried_lead + seconds + 0.01, _USUAL_LEAD)
        self._late_at = self._made
        late += round((_HURRIED_LEAD if self.hurry else _USUAL_LEAD / 2) * playback.rate)
        burst.latency += late * RATE // playback.rate
        return late

    def _columns(self, playback: Playback) -> slice:
        if self._side is None or playback.ring.data.shape[1] == 1:
            return slice(None)
        return slice(self._side, self._side + 1)


def _stuck(burst: _Burst, playback: Playback) -> bool:
    """The card has paused within a transmission, or has fallen further behind than we can hold."""
    if burst.first_frame is None:
        return False
    queued = (burst.first_frame + burst.written - playback.frames) / playback.rate
    return playback.pause > DESERTED_SECONDS or queued > RING_SECONDS - 1


@cache
def holdback(from_rate: int, to_rate: int) -> float:
    """The most seconds by which a resampler falls behind."""
    resampler, block = Resampler(from_rate, to_rate, "LQ"), silence(1)[: from_rate // 100]
    behind = most = 0.0
    for _ in range(200 * (from_rate != to_rate)):
        behind += len(block) / from_rate - len(resampler.feed(block)) / to_rate
        most = max(most, behind)
    return most
