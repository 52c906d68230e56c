"""Whether allmode can run on this computer and this Python.

`python3 -m app.computer` has to work where nothing could be installed, so this module needs only
the standard library of Python 3.6.
"""

import platform
import struct
import sys
from importlib import import_module

OLDEST_PYTHON = (3, 11)
_LIBRARIES = ("numba", "soundfile", "soxr")  # those with machine code, besides PortAudio


def findings() -> "list[tuple[str, str]]":
    """Each is a text and its fix, which is empty if all is well."""
    python = f"{platform.python_implementation()} {platform.python_version()}, {_bits()}-bit"
    system = f"{platform.system()} {platform.release()} on {platform.machine()}"
    found = [(system, ""), (python, _python_fix())]
    for name in () if _python_fix() else _LIBRARIES:
        try:
            import_module(name)
        except Exception as error:  # a library built for something else fails in any way
            found.append(unloadable(name, error))
    return found


def unloadable(name: str, error: Exception) -> "tuple[str, str]":
    fix = "Install allmode again: `pip install --upgrade .` in its folder."
    if name in ("numba", "llvmlite") and _bits() < 64:
        fix = (
            "numba is built for 64-bit systems only. Install a 64-bit system and Python; "
            "a Raspberry Pi 3, Zero 2 or later can run one."
        )
    elif name in ("numba", "llvmlite"):
        fix = (
            "Run `pip install --upgrade --only-binary :all: numba`. If that finds none, this "
            "Python is too new for numba: use an older one, such as 3.11."
        )
    return " ".join(f"{name} cannot be loaded: {error}".split()), _python_fix() or fix


def as_lines(text: str, fix: str) -> "list[str]":
    text = text.replace("\n", "\n" + " " * 10)
    return [f"  {'PROBLEM' if fix else 'ok':8}{text}"] + [f"  {'Fix:':8}{fix}"] * bool(fix)


def _python_fix() -> str:
    if platform.python_implementation() == "CPython" and sys.version_info[:2] >= OLDEST_PYTHON:
        return ""
    return "allmode needs CPython 3.11 or later. Install one, and make a new virtual environment."


def _bits() -> int:
    """Python's own: a 32-bit Raspberry Pi OS has a 64-bit kernel."""
    return 8 * struct.calcsize("P")


if __name__ == "__main__":
    for finding in findings():
        print(*as_lines(*finding), sep="\n")
