"""`serve` and Dire Wolf on a busy computer: `python -m tests.benchmarks.busy_computer [LOOPS]`.

Both listen at once to one stock PulseAudio null sink, with their outputs on another, while busy
loops (six by default) compete with them and with the server. Nothing is given a higher priority.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import psutil

from tests.benchmarks.live import STEREO, programme
from tests.support.peers import free_port, need
from tests.support.process import Process, Talk, running
from tests.support.pulse import CARDS, SINKS, Pulse, sound_server

FRAMES = 40
_DIRE_WOLF = f"ADEVICE {CARDS[0]}\nARATE 48000\nMYCALL WOLF\nKISSPORT 0\nAGWPORT 0\n"


def processor_seconds(process):
    return sum(psutil.Process(process.pid).cpu_times()[:2])


def main(loops=6):
    need("direwolf")
    with ExitStack() as stack:
        home, port = Path(stack.enter_context(tempfile.TemporaryDirectory())), free_port()
        env = stack.enter_context(sound_server(Pulse, favoured=False)).env
        (home / "audio").write_bytes(programme(FRAMES, 0.2))
        (home / "wolf").write_text(_DIRE_WOLF)
        options = ("--home", home, "--mycall", "N0CALL", "--vhf-audio", CARDS[0], "--kiss", port)
        serve = stack.enter_context(running("serve", *options, env=env))
        kiss = stack.enter_context(Talk(port))
        wolf = Process(["direwolf", "-t", "0", "-c", home / "wolf"], env)
        stack.callback(wolf.stop)
        wolf.says("Channel 0")
        for _ in range(int(loops)):
            loop = stack.enter_context(subprocess.Popen(["sh", "-c", "while :; do :; done"]))
            stack.callback(loop.kill)
        began, before = time.monotonic(), [processor_seconds(each) for each in (serve, wolf)]
        play = ["paplay", *STEREO, f"--device={SINKS[1]}", home / "audio"]
        subprocess.run(play, env=os.environ | env, check=True)
        copied = kiss.gather().count(b"to be timed"), wolf.output.count("to be timed")
        for name, process, count, spent in zip(
            ("serve", "Dire Wolf"), (serve, wolf), copied, before, strict=True
        ):
            share = (processor_seconds(process) - spent) / (time.monotonic() - began)
            print(f"{name}: {count} of {FRAMES} frames, with {share:.1%} of a core")
        print(serve.errors, end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
