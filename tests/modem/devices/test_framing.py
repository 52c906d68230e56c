import os
import termios
from random import Random
from types import SimpleNamespace

import pytest
from pymodbus.framer import FramerRTU

from modem.devices.wires.serial_device import SerialDevice
from modem.engine.computers.port_trial import PortTrial
from modem.settings.serial import SerialSettings
from tests.support.uart import Uart, nmea


def weight(n):
    return b"ST,GS,%+7.2f kg\r\n" % (n * 1.37)


def poll(n):
    frame = bytes([1 + n % 3, 3, 0, n % 200, 0, 10])
    return frame + FramerRTU.compute_CRC(frame).to_bytes(2, "big")


def binary(n):
    return Random(n).randbytes(20)


def listening(message, serial, **details):
    clock = SimpleNamespace(now=0.0)
    trial = PortTrial("", Uart(lambda: clock.now, message, serial, **details), lambda: clock.now)

    def run(until):
        while not until(status := trial.status()):
            clock.now += 0.05
            trial.take_in()
        return status

    return trial, run


def search(message, serial, **details):
    trial, run = listening(message, serial, **details)
    trial.search()
    found = run(lambda status: status.searched).found
    assert not trial.wire.written
    return found


@pytest.mark.parametrize("eager", [False, True])
@pytest.mark.parametrize(
    ("message", "serial"),
    [
        (nmea, (4800, "N", 8, 1)),
        (nmea, (115200, "N", 8, 1)),
        (nmea, (300, "N", 8, 1)),
        (weight, (2400, "E", 7, 1)),
        (weight, (1200, "O", 7, 1)),
        (weight, (9600, "N", 7, 2)),
        (weight, (9600, "N", 7, 1)),
        (poll, (19200, "E", 8, 1)),
        (poll, (9600, "O", 8, 1)),
        (binary, (38400, "N", 8, 1)),
        (binary, (2400, "E", 8, 1)),
    ],
)
def test_the_speed_and_framing_are_found(message, serial, eager):
    assert search(message, SerialSettings(*serial), eager=eager) == serial


def test_an_adapter_that_reports_no_errors_is_judged_by_sense_and_never_guesses():
    assert search(weight, SerialSettings(4800, "E", 7), reports=False) == (4800, "E", 7, 1)
    assert search(poll, SerialSettings(19200), reports=False) == (19200, "N", 8, 1)
    assert search(binary, SerialSettings(19200), reports=False) is None


def test_an_unusual_speed_is_not_mistaken_for_a_usual_one():
    assert search(nmea, SerialSettings(14400)) is None


@pytest.mark.parametrize("period", [0.5, 0])
def test_the_devices_traffic_is_measured_even_if_it_never_pauses(period):
    _, run = listening(binary, SerialSettings(9600), period=period)
    status = run(lambda status: status.message_bytes)
    bytes_a_second = status.message_bytes * status.messages_a_minute / 60
    assert bytes_a_second == pytest.approx(40 if period else 970, rel=0.06)


def test_the_driver_checks_characters_only_during_a_trial():
    master, slave = os.openpty()
    wire = SerialDevice(os.ttyname(slave))
    trial = PortTrial("", wire, lambda: 0)
    trial.take_in()
    assert termios.tcgetattr(slave)[0] & termios.INPCK
    trial.release().configure(SerialSettings(9600))
    assert not termios.tcgetattr(slave)[0] & termios.INPCK
    wire.close()
    os.close(master)
    os.close(slave)
