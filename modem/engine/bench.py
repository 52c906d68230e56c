"""The manual's "wire radio": whole stations, each on a pty, joined by a simulated channel."""

import time
from contextlib import ExitStack
from pathlib import Path
from string import ascii_lowercase

from modem.codes.callsign import Call
from modem.devices.audio_path import Pacer
from modem.devices.channel import BLOCK, SimulatedChannel
from modem.dsp.audio import RATE
from modem.engine.load import Load
from modem.engine.options import StationOptions
from modem.engine.runner import Runner
from modem.engine.services import Services
from modem.engine.storage.home import Home
from modem.errors import AllmodeError
from modem.ports import Port

_WORST_SNR_DB, _BEST_SNR_DB = -60, 200


class Bench(Runner):
    def __init__(
        self,
        home: Path,
        count: int = 2,
        *,
        personality: str | None = None,
        snr_db: float | None = None,
        chain: bool = False,
    ) -> None:
        if snr_db is not None and not _WORST_SNR_DB <= snr_db <= _BEST_SNR_DB:
            raise AllmodeError(
                f"{snr_db:g} dB is no usable ratio", f"Give {_WORST_SNR_DB} to {_BEST_SNR_DB}."
            )
        super().__init__(Home(home).path)
        self._channel = SimulatedChannel(snr_db=snr_db)
        self._chain = chain
        self._pacer = Pacer(time.monotonic)
        self._load = Load()
        self._services: list[Services] = []
        with ExitStack() as self._opened:
            for letter in ascii_lowercase[:count]:
                dte = f"pty:{self.home / letter}.tty"
                options = StationOptions(home=self.home / letter, personality=personality, dte=dte)
                self._services.append(services := Services(options))
                self._opened.callback(services.close)
                if not any(services.settings.mycall):
                    services.settings.override("mycall", Call.parse(f"STN{letter}"))
            self._opened = self._opened.pop_all()

    def _power_on(self) -> None:
        for services in self._services:
            station = services.power_on(time.time())
            station.attach(self)
            self._channel.add(station, *Port)
        if self._chain:
            self._channel.chain()

    def _step(self) -> float:
        began = time.monotonic()
        if not self.ready:
            return BLOCK / RATE
        for services in self._services:
            services.take_in()
        for _ in range(self._pacer.take(BLOCK) // BLOCK):
            self._channel.step(time.time())
        for services in self._services:
            services.give_out()
        if notice := self._load.add(time.monotonic(), time.monotonic() - began):
            self.on_event(notice)
            for station in self._channel.stations:
                for radio in station.radios:
                    radio.effort = self._load.effort
        return BLOCK / RATE / 2

    def _power_off(self) -> None:
        for services in self._services:
            services.power_off()

    def _release(self) -> None:
        self._opened.close()
