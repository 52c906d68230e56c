"""Runs one station against its devices, on one thread that nothing else can hold up."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from modem.declaration import Ability
from modem.devices.channel import BLOCK
from modem.devices.dial import DialHeld
from modem.dsp.audio import RATE, Transmission
from modem.dsp.keying import FALL, RISE
from modem.engine.computers.port_trial import PortTrial
from modem.engine.events import PracticeChanged
from modem.engine.load import Load
from modem.engine.options import StationOptions
from modem.engine.radios.base import RadioIO
from modem.engine.radios.wiring import Wiring
from modem.engine.runner import Runner
from modem.engine.services import Services
from modem.engine.status import EngineStatus, PortStatus
from modem.engine.storage.logbook import Logbook
from modem.errors import AllmodeError
from modem.events import Notice
from modem.mode_table import RESTING_MODE
from modem.ports import Pair, Port
from modem.station import Station

if TYPE_CHECKING:
    from modem.engine.skimming import Skimming
    from modem.practice.band import PracticeBand
    from modem.practice.coach import Coach

T = TypeVar("T")

STEP_SECONDS = 0.05
_PROMPT_STEP_SECONDS = 0.027  # for a program on the serial port, and for the ARQ cycle
LONGEST_PTT_TEST_SECONDS = 10
_STATUS_SECONDS = 0.2
_CLOCK_JUMP_SECONDS = 30
_QUIET_SECONDS = 2.0
_TEST_TONE_HZ = 1200


class Engine(Runner):
    """Constructing one is quick, and raises `AllmodeError` for whatever cannot be used.

    Once it runs, the station is reached by `submit` and followed by `watch`.
    Unless it is `paced`, time stands still but for `advance`.
    """

    def __init__(self, options: StationOptions, *, paced: bool = True) -> None:
        self._paced = paced
        self._services = Services(options, paced=paced, real_ports=self._real_ports)
        super().__init__(self._services.home.path)
        self.settings = self._services.settings
        self.settings_path = self._services.home.settings_path
        self.first_run = self._services.first_run
        self.logbook = Logbook(self._services.home.path)
        self.band: PracticeBand | None = None
        self.coach: Coach | None = None
        self.status = EngineStatus(practice=options.practice)
        self._load = Load()
        self._skimming: Skimming | None = None
        self._woken = False
        self._status_due = self._busy_at = 0.0
        try:
            self._radio_io = (
                RadioIO() if options.practice else Wiring(self.settings, self._wake, options.given)
            )
        except BaseException:
            self._services.close()
            raise

    def submit(self, work: Callable[[Station], T]) -> Future[T]:
        return self._request(lambda: work(self._station))

    def set_practice(self, on: bool) -> Future[None]:
        return self._request(lambda: self._switch(on))

    def test_ptt(self, port: Port, seconds: float = 1) -> Future[None]:
        """Send a tone. The future is done when it starts."""
        return self._request(lambda: self._send_tone(port, min(seconds, LONGEST_PTT_TEST_SECONDS)))

    def move_dial(self, port: Port, hertz: int, *, relative: bool = False) -> None:
        """Set or turn a dial, real or practice. Call it from within `submit`.

        A real radio moves a moment later, and its refusal comes as a `Notice`.
        """
        if self._station.radios[port].transmitter.keyed:
            raise DialHeld
        self._radio_io.move_dial(port, hertz, relative=relative)
        self._status_due = 0.0

    def skim(self, on: bool) -> None:
        """Name and copy every HF signal, in `BandRead` events. Call it from within `submit`."""
        self._renew_status()
        if self._skimming and self._skimming in self._station.listeners:
            if not on:
                self._skimming.stop()
                self._skimming = None
        elif on:
            from modem.engine.skimming import Skimming

            self._skimming = Skimming(self._station, lambda: self.status, threaded=self._paced)

    def try_port(self, text: str) -> PortTrial:
        """Open a port, named as for `--dte`, and only listen. Call it from within `submit`."""
        return self._services.try_port(text)

    def end_port_trial(self) -> None:
        """Close that port, unless it is now the unit's. Call it from within `submit`."""
        self._services.end_trial()
        self._renew_status()

    def advance(self, seconds: float = BLOCK / RATE) -> None:
        """Move an engine that is not paced on by this long. Call it from within `submit`."""
        for _ in range(round(seconds * RATE / BLOCK)):
            self._station.tick(self._station.clock.now + BLOCK / RATE)
            self._services.take_in()
            self._radio_io.step(self._station)
            self._settle()
        self._renew_status()

    def _power_on(self) -> None:
        self._station = self._services.power_on(time.time(), seed=None if self._paced else 0)
        self._station.attach(self)
        self._switch(self.status.practice)
        self._started = time.monotonic()
        self._station.clock.wall = time.time()

    def _step(self) -> float:
        station, began = self._station, time.monotonic()
        woken, self._woken = self._woken, False
        if self._paced:
            self._tell_time(began - self._started)
        self._services.take_in()
        more = False
        if self.ready and self._paced:
            more = self._radio_io.step(station)
            if notice := self._load.add(time.monotonic(), time.monotonic() - began):
                station.emit(notice)
                for radio in station.radios:
                    radio.effort = self._load.effort
        self._settle()
        if began >= self._status_due or self.status.ready != self.ready:
            self._status_due = began + _STATUS_SECONDS
            self._renew_status()
            self._stop_at_end_of_input(began)
        if more:
            return 0
        if self._services.serial_port_in_use or station.radios.hf.mode.has(Ability.ARQ):
            return _PROMPT_STEP_SECONDS
        # While a sound card sets the pace, the timer is only for when it falters.
        return 2 * STEP_SECONDS if woken else STEP_SECONDS

    def _wake(self) -> None:
        """From a sound card's thread: take the next step now."""
        if not self._woken:
            self._woken = True
            self._requests.put(None)

    def _settle(self) -> None:
        self._station.deliver_events()
        self._services.give_out()

    def _hold_off(self, held: bool) -> None:
        self._radio_io.hold_off(held)

    def _power_off(self) -> None:
        self._radio_io.hold_off(True)
        if self._skimming:
            self._skimming.stop()
        self._services.power_off()

    def _release(self) -> None:
        self._radio_io.close()
        self._services.close()

    def _tell_time(self, now: float) -> None:
        clock, wall = self._station.clock, time.time()
        if abs(jump := wall - clock.wall - (now - clock.now)) > _CLOCK_JUMP_SECONDS:
            cause = f"The computer's clock jumped by {jump:+.0f} s"
            remedy = "Time stamps follow it; timers do not."
            self._station.emit(Notice(cause, remedy, "information"))
        self._station.tick(now, wall)

    def _renew_status(self) -> None:
        services = self._services
        self.status = EngineStatus(
            self.ready,
            self.band is not None,
            self._load.effort,
            self._radio_io.status(),
            services.dte_status,
            services.clients,
            services.igate.status if services.igate else None,
        )

    def _real_ports(self) -> Pair[PortStatus] | None:
        return None if self.band else self._radio_io.status()

    def _stop_at_end_of_input(self, now: float) -> None:
        """Standard input has ended: finish what it asked for, and go."""
        dte = self._services.dte
        sending = (r.transmitter.busy or r.mode.status().pending for r in self._station.radios)
        if not (dte and dte.wire.ended and self.ready and self._radio_io.finished) or any(sending):
            self._busy_at = now
        elif now - self._busy_at > _QUIET_SECONDS:
            self.stop()

    def _switch(self, practice: bool) -> None:
        if practice == (self.band is not None):
            return
        station = self._station
        if station.clock.now:
            # Nothing begun on one band may be carried on to the other.
            station.stop_transmitting()
            for radio in station.radios:
                radio.set_mode(RESTING_MODE)
            station.deliver_events()
        self._services.logs.flush()
        self._services.logs.practice = practice
        self._radio_io.close()
        if practice:
            from modem.engine.radios.practice import Practice

            self._radio_io = radio_io = Practice(station)
            self.band, self.coach = radio_io.band, radio_io.coach
        else:
            self._radio_io, self.band, self.coach = Wiring(self.settings, self._wake), None, None
        self._renew_status()
        station.emit(PracticeChanged(practice))

    def _send_tone(self, port: Port, seconds: float) -> None:
        transmitter = self._station.radios[port].transmitter
        if not transmitter.permitted:
            raise AllmodeError("Nothing is sent before your call sign is set", "Set MYCALL first.")
        if problem := self._radio_io.problem(port):
            raise problem
        if not transmitter.start(_tone(seconds)):
            raise AllmodeError(f"The {port.name} port is transmitting", "Try again afterwards.")


def _tone(seconds: float) -> Transmission:
    count = max(round(seconds * RATE), 2 * len(RISE))
    tone = np.sin(2 * np.pi * _TEST_TONE_HZ / RATE * np.arange(count)).astype(np.float32)
    tone[: len(RISE)] *= RISE
    tone[-len(FALL) :] *= FALL
    yield tone
