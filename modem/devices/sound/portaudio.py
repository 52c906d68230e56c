"""PortAudio's list of devices and its streams, through `sounddevice`."""

import ctypes
import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from threading import RLock
from types import SimpleNamespace
from typing import Any, NamedTuple

from modem.errors import AllmodeError

Route = int | str  # PortAudio's number for a device, or ALSA's name for one

lock = RLock()  # for listing, opening and closing, which only one thread may do at a time
open_streams: set[object] = set()

_BY_NAME = -2  # paUseHostApiSpecificDeviceSpecification
_ALSA = 8  # paALSA
_LISTING_SECONDS = 20
_LISTER = """
import json, sounddevice
print(json.dumps([sounddevice.query_devices(), sounddevice.query_hostapis()]))
"""


class Device(NamedTuple):
    number: int
    name: str
    api: str
    inputs: int
    outputs: int
    rate: int


class _AlsaStreamInfo(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_ulong),
        ("host_api", ctypes.c_int),
        ("version", ctypes.c_ulong),
        ("name", ctypes.c_char_p),
    )


@cache
def library() -> Any:
    """The `sounddevice` module."""
    try:
        import sounddevice
    except Exception as error:
        raise AllmodeError(
            f"Sound cards cannot be used: {error}",
            "Install PortAudio (on Debian: apt install libportaudio2).",
        ) from error
    return sounddevice


def list_devices() -> list[Device]:
    """While a stream is open the list stays as it was, since a new one would close it."""
    with lock:
        loaded, sound = library.cache_info().currsize, library()
        try:
            if loaded and not open_streams:
                with suppress(sound.PortAudioError):
                    sound._terminate()
                sound._initialize()
            return _devices(sound.query_devices(), sound.query_hostapis())
        except sound.PortAudioError as error:
            raise AllmodeError(
                f"The sound system cannot be used: {error.args[0]}", "See that it is running."
            ) from error


def preview_devices() -> list[Device]:
    """What a new list would hold. Another process makes it, so that our streams run on."""
    try:
        command = [sys.executable, "-P", "-c", _LISTER]
        return _devices(*json.loads(output_of(command, _LISTING_SECONDS)))
    except ValueError:
        return []


def output_of(command: list[str], seconds: float, env: dict[str, str] | None = None) -> str:
    """Empty if the program is missing or hangs."""
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds, env=env
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace")


def prepare_thread() -> None:
    """On Windows, a thread that opens or starts a stream needs COM."""
    if sys.platform == "win32":
        ctypes.windll.ole32.CoInitialize(None)


def open_stream(kind: Callable[..., Any], route: Route, periods: int, **details: Any) -> Any:
    """`periods` is how many parts ALSA's buffer has; it wakes us for each."""
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # PortAudio may have been built without ALSA
            _native().PaAlsa_SetNumPeriods(periods)
    if isinstance(route, int):
        return kind(device=route, **details)
    with _by_name(route) as settings:
        return kind(device=_BY_NAME, extra_settings=settings, **details)


@cache
def _native() -> ctypes.CDLL:
    return ctypes.CDLL(library()._libname)


@contextmanager
def _by_name(name: str) -> Iterator[object]:
    """PortAudio can open an ALSA device that is not on its list, but `sounddevice` looks there."""
    sound = library()
    info = _AlsaStreamInfo(ctypes.sizeof(_AlsaStreamInfo), _ALSA, 1, name.encode())
    look_up, sound.query_devices = sound.query_devices, lambda *_: {}
    try:
        yield SimpleNamespace(_streaminfo=sound._ffi.cast("void *", ctypes.addressof(info)))
    finally:
        sound.query_devices = look_up


def _devices(devices: Any, apis: Any) -> list[Device]:
    return [
        Device(
            number,
            device["name"].strip(),
            apis[device["hostapi"]]["name"],
            device["max_input_channels"],
            device["max_output_channels"],
            round(device["default_samplerate"]),
        )
        for number, device in enumerate(devices)
    ]
