"""The very first start, and a slow processor: `python -m tests.benchmarks.small_computer [CACHE]`.

The workstation starts with both ports and no compiled code, unless the folder CACHE has some.
It then runs again under `valgrind --tool=none`, with packet on VHF and RTTY on HF.
"""

import os
import re
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.benchmarks.workstation import BOTH_PORTS, Program, key_echo, on_the_air
from tests.support.peers import free_port, need
from tests.support.process import Talk
from tests.support.pulse import pulse_audio

FRAMES, LINES = 20, 10
_PATIENCE_SECONDS = 900
_VALGRIND = ("valgrind", "--tool=none", "--fair-sched=yes", "--quiet")


def wait_for_frames(program, folder, env):
    while True:
        with on_the_air(folder, env, frames=2, lines=1):
            if b"BEACON" in program.read(6):
                return
        assert time.monotonic() < program.started + _PATIENCE_SECONDS, "nothing was heard"


def first_start(folder, env):
    with closing(Program((140, 45), ("--home", folder / "first", *BOTH_PORTS), env)) as program:
        wait_for_frames(program, folder, env)
        status = Path(f"/proc/{program.process.pid}/status").read_text()
        peak, now = (int(re.search(rf"{key}:\s+(\d+)", status)[1]) for key in ("VmHWM", "VmRSS"))
        print(
            f"First start: {program.cpu_seconds():.0f} s of CPU; {peak * 1024 / 1e6:.0f} MB at "
            f"the peak, then {now * 1024 / 1e6:.0f} MB",
            flush=True,
        )


def slowed(folder, env):
    port = free_port()
    options = ("--home", folder / "slowed", *BOTH_PORTS, "--kiss", str(port))
    with closing(Program((140, 45), options, env, under=_VALGRIND)) as program:
        program.read(_PATIENCE_SECONDS, until="Quit")
        paint = time.monotonic() - program.started
        wait_for_frames(program, folder, env)
        ready = time.monotonic() - program.started
        program.type("RTTY\r")
        program.read(8)
        with Talk(port) as kiss, on_the_air(folder, env, FRAMES, LINES) as players:
            cpu, began = program.cpu_seconds(), time.monotonic()
            echo = key_echo(program)
            while any(player.poll() is None for player in players):
                program.read(1)
            cpu = (program.cpu_seconds() - cpu) / (time.monotonic() - began)
            program.read(10)
            frames = kiss.gather().count(b"ordinary")
    logs = "".join(path.read_text() for path in (folder / "slowed" / "logs").rglob("*.*"))
    detectors = "shed" if b"keeping up" in program.shown else "all kept"
    print(
        f"Slowed: first paint {paint:.0f} s, first frame {ready:.0f} s; {cpu:.0%} of a core; "
        f"{frames} of {FRAMES} frames, {logs.count('THE QUICK BROWN FOX JUMPS')} of {LINES} lines; "
        f"key echo {echo}; detectors {detectors}; "
        f"load {os.getloadavg()[0]:.1f}"
    )


def main(cache=None):
    need("valgrind")
    with tempfile.TemporaryDirectory() as name, pulse_audio() as pulse:
        # valgrind shows another processor, for which everything would be compiled again.
        numba = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": cache or f"{name}/cache"}
        for run in (first_start, slowed):
            run(Path(name), os.environ | pulse.env | numba)


if __name__ == "__main__":
    main(*sys.argv[1:])
