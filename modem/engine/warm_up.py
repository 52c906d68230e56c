"""Runs every receiver once, so that nothing is compiled or imported amid live audio."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from threading import Event, Thread
from typing import Any

import numpy as np

from modem.declaration import Ability
from modem.dsp.audio import RATE, Samples, silence
from modem.engine import memory
from modem.mode_table import MODES, RESTING_MODE, mode_of_codec
from modem.ports import Port
from modem.settings.model import Settings
from modem.signals import registry
from modem.signals.base import SignalOptions
from modem.station import Station

_FRAME, _TEXT = b"N0CALL>CQ:test", b"CQ TEST"
# Some loops run only once there is a signal: the port, its parameters, the codec and its options.
_PACKET_SIGNALS: tuple[tuple[Port, dict[str, str], str, dict[str, str]], ...] = (
    *((Port.VHF, {}, "afsk1200", fec) for fec in ({}, {"fec": "fx25"}, {"fec": "il2p"})),
    (Port.VHF, {"hbaud": "9600"}, "g3ruh9600", {}),
    (Port.HF, {}, "afsk300", {}),
)
_LONGEST_SECONDS = 2
_warm = Event()


def rehearsals() -> Iterator[Callable[[], None]]:
    for port, parameters, codec, options in _PACKET_SIGNALS:
        yield partial(_hear, port, RESTING_MODE, parameters, partial(_signal, codec, options))
    for name, mode in MODES.items():
        if mode.warm_up is not None:
            codec = MODES[mode.monitors or name].codecs[0].name
            yield partial(_hear, mode.ports[-1], name, {}, partial(_signal, codec, mode.warm_up))
    for name, mode in MODES.items():
        yield partial(_hear, mode.ports[-1], name, {}, partial(silence, 0.5))
    yield _identify


def _identify() -> None:
    from modem.dsp.analysis.start_stop import rehearse

    rehearse()


def _signal(codec: str, options: Mapping[str, Any]) -> Samples:
    pieces = [silence(0.1)]
    content = _FRAME if MODES[mode_of_codec(codec)].has(Ability.PACKET) else _TEXT
    for piece in registry.encode(codec, content, SignalOptions(**options)):
        pieces.append(piece)
        if sum(map(len, pieces)) > _LONGEST_SECONDS * RATE:
            break
    return np.concatenate(pieces)[: _LONGEST_SECONDS * RATE]


def _hear(port: Port, mode: str, parameters: dict[str, str], make: Callable[[], Samples]) -> None:
    settings, signal = Settings(), make()
    for name, text in parameters.items():
        settings.set_text(name, text, port)
    station = Station(settings)
    station.set_mode(port, mode)
    noise = np.random.default_rng(0).standard_normal(len(signal), np.float32)
    for block in np.array_split(0.3 * signal + 0.01 * noise, 4):
        station.process(port, block)
    station.radios[port].tuning()


class WarmUp:
    """On a thread of its own, and only once in a process."""

    def __init__(self) -> None:
        self.compiling = False  # there was no compiled code on the disk, so this takes a while
        if not self.done:
            Thread(target=self._run, name="warm-up", daemon=True).start()

    @property
    def done(self) -> bool:
        return _warm.is_set()

    def _run(self) -> None:
        from numba.core import event

        warm_up = self

        class Watcher(event.Listener):
            depth = 0

            def on_start(self, _: object) -> None:
                warm_up.compiling = True
                self.depth += 1

            def on_end(self, _: object) -> None:
                self.depth -= 1
                if not self.depth:  # a whole loop, with its parts
                    memory.return_unused()

        with event.install_listener("numba:compile", Watcher()):
            for rehearse in rehearsals():
                with suppress(Exception):  # a broken mode will say so to whoever chooses it
                    rehearse()
                gc.collect(1)  # or the stations pile up
        memory.return_unused()
        _warm.set()
