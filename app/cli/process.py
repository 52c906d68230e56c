"""What the process inherits and is sent: its standard streams, and signals."""

import faulthandler
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

_KILLED = 128  # a shell's status for a signal is this plus its number


def open_closed_streams() -> None:
    """A script may start us with `2>&-`, and the next file opened would take that number."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115


def keep_standard_error() -> None:
    """Move it to a descriptor of our own, before any sound card or recording is opened.

    ALSA, PortAudio and the MP3 decoder print their troubles on number 2, and sounddevice
    closes it for a moment each time it looks for cards, which would swallow our own output.
    """
    with suppress(OSError, AttributeError):
        ours = os.fdopen(os.dup(2), "w", 1, sys.stderr.encoding, "backslashreplace")
        sys.stderr = sys.__stderr__ = ours  # type: ignore[misc]
        faulthandler.enable(ours)
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)


def take_keyboard_from_terminal() -> None:
    """Standard input is audio, which has a descriptor of its own by now."""
    errors = sys.stderr.fileno()
    if sys.platform == "win32":
        terminal = "CONIN$"
    else:  # macOS cannot wait for /dev/tty as it can for the terminal's own name
        terminal = os.ttyname(errors) if os.isatty(errors) else "/dev/tty"
    with suppress(OSError):
        keyboard = os.open(terminal, os.O_RDWR | getattr(os, "O_NOCTTY", 0))
        os.dup2(keyboard, 0)
        os.close(keyboard)


@contextmanager
def tidy_on_signals() -> Iterator[None]:
    """Make SIGTERM and SIGHUP unwind as Ctrl-C does, so that files are finished or removed."""

    def leave(number: int, _: FrameType | None) -> None:
        sys.exit(_KILLED + number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    numbers = [each for each in numbers if signal.getsignal(each) is signal.SIG_DFL]  # not nohup's
    for number in numbers:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
