"""The DTE port and the TCP servers, with programs that behave and programs that do not."""

import os
import socket
import struct
from contextlib import ExitStack

import pytest
import serial

from modem.ax25.frame import Frame
from modem.dsp.packet.signal import HeardFrame
from modem.engine.computers import server
from modem.engine.events import ClientAttached, ClientLeft, DeviceBack
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.ports import Port
from tests.support.engine import engine_in
from tests.support.fake_lines import FakeRigctld
from tests.support.packet_audio import ui_frame
from tests.support.peers import free_port
from tests.support.process import Talk, wait_until

AGW_VERSION = struct.pack("<4xc31x", b"R")


def hear(engine, text, times=1):
    def emit(station):
        data = ui_frame(text)
        details = HeardFrame(data, 0, 20, 0, 0)
        for _ in range(times):
            station.emit(FrameHeard(Port.VHF, Frame.parse(data), details, station.clock.daytime()))

    engine.do(emit)


def test_a_terminal_connects_to_the_practice_band_over_tcp(tmp_path):
    port = free_port()
    with engine_in(tmp_path, dte=f"tcp:{port}", practice=True, paced=False) as engine:
        with Talk(port) as terminal:
            terminal.send("C ECHO\r")
            wait_until(lambda: engine.status.dte.attached)
            wait_until(
                lambda: engine.do(
                    lambda s: engine.advance(1) or s.radios.vhf.mode.status().connected
                )
            )
            terminal.expect("CONNECTED to ECHO")
        wait_until(lambda: engine.of(ClientLeft))
    assert [event.client.kind for event in engine.of(ClientAttached)] == ["DTE"]
    assert [path.name[:9] for path in tmp_path.glob("logs/*")] == ["practice-"] * 2


def test_a_real_device_is_autobauded_and_reopened(tmp_path):
    def plug():
        terminal = Talk()
        slave = terminal.slave
        (tmp_path / "port").symlink_to(os.ttyname(slave))
        return terminal, os.fdopen(slave)

    terminal, slave = plug()
    with engine_in(tmp_path, dte=f"{tmp_path}/port") as engine:
        with terminal, slave:
            terminal.expect("PRESS (*)")
            terminal.send("*")
            terminal.expect("cmd:")
            terminal.command("PACLEN 77")
            (tmp_path / "port").unlink()
        engine.notice("cannot be used")
        terminal, slave = plug()
        with terminal, slave:
            wait_until(lambda: engine.of(DeviceBack))
            assert "77" in terminal.command("PACLEN")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_program_that_vanishes_with_rts_high_leaves_nothing_keyed(tmp_path):
    (tmp_path / "settings.toml").write_text('intface = "MODEM"')
    port = free_port()
    with FakeRigctld() as rig, engine_in(tmp_path, dte=f"rfc2217:{port}", vhf_ptt=rig.spec):
        line = serial.serial_for_url(f"rfc2217://127.0.0.1:{port}")
        wait_until(lambda: rig.keyed and line.cts)
        line._socket.shutdown(socket.SHUT_RDWR)
        wait_until(lambda: not rig.keyed)
        line.close()


def test_a_terminal_that_floods_and_never_reads_is_held_back(tmp_path):
    with engine_in(tmp_path, dte=f"pty:{tmp_path}/tnc") as engine, Talk(tmp_path / "tnc") as talk:
        os.set_blocking(talk.descriptor, False)
        os.write(talk.descriptor, b"DISPLAY\r" * 400)
        pump = engine._services.dte.pump
        wait_until(lambda: engine.do(lambda _: pump.backlog) > 4096)
        engine.test_ptt(Port.VHF, 0.2).result()
        wait_until(lambda: not engine.do(lambda station: station.radios.vhf.transmitter.busy))
        assert engine.do(lambda _: pump.backlog) < 1 << 20


def test_kiss_clients_all_hear_and_one_that_does_not_read_harms_no_other(tmp_path, monkeypatch):
    monkeypatch.setattr(server, "MOST_BACKLOG", 20_000)
    port = free_port()
    with engine_in(tmp_path, kiss=port) as engine, Talk(port) as reader, socket.socket() as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        deaf.connect(("127.0.0.1", port))
        wait_until(lambda: len(engine.status.clients) == 2)
        for batch in range(200):
            hear(engine, "x" * 200, times=20)
            hear(engine, f"batch {batch}.")
            reader.expect(f"batch {batch}.")
            if engine.of(ClientLeft):
                break
        assert "does not read" in engine.notice("dropped").text
        reader.send(b"\xc0\x00" + ui_frame("out") + b"\xc0")
        assert wait_until(lambda: engine.of(FrameSent))[0].data == ui_frame("out")


def test_a_frame_sent_just_before_leaving_goes_out(tmp_path):
    port = free_port()
    with engine_in(tmp_path, kiss=port) as engine:
        with Talk(port) as client:
            client.send(b"\xc0\x00" + ui_frame("out") + b"\xc0")
        wait_until(lambda: engine.of(FrameSent) and engine.of(ClientLeft))


def test_too_many_clients_are_refused_and_garbage_is_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(server, "MOST_CLIENTS", 2)
    port = free_port()
    with engine_in(tmp_path, agw=port) as engine, ExitStack() as stack:
        good, bad, late = (stack.enter_context(Talk(port)) for _ in range(3))
        assert os.read(late.descriptor, 1) == b"" and engine.notice("refused")
        bad.send(b"\xff" * 100)
        wait_until(lambda: engine.of(ClientLeft))
        good.send(AGW_VERSION)
        good.expect(b"R")


def test_a_server_follows_its_setting(tmp_path):
    first, second = free_port(), free_port()
    with engine_in(tmp_path, dte=f"tcp:{first}") as engine:
        engine.set("dte", "tcp:nonsense")
        engine.notice("not a TCP port")
        with pytest.raises(ConnectionRefusedError):
            Talk(first)
        engine.set("dte", f"tcp:{second}")
        wait_until(lambda: engine.status.dte and str(second) in engine.status.dte.name)
        with Talk(second) as terminal:
            terminal.expect("cmd:")
