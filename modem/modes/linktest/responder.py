"""Answers TEST frames, as often as a ration allows."""

from math import inf

from modem.ax25.faults import reply
from modem.ax25.frame import MAX_INFO_BYTES, Frame, FrameType
from modem.codes.callsign import Call
from modem.events import Notice
from modem.modes.base import Transceiver
from modem.modes.linktest.events import ProbeAnswered, Reading
from modem.modes.linktest.messages import Answer, Probe
from modem.modes.linktest.plan import LONG_KEY_UP, PROBES_BEFORE_GIVING_UP
from modem.modes.linktest.sender import Sender

MOST_ANSWERS = 100  # in a row, which is about five tests
SECONDS_TO_EARN_ANSWER = 10
_ONE_WAY_PROBE = PROBES_BEFORE_GIVING_UP + 2  # by which answers with a long key-up have failed too


class Responder:
    def __init__(self, radio: Transceiver, sender: Sender) -> None:
        self.answered_at = -inf
        self._port, self._context, self._sender = radio.port, radio.context, sender
        self._ration = float(MOST_ANSWERS)
        self._test: tuple[Call, int] | None = None
        self._heard = 0
        self._one_way = False

    def answer(self, frame: Frame, reading: Reading) -> None:
        now = self._context.clock.now
        ration = min(MOST_ANSWERS, self._ration + (now - self.answered_at) / SECONDS_TO_EARN_ANSWER)
        if ration < 1:
            return
        self._ration, self.answered_at = ration - 1, now
        if not (probe := Probe.parse(frame.info)):
            # AX.25 has a station send no information if it cannot send all of it.
            info = frame.info if len(frame.info) <= MAX_INFO_BYTES else b""
            self._sender.send(reply(frame, FrameType.TEST, info))
            return
        self._follow(frame.source, probe, reading)
        txdelay = self._context.settings.txdelay[self._port]
        answer = Answer(probe.test, probe.number, self._heard, int(self._ration), txdelay, reading)
        key_up = None if probe.key_up < 0 else min(probe.key_up, LONG_KEY_UP)
        self._sender.send(reply(frame, FrameType.TEST, bytes(answer)), key_up)

    def _follow(self, caller: Call, probe: Probe, reading: Reading) -> None:
        """If our answers do not arrive, only this end can know it."""
        if self._test != (caller, probe.test) or not probe.number:
            self._test, self._heard, self._one_way = (caller, probe.test), 0, False
        self._heard += 1
        one_way = not probe.answers and probe.number >= _ONE_WAY_PROBE and self._heard > 2
        if one_way and not self._one_way:
            cause = f"Heard one way only: you hear {caller}'s link test, but it hears no answer"
            remedy = "Check that your radio keys and is given audio, then the volume there."
            self._context.emit(Notice(cause, remedy))
        self._one_way = one_way
        self._context.emit(ProbeAnswered(self._port, caller, self._heard, reading, one_way))
