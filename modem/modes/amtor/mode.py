"""AMTOR: standby, ARQ contacts as master or slave, and FEC broadcasts."""

from collections.abc import Callable
from contextlib import suppress

from modem.codes.amtor.ccir476 import BETA, bits_of
from modem.codes.amtor.fec import CLOSING, PHASING, PHASING_PAIRS, Interleaver, opening
from modem.codes.amtor.identity import LONG, parse_identity
from modem.codes.baudot import BaudotEncoder
from modem.codes.callsign import guess_selcal
from modem.dsp.audio import RATE, Samples, Transmission
from modem.dsp.baseband import Complex
from modem.dsp.sync.signal import SyncModulator, SyncSignal
from modem.dsp.sync.tones import TICK
from modem.errors import AllmodeError
from modem.modes.amtor.contact import Contact
from modem.modes.amtor.cycle import CYCLE, ArqCycle
from modem.modes.amtor.events import ArqEnded, Ending
from modem.modes.amtor.link import State
from modem.modes.amtor.outbox import OVER, Outbox
from modem.modes.amtor.watch import CallWatch
from modem.modes.base import ModeStatus
from modem.modes.radio import Radio
from modem.modes.sync import SyncMode
from modem.signals.amtor import AmtorReader

_END_OF_MESSAGE = "NNNN"
_USUAL_LINE, _TELEX_LINE = 71, 69
_LONGEST_CALL_SECONDS = 250  # for ARQTMO 0
_SECONDS_WITHOUT_AUDIO = 10  # the cycle runs on the audio clock, so nothing else would end it
_WORDS_BETWEEN_PHASINGS = 100
_PHASING_AGAIN = [PHASING] * 4  # for receivers that lock on nothing else


