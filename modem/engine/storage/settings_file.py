"""The settings file. It is replaced whole or not at all, and never while it has a mistake."""

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

from modem.devices.files import file_error, replacing
from modem.engine.storage.settings_text import SettingsText
from modem.errors import AllmodeError

BACKUPS_KEPT = 9
_LARGEST = 1 << 20


class SettingsFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._known: Mapping[str, Any] = {}

    def load(self) -> dict[str, Any]:
        self._known = SettingsText(self._content(), str(self.path)).values
        return dict(self._known)

    def save(self, values: Mapping[str, Any], *, keep_backup: bool = False) -> None:
        """Lines that were edited by hand since `load` stay, unless their values changed here."""
        content = self._content()
        text = SettingsText(content, str(self.path))
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if keep_backup and content:
                self._back_up(content)
            with replacing(self.path) as file:
                file.write(text.changed(text.values if keep_backup else self._known, values))
        except OSError as error:
            raise file_error("save the settings in", self.path, error) from error
        self._known = dict(values)

    def _content(self) -> bytes:
        try:
            with self.path.open("rb") as file:
                content = file.read(_LARGEST + 1)
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise file_error("read", self.path, error) from error
        if len(content) > _LARGEST:
            raise AllmodeError(f"{self.path} is too large to be settings", "Move it away.")
        return content

    def _back_up(self, content: bytes) -> None:
        """The newest backup is `.bak`, and older ones have a number after that."""
        endings = ["", *(f".{age}" for age in range(1, BACKUPS_KEPT))]
        paths = [self.path.with_name(f"{self.path.name}.bak{ending}") for ending in endings]
        if paths[0].exists() and paths[0].read_bytes() == content:
            return
        for newer, older in reversed(list(pairwise(paths))):
            if newer.exists():
                newer.replace(older)
        with replacing(paths[0]) as file:
            file.write(content)
