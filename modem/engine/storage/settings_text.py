"""The settings as TOML: one line for each parameter that someone has chosen."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.exceptions import TOMLKitError

from modem.codes.text import check_code_page, read_text
from modem.errors import AllmodeError
from modem.ports import Pair, Port
from modem.settings.behaviour import CHOSEN_BY
from modem.settings.model import PARAMETERS, default_among
from modem.settings.parameter import Declaration

VERSION = 1

_NEW_FILE = f"""\
# allmode settings. Names and values are those of the commands; a missing one has its default.
# A value may differ between the ports, as in: txdelay = {{hf = 30, vhf = 15}}
version = {VERSION}
"""
_QUOTED_OR_FLAG = re.compile(
    r""" "(?:\\.|[^"\\\n])*" | '[^'\n]*' | \#.* | (=[ \t]*)(true|false|on|off)\b""",
    re.IGNORECASE | re.VERBOSE,
)


class SettingsText:
    """A file's content. A mistake in it raises `AllmodeError`, which names the line."""

    def __init__(self, content: bytes, name: str) -> None:
        self._name = name
        check_code_page(content, f"{name}, line")
        self._text = _QUOTED_OR_FLAG.sub(_plain_flag, read_text(content)) or _NEW_FILE
        self._document = self._parse()
        self._keys: dict[str, str] = {}
        for key in self._document:
            if self._keys.setdefault(key.strip().lower(), key) != key:
                raise self._mistake(key, f"{key} is given twice", "Remove one of them.")
        stored = {key.strip().lower(): value for key, value in self._document.unwrap().items()}
        self._check_version(stored.pop("version", VERSION))
        self.values: dict[str, Any] = {}
        for name in sorted(stored, key=lambda name: name != CHOSEN_BY):
            self.values[name] = self._restore(name, stored[name])

    def changed(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> bytes:
        """The content with these changes made, and its other lines and comments as they were."""
        document = self._document
        if "version" not in self._keys:
            document["version"] = VERSION
        for name in before.keys() - after.keys():
            document.pop(self._keys.get(name, name), None)
        for name, value in after.items():
            if name not in self.values or name not in before or before[name] != value:
                document[self._keys.get(name, name)] = _stored(PARAMETERS[name], value)
        return tomlkit.dumps(document).encode(errors="replace")

    def _parse(self) -> TOMLDocument:
        try:
            return tomlkit.parse(self._text)
        except (TOMLKitError, RecursionError) as error:
            import tomllib

            line, cause = (
                getattr(error, "line", 1),
                re.sub(r" at line \d+ col \d+$", "", str(error)),
            )
            try:
                tomllib.loads(self._text)
            except (tomllib.TOMLDecodeError, RecursionError) as second_opinion:
                # tomlkit notices a repeated name only some lines further on.
                found = re.search(r"at line (\d+)", str(second_opinion))
                line = found[1] if found else line
            raise AllmodeError(
                f"{self._name}, line {line}: {cause}",
                'Write it as name = 12 or name = "text", or delete the line.',
            ) from None

    def _check_version(self, version: object) -> None:
        if not re.fullmatch("[0-9]{1,9}", str(version)):
            raise self._mistake("version", f"{version!r} is no version", f"Make it {VERSION}.")
        if int(str(version)) > VERSION:
            raise AllmodeError(
                f"{self._name} is of version {version}, from a newer allmode",
                "Upgrade allmode, or use another folder with --home.",
            )

    def _restore(self, name: str, stored: object) -> Any:
        if name not in PARAMETERS:
            close = get_close_matches(name, PARAMETERS, 1)
            remedy = f"Did you mean {close[0]}?" if close else "Correct it, or delete the line."
            raise self._mistake(name, f"There is no parameter {name!r}", remedy)
        parameter = PARAMETERS[name]
        default = default_among(self.values, name)
        try:
            if parameter.per_port:
                return _pair(parameter, stored, default)
            return _single(parameter, stored, default)
        except AllmodeError as error:
            raise self._mistake(name, f"{name}: {error.cause}", error.remedy) from None

    def _mistake(self, key: str, cause: str, remedy: str) -> AllmodeError:
        pattern = rf"""^[ \t\["']*{re.escape(self._keys.get(key, key))}(?![\w-])"""
        found = re.search(pattern, self._text, re.MULTILINE)
        line = self._text.count("\n", 0, found.start() if found else 0) + 1
        return AllmodeError(f"{self._name}, line {line}: {cause}", remedy)


def _plain_flag(match: re.Match[str]) -> str:
    if not match[2]:
        return match[0]
    return match[1] + ("true" if match[2].lower() in ("true", "on") else "false")


def _single(parameter: Declaration[Any, Any], stored: object, default: Any) -> Any:
    if isinstance(stored, dict | list):
        raise AllmodeError("It takes a single value", f"Give {parameter.kind.syntax}.")
    if isinstance(stored, bool):
        stored = "ON" if stored else "OFF"
    return parameter.kind.restore(stored, default)


def _pair(parameter: Declaration[Any, Any], stored: object, default: Pair[Any]) -> Pair[Any]:
    if not isinstance(stored, dict):
        try:
            return Pair(*(_single(parameter, stored, each) for each in default))
        except AllmodeError:
            if str(stored).count("/") != 1:
                raise
            stored = dict(zip(Pair._fields, str(stored).split("/"), strict=True))
    for key, value in stored.items():
        if key.upper() not in Port.__members__:
            raise AllmodeError(f"There is no port {key!r}", "Use hf and vhf.")
        port = Port[key.upper()]
        default = default.on(port, _single(parameter, value, default[port]))
    return default


def _stored(parameter: Declaration[Any, Any], value: Any) -> Any:
    if not parameter.per_port or value.hf == value.vhf:
        return parameter.kind.stored(value.hf if parameter.per_port else value)
    table = tomlkit.inline_table()
    table.update({port.name.lower(): parameter.kind.stored(value[port]) for port in Port})
    return table
