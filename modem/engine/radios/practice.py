"""The practice band, in real time, in place of sound cards and keying lines."""

import numpy as np

from modem.devices.audio_path import Pacer
from modem.devices.channel import BLOCK
from modem.dsp.audio import RATE
from modem.engine.radios.base import RadioIO
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.practice.band import PracticeBand
from modem.practice.coach import Coach
from modem.practice.hf import HIGHEST_HZ, LOWEST_HZ
from modem.station import Station


class Practice(RadioIO):
    def __init__(self, station: Station) -> None:
        self.band = PracticeBand(seed=station.context.random.getrandbits(32))
        self.coach = Coach(station, self.band)
        self._station = station
        self._pacer = Pacer(lambda: station.clock.now)
        self._sent = Pair(*np.zeros((2, BLOCK), np.float32))
        if self.coach not in station.listeners:
            station.attach(self.coach)
        for radio in station.radios:
            radio.has_audio, radio.latency, radio.squelch_line = True, BLOCK, None

    def step(self, station: Station) -> bool:
        self.band.far_end.follow(station)
        for _ in range(self._pacer.take(BLOCK) // BLOCK):
            heard = self.band.exchange(self._sent, station.clock.wall)
            self._sent = Pair(*(station.process(port, heard[port]).samples for port in Port))
        return False

    def status(self) -> Pair[PortStatus]:
        return Pair(
            PortStatus("practice", rate=RATE, dial_hz=self.band.dial_hz, sideband="LSB"),
            PortStatus("practice", rate=RATE),
        )

    def move_dial(self, port: Port, hertz: int, *, relative: bool) -> None:
        if port is not Port.HF:
            raise AllmodeError("The practice VHF radio has one channel", "Only HF has a dial.")
        if not relative and not LOWEST_HZ <= hertz <= HIGHEST_HZ:
            span = f"{LOWEST_HZ / 1000:.0f} to {HIGHEST_HZ / 1000:.0f} kHz"
            raise AllmodeError("That is outside the practice band", f"It runs from {span}.")
        self.band.turn_dial(hertz if relative else hertz - self.band.dial_hz)

    def close(self) -> None:
        self._station.detach(self.coach)
