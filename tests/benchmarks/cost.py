"""What a station costs beside Dire Wolf: `python -m tests.benchmarks.cost [SECONDS]`.

`serve`, the workstation and Dire Wolf listen at once to one busy 1200 baud channel, on a
PulseAudio null sink. The workstation also copies RTTY on its HF port, in a window of 140x45.
"""

import os
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import psutil

from tests.benchmarks.workstation import BOTH_PORTS, Program, on_the_air, prepare
from tests.support.peers import free_port, need
from tests.support.process import Process, Talk, running
from tests.support.pulse import CARDS, pulse_audio

_SETTLING_SECONDS = 12  # the outputs stop, and the waterfall fills
_DIRE_WOLF = f"""ADEVICE {CARDS[0]} null
ARATE 48000
MYCALL WOLF
MODEM 1200 E+
FIX_BITS 1
KISSPORT 0
AGWPORT 0
"""


def processor_seconds(process):
    return sum(process.cpu_times()[:2])


def main(seconds=30):
    need("direwolf")
    prepare()
    with ExitStack() as stack:
        folder, port = Path(stack.enter_context(tempfile.TemporaryDirectory())), free_port()
        env = os.environ | stack.enter_context(pulse_audio()).env
        options = ("--mycall", "N0CALL", "--vhf-audio", CARDS[0], "--kiss", port)
        serve = stack.enter_context(running("serve", "--home", folder / "serve", *options, env=env))
        kiss = stack.enter_context(Talk(port))
        (folder / "wolf").write_text(_DIRE_WOLF)
        wolf = Process(["direwolf", "-t", "0", "-c", folder / "wolf"], env)
        stack.callback(wolf.stop)
        wolf.says("Channel 0")
        screen = Program((140, 45), ("--home", str(folder / "screen"), *BOTH_PORTS), env)
        stack.callback(screen.close)
        stack.enter_context(on_the_air(folder, env))
        screen.read(60, until="BEACON")
        screen.type("RTTY\r")
        screen.read(_SETTLING_SECONDS, until="QUICK")
        screen.read(_SETTLING_SECONDS)

        processes = {
            "Dire Wolf": psutil.Process(wolf.pid),
            "serve": psutil.Process(serve.pid),
            "workstation": screen.process,
        }
        before = {name: processor_seconds(each) for name, each in processes.items()}
        screen.read(int(seconds))
        spent = {name: processor_seconds(each) - before[name] for name, each in processes.items()}
        for name, process in processes.items():
            memory = process.memory_info()
            print(
                f"{name:12} {spent[name] / int(seconds):5.1%} of a core, "
                f"{spent[name] / spent['Dire Wolf']:.2f} of Dire Wolf's; "
                f"{memory.rss / 1e6:.0f} MB, of which {memory.shared / 1e6:.0f} MB are files"
            )
        copied = kiss.gather().count(b"ordinary"), wolf.output.count("ordinary")
        print(f"Frames: serve {copied[0]}, Dire Wolf {copied[1]}; load {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
