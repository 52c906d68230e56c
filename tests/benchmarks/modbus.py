"""Modbus RTU across `allmode bench`, in real time, with bytes paced as a UART paces them."""

import argparse
import os
import select
import signal
import statistics
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from random import Random
from threading import Event, Thread

from modem.codes import linesub
from modem.modes.kwm.timing import key_up_seconds
from modem.modes.registry import mode_class
from modem.ports import Port
from modem.settings.model import Settings
from tests.support.process import Talk, favour, running
from tests.support.serial_data import MODBUS, modbus_frame

CHARACTER_SECONDS = 10 / 9600
HOLD_SECONDS = 0.2
SMALLEST, LARGEST = 4, 256


@contextmanager
def link(mode, baud, **changes):
    """Yields the process, its two ports, and their settings."""
    typed = {**MODBUS, "hbaud": baud, "intface": mode, **changes}
    settings = Settings({"personality": "KWM"})
    for name, value in typed.items():
        settings.set_text(name, str(value))
    with tempfile.TemporaryDirectory() as home, ExitStack() as stack:
        options = ("--home", home, "--personality", "kwm", "--snr", 25)
        process = stack.enter_context(running("bench", *options))
        favour(process)
        ports = [stack.enter_context(Talk(str(Path(home, f"{each}.tty")))) for each in "ab"]
        for port in ports:
            for name, value in {"mode": "9600,N,8,1", **typed}.items():
                assert "was" in port.command(f"{name} {value}"), name
            port.send("RESTART\r")
            port.expect("RESTART\r\n")
        time.sleep(1)
        yield process, ports, settings


def write_paced(port, data):
    """Returns how late the latest byte was, which on a busy computer is the writer's own fault."""
    start, late = time.monotonic(), 0.0
    for count, byte in enumerate(data, 1):
        time.sleep(max(0, start + count * CHARACTER_SECONDS - time.monotonic()))
        port.send(bytes([byte]))
        late = max(late, time.monotonic() - start - count * CHARACTER_SECONDS)
    return late


def read_frame(port, seconds=10):
    """What comes before the first silence of 3.5 characters."""
    frame = b""
    while select.select([port.descriptor], [], [], 3.5 * CHARACTER_SECONDS if frame else seconds)[
        0
    ]:
        frame += os.read(port.descriptor, 4096)
    return frame


def transact(ports, request, reply):
    for source, sink, frame in ((*ports, request), (*ports[::-1], reply)):
        late = write_paced(source, frame)
        if (heard := read_frame(sink)) != frame:
            pieces = [len(each) for each in (heard, *iter(partial(read_frame, sink, 2), b""))]
            print(f"{len(frame)} bytes, up to {late:.3f} s late, came as {pieces}", flush=True)
            return False
    return True


def hold_up_at_random(process, random, done, holds):
    while not done.wait(random.uniform(0.2, 2)):
        process.send_signal(signal.SIGSTOP)
        time.sleep(HOLD_SECONDS)
        process.send_signal(signal.SIGCONT)
        holds.append(time.monotonic())


def transactions(mode, baud, txdelay, count, seed):
    """Reads and writes take turns: every size of reply to 8 bytes, and the other way round."""
    random, done, holds, good = Random(seed), Event(), [], 0
    sizes = random.sample(range(SMALLEST, LARGEST + 1), LARGEST - SMALLEST + 1)
    with link(mode, baud, txdelay=txdelay) as (process, ports, _):
        holder = Thread(target=hold_up_at_random, args=(process, random, done, holds))
        holder.start()
        try:
            for number in range(count):
                frames = modbus_frame(8, number), modbus_frame(sizes[number % len(sizes)], number)
                good += transact(ports, *frames[:: 1 if number % 2 else -1])
        finally:
            done.set()
            holder.join()
    print(f"{mode} {baud}: {good} of {count} transactions, held up {len(holds)} times")


def round_trip(mode, baud, count):
    """A pty delivers at once, so the floor counts only the serial time of what is written."""
    request, reply, times = modbus_frame(8), modbus_frame(25), []
    with link(mode, baud) as (_, ports, settings):
        for _ in range(count):
            time.sleep(0.3)
            began = time.monotonic()
            assert transact(ports, request, reply)
            times.append(time.monotonic() - began)
    air_seconds = mode_class(mode.lower(), Port.VHF).air_seconds
    floor = sum(
        key_up_seconds(settings) + air_seconds(settings, size) + size * CHARACTER_SECONDS
        for size in (len(request), len(reply))
    )
    if mode == "LINESUB":  # whose start and end belong to a run, and not to a message
        floor += 2 * (len(linesub.START) + len(linesub.END)) / baud
    median = statistics.median(times)
    print(
        f"{mode} {baud}: {median:.2f} s (worst {max(times):.2f}), floor {floor:.2f} s,"
        f" ratio {median / floor:.2f}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=["transactions", "round-trip"])
    parser.add_argument("modes", nargs="*", default=["TUP", "LINESUB"])
    parser.add_argument("--count", type=int, help="1000 transactions, or 15 round trips")
    parser.add_argument("--baud", type=int, default=9600, help="of the radio, for transactions")
    parser.add_argument("--txdelay", type=int, default=15, help="for transactions")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with suppress(OSError):  # a UART keeps its pace however busy the computer is
        os.setpriority(os.PRIO_PROCESS, 0, -10)
    for mode in options.modes:
        if options.measure == "transactions":
            transactions(mode, options.baud, options.txdelay, options.count or 1000, options.seed)
        else:
            for baud in (1200, 9600):
                round_trip(mode, baud, options.count or 15)


if __name__ == "__main__":
    main()
