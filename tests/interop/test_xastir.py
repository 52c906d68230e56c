"""Xastir beacons, hears a message and acknowledges it, through the practice band's digipeater."""

import sys
from contextlib import ExitStack
from pathlib import Path

from tests.support.isolated import run_isolated
from tests.support.network_client import kiss
from tests.support.peers import need
from tests.support.process import STARTING_SECONDS, Talk, running, wait_until
from tests.support.xastir import start_xastir

KISS_PORT, AGW_PORT = 8001, 8000  # within the namespace


def test_xastir_beacons_and_acknowledges_a_message(tmp_path):
    need("xastir", "Xvfb")
    run_isolated("tests.interop.test_xastir", tmp_path)


def exchange(folder, stack):
    options = ["--practice", "--mycall", "N0CALL", "--home", folder / "station"]
    stack.enter_context(running("serve", *options, "--kiss", KISS_PORT, "--agw", AGW_PORT))
    me = stack.enter_context(Talk(KISS_PORT))
    start_xastir(stack, folder, AGW_PORT, "N1XAS", "RELAY")
    beacon = b"4903.50N/07201.75W"
    me.expect(beacon, STARTING_SECONDS)
    while b":N0CALL-5 :ack7" not in me.heard:  # a frame may meet another on the air
        me.heard = b""
        me.send(kiss("N0CALL-5>APRS,RELAY::N1XAS    :hello{7"))
        wait_until(lambda: b":ack7" in me.gather() or me.heard.count(beacon) > 1)


if __name__ == "__main__":
    with ExitStack() as stack:
        exchange(Path(sys.argv[1]), stack)
