"""The serial data modes against other people's programs."""

import asyncio
import threading
import time
from contextlib import ExitStack, contextmanager

import numpy as np
import pytest
import serial
import soundfile
from pymodbus.client import ModbusSerialClient
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

from modem.dsp.audio import RATE, silence
from modem.events import DataSent
from modem.ports import Port
from tests.support.air import Air
from tests.support.engine import engine_in
from tests.support.packet_audio import read_audio
from tests.support.peers import free_port, run_peer
from tests.support.process import PATIENCE_SECONDS, run_allmode, running, wait_until
from tests.support.serial_data import EVERY_BYTE, Device, random_bytes

TEXT = b"The quick brown fox jumps over the lazy dog 0123456789\n"


def enter(port, mode, *commands):
    """Type what the manual says to."""
    for command in ("PACTIME AFTER 1", "PACLEN 0", *commands, f"INTFACE {mode}"):
        port.write(f"{command}\r".encode())
        assert port.read_until(b"was").endswith(b"was"), command
        assert port.read_until(b"cmd:").endswith(b"cmd:")
    port.write(b"RESTART\r")
    assert b"RESTART" in port.read_until(b"RESTART\r\n")


@contextmanager
def bench(home, count=2, *options):
    options = ("--stations", count, "--personality", "kwm", "--snr", 25, *options)
    with running("bench", "--home", home, *options), ExitStack() as ports:
        paths = [str(home / f"{letter}.tty") for letter in "abcd"[:count]]
        yield [ports.enter_context(serial.Serial(path, timeout=PATIENCE_SECONDS)) for path in paths]


def crosses(source, sink, data, expected=None):
    source.write(data)
    assert sink.read(len(expected or data)) == (expected or data)


@contextmanager
def modbus_server(path, registers):
    async def start():
        device = SimDevice(1, SimData(0, values=registers, datatype=DataType.REGISTERS))
        server = ModbusSerialServer(device, port=path, baudrate=9600)
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    server = asyncio.run_coroutine_threadsafe(start(), loop).result(PATIENCE_SECONDS)
    try:
        yield
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(PATIENCE_SECONDS)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@pytest.mark.parametrize("mode", ["TUP", "LINESUB"])
def test_random_binary_and_then_modbus_rtu_cross_the_bench(tmp_path, mode):
    with bench(tmp_path) as (a, b):
        for port in (a, b):
            enter(port, mode)
        crosses(a, b, random_bytes(300))
        crosses(b, a, random_bytes(40, seed=1))
        a.close()
        b.close()
        registers = [0x0D0A, 0x0303, 0x1113, 0x7E7E, *range(65520, 65536)]
        with (
            modbus_server(b.port, registers),
            ModbusSerialClient(a.port, baudrate=9600, timeout=30, retries=0) as client,
        ):
            assert client.read_holding_registers(0, count=20, device_id=1).registers == registers


def test_a_control_site_polls_three_remotes_at_9600_baud(tmp_path):
    with bench(tmp_path, 4) as ports:
        for number, port in enumerate(ports):
            enter(port, "POLL", f"POLLID {number:04}", "CONMODE TRANS", "HBAUD 9600")
        control, *remotes = ports
        for number, remote in enumerate(remotes, 1):
            address, data = b"%04d" % number, random_bytes(200, number)
            crosses(control, remote, address + data, data)
            crosses(remote, control, EVERY_BYTE, address + EVERY_BYTE)
        assert not any(port.in_waiting for port in ports)


def test_tup_crosses_a_chain_once_for_each_time_that_it_is_sent(tmp_path):
    with bench(tmp_path, 3, "--chain") as (a, _, c):
        enter(a, "TUP", "UNPROTO STNC VIA STNB", "PACLEN 20")
        enter(c, "TUP", "UNPROTO STNA VIA STNB")
        crosses(a, c, random_bytes(20) * 2)
        crosses(c, a, b"done")
        assert not a.in_waiting and not c.in_waiting


def transmitted(mode, data, wav, **parameters):
    air, pieces = Air(), [silence(0.1)]
    device = Device(air, "STNA", mode, **parameters)
    device.write(data)
    assert air.run_until(lambda: device.mode.waiting)
    while not device.mode.drained:
        air.step()
        if (sending := air.antennas[0].sending) is not None:
            pieces.append(sending)
    soundfile.write(wav, np.concatenate([*pieces, silence(0.1)]), RATE)
    return wav


