"""What `doctor --report` adds to the findings, and what it keeps back."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from modem.errors import AllmodeError

_HIDDEN = "(hidden)"
_CRASH_LINES = 30


def bug_report(folder: Path | None, findings: str) -> str:
    """It is fenced as code, so that a web page keeps its lines."""
    try:
        from modem.engine.storage.home import Home

        home = Home(folder)
        secrets = _secrets(_text(home.settings_path))
        sections = [
            _section("PortAudio's devices", _audio_devices),
            _section("Saved settings", lambda: _settings(home.settings_path)),
            _section("The last crash", lambda: _crash(home.path / "crash.log")),
        ]
    except ImportError:  # the findings say which library it is
        secrets, sections = [], []
    text = "\n\n".join([", ".join(_versions()), findings, *filter(None, sections)])
    for secret in secrets:
        text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", _HIDDEN, text)
    if len(own := str(Path.home())) > 1:
        text = re.sub(rf"{re.escape(own)}(?![\w.-])", "~", text)
    return f"```\n{text}\n```"


def _section(title: str, lines: Callable[[], Iterator[str]]) -> str:
    try:
        body = "".join(f"\n  {line}" for line in lines())
    except AllmodeError:  # the findings have it
        return ""
    return body and title + body


def _versions() -> Iterator[str]:
    names = ["allmode"]
    with suppress(metadata.PackageNotFoundError):
        needs = [need for need in metadata.requires("allmode") or () if "extra ==" not in need]
        names += [re.split(r"[^\w.-]", need)[0] for need in needs]
    for name in names:
        with suppress(metadata.PackageNotFoundError):
            yield f"{name} {metadata.version(name)}"


def _audio_devices() -> Iterator[str]:
    from modem.devices.sound.portaudio import list_devices

    for each in list_devices():
        yield f"{each.name} ({each.api}): {each.inputs} in, {each.outputs} out, {each.rate} Hz"


def _settings(path: Path) -> Iterator[str]:
    from modem.engine.storage.settings_file import SettingsFile
    from modem.settings.model import PARAMETERS, Settings

    settings = Settings(SettingsFile(path).load())
    for name in settings.saved:
        parameter, value = PARAMETERS[name], settings.saved[name]
        if parameter.secret:
            yield f"{name} = {_HIDDEN}"
        elif parameter.per_port:
            hf, vhf = parameter.kind.show(value.hf), parameter.kind.show(value.vhf)
            yield f"{name} = {hf}" if hf == vhf else f"{name} = HF {hf!r}, VHF {vhf!r}"
        else:
            yield f"{name} = {parameter.kind.show(value)}"


def _crash(path: Path) -> Iterator[str]:
    yield from _text(path).splitlines()[-_CRASH_LINES:]


def _secrets(settings_text: str) -> list[str]:
    """Taken from the raw text, since a message about a mistake may quote them."""
    from modem.settings.model import PARAMETERS

    names = "|".join(name for name, parameter in PARAMETERS.items() if parameter.secret)
    lines = re.findall(rf"^\W*(?:{names})\b(.*)", settings_text, re.I | re.M)
    values = (line.partition("#")[0] for line in lines) if names else ()
    return [word for value in values for word in re.findall(r"\w{3,}", value)]


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(errors="replace").replace("\0", "")  # Notepad may write UTF-16
    return ""
