"""A card's two streams and the port's audio through them, in simulated time."""

import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from modem.devices import audio_path
from modem.devices.address import Address
from modem.devices.sound import portaudio, stream
from modem.devices.sound.cards import cards_and_aliases
from modem.devices.sound.interface import Format, Interface
from modem.devices.sound.path import CardPath
from modem.devices.sound.spec import CardSpec, FileSpec, LiveSpec, parse_audio_spec
from modem.dsp.audio import RATE
from modem.errors import AllmodeError
from tests.support.fake_sound import INPUT_DELAY, OUTPUT_DELAY, FakeCard, FakeSound
from tests.support.process import wait_until


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("None", None),
        ("hw:1,0", CardSpec("hw:1,0")),
        ("USB:Right", CardSpec("USB", 1)),
        ("USB@1-1.2", CardSpec("USB@1-1.2")),
        ("file:a:b.wav:left", FileSpec("a:b.wav", 0)),
        ("file:left", FileSpec("left")),
        ("STDIN", LiveSpec(None)),
        ("stdin@24000+USB@1-2:left", LiveSpec(None, 24_000, CardSpec("USB@1-2", 0))),
        ("pipe:/run/me@home/sdr@8000", LiveSpec(Path("/run/me@home/sdr"), 8000)),
        ("udp:7355+USB#2", LiveSpec(Address("127.0.0.1", 7355), RATE, CardSpec("USB#2"))),
        ("udp:[::1]:7355@44100", LiveSpec(Address("::1", 7355), 44_100)),
    ],
)
def test_audio_specs(text, spec):
    assert parse_audio_spec(text) == spec


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stdin@24k", "in Hz"),
        ("stdin@24", "4000 to"),
        ("stdin+", "No sound card follows"),
        ("pipe:@8000", "names no pipe"),
        ("udp:gqrx", "not a UDP port"),
        ("file:-", "stdin"),
    ],
)
def test_mistaken_audio_specs(text, words):
    with pytest.raises(AllmodeError, match=words):
        parse_audio_spec(text)


class Rig:
    """A card on a simulated clock, and a port that sends whatever is in `to_send`.

    `drift` is how much faster the output's clock runs than the input's.
    """

    def __init__(self, monkeypatch, side, drift, buffer=0.02, **details):
        self.card, self.now, self.drift, self.share = FakeCard("USB", **details), 0.0, drift, 0.0
        FakeSound(monkeypatch, self.card, by_clock=False)
        clock = SimpleNamespace(
            monotonic=lambda: self.now, thread_time=lambda: self.share * self.now
        )
        monkeypatch.setattr(stream, "time", clock)
        self.interface = Interface("USB", Format(1 if side is None else 2, buffer))
        self.interface.open(cards_and_aliases(portaudio.list_devices()), [], lambda: None)
        self.capture, self.playback = self.interface.input.stream, self.interface.output.stream
        self.path = CardPath(self.interface, side)
        self.to_send, self.heard, self.left_at = np.zeros(0, np.float32), [], []
        self._output_due = 0.003
        self.path.read()

    def run(self, seconds, hiccup=0):
        """The engine steps after each block of the input, but first sleeps through `hiccup`."""
        end, awake, heard = self.now + seconds - 1e-6, self.now + hiccup, self.card.capture
        while self.now < end:
            then = self.now + heard.blocksize / heard.samplerate
            self._play_until(then)
            self.now = then
            heard.turn()
            if self.now >= awake:
                self._step()

    def send(self, samples):
        """Returns when the first of them is due on the air, by the latency that the port states."""
        self.to_send = samples
        return (sum(map(len, self.heard)) + self.path.latency) / RATE + self.heard_at(0)

    def heard_at(self, sample):
        block = self.card.capture.blocksize / self.card.capture.samplerate
        return block - INPUT_DELAY + sample / RATE

    def peak_left_at(self):
        when = np.concatenate(self.left_at)[self.card.output()[:, 0].argmax()]
        self.left_at.clear(), self.card.played.clear()
        return when

    def _play_until(self, then):
        played = self.card.playback
        while played and self._output_due < then:
            self.now, rate = self._output_due, played.samplerate * (1 + self.drift)
            self._output_due += played.blocksize / rate
            if played.run and not played.stalled:
                played.turn()
                self.left_at.append(self.now + OUTPUT_DELAY + np.arange(played.blocksize) / rate)

    def _step(self):
        self.heard.append(samples := self.path.read())
        piece, self.to_send = self.to_send[: len(samples)], self.to_send[len(samples) :]
        block = np.concatenate([piece, np.zeros(len(samples) - len(piece), np.float32)])
        self.path.write(block, keyed=bool(len(piece)))
        if len(piece) and self.path.usable:
            wait_until(lambda: self.card.playback.run)


