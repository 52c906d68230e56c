"""The sources and sinks of PulseAudio and PipeWire, which PortAudio lists as one device."""

import json
import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from modem.devices.sound.portaudio import Route, output_of

PLUGINS = {"PulseAudio": "pulse", "PipeWire": "pipewire"}  # ALSA reaches each server by one
MONITOR = ".monitor"  # after a sink's name, it is what the sink plays

_PIPEWIRE_PROPERTIES = "PIPEWIRE_ALSA"
_ANSWER_SECONDS = 5


class Node(NamedTuple):
    name: str
    description: str
    server: str
    route: str  # through the server's ALSA plug-in
    captures: bool  # or else it plays
    pcm: tuple[int, int] | None  # ALSA's card and device, unless it is virtual


def list_nodes(plugins: Collection[str]) -> list[Node]:
    """`plugins` are the ALSA devices that answer, so no server is started by being asked."""
    nodes = list(_pipewire()) if "pipewire" in plugins else []
    return nodes or (list(_pulseaudio()) if "pulse" in plugins or _pulse_runs() else [])


@contextmanager
def reaching(route: Route) -> Iterator[Route]:
    """For opening a route. PipeWire's plug-in takes part of it from the environment."""
    if not (isinstance(route, str) and route.startswith("pipewire:")):
        yield route
        return
    node = route.replace(f'{MONITOR}"', '"')
    properties = {"node.dont-reconnect": True, "stream.capture.sink": node != route}
    before = os.environ.get(_PIPEWIRE_PROPERTIES, "{}")
    os.environ[_PIPEWIRE_PROPERTIES] = json.dumps(properties)
    try:
        yield node
    finally:
        os.environ[_PIPEWIRE_PROPERTIES] = before


def _pulse_runs() -> bool:
    """It may have started after PortAudio made its list."""
    return Path(os.environ.get("XDG_RUNTIME_DIR", "/run"), "pulse", "native").exists()


def _pulseaudio() -> Iterator[Node]:
    for kind in ("sources", "sinks"):
        text = output_of(["pactl", "list", kind], _ANSWER_SECONDS, os.environ | {"LC_ALL": "C"})
        for block in re.split(r"^(?:Source|Sink) #", text, flags=re.M)[1:]:
            fields = dict(re.findall(r"^\t(\w[\w ]*): (.*)$", block, re.M))
            pcm = _pcm(dict(re.findall(r'^\t\t(\S+) = "(.*)"$', block, re.M)))
            name, monitored = fields.get("Name", ""), fields.get("Monitor of Sink", "n/a") != "n/a"
            if name and not (monitored and pcm):
                description, route = fields.get("Description", ""), f"pulse:DEVICE={_quoted(name)}"
                yield Node(name, description, "PulseAudio", route, kind == "sources", pcm)


def _pipewire() -> Iterator[Node]:
    try:
        objects, _ = json.JSONDecoder().raw_decode(output_of(["pw-dump"], _ANSWER_SECONDS))
    except ValueError:
        return
    for each in objects:
        properties = (each.get("info") or {}).get("props") or {}
        kind, name = properties.get("media.class", ""), str(properties.get("node.name", ""))
        if not name or not kind.startswith(("Audio/Source", "Audio/Sink", "Audio/Duplex")):
            continue
        pcm, description = _pcm(properties), str(properties.get("node.description", ""))
        is_sink = kind.startswith("Audio/Sink")
        sides = [] if is_sink and pcm else [(name + MONITOR * is_sink, True)]
        sides += [] if kind.startswith("Audio/Source") else [(name, False)]
        for side, captures in sides:
            route = f"pipewire:NODE={_quoted(side)}"
            yield Node(side, description, "PipeWire", route, captures, pcm)


def _pcm(properties: Mapping[str, Any]) -> tuple[int, int] | None:
    card, device = (str(properties.get(f"alsa.{key}", "")) for key in ("card", "device"))
    return (int(card), int(device)) if card.isdigit() and device.isdigit() else None


def _quoted(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)
