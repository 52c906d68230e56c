"""Lists each sound card once, under a name that outlasts unplugging and restarting."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from modem.devices.sound import alsa, portaudio, servers
from modem.devices.sound.alsa import Pcm, UsbDevice
from modem.devices.sound.portaudio import Device, Route
from modem.devices.sound.servers import Node

_WINDOWS_APIS = ("Windows WASAPI", "Windows DirectSound", "MME", "Windows WDM-KS")  # best first
_WINDOWS_NAME = re.compile(r".* \((?:(\d+)- )?((?:[^()]|\([^()]*\))*)\)")
_HARDWARE_NAME = re.compile(r"(.*?)(?:: .*)? \((?:plug)?hw:(\d+),(\d+)\)")
_BUILT_IN_PART = re.compile(r" (Microphone|Speakers|Input|Output)$")
# Other ways to reach a card, or whichever card the desktop has chosen.
_ALIAS = re.compile(
    r"(sys)?default|front|rear|center_lfe|side|surround\d+|iec958|spdif|hdmi|modem|phoneline"
    r"|dmix|lavrate|samplerate|speex(rate)?|upmix|vdownmix|a52|usbstream|oss|jack|pulse|pipewire"
    r"|Microsoft Sound Mapper.*|Primary Sound.*"
)


class Endpoint(NamedTuple):
    """An input or an output of a card."""

    name: str  # as the system lists it
    routes: tuple[Route, ...]  # the ways to open it, best first
    channels: int = 2
    rate: int = 48_000
    other_names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Card:
    model: str
    sources: tuple[Endpoint, ...]
    sinks: tuple[Endpoint, ...]
    system: str  # ALSA, PulseAudio, PipeWire, Core Audio, Windows WASAPI ...
    usb: UsbDevice | None = None  # only Linux tells
    instance: int | None = None  # Windows numbers the cards of one model, by their USB ports
    suffix: str = ""  # among several of one model: @PORT, or #2
    alias: bool = False

    @property
    def name(self) -> str:
        """What an audio option calls it."""
        return self.model + self.suffix

    @property
    def inputs(self) -> int:
        return self.sources[0].channels if self.sources else 0

    @property
    def outputs(self) -> int:
        return self.sinks[0].channels if self.sinks else 0

    @property
    def usual_rate(self) -> int:
        return (*self.sources, *self.sinks)[0].rate


def list_cards() -> list[Card]:
    """The cards to offer. Aliases such as `default` are left out, unless only they can hear."""
    cards = cards_and_aliases(portaudio.list_devices())
    proper = [card for card in cards if not card.alias]
    return proper if any(card.inputs for card in proper) else cards


def cards_and_aliases(devices: Sequence[Device]) -> list[Card]:
    apis = {device.api for device in devices}
    if best := next((api for api in _WINDOWS_APIS if api in apis), None):
        return list(_windows_cards(devices, best))
    if "Core Audio" in apis:
        return _told_apart(list(_mac_cards(devices)))
    return _told_apart(list(_linux_cards(devices)))


def _windows_cards(devices: Sequence[Device], api: str) -> Iterator[Card]:
    """Each interface of Windows lists every input and output, as `Microphone (2- Model)`."""
    groups = defaultdict(list)
    for device in devices:
        if device.api == api and not _ALIAS.fullmatch(device.name):
            parts = _WINDOWS_NAME.fullmatch(device.name)
            key = (parts[2].strip(), int(parts[1] or 1)) if parts else (device.name, 1)
            groups[key].append(device)
    for (model, instance), group in groups.items():
        suffix = f"#{instance}" if instance > 1 else ""
        yield replace(_card(model, group), instance=instance, suffix=suffix)
    names = [device.name for group in groups.values() for device in group]
    for device in devices:
        if not any(name.startswith(device.name) for name in names):  # MME cuts its names short
            names.append(device.name)
            yield _card(device.name, [device], alias=True)


def _mac_cards(devices: Sequence[Device]) -> Iterator[Card]:
    """A USB card may be listed as an input and an output of one name."""
    groups = defaultdict(list)
    for device in devices:
        groups[_BUILT_IN_PART.sub("", device.name)].append(device)
    for model, group in groups.items():
        sources, sinks = [d for d in group if d.inputs], [d for d in group if d.outputs]
        for pair in zip_longest(sources, sinks):
            halves = list(dict.fromkeys(filter(None, pair)))
            yield _card(model if len(group) > 1 else group[0].name, halves)


def _linux_cards(devices: Sequence[Device]) -> Iterator[Card]:
    numbered = {device: _HARDWARE_NAME.fullmatch(device.name) for device in devices}
    listed = {(int(m[2]), int(m[3])): (m[1], device) for device, m in numbered.items() if m}
    plugins = [device for device in devices if not numbered[device]]
    nodes = servers.list_nodes({device.name for device in plugins})
    # A container may have the cards without the kernel's tables.
    pcms = alsa.list_pcms() or [
        Pcm(*at, model, each.name, bool(each.inputs), bool(each.outputs) or alsa.has_playback(*at))
        for at, (model, each) in listed.items()
    ]
    for number, model in {pcm.card: pcm.model for pcm in pcms}.items():
        own = [pcm for pcm in pcms if pcm.card == number]
        known = {
            at[1]: each for at, (name, each) in listed.items() if (at[0], name) == (number, model)
        }
        sources = tuple(_hardware(p, known.get(p.device), nodes, True) for p in own if p.captures)
        sinks = tuple(_hardware(p, known.get(p.device), nodes, False) for p in own if p.plays)
        yield Card(model, sources, sinks, "ALSA", alsa.usb_device(number))
    direct = {(pcm.card, pcm.device) for pcm in pcms}
    yield from _server_cards(node for node in nodes if node.pcm not in direct)
    for device in plugins:
        alias = device.api != "ALSA" or bool(_ALIAS.fullmatch(device.name))
        yield _card(device.name, [device], alias)


def _hardware(pcm: Pcm, listed: Device | None, nodes: Sequence[Node], captures: bool) -> Endpoint:
    """It is opened directly if it is free, and otherwise through the server that holds it."""
    held = [n for n in nodes if (n.pcm, n.captures) == ((pcm.card, pcm.device), captures)][:1]
    address = f"hw:{pcm.card},{pcm.device}"
    routes = (address, *(node.route for node in held), f"plug{address}")
    channels = listed and (listed.inputs if captures else listed.outputs)
    names = tuple(name for node in held for name in (node.name, node.description))
    names += (listed.name,) if listed else ()
    return Endpoint(pcm.name, routes, channels or 2, listed.rate if listed else 48_000, names)


def _server_cards(nodes: Iterable[Node]) -> Iterator[Card]:
    """Virtual devices, and Bluetooth. A sink's monitor is its input."""
    groups = defaultdict(list)
    for node in nodes:
        groups[node.name.removesuffix(servers.MONITOR)].append(node)
    for name, group in groups.items():
        ends = [(n, Endpoint(n.name, (n.route,), other_names=(n.description,))) for n in group]
        sources = tuple(end for node, end in ends if node.captures)
        sinks = tuple(end for node, end in ends if not node.captures)
        yield Card(name, sources, sinks, group[0].server)


def _card(model: str, devices: Sequence[Device], alias: bool = False) -> Card:
    sources = tuple(Endpoint(d.name, (d.number,), d.inputs, d.rate) for d in devices if d.inputs)
    sinks = tuple(Endpoint(d.name, (d.number,), d.outputs, d.rate) for d in devices if d.outputs)
    return Card(model, sources, sinks, devices[0].api, alias=alias)


def _told_apart(cards: list[Card]) -> list[Card]:
    """Cards of one model are named, and put in order, by their USB ports where those are known."""
    cards.sort(
        key=lambda card: [int(n) for n in re.findall(r"\d+", card.usb.port)] if card.usb else []
    )
    counts, seen = Counter((card.model, card.alias) for card in cards), Counter[str]()
    for place, card in enumerate(cards):
        if counts[card.model, card.alias] > 1:
            seen[card.model] += 1
            suffix = f"@{card.usb.port}" if card.usb else f"#{seen[card.model]}"
            cards[place] = replace(card, suffix=suffix)
    return cards
