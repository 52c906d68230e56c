"""Devices plugged into simulated stations that run a serial data mode."""

import os
from collections import deque
from random import Random

from pymodbus.framer import FramerRTU

from modem.engine.computers.dte_port import DtePort
from modem.events import Notice
from modem.host.dte import Dte
from modem.station import Listener
from tests.support.process import Talk, wait_until

EVERY_BYTE = bytes(range(256))
MODBUS = {"msggap": 3.5, "msgcheck": "MODBUS", "paclen": 0, "dwait": 0}


def modbus_frame(size, seed=0):
    body = random_bytes(size - 2, seed)
    return body + FramerRTU.compute_CRC(body).to_bytes(2, "big")


def random_bytes(count, seed=0):
    return Random(seed).randbytes(count)


class Device(Listener):
    """Moves bytes as the engine does: no more than there is room for."""

    def __init__(self, air, call, mode, *, control_lines=False, **parameters):
        self.station = air.station(call, intface=mode, **{"pactime": "AFTER 1", **parameters})
        self.port = Dte(self.station, control_lines=control_lines)
        self.unsent, self.received, self.reading = bytearray(), bytearray(), True
        self.station.attach(self)

    @property
    def mode(self):
        return self.station.radios.vhf.mode

    @property
    def keyed(self):
        return self.station.radios.vhf.transmitter.keyed

    def write(self, data):
        self.unsent += data

    def tick(self):
        if data := bytes(self.unsent[: self.port.room()]):
            del self.unsent[: len(data)]
            self.port.receive(data)
        if self.reading:
            self.received += self.port.take_output(1 << 16)

    def gets(self, air, data, seconds=30):
        """Wait for this data, and a little longer in case more comes."""
        air.run_until(lambda: len(self.received) >= len(data), seconds)
        air.run(0.5)
        received, self.received = bytes(self.received), bytearray()
        assert received == data

    def warnings(self):
        return " ".join(notice.text for notice in self.station.log.of(Notice))


class Uart:
    """A device on a real pty, which writes at a UART's pace in simulated time.

    `messages` is what it has read, parted wherever there were 3.5 characters of silence.
    """

    def __init__(self, air, path, call, mode, baud=9600, **parameters):
        parameters = {"pactime": "AFTER 1", "serial": f"{baud},N,8,1", **parameters}
        self.air, self.station = air, air.station(call, intface=mode, **parameters)
        self.time, self.character = air.now, 10 / baud
        self.port = DtePort(f"pty:{path / call}", must_open=True, now=lambda: self.time)
        self.port.power_on(self.station)
        self.talk = Talk(str(path / call))
        self.messages, self._read_at, self._due = [], -1.0, deque()
        self.port.take_in()
        wait_until(lambda: self.port.wire.write(b"?"))  # a pty takes nothing at first
        self.talk.expect(b"?")

    def write(self, data, after=0.0):
        start = (self._due[-1][0] if self._due else self.time) + after
        self._due.extend((start + n * self.character, byte) for n, byte in enumerate(data, 1))

    def pass_time(self, seconds):
        end = self.time + seconds
        while self._due and self._due[0][0] <= end:
            self.talk.send(bytes([self._due.popleft()[1]]))
        self.time = end

    def read(self):
        data, self.talk.heard = self.talk.gather(), b""
        if data:
            joined = self.time - self._read_at < 3.5 * self.character
            self.messages.append((self.messages.pop() if joined else b"") + data)
            self._read_at = self.time

    def close(self):
        self.port.close()
        os.close(self.talk.descriptor)


def run_wired(devices, seconds, until=lambda: False):
    air = devices[0].air
    for _ in range(round(seconds / 0.02)):
        if until():
            return
        for device in devices:
            device.pass_time(0.02)
            device.port.take_in()
        air.step()
        for device in devices:
            device.port.give_out()
            device.read()


def hold_up(devices, seconds):
    """The devices go on writing while nothing of the stations runs, threads included."""
    for device in devices:
        with device.port._arrivals.lock:
            device.pass_time(seconds)
