"""A small process that unkeys if ours is killed or frozen while it transmits.

A line stays as it was last told. Even a serial port drops its pins only at its last close.
This file is also run as a script, so it imports only the standard library.
"""

import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

_SILENCE_SECONDS = 4
# What the guard is to do: nothing, act if we die or fall silent, or act only if we die.
_UNKEYED, _KEYED, _HELD = b"0", b"1", b"2"


def send(host: str, port: int, message: str) -> None:
    with socket.create_connection((host, port), _SILENCE_SECONDS) as link:
        link.sendall(message.encode())
        link.recv(1000)


def write(descriptor: int, report: list[int]) -> None:
    os.write(descriptor, bytes(report))


def write_hid(library_folder: str, path: str, report: list[int]) -> None:
    sys.path.append(library_folder)
    import hid

    device = hid.device()
    device.open_path(path.encode())
    device.write(report)
    device.close()


def control(descriptor: int, *requests: tuple[int, list[int]]) -> None:
    if sys.platform != "win32":
        import fcntl

        for request, argument in requests:
            with suppress(OSError):
                fcntl.ioctl(descriptor, request, bytes(argument))


class Guard:
    """`unkey` is one of the functions above, which the guard will call with `arguments`.

    It inherits the descriptors in `shares`. With `holds`, it also tidies up after an idle line.
    """

    def __init__(
        self,
        unkey: Callable[..., None],
        *arguments: object,
        shares: Sequence[int] = (),
        holds: bool = False,
    ) -> None:
        self._command = [sys.executable, "-I", "-S", __file__, unkey.__name__]
        self._command.append(json.dumps(arguments))
        self._shares = shares
        self._idle = _HELD if holds else _UNKEYED
        self._state = _UNKEYED
        self._process = self._start()

    def tell(self, keyed: bool) -> None:
        """While keyed, this must be said again every second or so."""
        if self._process.poll() is not None:
            self.close()
            self._process = self._start()
        self._say(_KEYED if keyed else self._idle)

    def close(self) -> None:
        """If the line may still be keyed, the guard has a last try at it."""
        if self._state == _HELD:
            self._say(_UNKEYED)
        assert self._process.stdin
        self._process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)

    def _say(self, state: bytes) -> None:
        if state != self._state or state == _KEYED:
            self._state = state
            assert self._process.stdin
            with suppress(OSError):
                self._process.stdin.write(state)

    def _start(self) -> subprocess.Popen[bytes]:
        self._state = _UNKEYED
        return subprocess.Popen(
            self._command,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            pass_fds=self._shares,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def _stand_guard(unkey: Callable[..., None], arguments: list[Any]) -> None:
    # A service manager signals every process of a service; this one must outlast the station.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    news: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:  # on a thread, because Windows cannot wait on a pipe with a time-out
        with suppress(OSError):
            while states := os.read(0, 4096):
                news.put(states[-1:])
        news.put(b"")

    Thread(target=listen, daemon=True).start()
    state = _UNKEYED
    while state:
        before = state
        try:
            state = news.get(timeout=_SILENCE_SECONDS if state == _KEYED else None)
            if state or before == _UNKEYED:
                continue
        except Empty:
            state = _HELD
        with suppress(OSError):
            unkey(*arguments)


if __name__ == "__main__":
    _stand_guard(globals()[sys.argv[1]], json.loads(sys.argv[2]))
