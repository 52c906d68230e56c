"""One ARQ contact as the operator sees it: text each way, whose turn it is, and its events."""

from modem.codes.amtor.identity import Block
from modem.codes.baudot import WRU
from modem.dsp.sync.bursts import BLOCK_WORDS
from modem.modes.amtor.events import ArqLinked, ArqTurn
from modem.modes.amtor.link import ArqLink, State
from modem.modes.amtor.outbox import OVER, Outbox
from modem.modes.sync import SyncMode
from modem.signals.amtor import text_of

_STATE_NAMES = {
    State.SENDING: "sending",
    State.RECEIVING: "receiving",
    State.YIELDING: "changeover",
    State.TAKING: "changeover",
    State.ENDING: "ending",
    State.CLOSING: "ending",
}


class Contact:
    def __init__(
        self, mode: SyncMode, outbox: Outbox, called: str, own: str = "", call_cycles: int = 0
    ) -> None:
        self._mode, self._outbox = mode, outbox
        self._sending: bool | None = None
        self._recent = ""
        self._answerback_asked = False
        self.link = ArqLink(self, called, own=own, call_cycles=call_cycles)

    @property
    def state(self) -> str:
        link = self.link
        return _STATE_NAMES.get(link.state, "rephasing" if link.established else "calling")

    def upcoming(self) -> Block:
        self.announce()
        return self._outbox.peek(BLOCK_WORDS)

    def next_words(self) -> Block:
        self.announce()
        return self._outbox.take(BLOCK_WORDS)

    def acknowledged(self) -> None:
        self._mode.show_sent(self._outbox.delivered())

    def received(self, block: Block) -> bool:
        text = text_of(block, self._mode.decoder)
        self._mode.show(text)
        self._answerback_asked |= WRU in text
        joined = self._recent + text
        self._recent = joined[-1:]
        return WRU in text or OVER in joined

    def announce(self) -> None:
        """Tell of the link, and of each change of turn."""
        mode, link = self._mode, self.link
        sending = link.state is State.SENDING
        if link.state not in (State.SENDING, State.RECEIVING) or sending == self._sending:
            return
        if self._sending is None:
            mode.context.emit(ArqLinked(mode.port, link.other, incoming=not link.master))
        self._sending = mode.transmitting = sending
        mode.finishing &= sending
        if sending:
            self._outbox.begin_turn()
        if sending and self._answerback_asked:
            self._answerback_asked = False
            self._outbox.add_answerback(mode.answerback)
        else:
            mode.context.emit(ArqTurn(mode.port, sending))
