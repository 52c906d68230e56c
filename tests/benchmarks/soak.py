"""A busy two-port station left running: `python -m tests.benchmarks.soak [HOURS]`.

The station has its real home, logs, mailbox, terminal and KISS server, and every second of the
simulated time passes through its receivers as audio. It fails unless memory stays flat.
"""

import gc
import socket
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from itertools import count
from pathlib import Path
from random import Random
from statistics import median

import psutil

from modem.ax25.lines import parse_line
from modem.commands.script import run_script
from modem.dsp.audio import RATE
from modem.engine.options import StationOptions
from modem.engine.services import Services
from modem.engine.storage.logs import FILE_BYTES
from modem.events import Notice
from modem.ports import Port
from modem.settings.compound import PATH
from modem.station import Listener
from tests.support.air import Air
from tests.support.packet import packet
from tests.support.peers import free_port

MOST_GROWTH_MB = 10
_MIDNIGHT = 1_900_022_400
_SETTINGS = "MYPBBS N0CALL-1\nPBBS 10\nMCON ON\nBTEXT soak\nBEACON EVERY 10"


class Tally(Listener):
    def __init__(self):
        self.events = Counter()

    def on_event(self, event):
        self.events[type(event).__name__] += 1
        if isinstance(event, Notice):
            print(event.text)


def wait(seconds, done=lambda: False):
    """Like the scripts below, it yields once a simulated second."""
    for _ in range(seconds):
        if done():
            return
        yield


def strangers(mode, chance, every):
    """Frames of random bytes from calls never heard before; some ask to be relayed."""
    for number in count():
        via = ",N0CALL" * (number % 8 == 0)
        frame = parse_line(f"K{number % 100_000:05}>APRS{via}:")
        if not mode.channel.queued:
            mode.send_frame(frame + chance.randbytes(chance.randrange(40, 200)))
        yield from wait(every)


def visits(mode, path, lines, every):
    """Call, say each of `lines(number of the visit)`, and leave."""
    for number in count(1):
        stream = mode.connect(None, PATH.parse(path))

        def settled(stream=stream):
            status = mode.stream(stream)
            return status.idle or (status.connected and not status.queued and not status.frames)

        for line in lines(number):
            yield from wait(300, settled)
            if mode.stream(stream).connected:
                mode.write(stream, f"{line}\r".encode())
            yield from wait(5)
        if not mode.stream(stream).idle:
            mode.disconnect(stream, after_sending=True)
        yield from wait(600, lambda stream=stream: mode.stream(stream).idle)
        yield from wait(every)


def traffic(visitor):
    chance = Random(1)
    vhf, hf = packet(visitor), packet(visitor, Port.HF)

    def chat(number):
        return [f"Line {line} of visit {number}, with something to say." for line in range(6)]

    def mail(number):
        return ["S N0CALL", f"Message {number}", "/EX", "L", f"K {number - 5}"]

    return [
        strangers(vhf, chance, 3),
        strangers(hf, chance, 20),
        visits(vhf, "N0CALL", chat, 60),
        visits(hf, "N0CALL", chat, 120),
        visits(vhf, "N0CALL-1", mail, 240),
    ]


def soak(home, hours):
    """Returns the megabytes in use after each twenty-fourth of the time, and the events."""
    ports = {"kiss": free_port(), "dte": free_port()}
    options = StationOptions(
        home=home, mycall="N0CALL", kiss=ports["kiss"], dte=f"tcp:{ports['dte']}"
    )
    with ExitStack() as stack:
        services = stack.enter_context(closing(Services(options, paced=False)))
        station = services.power_on(_MIDNIGHT, seed=1)
        stack.callback(services.power_off)
        station.attach(tally := Tally())
        run_script(station, _SETTINGS)
        clients = [
            stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            for port in ports.values()
        ]
        air = Air(block=RATE // 5)
        air.add(station, *Port)
        visitor = air.station("W1AW", *Port)
        visitor.detach(visitor.log)
        scripts, megabytes = traffic(visitor), []
        for part in range(1, 25):
            while air.now < hours * 3600 * part / 24:
                for script in scripts:
                    next(script)
                services.take_in()
                air.run(1)
                services.give_out()
                for client in clients:
                    with suppress(BlockingIOError):
                        tally.events["bytes to programs"] += len(
                            client.recv(1 << 16, socket.MSG_DONTWAIT)
                        )
            gc.collect()
            megabytes.append(psutil.Process().memory_info().rss / 1e6)
            print(
                f"{air.now / 3600:5.2f} h  {megabytes[-1]:6.1f} MB  {len(gc.get_objects())} objects"
                f"  {tally.events['FrameHeard']} frames heard  {len([*home.glob('logs/*')])} logs"
                f"  {time.process_time():.0f} s of CPU",
                flush=True,
            )
        return megabytes, tally.events


def main(hours=24):
    with tempfile.TemporaryDirectory() as name:
        megabytes, events = soak(Path(name), float(hours))
        logs = {log.name: log.stat().st_size for log in sorted(Path(name).glob("logs/*"))}
    growth = median(megabytes[-6:]) - median(megabytes[:6])
    print(f"{dict(events)}\n{logs}\nGrowth from the first quarter to the last: {growth:.1f} MB")
    assert growth < MOST_GROWTH_MB and max(logs.values()) <= FILE_BYTES


if __name__ == "__main__":
    main(*sys.argv[1:])
