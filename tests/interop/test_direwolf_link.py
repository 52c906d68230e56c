"""Connections with a running Dire Wolf, in real time, through the real sound card path."""

import re
from contextlib import ExitStack, contextmanager
from random import Random
from string import ascii_letters

import pytest

from tests.support.direwolf import PATIENCE_SECONDS, dire_wolf
from tests.support.peers import free_port
from tests.support.process import Talk, running, wait_until
from tests.support.pulse import CARDS, pulse_audio


@contextmanager
def on_the_air(folder, baud, *commands, percent_lost=0):
    dte = free_port()
    options = ["--mycall", "N0CALL", "--vhf-audio", CARDS[0], "--vhf-ptt", "vox"]
    with ExitStack() as stack:
        env = stack.enter_context(pulse_audio()).env
        options += ["--home", folder / "home", "--dte", f"tcp:{dte}"]
        stack.enter_context(running("serve", *options, env=env))
        wolf = stack.enter_context(dire_wolf(folder, env, "WOLF", CARDS[1], baud, percent_lost))
        terminal = stack.enter_context(Talk(dte))
        for command in ("SCREENL 0", "AUTOLF OFF", "PACLEN 0", f"HBAUD /{baud}", *commands):
            assert "EH?" not in terminal.command(command)
        yield terminal, wolf


def exchange(terminal, wolf, size):
    ours, theirs = (
        "".join(Random(n).choices(ascii_letters, k=size - 1)).encode() + b"\r" for n in (1, 2)
    )
    terminal.send(ours)
    wait_until(lambda: wolf.received)
    wolf.send(theirs)
    wolf.expect(ours)
    assert wolf.received == ours
    terminal.expect(theirs, PATIENCE_SECONDS)


def test_we_call_and_hang_up(tmp_path):
    with on_the_air(tmp_path, 1200, "ECHO OFF") as (terminal, wolf):
        terminal.send("C WOLF\r")
        terminal.expect("CONNECTED to WOLF")
        wait_until(lambda: wolf.remote)
        exchange(terminal, wolf, 2048)
        terminal.send("\x03D\r")
        terminal.expect("DISCONNECTED")
        wait_until(lambda: not wolf.remote)
        assert wolf.process.output.count("Protocol Error") <= 1  # for our version 1 call


@pytest.mark.parametrize("caller", ["we", "wolf"])
def test_version_2_2_carries_5_kb_each_way_while_frames_are_lost(tmp_path, caller):
    commands = ("V22 ON", "PACE ON", "ECHO OFF")
    with on_the_air(tmp_path, 9600, *commands, percent_lost=15) as (terminal, wolf):
        terminal.send("C WOLF\r") if caller == "we" else wolf.call("N0CALL")
        terminal.expect("CONNECTED to WOLF")
        wait_until(lambda: wolf.remote)
        wolf.process.says("Connected to N0CALL.  (v2.2)")
        exchange(terminal, wolf, 5000)
        # Dire Wolf calls any repeated SABME an error, even when it has dropped its own UA.
        log = wolf.process.output.rpartition("SABME")[2].partition("(I cmd")[2]
        assert "(SREJ res" in log and "Intentional" in log
        assert not re.search("Protocol Error|INTERNAL ERROR", log)
        wolf.agw.disconnect(0, "WOLF", "N0CALL")
        terminal.expect("DISCONNECTED")


def test_dire_wolf_leaves_a_message_and_reads_it_back(tmp_path):
    with on_the_air(tmp_path, 1200, "MYPBBS N0CALL-1", "PBBS 5") as (terminal, wolf):
        wolf.call("N0CALL-1")
        wolf.expect(b">\r")
        wolf.send(b"S WOLF\rA note to myself\r/EX\r")
        wolf.expect(b"MESSAGE SAVED")
        wolf.send(b"R 1\rB\r")
        wolf.expect(b"FROM WOLF TO WOLF\rA note to myself\r")
        wait_until(lambda: not wolf.remote)
        assert "A note to myself" in terminal.command("PBREAD 1")
