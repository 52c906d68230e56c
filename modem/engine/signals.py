"""Signals must never leave a transmitter keyed. Python runs no `finally` on most of them."""

import os
import signal
import sys
from collections.abc import Callable
from types import FrameType

_ENDINGS = ("SIGTERM", "SIGHUP", "SIGINT", "SIGQUIT", "SIGBREAK")
_SUSPENSIONS = ("SIGTSTP",)


class _Suspender:
    def __init__(self, hold_off: Callable[[bool], None], former: object) -> None:
        self._hold_off = hold_off
        self._former: object = former._former if isinstance(former, _Suspender) else former

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self._hold_off(True)
        try:
            if callable(self._former):
                self._former(number, frame)  # the screen's, which restores the terminal first
            elif sys.platform != "win32":
                os.kill(os.getpid(), signal.SIGSTOP)
        finally:
            self._hold_off(False)


def handle_signals(stop: Callable[[], None], hold_off: Callable[[bool], None]) -> None:
    """On the main thread only. A signal that is being ignored, as under nohup, stays so."""
    for name in (*_ENDINGS, *_SUSPENSIONS):
        number = getattr(signal, name, None)
        if number is None or (former := signal.getsignal(number)) is signal.SIG_IGN:
            continue
        if name in _SUSPENSIONS:
            signal.signal(number, _Suspender(hold_off, former))
        else:
            signal.signal(number, lambda *_: stop())
