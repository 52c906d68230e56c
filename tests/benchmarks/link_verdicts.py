"""How often LINKTEST names a fault rightly: python -m tests.benchmarks.link_verdicts [SEEDS]"""

import sys
from collections import Counter

import numpy as np

from modem.codes.callsign import Route
from modem.devices.channel import BLOCK
from modem.dsp.audio import RATE
from modem.modes.linktest.events import PRACTICE_CALL, Verdict
from modem.ports import Pair, Port
from modem.practice.band import PracticeBand
from modem.practice.far_end import SlowRadio
from tests.support.air import Air
from tests.support.radio_paths import PATHS, pair, report_of

PRACTICE_FAULTS = [each for each in Verdict if each.name not in ("LOSSY", "BUSY", "STOPPED")]


def on_a_path(seed, **path):
    air, near, _ = pair(seed, **path)
    return report_of(air, near)


def on_the_practice_band(seed, fault, baud):
    band, station = PracticeBand(seed), Air(seed=seed).station("N0CALL", hbaud=baud)
    band.far_end.fault, station.radios.vhf.latency = fault, BLOCK
    run, sent = station.testers.vhf.start(Route(PRACTICE_CALL)), np.zeros(BLOCK, np.float32)
    while not run.report.verdict:
        station.tick(station.clock.now + BLOCK / RATE)
        band.far_end.follow(station)
        sent = station.process(Port.VHF, band.exchange(Pair(0 * sent, sent)).vhf).samples
    return run.report


def show(name, expected, reports):
    verdicts = Counter(report.verdict for report in reports)
    wrong = {verdict.value: count for verdict, count in verdicts.items() if verdict is not expected}
    print(f"{name:36}{verdicts[expected]} of {verdicts.total()}", wrong or "", flush=True)


def main(seeds):
    for name, (path, verdict, _) in PATHS.items():
        show(name, verdict, (on_a_path(seed, **path()) for seed in seeds))
    for baud in 1200, 9600:
        reports = [
            on_a_path(seed, baud=baud, snr_db=20, going=SlowRadio(0.12), coming=SlowRadio(0.12))
            for seed in seeds
        ]
        show(f"120 ms to key, {baud}", Verdict.GOOD, reports)
        print("  proposed, in ms:", sorted({10 * report.proposal for report in reports}))
    for baud in 1200, 9600:
        for fault in PRACTICE_FAULTS:
            report = on_the_practice_band(seeds[-1], fault, baud)
            show(f"practice, {baud}: {fault.value}", fault, [report])


if __name__ == "__main__":
    main(range(100, 100 + int(sys.argv[1] if sys.argv[1:] else 10)))
