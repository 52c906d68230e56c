"""A beacon from a real gpsd, which listens on loopback and reads a pty."""

import os
import time
from contextlib import closing
from itertools import count

from modem.engine.computers.gpsd import Gpsd
from modem.modes.packet.events import OwnPosition
from tests.support.air import Air
from tests.support.nmea import report
from tests.support.packet import heard
from tests.support.peers import free_port, need
from tests.support.process import Process, Talk, wait_until


def test_a_position_from_gpsd_is_heard():
    need("gpsd")
    air, port, seconds = Air(), free_port(), count()
    car = air.station("CAR", possource="GPS", posbeacon="SMART", mysymbol="CAR", aprspath="NONE")
    other = air.station("OTHER")
    with Talk() as receiver, closing(Gpsd(f"127.0.0.1:{port}")) as reader:
        device = os.ttyname(receiver.slave)
        os.chmod(device, 0o666)  # gpsd gives up root
        gpsd = Process(["gpsd", "-N", "-n", "-b", "-S", port, device])
        reader.power_on(car)

        def is_heard():
            receiver.send(report(next(seconds), 22.4, 84))
            time.sleep(0.1)
            reader.take_in()
            air.run(0.5)
            return heard(other)

        try:
            assert wait_until(is_heard)[0].endswith("4807.04N/01131.00E>084/022/A=001789")
        finally:
            gpsd.stop()
    assert round(car.log.of(OwnPosition)[0].place.latitude, 4) == 48.1173
