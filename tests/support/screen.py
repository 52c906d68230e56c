"""The real workstation, on an engine whose time moves only when a test moves it."""

import asyncio
from contextlib import asynccontextmanager, contextmanager
from unittest.mock import patch

import numpy as np
from textual import events
from textual.keys import _character_to_key

from app.tuning.paced import Paced
from app.workstation import Workstation
from modem.dsp.audio import RATE, silence
from modem.engine import Engine, StationOptions
from modem.signals.base import SignalOptions
from modem.signals.registry import encode
from tests.support.process import PATIENCE_SECONDS

_STEP_SECONDS = 0.5


class Operator:
    def __init__(self, app, pilot):
        self.app, self.pilot, self.engine = app, pilot, app.engine

    async def station(self, request):
        """Run `request(station)` on the engine's thread."""
        return await asyncio.wrap_future(self.engine.submit(request))

    async def settle(self):
        """Let the engine and the screen finish what they have been given."""
        await self.pilot.pause(0)
        while self.app.key_queue.waiting and self.app.is_running:
            await asyncio.sleep(0.002)
        for _ in range(2):
            await self.pilot.pause(0)
            if not self.engine.failure:
                self.app.bridge.poll()
                await self.app.bridge.ask(lambda station: None)
        await self.pilot.pause(0)

    async def wait(self, seconds, step=_STEP_SECONDS):
        """Let this much simulated time pass, with the screen looking once in every `step`."""
        for _ in range(max(round(seconds / step), 1)):
            await self.station(lambda _: self.engine.advance(min(step, seconds)))
            self.app.bridge.poll()
        await self.settle()

    async def hear(self, port, mode, content, **options):
        """Give a radio the audio of a transmission, over a little noise."""
        audio = np.concatenate(
            [silence(0.3), *encode(mode, content, SignalOptions(**options)), silence(0.5)]
        )
        await self.play(port, 0.4 * audio)

    async def play(self, port, audio):
        noise = np.random.default_rng(0).normal(0, 0.01, len(audio))
        audio = (audio + noise).astype(np.float32)

        def play(station):
            station.radios[port].has_audio = True
            for start in range(0, len(audio), RATE // 10):
                station.process(port, audio[start : start + RATE // 10])

        await self.station(play)
        await self.settle()

    async def press(self, *keys):
        for key in keys:
            self._send(key)
            await self.settle()

    async def type(self, text):
        for character in text:
            self._send(character)
        await self.settle()

    async def enter(self, line):
        await self.type(line)
        await self.press("enter")

    async def do(self, title):
        """Run an action from the command palette."""
        await self.press("ctrl+p")
        await self.enter(title)
        await self.settle()

    async def until(self, condition, seconds=60):
        for _ in range(round(seconds / _STEP_SECONDS)):
            if condition():
                return
            await self.wait(_STEP_SECONDS)
        assert condition(), f"Not within {seconds} simulated seconds:\n{self.text()}"

    async def sees(self, words, seconds=60):
        await self.until(lambda: words in self.text(), seconds)

    async def eventually(self, words):
        """For what happens in real time; the test's own time-out is the limit."""
        while words not in self.text():
            await asyncio.sleep(0.05)

    async def watch(self, seconds):
        """Wait as an operator would, with the instruments drawn although no real time passes."""
        await self.wait(seconds, step=0.12)
        for instrument in self.app.query(Paced):
            instrument.redraw()
        await self.settle()

    async def tune_to(self, mode, off_by=0):
        """Turn the practice dial to a signal, and choose its mode."""
        from modem.practice.hf import SPOTS

        hertz = next(spot.dial_hz for spot in SPOTS if spot.mode == mode) + off_by
        await self.station(lambda _: self.engine.band.turn_dial(hertz - self.engine.band.dial_hz))
        await self.do(f"Mode: HF {mode}")

    def strips(self):
        return self.app.screen._compositor.render_strips()

    def text(self):
        """The whole of the top screen."""
        return "\n".join(strip.text for strip in self.strips())

    def _send(self, key):
        event = events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None)
        event.set_sender(self.app)
        self.app.post_message(event)


@contextmanager
def _unhurried(engine):
    """However slow the computer, keys wait their turn and notices last by the station's clock."""
    with (
        patch("app.key_queue._PATIENCE_SECONDS", PATIENCE_SECONDS),
        patch("app.terminal.entry._PATIENCE_SECONDS", PATIENCE_SECONDS),
        patch("app.advice.monotonic", lambda: engine._station.clock.now if engine.ready else 0),
    ):
        yield


@asynccontextmanager
async def operating(home, size=(80, 24), *, paced=False, **options):
    """On the practice band as N0CALL, unless the options say otherwise."""
    options = {"practice": True, "mycall": "N0CALL", **options}
    with Engine(StationOptions(home=home, **options), paced=paced) as engine, _unhurried(engine):
        app = Workstation(engine)
        async with app.run_test(size=size) as pilot:
            while not (app.bridge.snapshot.engine.ready or engine.failure):
                await asyncio.sleep(0.02)
            assert not engine.failure, engine.failure
            operator = Operator(app, pilot)
            await operator.settle()
            yield operator
