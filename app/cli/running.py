"""What the commands that run a station have in common."""

import gc
import os
import sys
from contextlib import suppress
from queue import Full, Queue
from threading import Thread
from typing import TextIO

from modem.codes.visible import visible
from modem.engine import memory
from modem.engine.events import ClientAttached, ClientLeft, Compiling, Ready
from modem.engine.runner import Runner
from modem.events import Event, Notice

FAULT = 1
_LINES_WAITING = 1000


def keep_pauses_short(runner: Runner) -> None:
    """Audio needs the interpreter every few milliseconds, whatever the other threads are doing."""
    sys.setswitchinterval(0.001)
    memory.return_large_blocks()

    def once_loaded(events: list[Event]) -> None:
        if Ready() in events:
            gc.freeze()  # or each full collection would go through all of numba

    runner.watch(once_loaded)


def leave(runner: Runner, status: int) -> int:
    """The interpreter cannot shut down in good order while the compiler is at work."""
    if not runner.ready:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    return status


class _Reporter:
    """Prints on a thread of its own: a reader that has stopped must not stop the station."""

    def __init__(self, ready_to: TextIO) -> None:
        self._ready_to = ready_to
        self._lines: Queue[tuple[str, TextIO] | None] = Queue(_LINES_WAITING)
        self._thread = Thread(target=self._print, name="reporter", daemon=True)
        self._thread.start()

    def __call__(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Ready):
                self._say("\n" * self._follows_prompt() + "ready", self._ready_to)
            elif isinstance(event, Compiling):
                self._say("Compiling the receivers for this computer; later starts are quick.")
            elif isinstance(event, Notice):
                self._say(f"{event.text.rstrip('.')}. {event.remedy}".strip())
            elif isinstance(event, ClientAttached | ClientLeft) and event.client.kind != "DTE":
                verb = "attached" if isinstance(event, ClientAttached) else "left"
                self._say(f"{event.client.kind} client {event.client.address} {verb}.")

    def close(self) -> None:
        with suppress(Full):
            self._lines.put_nowait(None)
        self._thread.join(1)

    def _follows_prompt(self) -> bool:
        """Under `--dte stdio`, if both outputs go to one place, `cmd:` has begun the line."""
        return self._ready_to is sys.stderr and os.path.sameopenfile(1, sys.stderr.fileno())

    def _say(self, line: str, to: TextIO | None = None) -> None:
        with suppress(Full):
            self._lines.put_nowait((visible(line), to or sys.stderr))

    def _print(self) -> None:
        while item := self._lines.get():
            line, stream = item
            with suppress(OSError):  # past the stream's buffer, whose lock is needed at exit
                os.write(stream.fileno(), f"{line}\n".encode(errors="replace"))


def run_without_screen(runner: Runner, ready_to: TextIO) -> int:
    reporter = _Reporter(ready_to)
    with runner:
        runner.watch(reporter)
        keep_pauses_short(runner)
        runner.handle_signals()
        runner.start()
        while not runner.wait(0.5):  # on Windows a signal does not end a wait
            pass
    reporter.close()
    return leave(runner, FAULT if runner.failure else 0)
