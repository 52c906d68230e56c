"""`serve` on a sound card: `python -m tests.benchmarks.live [AUDIO_BUFFER]`.

The card is the left side of a PulseAudio null sink that plays 1200 baud packet over noise. A click
on the right side marks the end of each closing flag, and a second recorder times those clicks.
"""

import os
import select
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import psutil

from modem.ax25.lines import parse_line
from modem.dsp.audio import RATE, silence
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.signal import PacketSignal
from tests.support.peers import free_port
from tests.support.process import Talk, running
from tests.support.pulse import CARDS, pulse_audio

FRAMES = 30
_FEND = 0xC0
STEREO = ("--raw", f"--rate={RATE}", "--channels=2", "--format=s16le")


def programme(frames, seconds_between):
    chance, pieces, clicks = np.random.default_rng(1), [silence(2)], []
    for number in range(frames):
        modulator = PacketModulator(PacketSignal(1200, 1200, 2200))
        frame = parse_line(f"W1AW>BEACON:{number:03} A frame of an ordinary length, to be timed")
        pieces += [modulator.preamble(0.3), modulator.frame(frame)]
        clicks.append(sum(map(len, pieces)))
        pieces += [modulator.tail(), silence(seconds_between * chance.uniform(0.5, 1.5))]
    left = 0.25 * np.concatenate([*pieces, silence(1 if frames else 20)])
    both = np.column_stack([left + chance.normal(0, 0.06, len(left)), 0 * left])
    both[clicks, 1] = 0.9
    return (both * 32767).astype("<i2").tobytes()


def listen(path, env, kiss):
    """Play the programme. Returns when each click was heard, and when each frame came by KISS."""
    clicks, frames, position, pending = [], {}, 0, b""
    sink = f"--device=from_{CARDS[1]}"
    record = ["parec", *STEREO, "--latency-msec=5", f"{sink}.monitor"]
    with ExitStack() as stack:
        recorder = stack.enter_context(subprocess.Popen(record, env=env, stdout=subprocess.PIPE))
        stack.callback(recorder.kill)
        player = stack.enter_context(subprocess.Popen(["paplay", *STEREO, sink, path], env=env))
        sound = recorder.stdout.fileno()
        while player.poll() is None:
            ready = select.select([sound, kiss.descriptor], [], [], 0.1)[0]
            now = time.monotonic()
            if sound in ready:
                samples = np.frombuffer(os.read(sound, 1 << 16), "<i2")
                for place in np.flatnonzero(samples > 20_000):
                    if (position + place) % 2:
                        clicks.append(now - (len(samples) - place) / 2 / RATE)
                position += len(samples)
            if kiss.descriptor in ready:
                *whole, pending = (pending + os.read(kiss.descriptor, 4096)).split(bytes([_FEND]))
                frames |= {int(frame[17:20]): now for frame in whole if frame}
    return clicks, frames


def cpu_seconds(process):
    """By thread."""
    return Counter({each.id: each.user_time + each.system_time for each in process.threads()})


def main(buffer=50):
    with tempfile.TemporaryDirectory() as name, pulse_audio() as pulse:
        home, port, env = Path(name), free_port(), os.environ | pulse.env
        (home / "settings.toml").write_text(f"audio_buffer = {buffer}")
        options = ("--home", home, "--mycall", "N0CALL", "--vhf-audio", f"{CARDS[0]}:left")
        with running("serve", *options, "--kiss", port, env=env) as serve, Talk(port) as kiss:
            process = psutil.Process(serve.pid)
            for case, count in (("noise", 0), ("frames", FRAMES)):
                (home / case).write_bytes(programme(count, 0.7))
                began, before = time.monotonic(), cpu_seconds(process)
                clicks, frames = listen(home / case, env, kiss)
                spent, seconds = (cpu_seconds(process) - before).values(), time.monotonic() - began
                print(
                    f"{case}: {sum(spent) / seconds:.1%} of a core ({max(spent) / seconds:.1%} in "
                    f"the busiest thread), {process.memory_info().rss / 1e6:.0f} MB"
                )
            print(serve.errors, end="")
    assert len(clicks) == FRAMES, "the recorder lost audio"
    delays = sorted(1000 * (came - clicks[number]) for number, came in frames.items())
    print(
        f"{len(delays)} of {FRAMES} frames; from closing flag to KISS client {delays[0]:.0f} ms "
        f"at least, {statistics.median(delays):.0f} ms median, {delays[-1]:.0f} ms at most"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