@pytest.fixture
def rig_with(monkeypatch):
    rigs = []

    def make(side=None, drift=0, **details):
        rigs.append(Rig(monkeypatch, side, drift, **details))
        return rigs[-1]

    yield make
    for rig in rigs:
        for end in rig.interface.ends:
            end.close()


def pulse(rate, at, seconds=1.0):
    times = np.arange(round(rate * seconds)) / rate - at
    return (0.5 * np.exp(-((times / 0.001) ** 2))).astype(np.float32)


def level(seconds):
    return np.full(round(seconds * RATE), 0.5, np.float32)


def timing_error(rig):
    due = rig.send(pulse(RATE, 0.05, 0.1)) + 0.05
    rig.run(0.45)
    return rig.peak_left_at() - due


@pytest.mark.parametrize("hurry", [False, True])
@pytest.mark.parametrize("rate", [48_000, 44_100, 96_000, 8000])
def test_latency_is_true_at_every_rate(rig_with, rate, hurry):
    rig = rig_with(rates=(rate,))
    rig.path.hurry = hurry
    rig.card.hear(pulse(rate, 0.7))
    rig.run(1)
    assert np.concatenate(rig.heard).argmax() / RATE == pytest.approx(0.7, abs=0.001)
    assert timing_error(rig) == pytest.approx(0, abs=0.001)
    assert rig.path.overruns == 0
    if hurry and rate >= 44_100:
        assert rig.path.latency / RATE < INPUT_DELAY + OUTPUT_DELAY + 0.055


@pytest.mark.parametrize("hurry", [False, True])
@pytest.mark.parametrize("drift", [-400e-6, 400e-6])
def test_two_clocks_drift_apart_and_the_latency_holds(rig_with, drift, hurry):
    rig = rig_with(drift=drift)
    rig.path.hurry = hurry
    rig.run(1)
    latency = rig.path.latency
    assert max(abs(timing_error(rig)) for _ in range(40)) < 0.001  # of 7 ms drifted
    assert (rig.path.latency, rig.path.overruns) == (latency, 0)


def test_an_input_in_no_hurry_wakes_us_seldom_and_sending_is_still_on_time(rig_with):
    rig = rig_with(buffer=0.05)
    rig.run(3)
    assert len(rig.heard) == 50 and not rig.path.due
    assert timing_error(rig) == pytest.approx(0, abs=0.001)
    assert rig.path.overruns == 0
    rig.run(0.06, hiccup=1)
    assert rig.path.due


def test_without_a_card_uneven_steps_do_not_distort_the_keying(monkeypatch):
    clock, now, sample, delays = SimpleNamespace(monotonic=lambda: now), 0.0, 0, []
    monkeypatch.setattr(audio_path, "time", clock)
    path = audio_path.AudioPath(clock.monotonic)
    path.read()
    for step in (0.027, 0.006, 0.06):
        now += step
        count = len(path.read())
        assert path.moment(0)() >= now
        delays.append(path.moment(0)() - sample / RATE)
        sample += count
    assert np.ptp(delays) < 0.001


def test_an_idle_output_stops_and_is_on_time_when_it_starts_again(rig_with):
    rig = rig_with()
    rig.run(stream.IDLE_SECONDS + 0.1)
    rig.playback._wake.put(None)  # its thread sleeps by the real clock
    wait_until(lambda: not rig.card.playback.run)
    rig.card.played.clear(), rig.left_at.clear()
    rig.run(2)
    assert not rig.card.played and rig.path.usable and not rig.path.problem
    assert timing_error(rig) == pytest.approx(0, abs=0.001)


def test_a_slow_output_is_waited_for_and_so_is_ptt(rig_with):
    rig = rig_with()
    rig.run(1)
    rig.card.playback.stalled = True
    rig.run(0.5)
    rig.send(level(0.2))
    rig.run(0.01)
    key_up = rig.path.moment(0)
    rig.run(1.5)
    assert key_up() == math.inf and rig.path.usable
    rig.card.playback.stalled = False
    rig.run(0.1)
    due = key_up()
    rig.run(0.5)
    assert np.count_nonzero(rig.card.output()) == 0.2 * RATE
    assert rig.peak_left_at() == pytest.approx(due, abs=0.001)


