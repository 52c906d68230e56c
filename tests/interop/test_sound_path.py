"""Two processes joined by a sound server's stock null sinks, through the real sounddevice path."""

import time
from contextlib import ExitStack, contextmanager

import pytest

from tests.support.packet_audio import ui_frame
from tests.support.peers import free_port
from tests.support.process import Talk, favour, run_allmode, running, wait_until
from tests.support.pulse import (
    CARDS,
    SINKS,
    PipeWire,
    Pulse,
    pulse_audio,
    sound_server,
)


@contextmanager
def two_stations(folder, server, port):
    with ExitStack() as stack:
        ends = []
        for card, call in zip(CARDS, ("N0AAA", "N0BBB"), strict=True):
            tty = folder / f"{call}.tty"
            options = ["--home", folder / call, "--mycall", call, f"--{port}-audio", card]
            process = stack.enter_context(
                running("serve", *options, "--dte", f"pty:{tty}", env=server.env)
            )
            favour(process)
            talk = stack.enter_context(Talk(tty))
            talk.expect("cmd:")
            talk.process = process
            ends.append(talk)
        yield ends


def copies(terminal, text):
    """The station's notices may come between the characters."""

    def copied():
        heard = b" ".join(terminal.gather().split()).decode("latin-1")
        for notice in terminal.process.errors.splitlines():
            heard = heard.replace(notice, "")
        return text.replace(" ", "") in heard.replace(" ", "")

    wait_until(copied, 45)


def test_an_arq_contact_with_a_changeover(tmp_path):
    with pulse_audio() as pulse, two_stations(tmp_path, pulse, "hf") as (master, slave):
        master.command("MYSELCAL NAAA")
        slave.command("MYSELCAL NBBB")
        slave.send("AMTOR\r")
        master.send("AMTOR NBBB\r")
        master.send("THE QUICK BROWN FOX +?")
        copies(slave, "THE QUICK BROWN FOX")
        slave.send("JUMPS OVER")
        copies(master, "JUMPS OVER")


def test_packet_carries_on_after_the_sound_server_has_died_and_come_back(tmp_path):
    with pulse_audio() as pulse, two_stations(tmp_path, pulse, "vhf") as (caller, called):
        assert b'"radio_a"' in run_allmode("doctor", "--home", tmp_path, env=pulse.env).stdout
        caller.command("RETRY 15")
        caller.send("CONNECT N0BBB\r")
        caller.expect("CONNECTED to N0BBB")
        pulse.stop()
        caller.process.says("has stopped")
        caller.send("still here\r")
        pulse.start()
        wait_until(lambda: "working again" in called.process.errors)
        called.expect("still here")


@pytest.mark.parametrize("kind", [Pulse, PipeWire])
def test_a_servers_device_is_used_by_name_and_not_replaced_when_it_goes(tmp_path, kind):
    port, frame = free_port(), ui_frame("round the loop")
    options = ["--home", tmp_path, "--mycall", "N0CALL", "--vhf-audio", SINKS[0], "--kiss", port]
    with sound_server(kind) as server, running("serve", *options, env=server.env) as serve:
        favour(serve)
        with Talk(port) as kiss:
            kiss.send(b"\xc0\x05\x01\xc0")  # full duplex, to hear ourselves

            def comes_back():
                kiss.send(b"\xc0\x00" + frame + b"\xc0")
                time.sleep(1)
                return frame in kiss.gather()

            wait_until(comes_back)
        server.remove(SINKS[0])
        serve.says(f"The sound card {SINKS[0]!r} has stopped")
        assert "working again" not in serve.errors
