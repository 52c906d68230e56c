"""Threads that bring bytes of audio from standard input, a named pipe or a UDP port."""

import os
import select
import socket
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from queue import Full, Queue
from threading import Thread

from modem.devices.address import Address
from modem.errors import AllmodeError

END = b""  # the writer has gone; the next may begin with a header of its own

_CHUNK_BYTES, _CHUNKS_HELD = 4096, 1024
_LONGEST_DATAGRAM = 1 << 16
_SOCKET_BYTES = 1 << 20
_LOOK_SECONDS = 0.25
_WINDOWS_PIPES = "\\\\.\\pipe\\"


class Feed:
    """When `chunks` is full, the writer is made to wait."""

    live = True
    problem: AllmodeError | None = None

    def __init__(self) -> None:
        self.chunks: Queue[bytes] = Queue(_CHUNKS_HELD)
        self._closed = False
        self._thread = Thread(target=self._run, name="audio feed", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed = True

    def _read(self) -> Iterator[bytes]:
        raise NotImplementedError

    def _run(self) -> None:
        for chunk in self._read():
            while not self._closed:
                with suppress(Full):
                    self.chunks.put(chunk, timeout=_LOOK_SECONDS)
                    break


def open_feed(source: Path | Address | None) -> Feed:
    if source is None:
        return standard_input().listen()
    if isinstance(source, Address):
        return _Udp(source)
    return _WindowsPipe(source) if str(source).startswith(_WINDOWS_PIPES) else _Fifo(source)


class StandardInput(Feed):
    """There is one for good, on a descriptor of its own, so that the keyboard can have number 0.

    Between listeners it discards what comes, or the SDR would be held up.
    """

    def __init__(self) -> None:
        self._descriptor = os.dup(0)
        self.live = not stat.S_ISREG(os.fstat(self._descriptor).st_mode)
        super().__init__()

    def listen(self) -> "StandardInput":
        while self._closed and not self.chunks.empty():
            self.chunks.get_nowait()
        self._closed = False
        return self

    def _read(self) -> Iterator[bytes]:
        with open(self._descriptor, "rb", buffering=0) as stream, suppress(OSError):
            while (chunk := stream.read(_CHUNK_BYTES)) != END:
                if chunk:
                    yield chunk
                else:  # we were given it in the mode that does not wait
                    select.select([stream], [], [])
        self.problem = AllmodeError(
            "The audio on standard input has ended",
            "Start both programs again. With pipe:PATH or udp:PORT a source can come back.",
        )
        yield END


@cache
def standard_input() -> StandardInput:
    if os.isatty(0):
        raise AllmodeError(
            "Standard input is the terminal, and brings no audio",
            "Pipe it in, as in `rtl_fm -f 144.8M -s 24000 | allmode --vhf-audio stdin@24000`.",
        )
    return StandardInput()


class _Fifo(Feed):
    """It is made if it is not there, and one writer after another may use it."""

    def __init__(self, path: Path) -> None:
        self._path, self._descriptor = path, _open_fifo(path)
        super().__init__()

    def close(self) -> None:
        super().close()
        self._thread.join(2 * _LOOK_SECONDS)

    def _read(self) -> Iterator[bytes]:
        while not self._closed:
            if select.select([self._descriptor], [], [], _LOOK_SECONDS)[0]:
                with suppress(BlockingIOError):
                    yield (chunk := os.read(self._descriptor, _CHUNK_BYTES))
                    if chunk == END:
                        self._reopen()
                        time.sleep(_LOOK_SECONDS / 5)  # in case it goes on saying so
            elif not self._is_at_its_path():
                self._reopen()
        os.close(self._descriptor)

    def _reopen(self) -> None:
        """The new before the old is closed, or a writer might find no reader."""
        try:
            old, self._descriptor, self.problem = self._descriptor, _open_fifo(self._path), None
            os.close(old)
        except AllmodeError as error:
            self.problem = error

    def _is_at_its_path(self) -> bool:
        with suppress(OSError):
            return os.path.samestat(os.fstat(self._descriptor), self._path.stat())
        return False


def _open_fifo(path: Path) -> int:
    if sys.platform != "win32":
        try:
            with suppress(FileExistsError):
                os.mkfifo(path, 0o660)
            if path.is_fifo():
                return os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        except OSError as error:
            raise AllmodeError(
                f"Cannot open the pipe {path}: {error.strerror}",
                "Check that its folder is there, and that you may use it.",
            ) from error
    raise AllmodeError(f"{path} is not a named pipe", "To play a recording, write file:PATH.")


class _WindowsPipe(Feed):
    """Here the writer makes the pipe, and it goes with the writer."""

    def __init__(self, path: Path) -> None:
        self._path = path
        super().__init__()

    def _read(self) -> Iterator[bytes]:
        while not self._closed:
            with suppress(OSError), open(self._path, "rb", buffering=0) as pipe:
                while not self._closed and (chunk := pipe.read(_CHUNK_BYTES)):
                    yield chunk
            yield END
            time.sleep(_LOOK_SECONDS)


class _Udp(Feed):
    def __init__(self, address: Address) -> None:
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        try:
            self._socket.bind(address)
        except (OSError, UnicodeError) as error:
            self._socket.close()
            raise AllmodeError(
                f"Cannot listen on UDP {address}: {getattr(error, 'strerror', error)}",
                "Choose another port, or an address of this computer.",
            ) from error
        with suppress(OSError):
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _SOCKET_BYTES)
        self._socket.settimeout(_LOOK_SECONDS)
        super().__init__()

    def close(self) -> None:
        """The port is free on return."""
        super().close()
        self._thread.join(4 * _LOOK_SECONDS)

    def _read(self) -> Iterator[bytes]:
        with self._socket:
            while not self._closed:
                with suppress(OSError):
                    if datagram := self._socket.recv(_LONGEST_DATAGRAM):
                        yield datagram
