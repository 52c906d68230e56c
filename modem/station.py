"""Ports, modes and settings, wired together. The station does no I/O and reads no clock."""

from collections.abc import Iterable
from random import Random
from typing import Any, TypeVar

from modem.declaration import Ability
from modem.dsp.audio import Effort, Samples
from modem.errors import AllmodeError
from modem.events import Event, Notice, Restarted, SaveSettings, SettingChanged
from modem.mailbox.box import Mailbox
from modem.mode_table import MODES, RESTING_MODE, modes_with
from modem.modes.base import Mode
from modem.modes.context import Context
from modem.modes.linktest.tester import LinkTester
from modem.modes.messaging.emergencies import Emergencies
from modem.modes.messaging.messenger import Messenger
from modem.modes.radio import Radio
from modem.modes.transmitter import Outgoing
from modem.ports import Pair, Port
from modem.settings.model import Settings

M = TypeVar("M", bound=Mode)
L = TypeVar("L")

_POWER_ON_MODES = {"NONE": RESTING_MODE, "FEC": modes_with(Ability.ARQ)[0]}


class Listener:
    """Whatever follows a station: a terminal, a KISS client, a log, the screen."""

    def on_event(self, event: Event) -> None:
        """Called between the station's steps, so it may act on the station."""

    def tick(self) -> None:
        """Time has moved on."""


class Station:
    def __init__(
        self,
        settings: Settings | None = None,
        *,
        mailbox: Mailbox | None = None,
        seed: int | None = None,
        effort: Effort = Effort.FULL,
    ) -> None:
        self.settings = settings or Settings()
        self.mailbox = Mailbox() if mailbox is None else mailbox
        self.context = Context(self.settings, self.mailbox, Random(seed))
        self.clock = self.context.clock
        self.emit = self.context.emit
        self.radios = Pair(*(Radio(self.context, port, effort) for port in Port))
        self.radios.hf.other, self.radios.vhf.other = self.radios.vhf, self.radios.hf
        self.testers = Pair(*map(LinkTester, self.radios))
        self.messenger = Messenger(self.radios)
        self.emergencies = Emergencies(self.context)
        self.listeners: tuple[Listener, ...] = ()
        self._written = dict(self.settings.saved)
        self._enter_start_up_modes()
        self.settings.on_change = self._setting_changed

    def tick(self, now: float, wall: float | None = None) -> None:
        """Tell the time: steady seconds, and seconds since 1970 if they are known."""
        self.clock.wall = self.clock.wall + now - self.clock.now if wall is None else wall
        self.clock.now = now
        self.deliver_events()
        for listener in self.listeners:
            listener.tick()
        for radio, tester in zip(self.radios, self.testers, strict=True):
            radio.mode.tick()
            tester.tick()
        self.messenger.tick()
        self.emergencies.tick()
        self.deliver_events()

    def process(self, port: Port, samples: Samples) -> Outgoing:
        """Exchange one block of audio with a radio."""
        outgoing = self.radios[port].process(samples)
        self.deliver_events()
        return outgoing

    def deliver_events(self) -> None:
        while self.context.events:
            event = self.context.events.popleft()
            for tester in self.testers:
                tester.on_event(event)
            self.messenger.on_event(event)
            self.emergencies.on_event(event)
            for listener in self.listeners:
                listener.on_event(event)

    def attach(self, listener: Listener) -> None:
        self.listeners += (listener,)

    def detach(self, listener: Listener) -> None:
        self.listeners = tuple(each for each in self.listeners if each is not listener)

    def attached(self, kind: type[L]) -> Iterable[L]:
        return [listener for listener in self.listeners if isinstance(listener, kind)]

    def set_mode(self, port: Port, name: str, **options: Any) -> Mode:
        return self.radios[port].set_mode(name, **options)

    def mode(self, port: Port, kind: type[M]) -> M:
        """The port's mode, which must be of this kind."""
        mode = self.radios[port].mode
        if not isinstance(mode, kind):
            raise AllmodeError(
                f"The {port.name} port is in {mode.name.upper()} mode", "Change its mode first."
            )
        return mode

    def stop_transmitting(self) -> None:
        for radio in self.radios:
            radio.stop_transmitting()

    def save_settings(self) -> None:
        self.settings.make_permanent()
        self._write_settings()

    def reset(self, *, stay_in_packet: bool = False) -> None:
        """Start both ports afresh with the settings in force.

        With `stay_in_packet`, VHF does not go into the serial data mode that INTFACE names.
        """
        self._enter_start_up_modes(stay_in_packet)
        self.emit(Restarted(power_cycle=False))

    def restart(self) -> None:
        """Switch off and on: unsaved settings are lost."""
        self.settings.revert()
        self._enter_start_up_modes()
        self.emit(Restarted(power_cycle=True))

    def restore_defaults(self) -> None:
        self.settings.on_change = lambda name: self.emit(SettingChanged(name))
        self.settings.restore_defaults()
        self.settings.on_change = self._setting_changed
        self._write_settings(keep_backup=True)
        self.restart()

    def _enter_start_up_modes(self, stay_in_packet: bool = False) -> None:
        pmode, interface = self.settings.pmode, self.settings.intface.lower()
        vhf = interface if interface in MODES and not stay_in_packet else RESTING_MODE
        names = Pair(_POWER_ON_MODES.get(pmode, pmode.lower()), vhf)
        options = Pair({"fec_only": True} if pmode == "FEC" else {}, {})
        for radio, name, given in zip(self.radios, names, options, strict=True):
            try:
                radio.set_mode(name, **given)
            except AllmodeError as error:
                self.emit(Notice(error.cause, error.remedy))
                radio.set_mode(RESTING_MODE)

    def _setting_changed(self, name: str) -> None:
        for radio in self.radios:
            radio.mode.setting_changed(name)
        self.emit(SettingChanged(name))
        if self.settings.saved != self._written:
            self._write_settings()

    def _write_settings(self, *, keep_backup: bool = False) -> None:
        self._written = dict(self.settings.saved)
        self.emit(SaveSettings(dict(self._written), keep_backup))
