"""A pseudo-terminal, under a name of the operator's choosing."""

import os
import select
import sys
import time
import tty
from contextlib import suppress
from pathlib import Path

from modem.devices.files import file_error
from modem.devices.wires.wire import Wire
from modem.errors import AllmodeError

assert sys.platform != "win32"

# Programs empty a port just after opening it, which would swallow the sign-on.
_SETTLING_SECONDS = 0.05


class Pty(Wire):
    def __init__(self, path: str) -> None:
        self._link = Path(path).expanduser().absolute()
        self._master, slave = os.openpty()
        self._device = os.ttyname(slave)
        tty.setraw(slave)
        os.close(slave)
        os.set_blocking(self._master, False)
        self._poller = select.poll()
        self._poller.register(self._master, select.POLLIN)
        self.attached = False
        self._attached_at = 0.0
        try:
            self._make_link()
        except BaseException:
            os.close(self._master)
            raise

    def poll(self) -> None:
        state = sum(events for _, events in self._poller.poll(0))
        # What a program wrote just before closing is still to be read.
        attached = not state & select.POLLHUP or bool(state & select.POLLIN)
        if attached and not self.attached:
            self._attached_at = time.monotonic()
        elif self.attached and not attached:
            self._tidy()
        self.attached = attached

    def read(self, most: int) -> bytes:
        try:
            return os.read(self._master, most) if most and self.attached else b""
        except OSError:
            return b""

    def write(self, data: bytes) -> int:
        if time.monotonic() - self._attached_at < _SETTLING_SECONDS:
            return 0
        try:
            return os.write(self._master, data)
        except OSError:
            return 0

    def close(self) -> None:
        with suppress(OSError):
            if os.readlink(self._link) == self._device:
                self._link.unlink()
        os.close(self._master)

    def _tidy(self) -> None:
        """A program that left echo on would have us talk to ourselves when the next one comes."""
        import termios

        with suppress(termios.error):
            modes = termios.tcgetattr(self._master)
            if modes[tty.LFLAG] & termios.ECHO:
                tty.setraw(self._master, termios.TCSANOW)

    def _make_link(self) -> None:
        link = self._link
        try:
            if link.is_symlink() and self._is_left_over():
                link.unlink()
            link.symlink_to(self._device)
        except FileExistsError:
            raise AllmodeError(
                f"{link} is already there, and may be another allmode's port",
                "Stop that one, remove the file, or choose another path.",
            ) from None
        except OSError as error:
            raise file_error("create", link, error) from error

    def _is_left_over(self) -> bool:
        """After a crash the link points at nothing, or at a terminal that was made later."""
        target = os.readlink(self._link)
        if os.path.dirname(target) != os.path.dirname(self._device):
            return not self._link.exists()
        if target == self._device or not self._link.exists():
            return True
        return self._link.stat().st_ctime > self._link.lstat().st_mtime
