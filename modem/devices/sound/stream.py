"""A card's input and its output, as two streams, so that neither can hold up the other.

Their callbacks only copy to or from a ring, and note the time.
"""

import math
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from modem.devices.sound import portaudio, servers
from modem.devices.sound.names import Found
from modem.devices.sound.ring import Frames, Ring
from modem.dsp.audio import RATE
from modem.errors import AllmodeError

RING_SECONDS = 8
IDLE_SECONDS = 5.0  # an output that has had nothing to send for this long is stopped
_OTHER_RATES = (44_100, 96_000, 32_000, 22_050, 16_000, 8000)
_LONGEST_BLOCK_SECONDS = 0.025
# Waking costs more than decoding, so an input that is in no hurry comes in longer blocks.
_UNHURRIED_BLOCK_SECONDS, _UNHURRIED_FROM_BUFFER = 0.06, 0.05
_CLOSING_SECONDS = 1.5
_TIMINGS_KEPT = 40
_BUSY = -9985  # paDeviceUnavailable
_THROUGH_ALSA = ("ALSA", "PulseAudio", "PipeWire")
_INPUT_SECONDS = 0.8
_MOST_PERIODS = 32  # that every common driver allows
_PAUSE_SECONDS = 0.25
_SPIN_SECONDS, _SPIN_SHARE = 1, 0.1
_SURE_SPIN_SHARE = 0.3  # not every overrun is reported, but a slow computer must not seem to spin
_MOST_LAG_SECONDS = 0.25
_STARVED_AFTER, _STARVED_WITHIN_SECONDS = 3, 30


class CannotOpen(AllmodeError):
    """The card is there, but is in use or takes none of our formats."""


class CardStream:
    """A thread of its own stops, starts and closes it, since each of those can hang."""

    def __init__(self, found: Found, channels: int, buffer: float) -> None:
        self.found = found
        self.buffer = buffer
        self.frames = 0
        self.steady_from = 0  # the frame at which it last started, or went on after a pause
        self.overruns = 0
        self.ended = False  # by a fault, such as unplugging
        # After an overrun PortAudio can poll ALSA without a pause, until the card is opened anew.
        self.spinning = False
        self._spin_mark: tuple[int, float] | None = None  # a frame, and the thread's time then
        # For recent callbacks: when frame 0 was at the card's socket, and the driver's delay.
        self._timings: deque[tuple[float, float]] = deque(maxlen=_TIMINGS_KEPT)
        self._overran_at: deque[int] = deque(maxlen=_STARVED_AFTER)
        self._running = self._closing = False
        self._wanted_until = math.inf
        self._wake: SimpleQueue[None] = SimpleQueue()
        self._sound = portaudio.library()
        with portaudio.lock:
            self._stream = self._open(channels)
            self.rate = round(self._stream.samplerate)
            self.ring = Ring(RING_SECONDS * self.rate, self._stream.channels)
            try:
                self._start()
            except self._sound.PortAudioError as error:
                self._stream.close()
                raise self._refusal([error]) from error
            portaudio.open_streams.add(self)
        self._thread = Thread(target=self._control, name="sound card", daemon=True)
        self._thread.start()

    @property
    def block_seconds(self) -> float:
        return min(self.buffer / 2, _LONGEST_BLOCK_SECONDS)

    @property
    def pause(self) -> float:
        """Seconds for which the card has not called, though it should."""
        return time.monotonic() - self._last_call if self._running else 0.0

    @property
    def delay(self) -> float:
        """Seconds between the first frame of a block being at the socket, and its callback."""
        return _lower_quartile([delay for _, delay in self._timings.copy()], self._stated_delay)

    def time_of(self, frame: float, *, at_latest: bool = False) -> float:
        """When a frame is at the card's socket, by `time.monotonic`; never, while it is stopped."""
        origins = [origin for origin, _ in self._timings.copy()]
        # A callback that had to wait for the interpreter has read the clock too late.
        origin = max(origins, default=math.inf) if at_latest else _lower_quartile(origins, math.inf)
        return origin + frame / self.rate

    def close(self) -> None:
        """PortAudio can hang for good on a stream whose device has gone; that one is left."""
        with portaudio.lock:
            self._closing = True
            self._wake.put(None)
            self._thread.join(_CLOSING_SECONDS)
            portaudio.open_streams.discard(self)

    @property
    def _stated_delay(self) -> float:
        return self._stream.latency

    def _open_route(self, route: portaudio.Route, **details: Any) -> Any:
        raise NotImplementedError

    def _refusal(self, errors: list[Exception]) -> CannotOpen:
        return CannotOpen(
            f"The sound card {self.found.name!r} cannot be opened: {errors[0].args[0]}",
            "Close other programs that use it, or choose another with `allmode doctor`.",
        )

    def _open(self, channels: int) -> Any:
        endpoint, errors = self.found.endpoint, []
        rates = dict.fromkeys((RATE, endpoint.rate, *_OTHER_RATES))
        counts = dict.fromkeys(min(count, endpoint.channels) for count in (channels, 3 - channels))
        for self.route in endpoint.routes:
            for rate, count in product(rates, counts):  # some cards have no mono
                try:
                    with servers.reaching(self.route) as route:
                        return self._open_route(
                            route,
                            samplerate=rate,
                            channels=count,
                            dtype="int16",
                            blocksize=round(rate * self.block_seconds),
                            finished_callback=self._finished,
                        )
                except self._sound.PortAudioError as error:
                    errors.append(error)
                    if _BUSY in error.args:
                        break
        raise self._refusal(errors)

    def _start(self) -> None:
        self._last_call, self._spin_mark = time.monotonic(), None
        self._started_at = self.steady_from = self.frames
        self._running = True
        self._stream.start()

    def _finished(self) -> None:
        self.ended |= self._running

    def _control(self) -> None:
        portaudio.prepare_thread()
        while not self._closing:
            wanted = self._wanted_until - time.monotonic()
            try:
                if wanted > 0 and not self._running and not self.ended:
                    self._timings.clear()
                    self._start()
                elif wanted <= 0 and self._running and self.pause < _PAUSE_SECONDS:
                    self._running = False
                    self._stream.stop()
                    continue
            except self._sound.PortAudioError:
                self.ended = True
            with suppress(Empty):
                self._wake.get(
                    timeout=max(wanted, 1) if self._running and wanted < math.inf else None
                )
        self._running = False
        self._stream.close()

    def _note(self, count: int, delay: float, sign: int, trouble: Any) -> None:
        """A block has been copied. `sign` says whether `delay` lies ahead of it or behind."""
        now = time.monotonic()
        if not 0 <= delay < RING_SECONDS or (sign > 0 and not delay):  # not every driver says
            delay = self._stated_delay
        if now - self._last_call > self.buffer + _PAUSE_SECONDS:
            self._timings.clear()
            self.steady_from = self.frames
        self._last_call = now
        self._timings.append((now + sign * delay - self.frames / self.rate, delay))
        if trouble and self.frames > self._started_at + self.rate // 4:  # most stumble at first
            self.overruns += 1
            self._overran_at.append(self.frames)
        self.frames += count
        frame, spent = self._spin_mark or (-math.inf, 0)
        if (seconds := (self.frames - frame) / self.rate) >= _SPIN_SECONDS:
            self._spin_mark = (self.frames, time.thread_time())
            share = _SPIN_SHARE if self.overruns else _SURE_SPIN_SHARE
            self.spinning = self._spin_mark[1] - spent > share * seconds


