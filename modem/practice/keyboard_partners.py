"""Practice stations that answer in RTTY, CW, PSK31 and AMTOR."""

from typing import Any

from modem.dsp.audio import Samples
from modem.events import Event, TextReceived
from modem.modes.amtor.events import ArqLinked, ArqTurn
from modem.ports import Port
from modem.practice.partner import Partner

SELCAL = "ECHO"
_MOST_REPEATED = 120
_SECONDS_BETWEEN_CALLS = 1.5
_SECONDS_BEFORE_REPLY = 2
_SECONDS_AFTER_REPLY = 15
_SECONDS_BETWEEN_BROADCASTS = 12


class _KeyboardPartner(Partner):
    def __init__(self, name: str, seed: int, **parameters: str) -> None:
        super().__init__(seed, **parameters)
        self.mode: Any = self.station.set_mode(Port.HF, name)
        self.quiet_until = 0.0
        self.operator_sending = False
        self._copied = ""

    def exchange(self, sent: Samples) -> Samples:
        self.operator_sending = bool(sent.any())
        return super().exchange(sent)

    def on_event(self, event: Event) -> None:
        if isinstance(event, TextReceived):
            self._copied = (self._copied + event.text)[-_MOST_REPEATED:]

    def take_copy(self) -> str:
        """What the operator sent, without anything that would act on our own transmission."""
        text, self._copied = self._copied.upper().replace("+?", ""), ""
        return " ".join("".join(c for c in text if c.isspace() or _is_plain(c)).split())

    def say(self, text: str) -> None:
        self.mode.type_text(text)
        self.mode.transmit()
        self.mode.receive_when_empty()


class Caller(_KeyboardPartner):
    """Calls CQ, stops as soon as the operator sends, and then says what it copied."""

    def __init__(self, name: str, seed: int, call: str, reply: str) -> None:
        super().__init__(name, seed)
        self._call, self._reply = call, reply
        self._pause = _SECONDS_BETWEEN_CALLS

    def tick(self) -> None:
        now = self.station.clock.now
        if self.operator_sending:
            self.mode.clear()
            if self.mode.transmitter.busy:
                self.mode.receive_now()
            self.quiet_until = now + _SECONDS_BEFORE_REPLY
        elif self.mode.transmitter.busy:
            self.quiet_until = now + self._pause
        elif now >= self.quiet_until:
            copied = self.take_copy()
            self._pause = _SECONDS_AFTER_REPLY if copied else _SECONDS_BETWEEN_CALLS
            self.say(self._reply.format(copied) if copied else self._call)


class AmtorPartner(_KeyboardPartner):
    """Calls CQ in FEC now and then, and answers ARQ calls."""

    def __init__(self, name: str, seed: int) -> None:
        super().__init__(name, seed, myselcal=SELCAL)

    def tick(self) -> None:
        now, broadcasting = self.station.clock.now, self.mode.transmitter.busy
        if self.operator_sending and broadcasting and not self.mode.status().connected:
            self._give_way()
        if self.operator_sending or broadcasting or self.mode.linked:
            self.quiet_until = now + _SECONDS_BETWEEN_BROADCASTS
        elif now >= self.quiet_until:
            self.say(f"\nCQ DE ECHO, A PRACTICE STATION. CALL ME IN ARQ: TYPE AMTOR {SELCAL}\n" * 2)

    def on_event(self, event: Event) -> None:
        super().on_event(event)
        if isinstance(event, ArqLinked):
            self.take_copy()
        elif isinstance(event, ArqTurn) and event.sending:
            self.mode.type_text(f"\nECHO HERE. I COPIED: {self.take_copy() or 'NOTHING'}\n+?")

    def _give_way(self) -> None:
        if self.mode.status().state.startswith("FEC"):
            self.station.stop_transmitting()
            self.mode.clear()  # after stopping, which gives back the characters under way


def rtty(name: str, seed: int) -> Caller:
    call = "\nRYRYRY CQ CQ CQ DE ECHO ECHO, A PRACTICE STATION.\nANSWER AND I WILL REPLY. K\n"
    return Caller(name, seed, call * 2, "\nDE ECHO. THANK YOU. I COPIED: {}\nOVER TO YOU K\n")


def cw(name: str, seed: int) -> Caller:
    return Caller(name, seed, "CQ CQ CQ DE ECHO ECHO ECHO K ", "R DE ECHO I COPY {} K ")


def psk(name: str, seed: int) -> Caller:
    call = "\nCQ CQ CQ de ECHO ECHO, a practice station. Answer and I will reply. pse k\n"
    return Caller(name, seed, call * 2, "\nde ECHO. I copied: {}\nur 599, btu k\n")


def _is_plain(character: str) -> bool:
    return character.isascii() and (character.isalnum() or character in ".,?/-")
