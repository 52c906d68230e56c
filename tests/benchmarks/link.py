"""How fast a link is: `python -m tests.benchmarks.link [SEEDS]`

Two AGWPE programs at default settings pass data through audio, in simulated time. The clock runs
from the request to connect until all has arrived. Two Dire Wolves then do the same in real time.
"""

import io
import sys
import tempfile
import time
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from random import Random
from statistics import mean
from unittest.mock import patch

from modem.dsp.packet.modulator import PacketModulator
from tests.support.air import Air
from tests.support.direwolf import dire_wolf
from tests.support.network_client import AgwProgram, agw, replies
from tests.support.packet import fading
from tests.support.process import wait_until
from tests.support.pulse import CARDS, pulse_audio

SHARES = ((1200, 0.0, 0.80), (9600, 0.0, 0.60), (1200, 0.2, 0.45))  # baud, loss, goal
PAT_BYTES, PAT_POLL_SECONDS = 127, 0.2  # as wl2k-go writes mail
OUR_TIMING = "TXDELAY 15\nTXTAIL 5\nSLOTTIME 8"  # it waits one slot where we wait DWAIT


class Pair:
    def __init__(self, baud, seed):
        self.air = air = Air(snr_db=30, seed=seed)
        self.ends = [AgwProgram(air, air.station(c, hbaud=baud), c) for c in ("STNA", "STNB")]
        self.calls = {self.ends[0]: ("STNA", "STNB"), self.ends[1]: ("STNB", "STNA")}

    def connect(self):
        self.ends[0].write(agw("C", "STNA", "STNB"))
        self.ends[0].expect("CONNECTED With")

    def write_at_once(self, sender, data):
        sender.write(agw("D", *self.calls[sender], data))

    def write_as_pat(self, sender, data):
        most = sender.ask("g")[0].data[6]
        for start in range(0, len(data), PAT_BYTES):
            while sender.count("Y", *self.calls[sender]) > most:
                self.air.run(PAT_POLL_SECONDS)
            self.write_at_once(sender, data[start : start + PAT_BYTES])


def our_seconds(baud, loss, seed, size, ways=1, write=Pair.write_at_once):
    pair, data = Pair(baud, seed), Random(seed).randbytes(size)
    with patch.object(PacketModulator, "frame", fading(loss, seed)):
        pair.connect()
        for sender, receiver in (pair.ends, pair.ends[::-1])[:ways]:
            write(pair, sender, data)
            received = b""
            while len(received) < size:
                assert pair.air.now < 2000
                pair.air.step()
                received += b"".join(r.data for r in replies(receiver.read()) if r.kind == "D")
            assert received == data
    return pair.air.now


def dire_wolf_seconds(baud, loss, size):
    data, percent = Random(0).randbytes(size), round(loss * 100)
    with ExitStack() as stack:
        stack.enter_context(redirect_stdout(io.StringIO()))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        env = stack.enter_context(pulse_audio()).env
        # One of them loses frames both ways, so that each frame runs the risk once.
        one = stack.enter_context(
            dire_wolf(folder, env, "STNA", CARDS[0], baud, percent, OUR_TIMING)
        )
        other = stack.enter_context(dire_wolf(folder, env, "STNB", CARDS[1], baud, 0, OUR_TIMING))
        start = time.monotonic()
        one.call("STNB")
        for sender, receiver in ((one, other), (other, one)):
            wait_until(lambda: other.remote)
            sender.send(data)
            receiver.expect(data)
        log = one.process.output
        frames = log.count(">STN") + log.count("Intentionally dropping")
        return time.monotonic() - start, log.count("Intentionally") / frames


def main(seeds=5):
    def seconds(baud, loss, *details):
        return [our_seconds(baud, loss, seed, *details) for seed in range(seeds if loss else 1)]

    for baud, loss, goal in SHARES:
        shares = [10_000 * 8 / baud / each for each in seconds(baud, loss, 10_000)]
        figures = f"{mean(shares):.0%} ({min(shares):.0%} to {max(shares):.0%}), goal {goal:.0%}"
        print(f"10 kB, {baud} baud, {loss:.0%} lost: {figures}", flush=True)
    (as_pat,) = seconds(1200, 0, 10_000, 2, Pair.write_as_pat)
    print(f"10 kB each way, written as Pat does, 1200 baud: {as_pat:.0f} s", flush=True)
    for baud in (9600, 1200):
        # Its losses are not seeded, so we are given the share that it really had.
        theirs, loss = dire_wolf_seconds(baud, 0.1, 5000)
        ours = mean(seconds(baud, loss, 5000, 2))
        figures = f"{ours:.1f} s, Dire Wolf {theirs:.1f} s, ratio {ours / theirs:.2f}"
        print(f"5 kB each way, {baud} baud, {loss:.0%} lost: {figures}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