class Capture(CardStream):
    """Always runs, and calls `on_audio`, which must not wait, after each block."""

    def __init__(
        self, found: Found, channels: int, buffer: float, on_audio: Callable[[], None]
    ) -> None:
        self._on_audio = on_audio
        self._least_delay = math.inf
        self._through_alsa = found.card.system in _THROUGH_ALSA
        super().__init__(found, channels, buffer)

    @property
    def block_seconds(self) -> float:
        unhurried = self.buffer >= _UNHURRIED_FROM_BUFFER
        return _UNHURRIED_BLOCK_SECONDS if unhurried else super().block_seconds

    def is_lagging(self) -> bool:
        """Once its buffer has overflowed, a sound server's input stays late for good."""
        if len(self._timings) < _TIMINGS_KEPT:
            return False
        self._least_delay = min(self._least_delay, delay := self.delay)
        return delay > self._least_delay + _MOST_LAG_SECONDS

    @property
    def _stated_delay(self) -> float:
        return self.block_seconds if self._through_alsa else self._stream.latency

    def _open_route(self, route: portaudio.Route, **details: Any) -> Any:
        # ALSA hands over each period at once, so a long buffer outlasts hiccups and adds no delay.
        periods = min(round(_INPUT_SECONDS / self.block_seconds), _MOST_PERIODS)
        held = self.block_seconds * (periods - 2) if self._through_alsa else self.buffer
        return portaudio.open_stream(
            self._sound.InputStream,
            route,
            periods,
            latency=held,
            callback=self._hear,
            **details,
        )

    def _hear(self, heard: Frames, count: int, times: Any, trouble: Any) -> None:
        self.ring.put(self.frames, heard)
        self._note(count, times.currentTime - times.inputBufferAdcTime, -1, trouble)
        self._on_audio()


class Playback(CardStream):
    """Runs when it is opened, to show that it works, and afterwards only when it is wanted."""

    def __init__(self, found: Found, channels: int, buffer: float) -> None:
        self.filled_to = 0  # the end of what is waiting in the ring
        super().__init__(found, channels, buffer)
        self.keep_running()
        self._wake.put(None)

    @property
    def flowing(self) -> bool:
        """The driver's buffer has filled and is draining, so `time_of` can be believed."""
        filled = (self.frames - self.steady_from) / self.rate - self._stated_delay
        in_time = self.pause < self.buffer + _PAUSE_SECONDS
        return self._running and in_time and filled > 2.5 * self.block_seconds

    @property
    def starved(self) -> bool:
        """It runs dry again and again, so its buffer is too short for this computer."""
        frames = self._overran_at.copy()
        within = _STARVED_WITHIN_SECONDS * self.rate
        return len(frames) == _STARVED_AFTER and frames[-1] - frames[0] < within

    def keep_running(self) -> None:
        self._wanted_until = time.monotonic() + IDLE_SECONDS
        if not self._running:
            self._wake.put(None)

    def _open_route(self, route: portaudio.Route, **details: Any) -> Any:
        periods = math.ceil(self.buffer / self.block_seconds) + 2
        return portaudio.open_stream(
            self._sound.OutputStream,
            route,
            periods,
            latency=self.buffer,
            callback=self._play,
            **details,
        )

    def _refusal(self, errors: list[Exception]) -> CannotOpen:
        why = "is busy" if _BUSY in errors[0].args else f"cannot be opened: {errors[0].args[0]}"
        return CannotOpen(
            f"The output of the sound card {self.found.name!r} {why}",
            "Close other programs that use it. Until then this port only receives.",
        )

    def _play(self, to_send: Frames, count: int, times: Any, trouble: Any) -> None:
        self.ring.take(self.frames, to_send)
        self._note(count, times.outputBufferDacTime - times.currentTime, 1, trouble)


def _lower_quartile(values: list[float], default: float) -> float:
    return sorted(values)[len(values) // 4] if values else default
