"""A stand-in for a computer's sound system: PortAudio, and on Linux the kernel and a server.

Its cards can be unplugged, and run by hand or by the clock.
"""

import ctypes
import json
import re
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock, Thread
from types import SimpleNamespace

import numpy as np

from modem.devices.sound import alsa, portaudio, servers, system
from tests.support import device_lists

INPUT_DELAY, OUTPUT_DELAY = 0.03, 0.04
_BUSY = ("Device unavailable", -9985)


class PortAudioError(Exception):
    pass


@dataclass(eq=False)
class FakeCard:
    name: str
    rates: tuple = (48_000,)
    channels: tuple = (1, 2)
    inputs: bool = True
    outputs: int = 2
    busy: tuple = ()  # "input" or "output", which another program or the sound server holds
    plugged_in: bool = True
    number: int = 0  # ALSA's, or that of Windows
    port: str = ""  # on USB, such as 1-1.2
    usb: tuple = (0x0D8C, 0x013C)
    lag: float = 0.0  # of the input, beyond what the card states
    capture: object = None
    playback: object = None
    played: list = field(default_factory=list)
    to_hear: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int16))
    _lock: object = field(default_factory=Lock)

    def hear(self, left, right=None):
        both = np.column_stack([left, np.zeros_like(left) if right is None else right])
        with self._lock:
            self.to_hear = np.concatenate([self.to_hear, (both * 32767).astype(np.int16)])

    def take(self, count):
        with self._lock:
            some, self.to_hear = self.to_hear[:count], self.to_hear[count:]
        return np.concatenate([some, np.zeros((count - len(some), 2), np.int16)])

    def output(self):
        return np.concatenate(self.played or [np.zeros((0, 1))]) / 32767

    def is_busy(self, side):
        ours = self.capture if side == "input" else self.playback
        return side in self.busy or bool(ours and ours.open)

    @property
    def stream(self):
        """None if it has never been opened."""
        return self.capture or self.playback

    @property
    def open(self):
        return any(stream and stream.open for stream in (self.capture, self.playback))


class FakeStream:
    def __init__(self, card, side, route, by_clock, *, samplerate, channels, **details):
        if samplerate not in card.rates or channels not in card.channels:
            raise PortAudioError("Invalid format", -9997)
        self.card, self.side, self.route, self.by_clock = card, side, route, by_clock
        self.samplerate, self.channels = samplerate, channels
        self.blocksize, self.callback = details["blocksize"], details["callback"]
        self.finished = details["finished_callback"]
        self.latency = INPUT_DELAY if side == "input" else OUTPUT_DELAY
        self.open, self.stalled, self.run = True, False, None
        setattr(card, "capture" if side == "input" else "playback", self)

    def start(self):
        self.run = run = object()
        if self.by_clock:
            Thread(target=self._run, args=[run], daemon=True).start()

    def stop(self):
        self.run = None

    def close(self):
        self.open, self.run = False, None

    def turn(self, trouble=False):
        """One callback."""
        card, count = self.card, self.blocksize
        times = SimpleNamespace(
            currentTime=1,
            inputBufferAdcTime=1 - INPUT_DELAY - card.lag,
            outputBufferDacTime=1 + OUTPUT_DELAY,
        )
        if self.side == "input":
            self.callback(card.take(count)[:, : self.channels], count, times, trouble)
        else:
            self.callback(
                played := np.ones((count, self.channels), np.int16), count, times, trouble
            )
            card.played.append(played)

    def _run(self, run):
        due = time.monotonic()
        while self.run is run:
            if not self.card.plugged_in:
                self.finished()
                break
            if not self.stalled:
                self.turn()
            due += self.blocksize / self.samplerate
            time.sleep(max(0, due - time.monotonic()))


class FakeSound:
    """Like the real PortAudio, it sees a change of cards only when it is initialised again.

    `lists` is a function of `device_lists`. On Linux, call `replug` after changing the cards.
    """

    PortAudioError = PortAudioError
    _ffi = SimpleNamespace(cast=lambda _, address: address)

    def __init__(self, monkeypatch, *fake_cards, lists=device_lists.plain, by_clock=True):
        self.cards, self.lists, self.by_clock = list(fake_cards), lists, by_clock
        self._monkeypatch, self._folder = monkeypatch, tempfile.TemporaryDirectory()
        self.replug()
        self._initialize()

        def library():
            return self

        library.cache_info = lambda: SimpleNamespace(currsize=1)
        monkeypatch.setattr(portaudio, "library", library)
        monkeypatch.setattr(portaudio, "open_streams", set())
        monkeypatch.setattr(portaudio, "output_of", self._output_of)
        monkeypatch.setattr(servers, "output_of", self._output_of)
        monkeypatch.setattr(system, "RETRY_SECONDS", 0.02)

    def replug(self):
        root = Path(tempfile.mkdtemp(dir=self._folder.name))
        if self.lists in device_lists.LINUX:
            device_lists.write_kernel_tables(self._present(), root)
        self._monkeypatch.setattr(alsa, "SYSFS", root / "class")
        self._monkeypatch.setattr(alsa, "PROC", root / "proc")

    def query_hostapis(self, rows=None):
        return [{"name": api} for api in dict.fromkeys(row.api for row in rows or self._known)]

    def query_devices(self, rows=None):
        apis = [api["name"] for api in self.query_hostapis(rows)]
        return [
            {
                "name": row.name,
                "hostapi": apis.index(row.api),
                "max_input_channels": row.inputs,
                "max_output_channels": row.outputs,
                "default_samplerate": row.card.rates[0] if row.card else 44_100,
            }
            for row in rows or self._known
        ]

    def InputStream(self, **details):
        return self._stream("input", **details)

    def OutputStream(self, **details):
        return self._stream("output", **details)

    def _stream(self, side, device, extra_settings=None, **details):
        if extra_settings:
            info = portaudio._AlsaStreamInfo.from_address(extra_settings._streaminfo)
            route = ctypes.string_at(info.name).decode()
            card = next((card for card in self._present() if _leads_to(route, card, side)), None)
        else:
            card, route = self._known[device].card, self._known[device].api
        if not card or not card.plugged_in:
            raise PortAudioError("Illegal combination of I/O devices", -9993)
        if card.is_busy(side) and not route.startswith(("pulse:", "pipewire:")):
            raise PortAudioError(*_BUSY)
        return FakeStream(card, side, route, self.by_clock, **details)

    def _present(self):
        return [card for card in self.cards if card.plugged_in]

    def _initialize(self):
        self._known = self.lists(self._present())

    def _terminate(self):
        assert not any(row.card and row.card.open for row in self._known)

    def _output_of(self, command, *_):
        served = self._present() if self.lists in device_lists.LINUX[1:] else []
        if command[0] == "pactl":
            return device_lists.pactl_list(served, command[-1])
        if command[0] == "pw-dump":
            return json.dumps(device_lists.pw_dump(served))
        rows = self.lists(self._present())
        return json.dumps([self.query_devices(rows), self.query_hostapis(rows)]) if rows else ""


def _leads_to(route, card, side):
    named = re.search(r"hw:\d+,0", card.name)
    direct = route.removeprefix("plug") == (named[0] if named else f"hw:{card.number},0")
    return direct or f'"{device_lists.node_name(card, side)}"' in route
