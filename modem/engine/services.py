"""A station with everything but its radios: its home, the disk, and computers that attach."""

import os
import time
from contextlib import ExitStack
from typing import TYPE_CHECKING

from modem.devices.wires.spec import open_wire
from modem.engine.computers.dte_port import DtePort
from modem.engine.computers.gps_receiver import GpsReceiver
from modem.engine.computers.gpsd import Gpsd
from modem.engine.computers.port_trial import PortTrial
from modem.engine.computers.server import Server
from modem.engine.events import DeviceLost
from modem.engine.options import StationOptions
from modem.engine.status import Client, DteStatus
from modem.engine.storage.disk import Jobs, Saver
from modem.engine.storage.home import Home
from modem.engine.storage.messages_file import MessagesFile
from modem.engine.storage.settings_file import SettingsFile
from modem.errors import AllmodeError
from modem.events import Event, Notice, SettingChanged
from modem.mailbox.box import Mailbox
from modem.settings.model import Settings
from modem.station import Listener, Station

if TYPE_CHECKING:
    from modem.engine.computers.igate import Igate, RealPorts

_SERVERS = {"kiss_server": "KISS", "agw_server": "AGW"}
_HOSTS = ("dte", *_SERVERS, "gpsport", "gpsd")
_DISK_PATIENCE_SECONDS = 3


class Services(Listener):
    """Whatever the operator may have got wrong is found on construction, before anything runs.

    Unless it is `paced`, the serial port's bytes are timed by the station's clock.
    """

    def __init__(
        self, options: StationOptions, *, paced: bool = True, real_ports: "RealPorts" = lambda: None
    ) -> None:
        self._paced = paced
        self._real_ports = real_ports
        self.igate: Igate | None = None  # from when it is first turned on
        self.home = Home(options.home)
        self.station: Station | None = None
        self._hosts: dict[str, DtePort | Server | GpsReceiver | Gpsd] = {}
        self._trial: PortTrial | None = None
        self._changed: set[str] = set()
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            self.home.claim()
            self._file = SettingsFile(self.home.settings_path)
            self.settings = Settings(self._file.load())
            self.first_run = not self.settings.saved and not options.mycall
            options.apply(self.settings)
            self._mailbox = Mailbox(self.home.mailbox_path)
            for name in _HOSTS:
                self._open(name, must_open=(name, None) in options.given)
            on_failure.pop_all()

    @property
    def dte(self) -> DtePort | None:
        host = self._hosts.get("dte")
        return host if isinstance(host, DtePort) else None

    @property
    def dte_status(self) -> DteStatus | None:
        return self.dte.status() if self.dte else None

    @property
    def serial_port_in_use(self) -> bool:
        return bool(self._trial or ((dte := self.dte) and dte.wire.attached))

    @property
    def clients(self) -> tuple[Client, ...]:
        return tuple(client for host in self._hosts.values() for client in host.clients)

    def power_on(self, wall: float, seed: int | None = None) -> Station:
        from modem.engine.storage.logs import Logs  # brings in the receivers, and with them numba

        station = Station(self.settings, mailbox=self._mailbox, seed=seed)
        station.clock.wall = wall
        self._jobs = station.context.run_job = Jobs()
        self._saver = Saver(station, self.home.path, self._file)
        self.logs = Logs(station, self.home.path / "logs", self._saver)
        MessagesFile(station, self.home.path / "messages.json")
        self.station = station
        station.attach(self)
        for host in self._hosts.values():
            host.power_on(station)
        if not self.home.writable:
            cause = f"{self.home.path} is read-only, so settings, mail and logs cannot be saved"
            station.emit(Notice(cause, "Make it writable, or give another folder by --home."))
        return station

    def on_event(self, event: Event) -> None:
        if isinstance(event, SettingChanged) and event.name in _HOSTS:
            self._changed.add(event.name)

    def take_in(self) -> None:
        self._jobs.finish()
        while self._changed:
            self._reopen(self._changed.pop())
        for host in self._hosts.values():
            host.take_in()
        if self._trial:
            self._trial.take_in()
        if self.station and not self.igate and self.settings.igate != "OFF":
            from modem.engine.computers.igate import Igate

            self.igate = Igate(self.station, self._real_ports)
        if self.igate:
            self.igate.exchange()

    def try_port(self, text: str) -> PortTrial:
        """If it is the unit's own port, that carries nothing until `end_trial`."""
        self.end_trial()
        if (dte := self.dte) and _same_port(dte.text, text):
            rts = dte.status().rts
            self._hosts.pop("dte").power_off()
            self._trial = PortTrial(text, dte.release(), self._now, rts=rts)
        else:
            self._trial = PortTrial(text, open_wire(text), self._now)
        return self._trial

    def end_trial(self) -> None:
        """If the settings name its port, the station takes it over, with any program on it."""
        trial, self._trial, text = self._trial, None, self.settings.dte
        if not (trial and self.station):
            return
        wire = trial.release()
        if not _same_port(trial.text, text):
            wire.close()
            return
        if old := self._hosts.get("dte"):
            old.power_off()
            old.close()
        self._hosts["dte"] = port = DtePort(text, must_open=False, now=self._now, wire=wire)
        port.power_on(self.station, rts=trial.rts)

    def give_out(self) -> None:
        for host in self._hosts.values():
            host.give_out()

    def power_off(self) -> None:
        """Finish what was on its way to the computers and to the disk."""
        if not (station := self.station):
            return
        try:
            for radio in station.radios:
                radio.transmitter.abort()
                radio.mode.stop()
            station.deliver_events()
            for host in self._hosts.values():
                host.power_off()
        finally:
            self.logs.flush()
            self._saver.save_now()
            while self._jobs.finish(_DISK_PATIENCE_SECONDS):
                station.deliver_events()
            self._jobs.close()

    def close(self) -> None:
        if self.igate:
            self.igate.close()
        if self._trial:
            self._trial.wire.close()
            self._trial = None
        while self._hosts:
            self._hosts.popitem()[1].close()
        self.home.release()

    def _open(self, name: str, *, must_open: bool = False) -> None:
        text, gps = self.settings.show(name), self.settings.gpsport
        if name == "gpsport":
            if gps.baud and gps.device:
                self._hosts[name] = GpsReceiver(text, gps)
            elif gps.baud and self.station:
                remedy = "Name it as in GPSPORT /dev/ttyACM0."
                self.station.emit(Notice("GPSPORT has no device to read", remedy, "information"))
        elif name == "gpsd":
            if text:
                self._hosts[name] = Gpsd(text)
        elif text.lower() not in ("", "none"):
            self._hosts[name] = (
                Server(_SERVERS[name], text)
                if name in _SERVERS
                else DtePort(text, must_open=must_open, now=self._now)
            )

    def _now(self) -> float:
        return self.station.clock.now if self.station and not self._paced else time.monotonic()

    def _reopen(self, name: str) -> None:
        assert self.station
        if old := self._hosts.get(name):
            if old.text == self.settings.show(name):
                return
            old.power_off()
            self._hosts.pop(name).close()
        try:
            self._open(name)
        except AllmodeError as error:
            self.station.emit(DeviceLost(error.cause, error.remedy, "error"))
        if name in self._hosts:
            self._hosts[name].power_on(self.station)


def _same_port(one: str, other: str) -> bool:
    return os.path.realpath(one) == os.path.realpath(other)
