"""The device's port while a wizard tries it. Its methods run on the engine's thread."""

from typing import TYPE_CHECKING

from modem.engine import Engine
from modem.engine.status import TrialStatus
from modem.errors import AllmodeError
from modem.settings.serial import SerialSettings
from modem.station import Station

if TYPE_CHECKING:
    from modem.engine.computers.port_trial import PortTrial


class DevicePort:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._text = ""
        self._trial: PortTrial | None = None
        self._serial: SerialSettings | None = None
        self.refusal = ""  # why it could not be opened

    def open(self, text: str, *, retry: bool) -> None:
        if text == self._text and not (retry and self.refusal):
            return
        self.close()
        self._text = text
        try:
            self._trial = self._engine.try_port(text) if text else None
        except AllmodeError as error:
            self.refusal = str(error)

    def listen(self, serial: SerialSettings | None) -> TrialStatus | None:
        """At these settings, or as before."""
        if not self._trial:
            return TrialStatus(problem=self.refusal) if self.refusal else None
        if serial and serial != self._serial:
            self._serial = serial
            self._trial.use(serial)
        return self._trial.status()

    def search(self) -> None:
        if self._trial:
            self._trial.search()

    def keep(self, station: Station) -> None:
        """Save it as the unit's port, and let the station have it."""
        station.settings.set("dte", self._text)
        self.close()

    def close(self) -> None:
        self._engine.end_port_trial()
        self._text, self._trial, self._serial, self.refusal = "", None, None, ""
