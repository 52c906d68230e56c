"""kissutil, aprx and pyham_pe on a running station, which works the practice band in real time."""

from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import pe
import pytest

from tests.support.network_client import kiss
from tests.support.peers import free_port, need
from tests.support.process import Process, Talk, running, wait_until

# With no <aprsis> section, aprx has no internet gateway.
APRX = """
mycall APRX-7
<logging>
pidfile {folder}/aprx.pid
</logging>
<interface>
tcp-device 127.0.0.1 {port} KISS
tx-ok true
telem-to-is false
</interface>
<digipeater>
transmitter $mycall
<source>
source $mycall
</source>
</digipeater>
"""


@pytest.fixture(scope="module")
def ports(tmp_path_factory):
    ports = SimpleNamespace(kiss=free_port(), agw=free_port())
    options = ["--practice", "--mycall", "N0CALL", "--home", tmp_path_factory.mktemp("home")]
    with running("serve", *options, "--kiss", ports.kiss, "--agw", ports.agw):
        yield ports


@contextmanager
def peer(program, *arguments):
    need(program, "stdbuf")
    process = Process(["stdbuf", "-oL", program, *arguments])
    try:
        yield process
    finally:
        process.stop()
        print(process.output, process.errors)


def repeat(action, condition):
    """These programs do not say when they are ready, and a frame may meet another on the air."""
    for _ in range(15):
        action()
        try:
            return wait_until(condition, 4)
        except AssertionError:
            continue
    pytest.fail("nothing came back")


def test_kissutil_sends_and_receives_over_tcp(ports):
    with peer("kissutil", "-h", "127.0.0.1", "-p", ports.kiss) as kissutil:
        repeat(
            lambda: kissutil.stdin.write(b"d 20\nN0CALL>TEST,RELAY:there and back\n"),
            lambda: "[0] N0CALL>TEST,RELAY*:there and back" in kissutil.output,
        )


def test_kissutil_sends_and_receives_over_a_pty(tmp_path):
    with running("bench", "--home", tmp_path):
        with Talk(tmp_path / "a.tty") as terminal:
            terminal.command("KISSMODE ON")
            terminal.send("RESET\r")
            terminal.expect("RESET")
        short_name = (tmp_path / "a.tty").readlink()  # kissutil cuts a long one off
        with peer("kissutil", "-p", short_name) as kissutil:
            repeat(
                lambda: kissutil.stdin.write(b"[1] STNA>TEST,STNB:by way of HF\n"),
                lambda: "[1] STNA>TEST,STNB*:by way of HF" in kissutil.output,
            )


def test_aprx_hears_a_frame_and_repeats_it(ports, tmp_path):
    (tmp_path / "aprx.conf").write_text(APRX.format(folder=tmp_path, port=ports.kiss))
    with peer("aprx", "-i", "-v", "-f", tmp_path / "aprx.conf") as aprx, Talk(ports.kiss) as me:
        tries = count()  # it repeats no text twice
        repeat(
            lambda: me.send(kiss(f"TEST-1>APRS,RELAY,APRX-7,RELAY:>try {next(tries)}")),
            lambda: "TEST-1>APRS,RELAY*,APRX-7*,RELAY*:>try" in aprx.output,
        )


class Seen(pe.ReceiveHandler):
    def __init__(self):
        self.link, self.received, self.monitored, self.raw, self.heard = [], b"", [], [], []

    def connection_received(self, port, call_from, call_to, incoming, message):
        self.link.append((call_from, incoming))

    def disconnected(self, port, call_from, call_to, message):
        self.link.append(message)

    def connected_data(self, port, call_from, call_to, pid, data):
        self.received += bytes(data)

    def monitored_unproto(self, port, call_from, call_to, text, data):
        self.monitored.append((call_from, call_to, bytes(data)))

    def monitored_raw(self, port, data):
        self.raw.append(bytes(data))

    def callsign_heard_on_port(self, port, heard_call):
        self.heard.append(heard_call)


def test_pyham_pe_registers_monitors_connects_transfers_and_disconnects(ports, caplog):
    engine = pe.PacketEngine(seen := Seen())
    engine.connect_to_server("127.0.0.1", ports.agw)
    try:
        assert wait_until(lambda: engine.get_cached_port_caps(1)).max_frame == 5
        engine.register_callsign("N0CALL-3")
        wait_until(lambda: engine.is_callsign_registered("N0CALL-3"))
        engine.monitoring = engine.raw_ax25 = True
        repeat(
            lambda: engine.send_unproto(0, "N0CALL-3", "CQ", b"two\rlines", ["RELAY"]),
            lambda: ("N0CALL-3", "CQ", b"two\rlines") in seen.monitored,
        )
        assert any(frame.endswith(b"two\rlines") for frame in seen.raw)

        engine.connect(0, "N0CALL-3", "ECHO")
        assert wait_until(lambda: seen.link) == [("ECHO", False)]
        engine.send_data(0, "N0CALL-3", "ECHO", text := b"The quick brown fox. " * 8 + b"73\r")
        wait_until(lambda: text in seen.received)
        engine.disconnect(0, "N0CALL-3", "ECHO")
        assert wait_until(lambda: seen.link[1:]) == ["*** DISCONNECTED From Station ECHO\r\0"]

        engine.ask_callsigns_heard_on_port(0)
        wait_until(lambda: len(seen.heard) == 20)
        assert any(
            each.callsign == "ECHO" and each.last_heard_ts for each in filter(None, seen.heard)
        )
        assert not caplog.records
    finally:
        engine.disconnect_from_server()
