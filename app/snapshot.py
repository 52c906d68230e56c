"""The station at one moment, as the screen needs it. Taken on the engine's thread."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from modem.ax25.heard import HeardList, HeardStation
from modem.declaration import Ability
from modem.dsp.tuning.meter import Reading
from modem.engine import Engine
from modem.engine.status import EngineStatus
from modem.events import Event
from modem.mailbox.box import own_names
from modem.mailbox.message import Message
from modem.mode_table import MODES, RESTING_MODE
from modem.modes.base import ModeStatus
from modem.modes.packet.events import StreamStatus
from modem.modes.radio import Radio
from modem.ports import Pair, Port, StreamId
from modem.station import Station


@dataclass(frozen=True)
class PortState:
    mode: str = RESTING_MODE
    status: ModeStatus = field(default_factory=lambda: ModeStatus(""))
    has_audio: bool = True
    keyed: bool = False
    sending: bool = False  # keyed, or about to be
    can_send: bool = True
    heard: tuple[HeardStation, ...] = ()

    def has(self, ability: Ability) -> bool:
        return MODES[self.mode].has(ability)

    @classmethod
    def of(cls, radio: Radio) -> "PortState":
        mode, transmitter = radio.mode, radio.transmitter
        return cls(
            mode.name,
            mode.status(),
            radio.has_audio,
            transmitter.keyed,
            transmitter.busy or getattr(mode, "transmitting", False),
            getattr(mode, "can_send", True),
            radio.keep(HeardList).stations,
        )


@dataclass(frozen=True)
class Snapshot(Event):
    engine: EngineStatus
    settings: Mapping[str, Any]
    ports: Pair[PortState] = field(default_factory=lambda: Pair(PortState(), PortState()))
    streams: Mapping[StreamId, StreamStatus] = field(default_factory=dict)
    unsaved: bool = False
    mail: tuple[Message, ...] = ()
    unread_mail: int = 0
    own_names: frozenset[str] = frozenset()  # the addresses that mean the operator
    type_ahead: str = ""
    suggestion: str = ""
    failure: str = ""
    tuned: Port | None = None
    reading: Reading | None = None  # of that port
    logged: frozenset[str] = frozenset()  # the calls in the log of contacts

    @classmethod
    def at_rest(cls, engine: Engine) -> "Snapshot":
        """Before the station has started, or after it has failed."""
        failure = "The station has stopped. Ctrl-Q quits." * bool(engine.failure)
        return cls(engine.status, engine.settings.in_force, failure=failure)

    @classmethod
    def of(cls, station: Station, engine: Engine, tuned: Port | None) -> "Snapshot":
        from modem import PacketMode  # late, for the first paint

        packet = [radio.mode for radio in station.radios if isinstance(radio.mode, PacketMode)]
        return cls(
            engine.status,
            station.settings.in_force,
            Pair(*map(PortState.of, station.radios)),
            {each.stream: each for mode in reversed(packet) for each in mode.streams()},
            bool(station.settings.unsaved),
            station.mailbox.messages,
            station.mailbox.unread(station.settings),
            frozenset(own_names(station.settings)),
            getattr(station.radios.hf.mode, "waiting", ""),
            engine.coach.suggestion if engine.coach else "",
            tuned=tuned,
            reading=None if tuned is None else station.radios[tuned].tuning(),
            logged=engine.logbook.calls(station.context, practice=engine.status.practice),
        )

    @property
    def personality(self) -> str:
        return self.settings["personality"]

    @property
    def mycall(self) -> str:
        calls = self.settings["mycall"]
        return str(calls.vhf or calls.hf or "")

    @property
    def sending(self) -> bool:
        return any(port.sending for port in self.ports)

    @property
    def faults(self) -> list[str]:
        devices = (*self.engine.ports, self.engine.dte)
        problems = (self.failure, *(device.problem for device in devices if device))
        return list(filter(None, problems))
