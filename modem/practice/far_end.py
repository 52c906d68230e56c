"""SITE, a station on which to try LINKTEST, and what can be wrong with the path to it."""

import numpy as np

from modem.codes.callsign import Route
from modem.devices.channel import Antenna, SimulatedChannel
from modem.dsp.audio import RATE, Samples
from modem.dsp.packet.signal import BELL_202
from modem.modes.linktest.events import PRACTICE_CALL, Verdict
from modem.modes.packet.signal import speeds
from modem.ports import Port
from modem.practice.partner import practice_station
from modem.station import Station

_QUIET = {1200: 0.28, 4800: 0.42, 9600: 0.63}  # leaves each modem just enough to work with
_OVERDRIVE, _CLIPS_AT = 8, 0.5
_SLOW_KEY_UP_SECONDS = 0.35


class SlowRadio:
    """Nothing is heard of a transmission until its radio has keyed."""

    def __init__(self, seconds: float) -> None:
        self._samples = round(seconds * RATE)
        self._keyed_for = 0

    def __call__(self, audio: Samples) -> Samples:
        self._keyed_for = self._keyed_for + len(audio) if audio.any() else 0
        return audio * (np.arange(self._keyed_for - len(audio), self._keyed_for) >= self._samples)


class FarEnd:
    """The faults are made in the audio that it hears."""

    def __init__(self, channel: SimulatedChannel, operator: Antenna, seed: int) -> None:
        self.fault = Verdict.GOOD
        self.station = practice_station(PRACTICE_CALL.base, seed, digipeat="OFF")
        self._slow_radio = SlowRadio(_SLOW_KEY_UP_SECONDS)
        self._calls: Route | None = None
        self._slow_stations = set(channel.antennas) - {operator} - operator.out_of_range
        channel.add(self.station)
        self._ends = operator, channel.antenna(self.station)
        channel.antenna(self.station).out_of_range |= operator.out_of_range
        channel.antenna(self.station).impair = self._impair

    def follow(self, operator: Station) -> None:
        """Take the operator's speed. On a one-way path, call, so as to be heard."""
        settings, tester = self.station.settings, self.station.testers.vhf
        if (baud := speeds(operator.settings).vhf) != settings.hbaud.vhf:
            settings.set("hbaud", baud, Port.VHF)
            # At another speed they cannot tell that the channel is busy, and would spoil a test.
            for end in self._ends:
                end.out_of_range -= self._slow_stations
                if baud != BELL_202.baud:
                    end.out_of_range |= self._slow_stations
        call = operator.settings.mycall.vhf
        is_deaf = self.fault is Verdict.ONE_WAY and call != PRACTICE_CALL
        calls = Route(call) if call and is_deaf else None
        if calls and (calls != self._calls or not tester.is_calling):
            tester.wait_for(calls)
        elif self._calls and not calls:
            tester.stop()
        self._calls = calls

    def _impair(self, audio: Samples) -> Samples:
        match self.fault:
            case Verdict.NO_ANSWER | Verdict.ONE_WAY:
                return 0 * audio
            case Verdict.TOO_QUIET:
                return _QUIET.get(self.station.settings.hbaud.vhf, _QUIET[1200]) * audio
            case Verdict.DISTORTED:
                return np.clip(_OVERDRIVE * audio, -_CLIPS_AT, _CLIPS_AT)
            case Verdict.KEY_UP:
                return self._slow_radio(audio)
        return audio
