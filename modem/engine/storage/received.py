"""Saving a file whose name came from the air."""

import os
import re
from itertools import count
from pathlib import Path

from modem.devices.files import file_error

_LONGEST_NAME = 64
_WINDOWS_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\..*)?", re.IGNORECASE)


def safe_name(name: str) -> str:
    """No folder, no hidden file, and nothing that a shell or a terminal would act on."""
    last_part = re.split(r"[/\\:]", name)[-1]
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", last_part)[-_LONGEST_NAME:].strip(".-") or "file"
    return f"_{plain}" if _WINDOWS_DEVICE.fullmatch(plain) else plain


def save_new(folder: Path, name: str, content: bytes) -> Path:
    """A name that is taken gets a number."""
    path = first = folder / safe_name(name)
    numbers = count(2)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        while not _create(path, content):
            path = first.with_stem(f"{first.stem}-{next(numbers)}")
    except OSError as error:
        raise file_error("write", path, error) from error
    return path


def _create(path: Path, content: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        path.unlink()
        raise
    return True
