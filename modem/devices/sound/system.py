"""The thread that opens sound cards, notices when they go, and opens them again by name."""

import time
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from modem.devices.sound import alsa, portaudio, servers
from modem.devices.sound.cards import cards_and_aliases
from modem.devices.sound.interface import PATIENCE_SECONDS, End, Format, Interface
from modem.devices.sound.portaudio import Device
from modem.devices.sound.stream import Capture, Playback
from modem.errors import AllmodeError

RETRY_SECONDS = 1.0
_LONGEST_BACK_OFF = 8  # times RETRY_SECONDS
_SERVER_CHECK = 10  # likewise
_MOST_EXTRA_SECONDS = 0.15


class SoundSystem:
    def __init__(self, on_audio: Callable[[], None] = lambda: None) -> None:
        self._on_audio = on_audio
        self.interfaces: Mapping[str, Interface] = {}
        self.sending = False  # no working stream is reopened meanwhile
        self._held: list[Interface] = []
        self._plugged_in = ""
        self._back_off = 0
        self._search_at = self._server_check_at = 0.0
        self._list_is_stale = False  # a card on it has gone since it was made
        self._wake: SimpleQueue[None] = SimpleQueue()
        self._closing = False
        self._thread = Thread(target=self._run, name="sound", daemon=True)

    def want(self, wanted: Mapping[str, Format]) -> None:
        """Keep open the cards of these names, and no others."""
        interfaces = {}
        for name, form in wanted.items():
            old = self.interfaces.get(name)
            interfaces[name] = new = old if old and old.format == form else Interface(name, form)
            if old:
                new.input.name, new.output.name = old.input.name, old.output.name
        self.interfaces = interfaces
        self._wake.put(None)
        if interfaces and not self._thread.ident:
            self._thread.start()

    def close(self) -> None:
        self._closing = True
        self.want({})
        if self._thread.ident:
            self._thread.join(2)

    @property
    def _ends(self) -> list[End[Any]]:
        return [end for interface in self._held for end in interface.ends]

    @property
    def _busy(self) -> bool:
        outputs = (interface.output.stream for interface in self._held)
        return self.sending or any(out and out.frames < out.filled_to for out in outputs)

    def _run(self) -> None:
        portaudio.prepare_thread()
        while not self._closing or self._held:
            self._follow_wishes()
            self._drop_what_has_gone()
            for interface in self._held:
                for end in interface.ends:
                    if end.stream:
                        self._examine(interface, end, end.stream)
            if any(end.missing for end in self._ends) and time.monotonic() >= self._search_at:
                self._open_missing()
                self._back_off = min(2 * self._back_off or 1, _LONGEST_BACK_OFF)
                self._search_at = time.monotonic() + (self._back_off - 0.5) * RETRY_SECONDS
            with suppress(Empty):
                self._wake.get(timeout=0 if self._closing else RETRY_SECONDS)

    def _follow_wishes(self) -> None:
        wanted = list(self.interfaces.values())
        for interface in self._held:
            if interface not in wanted:
                interface.output.close()
                interface.input.close()
        if wanted != self._held:
            self._held = wanted
            self._search_soon()

    def _search_soon(self) -> None:
        self._search_at = self._back_off = 0

    def _lose(self, end: End[Any]) -> None:
        end.patience = PATIENCE_SECONDS if end.proved else 2 * end.patience
        end.close(end.stopped())
        for interface in self._held:
            if end is interface.input:
                interface.output.close()  # which, if it is idle, cannot know that it has gone
        self._list_is_stale = True
        self._search_soon()

    def _drop_what_has_gone(self) -> None:
        """When a card goes, a sound server moves its streams to another, and says nothing."""
        streams = [(end, end.stream) for end in self._ends if end.stream]
        if (plugged_in := alsa.plugged_in()) != self._plugged_in:
            self._plugged_in = plugged_in
            self._search_soon()
            present = {(pcm.name, alsa.usb_device(pcm.card)) for pcm in alsa.list_pcms()}
            for end, stream in streams:
                card, endpoint, _ = stream.found
                if card.usb and (endpoint.name, card.usb) not in present:
                    self._lose(end)
        served = [pair for pair in streams if pair[1].found.card.system in servers.PLUGINS]
        if served and time.monotonic() >= self._server_check_at:
            self._server_check_at = time.monotonic() + _SERVER_CHECK * RETRY_SECONDS
            plugins = {servers.PLUGINS[stream.found.card.system] for _, stream in served}
            routes = {node.route for node in servers.list_nodes(plugins)}
            for end, stream in served:
                if routes and stream.route not in routes:
                    self._lose(end)

    def _examine(self, interface: Interface, end: End[Any], stream: Capture | Playback) -> None:
        if stream.ended or stream.pause > end.patience:
            self._lose(end)
            return
        if isinstance(stream, Capture):
            spoilt = stream.is_lagging() or stream.spinning
        else:
            starved = stream.starved and end.extra < _MOST_EXTRA_SECONDS
            spoilt = starved or stream.spinning
        if spoilt and not self._busy:
            end.extra = min(interface.format.buffer + 2 * end.extra, _MOST_EXTRA_SECONDS)
            end.close()
            self._search_soon()

    def _open_missing(self) -> None:
        try:
            self._list_is_stale &= bool(portaudio.open_streams)
            self._open_from(devices := portaudio.list_devices())
            if not self._busy and self._needs_new_list(devices):
                for end in self._ends:
                    end.close()
                self._list_is_stale = False
                self._open_from(portaudio.list_devices())
        except AllmodeError as error:
            for end in self._ends:
                if end.missing:
                    end.failure = end.failure or error
        for interface in self._held:
            interface.tried.set()

    def _open_from(self, devices: list[Device]) -> None:
        cards = cards_and_aliases(devices)
        for interface in self._held:
            others = [other for other in self._held if other is not interface]
            interface.open(cards, others, self._on_audio)

    def _needs_new_list(self, devices: list[Device]) -> bool:
        """A card has come that PortAudio can reach only once every stream has been closed."""
        missing = [end for end in self._ends if end.missing]
        if not missing or not portaudio.open_streams or self._plugged_in:
            return False
        present = portaudio.preview_devices()
        if _names(present) <= _names(devices) and not self._list_is_stale:
            return False
        cards = cards_and_aliases(present)
        for end in missing:
            others = [o.name for o in self._ends if o is not end and o.captures == end.captures]
            with suppress(AllmodeError):
                if end.find(cards, others):
                    return True
        return False


def _names(devices: list[Device]) -> Counter[tuple[str, bool, bool]]:
    return Counter((device.name, bool(device.inputs), bool(device.outputs)) for device in devices)
