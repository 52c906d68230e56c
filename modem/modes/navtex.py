"""NAVTEX: prints each maritime safety message once, if its station and class are wanted."""

from collections import deque

from modem.codes.lineends import LineEnds
from modem.codes.navtex import (
    COMPULSORY,
    EMERGENCY_SERIAL,
    SUBJECTS,
    Closed,
    MessageFramer,
    Opened,
)
from modem.dsp.audio import Samples
from modem.dsp.sync.signal import SyncSignal
from modem.events import SaveFile
from modem.modes.base import ModeStatus
from modem.modes.navtex_events import NavtexMessage
from modem.modes.radio import Radio
from modem.modes.sync import SyncMode
from modem.signals.amtor import AmtorReader
from modem.signals.sync import LOST

REMEMBERED = 200
_REMEMBER_SECONDS = 72 * 3600  # after which a station may use the serial number again
_MOST_ERRORS = 1 / 8
_QUIET_SECONDS = 30


class NavtexMode(SyncMode):
    def __init__(self, radio: Radio) -> None:
        super().__init__(radio)
        self.messages: deque[NavtexMessage] = deque(maxlen=REMEMBERED)
        self._copied: deque[tuple[str, float]] = deque(maxlen=REMEMBERED)
        self._lines = LineEnds()
        self._framer = MessageFramer()
        self._printing = False
        self._heard_at = self.now

    def listen(self, signal: SyncSignal) -> None:
        self._reader = AmtorReader(signal, self.decoder, arq=False, afc=self.settings.afc)

    def receive(self, samples: Samples) -> None:
        self.take_text(self._reader.feed(samples)[0])

    def take_text(self, text: str) -> None:
        """Pick the wanted messages out of all that is copied."""
        for part in self._framer.feed(self._lines.convert(text)):
            if isinstance(part, Opened):
                self._open(part.preamble)
            elif isinstance(part, Closed):
                self._close(part)
            elif self._printing:
                self.show(part)

    def tick(self) -> None:
        if self._reader.framing:
            self._heard_at = self.now
        elif self.now - self._heard_at > _QUIET_SECONDS:
            self.stop()

    def stop(self) -> None:
        for message in self._framer.close():
            self._close(message)

    def status(self) -> ModeStatus:
        preamble = self._framer.preamble
        state = (
            f"{'printing' if self._printing else 'skipping'} {preamble}" if preamble else "standby"
        )
        return self.panel(state, locked=bool(self._reader.framing), valid=self._printing)

    def _wanted(self, preamble: str) -> bool:
        station, subject, serial = preamble[0], preamble[1], preamble[2:]
        if serial == EMERGENCY_SERIAL:
            return True
        recent = (known for known, when in self._copied if self.now - when < _REMEMBER_SECONDS)
        chosen = subject in COMPULSORY or self.settings.navmsg.allows(subject)
        return chosen and self.settings.navstn.allows(station) and preamble not in recent

    def _open(self, preamble: str) -> None:
        self._printing = self._wanted(preamble)
        if self._printing:
            settings = self.settings
            stamped = settings.mstamp or settings.behaviour.navtex_dated_without_mstamp
            form = "%d-%b-%y " * (settings.daystamp and stamped) + "%H:%M:%S " * settings.mstamp
            self.show(f"{self.context.clock.daytime().strftime(form)}ZCZC {preamble}")

    def _close(self, closed: Closed) -> None:
        if not self._printing:
            return
        self._printing = False
        self.show("\n\n")
        errors = closed.text.count(LOST)
        if closed.complete and errors <= _MOST_ERRORS * len(closed.text):
            self._copied.append((closed.preamble, self.now))
        subject = SUBJECTS.get(closed.preamble[1], "special service")
        when = self.context.clock.daytime()
        message = NavtexMessage(
            self.port, closed.preamble, subject, closed.text, when, errors, closed.complete
        )
        self.messages.append(message)
        self.context.emit(message)
        ending = "NNNN" if closed.complete else "(cut short)"
        entry = f"{when:%H:%M:%S} ZCZC {closed.preamble}\n{closed.text}\n{ending}\n\n"
        self.context.emit(SaveFile(f"navtex/{when:%Y-%m-%d}.txt", entry.encode(), append=True))
