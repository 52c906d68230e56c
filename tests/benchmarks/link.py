"""How much of the channel a link uses: `python -m tests.benchmarks.link [SEEDS]`

Two AGWPE programs at default settings pass 10 kB through audio, in simulated time. The clock runs
from the request to connect until the sender knows that all has arrived.
"""

import sys
from random import Random
from statistics import mean
from unittest.mock import patch

from modem.dsp.packet.modulator import PacketModulator
from tests.support.air import Air
from tests.support.network_client import AgwProgram, agw, replies
from tests.support.packet import fading

SIZE = 10_000
CASES = ((1200, 0.0, 0.80), (9600, 0.0, 0.60), (1200, 0.2, 0.45))  # baud, loss, goal


def share_of_channel(baud, loss, seed, size=SIZE):
    air, data = Air(snr_db=30, seed=seed), Random(seed).randbytes(size)
    me, you = (AgwProgram(air, air.station(c, hbaud=baud), f"{c}-1") for c in ("STNA", "STNB"))
    start = air.now
    with patch.object(PacketModulator, "frame", fading(loss, seed)):
        me.write(agw("C", "STNA-1", "STNB-1"))
        me.expect("CONNECTED With")
        me.write(agw("D", "STNA-1", "STNB-1", data))
        assert air.run_until(lambda: not me.station.radios.vhf.mode.status().pending, 1000)
    assert b"".join(reply.data for reply in replies(you.read()) if reply.kind == "D") == data
    return size * 8 / baud / (air.now - start)


def main(seeds=5):
    print("| Baud | Frames lost | Share of the channel | Range | Goal |\n|---|---|---|---|---|")
    for baud, loss, goal in CASES:
        shares = [share_of_channel(baud, loss, seed) for seed in range(seeds if loss else 1)]
        spread = f"{min(shares):.0%} to {max(shares):.0%}"
        print(f"| {baud} | {loss:.0%} | {mean(shares):.0%} | {spread} | {goal:.0%} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
