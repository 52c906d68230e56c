"""Pairs of stations whose audio is spoilt in ways that a link test should name."""

import numpy as np
from scipy import signal

from modem.codes.callsign import Call, Route
from modem.dsp.audio import RATE
from modem.modes.linktest.events import Verdict
from modem.practice.far_end import SlowRadio
from tests.support.air import Air

NEAR, FAR = Route(Call("NEAR")), Route(Call("FAR"))
BLOCK = RATE // 20


def pair(seed=0, snr_db=25, baud=9600, going=None, coming=None, **far):
    air = Air(snr_db=snr_db, seed=seed, block=BLOCK)
    stations = air.station("NEAR", hbaud=baud), air.station("FAR", hbaud=baud, **far)
    air.antenna(stations[0]).impair, air.antenna(stations[1]).impair = coming, going
    return air, *stations


def report_of(air, station, route=FAR):
    run = station.testers.vhf.start(route)
    assert air.run_until(lambda: run.report.verdict, 200)
    return run.report


def gain(decibels):
    return lambda audio: audio * 10 ** (decibels / 20)


def dead(audio):
    return 0 * audio


def overdriven(audio):
    return np.clip(4 * audio, -0.3, 0.3)


def muffled(hertz):
    sections = signal.butter(4, hertz, fs=RATE, output="sos")
    state = np.zeros((len(sections), 2))

    def impair(audio):
        audio, state[:] = signal.sosfilt(sections, audio, zi=state)
        return audio.astype(np.float32)

    return impair


PATHS = {
    "dead": (lambda: {"going": dead}, Verdict.NO_ANSWER, "Check that FAR is running"),
    "answers unreadable": (lambda: {"coming": gain(-17)}, Verdict.ONE_WAY, "cannot be read"),
    "weak": (lambda: {"baud": 1200, "going": gain(-16)}, Verdict.TOO_QUIET, "at FAR's radio"),
    "volume": (lambda: {"snr_db": 65, "coming": gain(-38)}, Verdict.TOO_QUIET, "Raise your volume"),
    "overdriven": (lambda: {"baud": 1200, "going": overdriven}, Verdict.DISTORTED, "Lower your tr"),
    "far overdriven": (lambda: {"coming": overdriven}, Verdict.DISTORTED, "Lower FAR's tr"),
    "muffled": (lambda: {"snr_db": 35, "going": muffled(3300)}, Verdict.DISTORTED, "data socket"),
    "slow radio": (lambda: {"going": SlowRadio(0.3)}, Verdict.KEY_UP, "Raise TXDELAY from 15"),
    "slow far radio": (lambda: {"coming": SlowRadio(0.2)}, Verdict.KEY_UP, "At FAR, raise"),
}
