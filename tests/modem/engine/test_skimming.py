"""The skimmer's thread, and what it may cost the station."""

import threading

from modem.dsp.audio import RATE, Effort, silence
from modem.engine.skimming import Allowance, Skimming
from modem.engine.status import EngineStatus
from modem.events import Notice
from modem.signals.base import SignalOptions
from modem.signals.skimmer.events import BandRead
from modem.signals.skimmer.skimmer import MOST_COPIED, Skimmer
from modem.station import Listener, Station
from tests.support.crowded_band import Sender, mixed
from tests.support.process import wait_until


class Bench(Listener):
    def __init__(self, *, threaded, effort=Effort.FULL):
        self.station, self.events = Station(), []
        self.station.attach(self)
        self.skimming = Skimming(
            self.station, lambda: EngineStatus(effort=effort), threaded=threaded
        )

    def on_event(self, event):
        self.events.append(event)

    def hear(self, audio):
        for first in range(0, len(audio), RATE // 2):
            self.station.radios.hf.meter.feed(audio[first : first + RATE // 2])
            self.station.tick(0)

    def of(self, kind):
        return [each for each in self.events if isinstance(each, kind)]


def test_the_station_does_not_wait_for_a_skimmer_that_is_stuck(monkeypatch):
    freed, steps = threading.Event(), []
    monkeypatch.setattr(Skimmer, "step", lambda *_, **__: steps.append(freed.wait()))
    bench = Bench(threaded=True)
    bench.hear(silence(100))
    assert not steps
    bench.skimming.stop()
    freed.set()
    wait_until(lambda: all(each.name != "skimmer" for each in threading.enumerate()))
    assert len(steps) <= 1


def test_a_fault_in_the_skimmer_stops_only_the_skimmer(monkeypatch):
    monkeypatch.setattr(Skimmer, "step", lambda *_, **__: 1 / 0)
    bench = Bench(threaded=False)
    bench.hear(silence(2))
    (notice,) = bench.of(Notice)
    assert "Band tab has stopped" in notice.text
    assert not bench.of(BandRead)[-1].on


def test_a_station_that_is_short_of_time_copies_fewer_signals_and_says_so():
    bench = Bench(threaded=False, effort=Effort.LIGHT)
    senders = [
        Sender("rtty", SignalOptions(tone=hz), "CQ DE W1DEMO K " * 2, start=hz / 3000)
        for hz in (700, 1400, 2100)
    ]
    bench.hear(mixed([each.audio() for each in senders], 5))
    read = bench.of(BandRead)[-1]
    assert (len(read.signals), read.limit) == (2, 2)
    assert ["only 2" in each.text for each in bench.of(Notice)] == [True]


def test_the_allowance_falls_until_there_is_time_and_rises_when_there_is_more():
    allowance = Allowance()

    def run(seconds_for_each):
        for _ in range(600):
            copied = min(allowance.most, 8)
            allowance.add(seconds_for_each * copied, copied)
        return allowance.most

    assert run(0.1) in (3, 4)
    assert run(0.01) == MOST_COPIED