class AmtorMode(SyncMode):
    def __init__(self, radio: Radio, fec_only: bool = False) -> None:
        """With `fec_only`, calls in ARQ go unanswered."""
        super().__init__(radio)
        self._fec_only = fec_only
        self.outbox = Outbox(BaudotEncoder(self.code_options), self._refill)
        self._contact: Contact | None = None
        self._cycle: ArqCycle | None = None
        self._fec_selcal = ""
        self._recent = ""
        self._audio_at = self.now
        self._afterwards: Callable[[], object] | None = None

    # For the operator

    @property
    def linked(self) -> bool:
        return self._contact is not None and self._contact.link.established

    def call(self, selcal: str) -> None:
        """Start an ARQ contact."""
        called = parse_identity(selcal)
        self._check_free()
        if len(called) == LONG and not self.settings.myident:
            raise AllmodeError(
                "A seven-character call needs an identity of your own", "Set MYIDENT first."
            )
        own = parse_identity(self.settings.myident) if len(called) == LONG else ""
        cycles = -(-(self.settings.arqtmo or _LONGEST_CALL_SECONDS) * RATE // CYCLE)
        self._contact = Contact(self, self.outbox, called, own, cycles)
        self._start_cycle(self._contact, self.transmitter.sample + self.radio.latency + CYCLE)

    def start_fec(self, selcal: str = "") -> None:
        """Broadcast to everyone, or to one station; `transmit` will do the same again."""
        identity = parse_identity(selcal) if selcal else ""
        self._check_free()
        self._fec_selcal = identity
        self.transmit()

    def transmit(self) -> None:
        if self._contact:
            self.break_in()
        else:
            super().transmit()

    def break_in(self) -> None:
        if not self._contact:
            raise AllmodeError("There is no ARQ contact to break into", "Call a station first.")
        self._contact.link.wants_link = True
        self.finishing = self.outbox.over = False

    def receive_now(self) -> None:
        """Hand over in ARQ, stop calling, or end a broadcast. The type-ahead goes on waiting."""
        if not self._contact:
            self.transmitting = self.finishing = False
        elif not self.linked:
            self._close("stopped")
        elif self.transmitting and not self.outbox.over:
            self.outbox.add(OVER, OVER)

    def end(self, then: Callable[[], object] | None = None) -> None:
        """End the contact or broadcast properly, after what has been typed, then call `then`."""
        self._afterwards = then
        self.typed.release()
        if self._contact and self.linked:
            self._contact.link.sender.wants_end = True
        elif self._contact:
            self._close("stopped")
        else:
            self.receive_when_empty()
        self.tick()

    @property
    def banner(self) -> str:
        return "FEC" if self._fec_only else super().banner

    def status(self) -> ModeStatus:
        if self._contact:
            valid = self.linked and self._contact.link.flowing
            return self.panel(self._contact.state, locked=self.linked, valid=valid)
        if self.transmitter.busy:
            return self.panel("FEC sending", locked=False)
        copying = bool(self._reader.framing)
        return self.panel("FEC receiving" if copying else "standby", locked=copying, valid=copying)

    # For the station

    def listen(self, signal: SyncSignal) -> None:
        self._reader = AmtorReader(signal, self.decoder, arq=False, afc=self.settings.afc)
        self._watch = CallWatch()
        self._apply_settings()

    def receive(self, samples: Samples) -> None:
        self._audio_at = self.now
        # In pieces, for a replayed file may come in blocks longer than a cycle.
        for done in range(0, len(samples), CYCLE):
            piece = samples[done : done + CYCLE]
            end = self.transmitter.sample + done + len(piece)
            outputs = self._reader.receiver.filters.feed(piece)
            if self._contact and self._cycle:
                self._converse(self._contact, self._cycle, outputs, end)
            else:
                self._stand_by(outputs, end)

    def tick(self) -> None:
        if self._contact and self.now - self._audio_at > _SECONDS_WITHOUT_AUDIO:
            self._close("lost")
        if self._contact:
            return
        self.key_up()
        if self._afterwards and not self.transmitter.busy:
            then, self._afterwards = self._afterwards, None
            then()

    def setting_changed(self, name: str) -> None:
        super().setting_changed(name)
        self._apply_settings()

    def abort(self) -> None:
        super().abort()
        self._close("stopped")

    def stop(self) -> None:
        self.abort()

    def has_code(self, character: str) -> bool:
        return self.outbox.encoder.has_code(character)

    @property
    def line_length(self) -> int:
        length, shortens = self.settings.autocr, self.settings.behaviour.amtor_shortens_usual_line
        return _TELEX_LINE if shortens and length == _USUAL_LINE else length

    def transmission(self) -> Transmission:
        signal = self.signal.inverted(self.settings.txrev)
        modulator = SyncModulator(signal, key_on_mark=self.settings.fskinv)
        interleaver = Interleaver(selective=bool(self._fec_selcal))
        idle = BETA if self._fec_selcal else PHASING

        def send(*words: int) -> Transmission:
            yield from modulator.keyed(bits_of(slot for w in words for slot in interleaver.pair(w)))

        self.outbox.begin_turn()
        yield modulator.rise()
        yield from send(*opening(PHASING_PAIRS, self._fec_selcal))
        run = 0
        while (words := self.outbox.take(1)) or self.transmitting:
            yield from send(*words or (idle,))
            self.show_sent(self.outbox.delivered())
            run = run + 1 if words else 0
            if run == _WORDS_BETWEEN_PHASINGS and idle == PHASING:
                run = 0
                yield from send(*_PHASING_AGAIN)
        yield from send(*CLOSING)
        yield modulator.fall()
        yield from self.identification(signal.mark)

    def _apply_settings(self) -> None:
        settings, broadcast = self.settings, self._reader.broadcast
        call = settings.mycall[self.port]
        given = (
            settings.myselcal or (guess_selcal(call) if call else ""),
            settings.myaltcal,
            settings.myident,
        )
        self._identities = []
        for identity in given:
            with suppress(AllmodeError):  # it is not set
                self._identities.append(parse_identity(identity))
        broadcast.identities = self._identities if settings.rfec else ()
        broadcast.collective = settings.rfec and not settings.autostrt
        broadcast.any_selective = broadcast.collective and settings.srxall
        self.outbox.encoder.options = self.code_options
        if self._cycle:
            self._cycle.signal = self.signal.inverted(settings.txrev)

    def _check_free(self) -> None:
        if not self.transmitter.permitted:
            raise AllmodeError("Nothing is sent before your call sign is set", "Set MYCALL first.")
        if self._contact or self.transmitter.busy:
            raise AllmodeError(
                "AMTOR is already on the air", "End that contact or broadcast first."
            )

    def _refill(self) -> None:
        if not self.transmitting or (self._contact and self.outbox.over):
            return
        handing_over = self.finishing
        if character := self.next_character():
            printed = self.outbox.encoder.as_printed(character) or character
            self.outbox.add(self.on_air(character), printed)
        elif self._contact and not self.transmitting:
            if handing_over:
                self.outbox.add(OVER, OVER)
            else:  # the RECEIVE or CWID character
                self._contact.link.sender.wants_end = True

    def _stand_by(self, outputs: Complex, end: int) -> None:
        text = self._reader.read(outputs)[0]
        self.show(text)
        self._recent = self._recent[-len(_END_OF_MESSAGE) :] + text
        if self.settings.autostrt and text and _END_OF_MESSAGE in self._recent[-len(text) - 3 :]:
            self._reader.broadcast.deselect()
        call = None if self._fec_only else self._watch.feed(outputs, self._identities)
        if call and self.transmitter.permitted and not self.transmitter.busy:
            self._contact = Contact(self, self.outbox, call.identity)
            self._start_cycle(self._contact, end - end % TICK - call.samples_ago, call.cycle)

    def _start_cycle(self, contact: Contact, start: int, length: float = CYCLE) -> None:
        signal = self.signal.inverted(self.settings.txrev)
        self._cycle = ArqCycle(self.radio, contact.link, signal, start, length)
        self._watch, self._audio_at = CallWatch(), self.now

    def _converse(self, contact: Contact, cycle: ArqCycle, outputs: Complex, end: int) -> None:
        link = contact.link
        cycle.advance(outputs, end)
        contact.announce()
        if link.state is State.DONE:
            self._close(link.ending)
        elif link.state is State.WAITING and (call := self._watch.feed(outputs, [link.called])):
            link.answer_call()
            self._start_cycle(contact, end - end % TICK - call.samples_ago, call.cycle)

    def _close(self, reason: Ending) -> None:
        if unsent := self.outbox.undelivered():
            self.typed.put_first(unsent)
        if not self._contact:
            return
        self.transmitter.abort()
        self.context.emit(ArqEnded(self.port, self._contact.link.other, reason))
        self._contact = self._cycle = None
        self.transmitting = self.finishing = False
        self.force_letters()
        self.start()
        if self.identifying:
            self.transmitter.start(self.identification(self.signal.mark))