def test_an_output_that_stalls_while_sending_costs_no_received_audio(rig_with):
    rig = rig_with()
    rig.card.hear(level(5))
    rig.send(level(5))
    rig.run(0.5)
    rig.card.playback.stalled = True
    rig.run(1.2)
    assert not rig.path.usable and not rig.path.problem
    rig.run(3.3)
    assert "output of the sound card 'USB' has stopped" in rig.path.problem.cause
    assert np.count_nonzero(np.concatenate(rig.heard)) == 5 * RATE


def test_a_card_without_mono_gets_both_sides(rig_with):
    rig = rig_with(channels=(2,))
    rig.send(level(0.1))
    rig.run(0.4)
    assert (rig.card.output() > 0.4).sum(axis=0).tolist() == [RATE // 10] * 2


def test_one_side_leaves_the_other_alone(rig_with):
    rig = rig_with(side=1)
    rig.card.hear(pulse(RATE, 0.1), pulse(RATE, 0.2))
    rig.send(level(0.1))
    rig.run(0.4)
    heard = np.concatenate(rig.heard)
    assert heard[RATE // 10] == 0 and heard.argmax() == RATE // 5
    assert np.count_nonzero(rig.card.output(), axis=0).tolist() == [0, RATE // 10]


def test_the_end_has_not_passed_until_the_card_has_played_it(rig_with):
    rig = rig_with()
    rig.run(0.2)
    rig.send(level(0.01))
    rig.run(0.01)
    end = rig.path.moment(480, passed=True)
    while np.count_nonzero(rig.card.output()) < 480:
        assert end() == math.inf
        rig.run(0.01)
    assert 0.01 < end() - rig.peak_left_at() < 0.025


def test_late_audio_is_counted_and_not_cut(rig_with):
    rig = rig_with()
    rig.send(level(1))
    rig.run(0.3)
    before = rig.path.latency
    rig.run(1.5, hiccup=0.2)
    assert np.count_nonzero(rig.card.output()) == RATE
    assert rig.path.overruns == 1
    assert rig.path.latency > before


def test_a_run_of_transmissions_catches_up_after_a_backlog(rig_with):
    rig = rig_with()
    rig.run(1)
    latency, rig.card.lag = rig.path.latency, 1
    rig.run(1)
    assert rig.path.latency == latency + RATE
    rig.card.lag = 0
    for _ in range(12):
        rig.send(level(0.2))
        rig.run(0.5)
    assert rig.path.latency == latency
    assert np.count_nonzero(rig.card.output()) == 12 * RATE // 5


def test_overruns_of_the_card_and_of_the_ring_are_counted(rig_with):
    rig = rig_with()
    rig.run(1.2)
    rig.card.capture.turn(trouble=True)
    rig.run(0.1)
    assert rig.path.overruns == 1
    rig.run(5, hiccup=4.9)
    assert rig.path.overruns == 2


def test_a_wrong_sample_rate_is_measured(rig_with):
    rig = rig_with(outputs=0)
    rig.card.capture.samplerate = 44_100
    for _ in range(120):
        rig.run(0.2, hiccup=0.19)
    assert RATE * (1 + rig.path.rate_error) == pytest.approx(44_100, abs=100)


def test_a_hurried_port_works_further_ahead_if_late_again(rig_with):
    rig = rig_with()
    rig.path.hurry = True
    rig.run(1)
    latencies = [rig.path.latency]
    for _ in range(2):
        rig.send(level(0.1))
        rig.run(1, hiccup=0.06)
        latencies.append(rig.path.latency)
    assert latencies[0] == latencies[1] < latencies[2] <= latencies[0] + 0.07 * RATE
    rig.card.played.clear(), rig.left_at.clear()
    assert timing_error(rig) == pytest.approx(0, abs=0.001)


@pytest.mark.parametrize(
    ("share", "overrun", "spinning"), [(0.2, False, False), (0.2, True, True), (0.5, False, True)]
)
def test_spinning_is_told_from_a_slow_computer(rig_with, share, overrun, spinning):
    rig = rig_with()
    rig.share = share
    rig.run(1.2)
    rig.card.capture.turn(trouble=overrun)
    rig.run(1.2)
    assert rig.capture.spinning == spinning
