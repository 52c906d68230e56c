"""From a wizard's first page to other people's programs talking through two workstations."""

import asyncio
from contextlib import asynccontextmanager

import pytest
import serial
from pymodbus.client import ModbusSerialClient

from app.wizards.bench_step import BenchStep
from modem import SimulatedChannel
from modem.engine.radios.base import RadioIO
from modem.engine.status import PortStatus
from modem.ports import Pair, Port
from tests.interop.test_serial_data import modbus_server
from tests.support.process import PATIENCE_SECONDS
from tests.support.screen import operating
from tests.support.wizards import answer, apply, go_to, open_from_menu, shows

REGISTERS = [0x0D0A, 0x0303, 0x1113, 0x7E7E, *range(65520, 65536)]


class OnTheAir(RadioIO):
    def __init__(self, channel):
        self._antenna = channel.tap(Port.VHF)

    def step(self, station):
        station.radios.vhf.has_audio = True
        outgoing = station.process(Port.VHF, self._antenna.heard)
        self._antenna.sending = outgoing.samples if outgoing.keyed else None
        return False

    def status(self):
        return Pair(PortStatus(), PortStatus())


@asynccontextmanager
async def new_station(home, channel):
    async with operating(home, practice=False, mycall=None) as operator:
        await shows(operator, "Set up allmode")
        await operator.press("escape")
        operator.engine._radio_io.close()
        operator.engine._radio_io = OnTheAir(channel)
        yield operator


async def choose_pty(operator):
    await go_to(operator, "Device")
    await answer(operator, "It is connected by", ["right", "right"])
    await shows(operator, "The port is open")
    return str(operator.engine.home / "device.tty")


def modbus(near, far):
    with modbus_server(far, REGISTERS), ModbusSerialClient(near, timeout=60, retries=0) as client:
        assert not client.write_register(1, 1234, device_id=1).isError()
        registers = client.read_holding_registers(0, count=20, device_id=1).registers
        assert registers == [REGISTERS[0], 1234, *REGISTERS[2:]]


def polling(near, far):
    with (
        serial.Serial(near, timeout=PATIENCE_SECONDS) as control,
        serial.Serial(far, timeout=PATIENCE_SECONDS) as remote,
    ):
        control.write(b"0001LEVEL?\r")
        assert remote.read(7) == b"LEVEL?\r"
        remote.write(b"4.72 m\r")
        assert control.read(11) == b"00014.72 m\r"


@pytest.mark.parametrize(
    ("name", "keys", "traffic"),
    [("tup", ["right"], modbus), ("linesub", ["right"], modbus), ("poll", ["left"], polling)],
)
async def test_a_wizard_ends_with_traffic_crossing(tmp_path, monkeypatch, name, keys, traffic):
    monkeypatch.setattr(BenchStep, "haste", 1e6)
    channel = SimulatedChannel(snr_db=25)
    async with new_station(tmp_path / "near", channel) as near:
        await open_from_menu(near, name)
        await go_to(near, "Device")
        await answer(near, "The device speaks", keys)
        near_port = await choose_pty(near)
        await go_to(near, "Settings")
        await answer(near, "Your call sign", "N0CALL")
        await answer(near, "Far end's call", "PUMP")
        await go_to(near, "Commands")
        assert "↓ more" not in near.text()
        await go_to(near, "Far end")
        await near.press("s", "enter")
        assert "✓ Saved" in near.text()
        await go_to(near, "Bench test")
        await shows(near, "✓", "✗")
        assert "✓" in near.text()
        await apply(near)
        assert "is running" in near.text() and "Time-out" in near.text()
        await near.press("escape")

        async with new_station(tmp_path / "far", channel) as far:
            await open_from_menu(far, "load")
            await far.press("ctrl+u")
            await far.enter(str(tmp_path / "near" / f"{name}-pump.txt"))
            far_port = await choose_pty(far)
            await go_to(far, "Commands")
            await apply(far)
            await far.press("escape")

            programs = asyncio.ensure_future(asyncio.to_thread(traffic, near_port, far_port))
            while not programs.done():
                channel.step()
                for each in (near, far):
                    await each.station(lambda _, each=each: each.engine.advance())
                await asyncio.sleep(0.005)
            await programs
    for end, port in ("near", near_port), ("far", far_port):
        assert f"pty:{port}" in (tmp_path / end / "settings.toml").read_text()
