"""A station on the simulated channel, whose iGate is told that its radio is real."""

from contextlib import contextmanager

import numpy as np

from modem.ax25.frame import Frame
from modem.ax25.lines import parse_line
from modem.dsp.audio import RATE
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.signal import BELL_202, HeardFrame
from modem.engine.computers.igate import Igate
from modem.engine.status import PortStatus
from modem.events import Notice
from modem.modes.packet.events import FrameHeard
from modem.ports import Pair, Port
from modem.station import Listener
from tests.support.air import Air
from tests.support.aprs_is import AprsIs
from tests.support.packet import inject, prober, sent
from tests.support.process import wait_until

PASSCODE = "23456"


def audio_of(*lines):
    """One transmission at 1200 baud, and a little silence."""
    modulator = PacketModulator(BELL_202)
    pieces = [modulator.preamble(0.2), *(modulator.frame(parse_line(line)) for line in lines)]
    return np.concatenate([*pieces, modulator.tail(), np.zeros(RATE // 2)]) / 2


class Gating(Listener):
    def __init__(self, server, **parameters):
        self.server, self.air, self.live, self.keeps_alive = server, Air(), True, True
        given = {"igate": "BOTH", "igserver": server.address, "igpass": PASSCODE, **parameters}
        self.station, self.other = self.air.station("ME", **given), prober(self.air)
        self.igate = Igate(self.station, lambda: Pair(PortStatus(), PortStatus(live=self.live)))
        self.station.attach(self)

    def tick(self):
        self.igate.exchange()
        # Simulated time must not run on while a real connection is being made.
        if (client := self.igate._client) and client._attempt:
            wait_until(client._attempt.done)
        self.server.poll()

    def connect(self):
        assert self.air.run_until(lambda: self.igate.status.online, 10)

    def hear(self, *lines):
        inject(self.air, self.other, *lines)

    def pretend(self, frame, **details):
        """As if it had been heard, but without the cost of audio."""
        data = parse_line(frame) if isinstance(frame, str) else bytes(frame)
        heard = HeardFrame(data, 0, 20, 0, 0, **details)
        self.igate.on_event(FrameHeard(Port.VHF, Frame.parse(data), heard, None))

    def tell(self, *lines, then=3):
        self.server.send(b"".join(line.encode("latin-1") + b"\r\n" for line in lines))
        self.air.run(then)

    def skip(self, seconds):
        """The station's time passes, without audio."""
        for _ in range(seconds):
            self.air.now += 1
            if self.keeps_alive:
                self.server.send(b"# alive\r\n")
            self.station.tick(self.air.now)

    @property
    def sent(self):
        return sent(self.station)

    @property
    def notices(self):
        return [event.text for event in self.station.log.of(Notice)]


@contextmanager
def gating(server=None, *, connect=True, **parameters):
    with server or AprsIs() as server:
        rig = Gating(server, **parameters)
        try:
            if connect:
                rig.connect()
            yield rig
        finally:
            rig.igate.close()
