"""Other people's programs and recordings, which tests check us against."""

import atexit
import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from random import SystemRandom

import pytest

RECORDINGS = Path(__file__).parents[3] / "shared" / "recordings"
ALLMODE = [sys.executable, "-m", "app"]
_PORTS = range(20_000, 26_000)  # with their claims, below those that the system hands out


def missing(what):
    """Fail in CI, where every peer must be installed; skip elsewhere."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed")


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            missing(program)


def run_peer(*command, stdin=b""):
    """Run a peer to its end and return what it printed, without colours."""
    need(command[0])
    done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return re.sub(r"\x1b\[[0-9;]*[a-zA-Z]", "", done.stdout.decode(errors="replace"))


def recording(name):
    if not (RECORDINGS / name).exists():
        pytest.skip("the off-air recordings are not beside this checkout")
    return RECORDINGS / name


def free_port():
    """A port that no other test is given, in any process, and that no outgoing connection takes."""
    while True:
        port, claim = SystemRandom().choice(_PORTS), socket.socket()
        with socket.socket() as probe:
            try:
                claim.bind(("127.0.0.1", port + len(_PORTS)))  # held until this process ends
                probe.bind(("127.0.0.1", port))
            except OSError:
                claim.close()
            else:
                atexit.register(claim.close)
                return port
