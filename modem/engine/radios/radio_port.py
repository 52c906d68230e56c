"""Joins one of the station's radios to its audio and its keying lines."""

import time

from modem.declaration import Ability
from modem.devices.audio_path import LONGEST_READ, AudioPath
from modem.devices.keying.keyer import STALL_SECONDS, Keyer
from modem.dsp.audio import RATE
from modem.engine.radios.troubles import Trouble
from modem.engine.status import PortStatus
from modem.errors import AllmodeError
from modem.events import Notice
from modem.modes.radio import Radio
from modem.modes.transmitter import Outgoing
from modem.ports import Port
from modem.station import Station

_WATCHDOG_GRACE_SECONDS = 2  # the station's own watchdog comes first
_IDLE_STEP_SECONDS = 0.15
_WRONG_RATE = 0.01
_REMIND_SECONDS = 300


def in_arq_contact(radio: Radio) -> bool:
    """It is always about to send, and repeats whatever a gap in the audio has cost."""
    return radio.mode.has(Ability.ARQ) and radio.mode.status().connected


class RadioPort:
    def __init__(self, port: Port) -> None:
        self.port = port
        self.audio = AudioPath()
        self.keyers: dict[str, Keyer] = {}  # by the name of the line: ptt or key
        self.misconfigured: dict[str, AllmodeError] = {}
        self.hurry = False  # answers have to keep to a cycle
        self.rewired = False
        self.held_off = False  # the process is about to be suspended, or to end
        self._troubles = {
            part: Trouble(f"{port.name} {name}", each_cause=part == "audio")
            for part, name in (("audio", "audio"), ("ptt", "PTT"), ("key", "key line"))
        }
        self._muted = False
        self._overruns_told = 0
        self._told_at: dict[str, float] = {}
        self._stepped_at = time.monotonic()

    @property
    def problem(self) -> AllmodeError | None:
        return next(filter(None, map(self._problem_of, self._troubles)), None)

    def forget_trouble(self, part: str) -> None:
        self._troubles[part].problem = None
        self.misconfigured.pop(part, None)

    def unkey(self) -> None:
        """From any thread."""
        self.audio.discard()
        for keyer in list(self.keyers.values()):
            keyer.trip()

    def step(self, station: Station) -> bool:
        """Exchange the audio that has come; True if more is waiting."""
        radio, audio = station.radios[self.port], self.audio
        due = audio.due if audio.hears else bool(self.keyers)
        idle = not (due or radio.transmitter.busy or self.rewired)
        if idle and time.monotonic() - self._stepped_at < _IDLE_STEP_SECONDS:
            return False
        audio.hurry = self.hurry
        samples = audio.read()
        radio.has_audio, radio.latency = audio.hears, audio.latency
        radio.overruns = audio.overruns
        self.watch(radio)
        if len(samples):
            self._send(radio, station.process(self.port, samples))
        return len(samples) > LONGEST_READ * 0.8

    def watch(self, radio: Radio) -> None:
        now, settings = time.monotonic(), radio.context.settings
        stalled, self._stepped_at = now - self._stepped_at > STALL_SECONDS, now
        for keyer in self.keyers.values():
            keyer.engine_seen = now
            keyer.limit_seconds = radio.transmitter.limit_seconds + _WATCHDOG_GRACE_SECONDS
        if ptt := self.keyers.get("ptt"):
            ptt.watch_inputs = settings.excardet[self.port] or settings.heeds_squelch
        inputs = ptt.line.inputs if ptt else None
        radio.squelch_line = None if inputs is None else settings.squelch_pin[self.port] in inputs
        for part, trouble in self._troubles.items():
            if trouble.follow(self._problem_of(part), radio.context.emit) and not self._can_key():
                self.interrupt(radio)
        if not self.held_off and (stalled or any(k.tripped for k in self.keyers.values())):
            if radio.transmitter.keyed:
                cause = f"{self.port.name} was unkeyed because allmode was suspended or held up"
                radio.context.emit(Notice(cause, "Send again if anything is missing."))
            self.interrupt(radio)
        deserted = not self.audio.usable and any(keyer.keyed for keyer in self.keyers.values())
        if deserted or (self.rewired and radio.transmitter.keyed):
            self.interrupt(radio)
        self.rewired = False
        self._tell_of_audio(radio)

    def interrupt(self, radio: Radio) -> None:
        """Take the present transmission off the air."""
        self._muted = True
        self.audio.discard()
        for keyer in self.keyers.values():
            keyer.release() if self.held_off else keyer.rearm()
        # Short bursts have data waiting behind them, which a fault should not cost.
        repeats = radio.mode.has(Ability.BURSTS) or in_arq_contact(radio)
        if radio.transmitter.keyed and not repeats:
            radio.stop_transmitting()

    def status(self, audio_name: str, ptt_name: str) -> PortStatus:
        audio = self.audio
        return PortStatus(
            audio_name if audio.hears or self._problem_of("audio") else "",
            ptt_name,
            str(self.problem or ""),
            audio.rate,
            audio.overruns,
            audio.rate_error,
            audio.latency * 1000 // RATE,
            live=audio.live,
        )

    def _problem_of(self, part: str) -> AllmodeError | None:
        if part in self.misconfigured:
            return self.misconfigured[part]
        if part == "audio":
            return self.audio.problem
        keyer = self.keyers.get(part)
        return (keyer.problem or keyer.line.complaint) if keyer else None

    def _can_key(self) -> bool:
        broken = self.misconfigured or any(keyer.problem for keyer in self.keyers.values())
        return self.audio.usable and not broken and not self.held_off

    def _send(self, radio: Radio, outgoing: Outgoing) -> None:
        if any(edge.line == "ptt" and edge.active for edge in outgoing.edges):
            self._muted = False
            if not self._can_key():
                self.interrupt(radio)
            if not self.held_off and (self._muted or not (self.audio.hears or self.keyers)):
                why = (
                    self.problem or "Give it one with an input and an output, by its audio option."
                )
                cause = "cannot transmit" if self.problem else "has no sound card to send with"
                self._remind(radio, "deaf", f"The {self.port.name} port {cause}", str(why))
        self._muted |= self.held_off
        self.audio.write(outgoing.samples, keyed=outgoing.keyed and not self._muted)
        for offset, line, active in outgoing.edges:
            if line in self.keyers and not (self._muted and active):
                passed = line == "ptt" and not active
                self.keyers[line].change(active, self.audio.moment(offset, passed=passed))

    def _tell_of_audio(self, radio: Radio) -> None:
        audio, name = self.audio, self.port.name
        if doubt := audio.doubt:
            audio.doubt = None
            self._remind(radio, doubt.cause, f"{name}: {doubt.cause}", doubt.remedy)
        if audio.overruns >= self._overruns_told + 5:
            self._overruns_told = audio.overruns
            cause = f"The {name} sound card has had {audio.overruns} overruns"
            self._remind(radio, "overruns", cause, "Close busy programs, or raise audio_buffer.")
        if abs(audio.rate_error) > _WRONG_RATE:
            actual = round(audio.rate * (1 + audio.rate_error), -2)
            cause = f"The {name} sound card runs at {actual:.0f} Hz, not {audio.rate} Hz"
            self._remind(radio, "rate", cause, "Set it to 48000 Hz in the system's sound settings.")

    def _remind(self, radio: Radio, subject: str, cause: str, remedy: str) -> None:
        now = time.monotonic()
        if subject not in self._told_at or now - self._told_at[subject] > _REMIND_SECONDS:
            self._told_at[subject] = now
            radio.context.emit(Notice(cause, remedy))
