"""The real program in a pseudo-terminal: `python -m tests.benchmarks.workstation [CASE ...]`.

Its sound cards are PulseAudio null sinks, playing 1200 baud packet on VHF and RTTY on HF.
"""

import compileall
import fcntl
import os
import pty
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import psutil

import app
import modem
from modem.dsp.audio import RATE, silence
from modem.engine.warm_up import rehearsals
from modem.signals.base import SignalOptions
from modem.signals.registry import encode
from tests.support.pulse import CARDS, pulse_audio

SECONDS, SETTLING_SECONDS = 20, 15
F4, CTRL_P = "\x1bOS", "\x10"
BOTH_PORTS = ("--vhf-audio", CARDS[0], "--hf-audio", CARDS[1])
_SLOW = CTRL_P, "waterfall speed\r", "\x1b[B\r"
# Terminal size, options, and what is typed before measuring.
CASES = {
    "one-card": ((140, 45), BOTH_PORTS[:2], ()),
    "both-ports": ((140, 45), BOTH_PORTS, ("RTTY\r",)),
    "smallest": ((80, 24), BOTH_PORTS[:2], ()),
    "large-view": ((200, 50), BOTH_PORTS, ("RTTY\r", F4)),
    "slow-link": ((140, 45), BOTH_PORTS, (*_SLOW, "RTTY\r")),
    "hidden": ((140, 45), BOTH_PORTS[:2], (CTRL_P, "enlarge the tabs\r")),
    "practice": ((140, 45), ("--practice",), ()),
}


class Program:
    def __init__(self, size, options, env, under=()):
        self._master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.started, self.shown = time.monotonic(), bytearray()
        self.process = psutil.Popen(
            [*under, sys.executable, "-m", "app", "--mycall", "N0CALL", *options],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=env | {"TERM": "xterm-256color", "COLORTERM": "truecolor"},
            start_new_session=True,
        )
        os.close(slave)

    def type(self, keys):
        os.write(self._master, keys.encode())

    def read(self, seconds, until=None):
        output, deadline = bytearray(), time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            if select.select([self._master], [], [], left)[0]:
                output += (piece := os.read(self._master, 1 << 16))
                self.shown += piece
                if until and until.encode() in output:
                    return output
        assert not until, f"{until!r} never appeared"
        return output

    def cpu_seconds(self):
        return sum(self.process.cpu_times()[:2])

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self._master)


def programme(mode, content, pause, times=None):
    """Transmissions over noise: three minutes of them, unless they are counted."""
    once = np.concatenate([*encode(mode, content, SignalOptions()), silence(pause)])
    audio = 0.25 * np.resize(once, times * len(once) if times else 180 * RATE)
    audio += np.random.default_rng(1).normal(0, 0.06, len(audio))
    return (audio * 32767).astype("<i2").tobytes()


def key_echo(program):
    """Z is a letter that every mode can send, and that nothing else on the screen has."""
    delays, work = [], []
    for _ in range(40):
        cpu, began = program.cpu_seconds(), time.monotonic()
        program.type("Z")
        program.read(10, until="Z")
        delays.append(1000 * (time.monotonic() - began))
        work.append(1000 * (program.cpu_seconds() - cpu))
        program.read(0.07)
        program.type("\x7f")
        program.read(0.11)
    usual, slow = statistics.median(delays), statistics.quantiles(delays, n=20)[-1]
    return f"{usual:.0f} ms (95%: {slow:.0f} ms; {statistics.mean(work):.0f} ms of CPU)"


def measure(name, folder, env):
    size, options, keys = CASES[name]
    program = Program(size, ("--home", str(folder / name), *options), env)
    try:
        program.read(30, until="Quit")
        paint, paint_cpu = time.monotonic() - program.started, program.cpu_seconds()
        program.read(300, until="BEACON")
        for each in keys:
            program.type(each)
            program.read(1.5)
        program.read(SETTLING_SECONDS)
        cpu, written = program.cpu_seconds(), len(program.read(SECONDS))
        cpu = (program.cpu_seconds() - cpu) / SECONDS
        megabytes = program.process.memory_info().rss / 1e6
        echo = key_echo(program) if len(keys) < 2 else "-"
    finally:
        program.close()
    print(
        f"{name:11} {size[0]}x{size[1]}  first paint {paint:.2f} s ({paint_cpu:.2f} s of CPU)  "
        f"CPU {cpu:.1%}  {megabytes:.0f} MB  {written / SECONDS / 1000:.1f} kB/s  key echo {echo}"
        f"  load {os.getloadavg()[0]:.1f}",
        flush=True,
    )


def prepare():
    """The program is to find its compiled code on the disk, as an installed one does."""
    for package in (app, modem):
        compileall.compile_dir(package.__path__[0], quiet=1)
    for rehearse in rehearsals():
        rehearse()


@contextmanager
def on_the_air(folder, env, frames=None, lines=None):
    """Packet for the first card and RTTY for the second. Gives the players."""
    frame = b"W1AW>BEACON:A frame of an ordinary length, for the receiver to work on\n"
    (folder / CARDS[1]).write_bytes(programme("afsk1200", frame, 1.5, frames))
    text = b"THE QUICK BROWN FOX JUMPS\n" * (lines or 9)
    (folder / CARDS[0]).write_bytes(programme("rtty", text, 0, lines and 1))
    with ExitStack() as stack:
        players = []
        for card in CARDS:
            form = ("--raw", f"--rate={RATE}", "--channels=1", f"--device=from_{card}")
            player = subprocess.Popen(["paplay", *form, folder / card], env=env)
            players.append(stack.enter_context(player))
            stack.callback(player.kill)
        yield players


def main(names):
    prepare()
    with tempfile.TemporaryDirectory() as name, pulse_audio() as pulse:
        folder, env = Path(name), os.environ | pulse.env
        for case in names or CASES:
            with on_the_air(folder, env):
                measure(case, folder, env)


if __name__ == "__main__":
    main(sys.argv[1:])
