"""One link test, from its first probe to its verdict."""

from dataclasses import replace
from statistics import median

from modem.ax25.frame import Frame, FrameType, Role
from modem.codes.callsign import Call, Route
from modem.dsp.packet.signal import PacketSignal
from modem.modes.base import Transceiver
from modem.modes.linktest.events import LinkReport, Reading, Verdict
from modem.modes.linktest.messages import Answer, Probe
from modem.modes.linktest.plan import Findings, Trial, plan, with_margin
from modem.modes.linktest.sender import PATIENCE_SECONDS, Sender
from modem.modes.linktest.verdict import Judgement, judge, typical

_FIRST_SILENCE_SECONDS = 2.0  # before an answer begins, at each hop there and back
_SILENCE_MARGIN_SECONDS = 0.7  # over the longest round trip, once some are known
_LONGEST_HOP_SECONDS = 8.0  # however busy the channel is
_UNREADABLE_BITS = 200
_REFUSALS = (FrameType.DM, FrameType.FRMR)  # of a station from before AX.25 2.2
_BUSY = Judgement(
    Verdict.BUSY,
    f"There was no gap to send in for {PATIENCE_SECONDS} s. Stop the devices at both ends, or "
    "try another frequency.",
)


class Run:
    def __init__(
        self, radio: Transceiver, sender: Sender, mycall: Call, route: Route, signal: PacketSignal
    ) -> None:
        self.route = route
        self.found = Findings(radio.context.settings.txdelay[radio.port])
        self.report = LinkReport(radio.port, route.destination)
        self._radio, self._context, self._sender = radio, radio.context, sender
        self._mycall, self._signal = mycall, signal
        self._id = radio.context.random.randrange(1000)
        self._plan = plan(self.found)
        self._ticked_at = self._context.clock.now
        self._silence = self._signal_seconds = 0.0  # since the probe, or the last frame heard
        self._waited = 0.0
        self._next_probe()

    def hear(self, frame: Frame, reading: Reading) -> None:
        """Any frame."""
        self._signal_seconds = -_UNREADABLE_BITS / self._signal.baud  # its carrier lingers
        if frame.source == self._mycall and frame.type is FrameType.TEST:
            self.found.relayed |= frame.repeated > 0
        ends = (frame.source, frame.destination)
        if ends != (self.route.destination, self._mycall) or not frame.arrived:
            return
        trial, answer = self._trial_answered_by(frame), Answer.parse(frame.info)
        if trial and trial.sent_at is not None and not trial.answered:
            trial.round_trip = self._context.clock.now - trial.sent_at
            trial.here, trial.answer = reading, answer

    def tick(self, *, carrier: bool) -> None:
        trial, now = self.found.trials[-1], self._context.clock.now
        elapsed, self._ticked_at = now - self._ticked_at, now
        if trial.sent_at is None:
            if not self._sender.waiting:
                self.end(_BUSY)
            return
        self._waited += elapsed
        if carrier:
            self._signal_seconds += elapsed
        elif not self._radio.transmitter.busy:
            self._silence += elapsed
        if trial.answer and not trial.answer.left:
            advice = f"{self.route.destination} has given all the answers that it may for now."
            self.end(Judgement(Verdict.STOPPED, f"{advice} Test again in five minutes."))
        elif trial.answered or self._has_waited_enough():
            trial.unreadable = self._signal_seconds * self._signal.baud >= _UNREADABLE_BITS
            self._next_probe()

    def end(self, judgement: Judgement) -> None:
        found = self.found
        if not found.trials[-1].answered and judgement.verdict is Verdict.STOPPED:
            found.trials.pop()
        self._sender.waiting.clear()
        proposal = None if found.shortest is None else with_margin(found.shortest)
        self.report = replace(
            self._progress(),
            trying="",
            shortest=found.shortest,
            proposal=proposal,
            verdict=judgement.verdict,
            advice=judgement.advice,
        )
        self._context.emit(self.report)

    def _trial_answered_by(self, frame: Frame) -> Trial | None:
        trials = self.found.trials
        if frame.type in _REFUSALS:
            return trials[-1]
        if frame.type is not FrameType.TEST or frame.role is Role.COMMAND:
            return None
        if not frame.info:
            return trials[-1]
        said = Answer.parse(frame.info) or Probe.parse(frame.info)
        is_ours = said and said.test == self._id and 0 <= said.number < len(trials)
        return trials[said.number] if said and is_ours else None

    def _has_waited_enough(self) -> bool:
        hops = 1 + 2 * len(self.route.via)
        known = [trial.round_trip for trial in self.found.trials if trial.round_trip]
        silence = _FIRST_SILENCE_SECONDS * hops
        if known:
            silence = min(silence, max(known) + _SILENCE_MARGIN_SECONDS)
        longest = hops * (_LONGEST_HOP_SECONDS + 2000 / self._signal.baud)
        return self._silence >= silence or self._waited >= longest

    def _next_probe(self) -> None:
        found = self.found
        trial = next(self._plan, None)
        if trial is None:
            self.end(judge(found, self.route, self._signal))
            return
        self.report = self._progress()
        self._context.emit(self.report)
        theirs = -1 if trial.theirs is None else trial.theirs
        probe = Probe(self._id, len(found.trials), len(found.answered), theirs)
        found.trials.append(trial)
        call, via = self.route
        frame = Frame(self._mycall, call, FrameType.TEST, via, poll=True, info=bytes(probe))
        self._sender.send(frame, trial.ours, self._keyed)

    def _keyed(self) -> None:
        self.found.trials[-1].sent_at = self._context.clock.now
        self._silence = self._signal_seconds = self._waited = 0.0

    def _progress(self) -> LinkReport:
        found = self.found
        round_trips = tuple(trial.round_trip for trial in found.usual)
        known = list(filter(None, round_trips))
        return replace(
            self.report,
            round_trips=round_trips,
            trying=found.trying,
            round_trip=median(known) if known else None,
            here=typical(trial.here for trial in found.trials),
            there=typical(answer.reading for answer in found.answers),
        )
