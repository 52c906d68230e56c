"""Two processes joined by a sound server's stock null sinks, through the real sounddevice path."""

from contextlib import ExitStack, contextmanager

import pytest

from tests.support.process import Talk, favour, run_allmode, running, wait_until
from tests.support.pulse import (
    CARDS,
    SERVER_CARDS,
    SINKS,
    PipeWire,
    Pulse,
    pulse_audio,
    sound_server,
)


@contextmanager
def two_stations(folder, server, port, cards=CARDS):
    with ExitStack() as stack:
        ends = []
        for card, call in zip(cards, ("N0AAA", "N0BBB"), strict=True):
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
def test_a_servers_devices_are_named_and_one_that_goes_is_not_replaced(tmp_path, kind):
    with (
        sound_server(kind) as server,
        two_stations(tmp_path, server, "vhf", SERVER_CARDS) as (caller, called),
    ):
        caller.send("CONNECT N0BBB\r")
        caller.expect("CONNECTED to N0BBB")
        server.remove(SINKS[0])
        called.process.says(f"The sound card {SINKS[0]!r} has stopped")
        caller.process.says(f"The output of the sound card {SINKS[0]!r} has stopped")
        assert "working again" not in caller.process.errors + called.process.errors
