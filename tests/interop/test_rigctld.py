"""PTT through Hamlib's dummy radio, and every way for the process to end while keyed."""

import os
import signal
import socket
import subprocess
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from modem.engine.events import DeviceBack
from modem.errors import AllmodeError
from modem.ports import Port
from tests.support.engine import engine_in
from tests.support.fake_lines import key, keying
from tests.support.fake_radio import FakeKenwood
from tests.support.peers import ALLMODE, free_port, need
from tests.support.process import ROOT, STARTING_SECONDS, Talk, running, wait_until


class Rig:
    def __init__(self):
        self.port = free_port()
        self.spec = f"rigctld:127.0.0.1:{self.port}"

    def start(self, *options):
        address = ["-T", "127.0.0.1", "-t", str(self.port)]
        self.process = subprocess.Popen(["rigctld", "-m", "1", *address, *options])
        self.vfo = " currVFO" * ("--vfo" in options)
        wait_until(lambda: self.ask("f"))

    def kill(self):
        self.process.kill()
        self.process.wait()

    def ask(self, command):
        try:
            with socket.create_connection(("127.0.0.1", self.port), 30) as link:
                link.sendall(f"{command[0]}{self.vfo}{command[1:]}\n".encode())
                return link.recv(100).decode().strip()
        except OSError:
            return ""

    def becomes(self, *, keyed):
        wait_until(lambda: self.ask("t") == str(int(keyed)))


@contextmanager
def dummy_rig(*options):
    need("rigctld")
    rig = Rig()
    rig.start(*options)
    try:
        yield rig
    finally:
        rig.kill()


@pytest.fixture
def rig():
    with dummy_rig("-P", "RIG") as started:
        yield started


def test_ptt_and_the_dial_and_a_rigctld_that_dies(tmp_path, rig):
    with engine_in(tmp_path, hf_ptt=rig.spec) as engine:
        rig.ask("F 14080000")
        wait_until(lambda: engine.status.ports.hf.dial_hz == 14_080_000)
        rig.kill()
        assert "Start rigctld" in engine.notice("does not answer").remedy
        rig.start("-P", "RIG")
        wait_until(lambda: engine.of(DeviceBack))
        engine.test_ptt(Port.HF, 10).result()
        rig.becomes(keyed=True)
        engine.do(lambda station: station.stop_transmitting())
        rig.becomes(keyed=False)


@pytest.mark.parametrize("options", [(), ("--vfo",)])
def test_keying_and_tuning(tmp_path, options):
    with dummy_rig("-P", "RIG", *options) as rig, engine_in(tmp_path, hf_ptt=rig.spec) as engine:
        rig.ask("M PKTLSB 0")
        wait_until(lambda: engine.status.ports.hf.sideband == "LSB")
        engine.do(lambda _: engine.move_dial(Port.HF, 7_040_000))
        engine.do(lambda _: engine.move_dial(Port.HF, -10, relative=True))
        wait_until(lambda: rig.ask("f") == "7039990")
        engine.test_ptt(Port.HF, 10).result()
        rig.becomes(keyed=True)
        with pytest.raises(AllmodeError, match="while the radio transmits"):
            engine.do(lambda _: engine.move_dial(Port.HF, 10, relative=True))
        engine.do(lambda station: station.stop_transmitting())
        rig.becomes(keyed=False)
        wait_until(lambda: engine.status.ports.hf.dial_hz == int(rig.ask("f")) == 7_039_990)


@pytest.mark.parametrize(("form", "source"), [("rigctld", "microphone"), ("rigctld-data", "data")])
def test_which_input_a_ts590_sends_from(form, source):
    with (
        FakeKenwood() as radio,
        dummy_rig("-m", "2031", "-r", radio.device) as rig,
        keying(rig.spec.replace("rigctld", form)) as worker,
    ):
        key(worker)
        assert wait_until(lambda: radio.sending_from) == source
        key(worker, False)
        wait_until(lambda: not radio.sending_from)


def test_a_rigctld_that_hangs_stalls_nothing_and_is_unkeyed_on_waking(tmp_path, rig):
    with engine_in(tmp_path, vhf_ptt=rig.spec) as engine:
        engine.test_ptt(Port.VHF, 10).result()
        rig.becomes(keyed=True)
        rig.process.send_signal(signal.SIGSTOP)
        engine.do(lambda station: station.stop_transmitting())
        assert "not transmitting" in engine.notice("does not answer").remedy
        assert engine.do(lambda station: not station.radios.vhf.transmitter.busy)
        rig.process.send_signal(signal.SIGCONT)
        wait_until(lambda: engine.of(DeviceBack))
        rig.becomes(keyed=False)


def test_a_rigctld_that_has_no_ptt_is_explained(tmp_path):
    with dummy_rig("-P", "NONE") as rig, engine_in(tmp_path, vhf_ptt=rig.spec) as engine:
        assert "-P RTS" in engine.notice("cannot work the PTT").remedy


@contextmanager
def keyed_process(home, rig):
    options = ["--home", home, "--mycall", "N0CALL", "--vhf-ptt", rig.spec]
    with running("serve", *options, "--dte", f"pty:{home}/tnc") as process:
        with Talk(home / "tnc") as terminal:
            terminal.command("TXDELAY 255")
            terminal.send("CONVERS\r" + f"{'x' * 120}\r" * 30)
            rig.becomes(keyed=True)
        yield process


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_unkeys_and_ends_cleanly(tmp_path, rig, number):
    if signal.getsignal(number) is signal.SIG_IGN:
        number = signal.SIGTERM  # it is ignored here, and so in our children
    with keyed_process(tmp_path, rig) as process:
        assert process.stop(number) == 0
        assert rig.ask("t") == "0"


def test_suspending_unkeys_first_and_says_so_afterwards(tmp_path, rig):
    with keyed_process(tmp_path, rig) as process:
        process.send_signal(signal.SIGTSTP)
        wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
        assert rig.ask("t") == "0"
        process.send_signal(signal.SIGCONT)
        process.says("suspended")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP])
def test_the_guard_unkeys_for_a_process_that_cannot(tmp_path, number):
    vfo = ["--vfo"] * (number == signal.SIGKILL)
    with dummy_rig("-P", "RIG", *vfo) as rig, keyed_process(tmp_path, rig) as process:
        process.send_signal(number)
        rig.becomes(keyed=False)


def test_closing_the_workstations_terminal_unkeys(tmp_path, rig):
    need("setsid")
    options = ["--home", tmp_path, "--mycall", "N0CALL", "--vhf-ptt", rig.spec]
    own_terminal = ["setsid", "--ctty", *ALLMODE, *options]
    with ExitStack() as stack:
        with Talk() as terminal, os.fdopen(terminal.slave) as tty:
            process = subprocess.Popen(own_terminal, stdin=tty, stdout=tty, stderr=tty, cwd=ROOT)
            stack.enter_context(process)
            stack.callback(process.kill)
            terminal.expect("cmd:", STARTING_SECONDS)
            terminal.send("TXDELAY 255\rCONNECT W1AW\r")
            wait_until(lambda: terminal.gather() and rig.ask("t") == "1", STARTING_SECONDS)
        assert process.wait(60) >= 0, "it was killed by the signal, and did not stop by itself"
        assert rig.ask("t") == "0"
