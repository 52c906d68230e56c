"""The folder of one station: settings, mailbox and logs."""

import errno
import os
import sys
from pathlib import Path

import platformdirs

from modem.errors import AllmodeError

_MAY_NOT_WRITE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOSPC, errno.EDQUOT)


class Home:
    """Without a folder, the platform's own are used."""

    def __init__(self, folder: Path | None) -> None:
        chosen = Path(folder).expanduser().absolute() if folder else None
        self.path = chosen or platformdirs.user_data_path("allmode", appauthor=False)
        settings_folder = chosen or platformdirs.user_config_path("allmode", appauthor=False)
        self.settings_path = settings_folder / "settings.toml"
        self.mailbox_path = self.path / "mailbox.sqlite"
        self._lock: int | None = None

    @property
    def writable(self) -> bool:
        return os.access(self.path, os.W_OK)

    def claim(self) -> None:
        """Keep other copies out. The lock goes with the process, however that ends."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._lock = _open_lock(self.path)
        except OSError as error:
            if error.errno in _MAY_NOT_WRITE:
                return  # a station that cannot save is still a station
            raise AllmodeError(
                f"{self.path} cannot be the home folder: {error.strerror}",
                "Give another by --home.",
            ) from error
        if not _take_lock(self._lock):
            self.release()
            raise AllmodeError(
                f"Another allmode is already running in {self.path}",
                "Stop it, or give this one a folder of its own with --home.",
            )

    def release(self) -> None:
        lock, self._lock = self._lock, None
        if lock is not None:
            os.close(lock)


def _open_lock(folder: Path) -> int:
    if sys.platform == "win32":
        return os.open(folder / "lock", os.O_RDWR | os.O_CREAT)
    return os.open(folder, os.O_RDONLY)


def _take_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EAGAIN, errno.EACCES)  # some file systems have no locks
    return True
