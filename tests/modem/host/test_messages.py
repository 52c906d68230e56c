"""A message that went in whole comes out whole, and two stay two."""

from contextlib import ExitStack
from random import Random

import pytest

from modem.codes import modbus
from modem.events import DataReceived, Notice
from modem.host.dte import Dte
from modem.host.line import SerialLine
from modem.modes.context import Clock
from modem.ports import Port
from tests.support.air import Air
from tests.support.process import wait_until
from tests.support.serial_data import MODBUS, Uart, hold_up, modbus_frame, random_bytes, run_wired


@pytest.fixture
def pair(tmp_path):
    def make(mode, snr_db=25, far=None, **parameters):
        air = Air(snr_db=snr_db)
        one = Uart(air, tmp_path, "STNA", mode, **parameters)
        other = Uart(air, tmp_path, "STNB", mode, **parameters | (far or {}))
        stack.callback(one.close)
        stack.callback(other.close)
        return one, other

    with ExitStack() as stack:
        yield make


def crosses(devices, *messages):
    sink = devices[1]
    run_wired(devices, 10, lambda: sum(map(len, sink.messages)) >= sum(map(len, messages)))
    assert sink.messages == list(messages)
    sink.messages.clear()


@pytest.mark.parametrize("mode", ["TUP", "LINESUB"])
def test_modbus_transactions_succeed_while_the_station_is_held_up(pair, mode):
    devices, random = pair(mode, hbaud=9600, **MODBUS), Random(1)
    for size in (4, 8, 127, 128, 129, 255, 256, 256):
        frame = modbus_frame(size, size)
        devices[0].write(frame)
        run_wired(devices, random.uniform(0, size / 960))
        hold_up(devices, 0.2)
        crosses(devices, frame)
        devices = devices[::-1]


def test_a_poll_is_not_cut_by_a_hold_up_that_is_longer_than_pactime(pair):
    devices = pair("POLL", baud=1200, paclen=0, conmode="TRANS", far={"pollid": 1})
    devices[0].write(b"0001" + random_bytes(60))
    run_wired(devices, 0.26)
    hold_up(devices, 0.15)
    devices[0].station.tick(devices[0].air.now + 0.15)
    crosses(devices, random_bytes(60))
    assert not devices[0].station.log.of(Notice)


def test_messages_stay_apart_while_only_the_engine_is_busy(pair):
    devices = near, _ = pair("LINESUB", hbaud=9600)
    run_wired(devices, 0.02)
    ahead = near.port._arrivals._ahead
    for data, seconds in ((b"one", 0.01), (b"", 0.14), (b"two", 0.01)):
        near.write(data)
        near.pass_time(seconds)
        wait_until(lambda: ahead and ahead[-1] == (near.time, b""))
    crosses(devices, b"one", b"two")


def test_modbus_frames_found_together_are_parted_and_a_late_byte_is_awaited(pair):
    devices, frames = pair("LINESUB", hbaud=9600, **MODBUS), [modbus_frame(8), modbus_frame(30)]
    for frame in frames:
        devices[0].write(frame, after=0.05)
    hold_up(devices, 0.2)
    crosses(devices, *frames)
    devices[0].write(frames[1][:20])
    devices[0].write(frames[1][20:], after=0.08)
    crosses(devices, frames[1])


def test_only_whole_modbus_frames_are_frames():
    one, other = modbus_frame(256), modbus_frame(4)
    assert modbus.frames(one + other) == [one, other]
    assert modbus.frames(one + other[:-1]) == modbus.frames(b"") == []


@pytest.mark.parametrize(
    ("mode", "size", "parameters"),
    [
        ("LINESUB", 255, {}),
        ("LINESUB", 292, {}),
        ("LINESUB", 292, {"baud": 1200, "hbaud": 9600, "msggap": 10}),
        ("TUP", 292, {"hbaud": 9600, "msggap": 10}),
        ("MODEM", 100, {"baud": 1200}),
        ("MODEM", 60, {"baud": 1200, "snr_db": 10}),
    ],
)
def test_a_message_comes_out_in_one_piece(pair, mode, size, parameters):
    devices = pair(mode, **parameters)
    devices[0].write(random_bytes(size))
    crosses(devices, random_bytes(size))


@pytest.mark.parametrize(
    ("mode", "baud", "first"),
    [("LINESUB", 1200, 8), ("LINESUB", 9600, 8), ("LINESUB", 9600, 256), ("TUP", 9600, 8),
     ("MODEM", 1200, 8)],
)  # fmt: skip
def test_messages_140_ms_apart_stay_apart_in_one_transmission(pair, mode, baud, first):
    devices, messages = pair(mode, hbaud=baud, txdelay=60), [random_bytes(first), b"second", b"3"]
    for message in messages:
        devices[0].write(message, after=0.14)
    crosses(devices, *messages)


def test_on_a_uart_the_gap_follows_the_last_byte_off_the_wire():
    station = Air().station("STNA", intface="TUP", serial="9600,N,8,1", **MODBUS)
    line = SerialLine(Clock(), Clock(), uart=True)
    port, times = Dte(station, line=line), {}
    for message in (bytes(192), b"next"):
        station.emit(DataReceived(Port.VHF, message))
    station.deliver_events()
    for step in range(40):
        line.output_clock.now = step / 100
        times[port.take_output(4096)] = line.output_clock.now
    assert port.writes_whole and times[bytes(192)] == 0
    assert 0.2 + 3.5 / 960 < times[b"next"] < 0.26