@pytest.mark.parametrize("baud", [1200, 9600])
def test_atest_reads_tup_frames(tmp_path, baud):
    wav = transmitted(
        "TUP", b"4.72 m\xff\x01", tmp_path / "tup.wav", hbaud=baud, unproto="PUMP VIA HILL"
    )
    assert "STNA>PUMP,HILL:4.72 m<0xff><0x01>" in run_peer("atest", "-B", baud, wav)


@pytest.mark.parametrize("baud", [1200, 600])
def test_minimodem_and_modem_mode_copy_each_other(tmp_path, baud):
    tones, settings = ("-M", 1200, "-S", 2200, baud), {"serial": f"{baud},N,8,1"}
    wav = transmitted("MODEM", TEXT, tmp_path / "ours.wav", **settings)
    assert run_peer("minimodem", "--rx", "-q", "-f", wav, *tones) == TEXT.decode()

    run_peer("minimodem", "--tx", "-f", tmp_path / "theirs.wav", *tones, stdin=EVERY_BYTE)
    device = Device(Air(), "STNB", "MODEM", **settings)
    device.station.process(
        Port.VHF,
        np.concatenate([silence(0.2), read_audio(tmp_path / "theirs.wav") / 2, silence(1)]),
    )
    assert device.port.take_output(1000) == EVERY_BYTE


def test_minimodem_and_the_command_line_copy_each_other(tmp_path):
    ours, theirs = tmp_path / "ours.wav", tmp_path / "theirs.wav"
    assert run_allmode("encode", "--mode", "bell202", "-o", ours, stdin=TEXT).returncode == 0
    assert run_peer("minimodem", "--rx", "-q", "-f", ours, 1200) == TEXT.decode()
    run_peer("minimodem", "--tx", "-f", theirs, 1200, stdin=EVERY_BYTE)
    assert run_allmode("decode", "--mode", "bell202", theirs).stdout == EVERY_BYTE


@pytest.mark.filterwarnings("ignore::DeprecationWarning:serial.rfc2217")
def test_rts_and_cts_over_rfc_2217(tmp_path):
    number = free_port()
    with (
        engine_in(tmp_path, personality="kwm", dte=f"rfc2217:{number}") as engine,
        serial.serial_for_url(f"rfc2217://127.0.0.1:{number}", timeout=PATIENCE_SECONDS) as port,
    ):

        def keyed():
            return engine.do(lambda station: station.radios.vhf.transmitter.keyed)

        port.rts = False
        port.write(b"TXDELAY 50\rINTFACE MODEM\rRESTART\r")
        wait_until(lambda: engine.status.dte.protocol == "MODEM" and not port.cts)
        port.reset_input_buffer()
        assert not keyed()

        raised = time.monotonic()
        port.rts = True
        wait_until(lambda: port.cts)
        assert time.monotonic() - raised > 0.4 and keyed()

        port.write(TEXT)
        port.rts = False
        wait_until(lambda: not port.cts and not keyed())
        wait_until(lambda: b"".join(event.data for event in engine.of(DataSent)) == TEXT)

        port.rts = True
        wait_until(keyed)
        engine.do(lambda station: station.restart())
        assert port.read_until(b"cmd:").endswith(b"cmd:")
        assert not keyed()


@pytest.mark.filterwarnings("ignore::DeprecationWarning:serial.rfc2217")
def test_a_pk232_holds_its_output_while_dtr_is_low(tmp_path):
    number = free_port()
    with (
        engine_in(tmp_path, personality="pk232", dte=f"rfc2217:{number}") as engine,
        serial.serial_for_url(f"rfc2217://127.0.0.1:{number}", timeout=PATIENCE_SECONDS) as port,
    ):
        port.write(b"XFLOW OFF\r")
        port.read_until(b"was ON\r\ncmd:")
        port.dtr = False
        port.write(b"TXDELAY 77\r")
        wait_until(lambda: engine.settings.txdelay.vhf == 77)
        time.sleep(0.2)
        assert not port.in_waiting
        port.dtr = True
        assert port.read_until(b"cmd:").endswith(b"cmd:")
