"""A radio port's part in link tests, beside whichever mode the port is in."""

from math import inf
from typing import TYPE_CHECKING

import numpy as np

from modem.ax25.digipeater import is_locked_out
from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.recent import Recent
from modem.codes.callsign import Call, Route
from modem.declaration import Ability
from modem.dsp.audio import RATE, Effort, Samples
from modem.dsp.packet.shape import shape_of
from modem.dsp.packet.signal import BELL_202, HeardFrame, PacketSignal
from modem.errors import AllmodeError
from modem.events import Event
from modem.modes.linktest.events import Reading, Verdict
from modem.modes.linktest.messages import WAITING
from modem.modes.linktest.responder import Responder
from modem.modes.linktest.run import Run
from modem.modes.linktest.sender import Sender
from modem.modes.linktest.verdict import Judgement
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import FrameHeard
from modem.modes.packet.owners import Clients
from modem.modes.packet.signal import packet_signal
from modem.modes.radio import Companion, Radio

if TYPE_CHECKING:
    from modem.dsp.packet.receiver import PacketReceiver

CALLING_SECONDS = 300  # for which a waiting station says that it is there
_SECONDS_BETWEEN_CALLS = 10
_LATELY_SECONDS, _LATELY_STATIONS = 90, 64
_LATE_ANSWER_SECONDS = 4
_LONGEST_MEASURED_SECONDS = 0.5


class LinkTester(Companion):
    def __init__(self, radio: Radio) -> None:
        radio.companion = self
        self._radio, self._port = radio, radio.port
        self._settings, self._clock = radio.context.settings, radio.context.clock
        self._sender = Sender(radio)
        self._responder = Responder(radio, self._sender)
        self._run: Run | None = None
        self._lately = Recent(_LATELY_SECONDS, _LATELY_STATIONS)
        self._awaited: Route | None = None
        self._attended = False
        self._calls_until = self._called_at = self._listens_until = -inf
        # For the modes that have no packet receiver:
        self._receiver: PacketReceiver | None = None
        self._receiver_signal, self._fed = BELL_202, 0

    @property
    def is_calling(self) -> bool:
        return bool(self._awaited) and self._clock.now < self._calls_until

    def start(self, route: Route) -> Run:
        """Progress and the verdict come as `LinkReport` events."""
        mycall = self._require_ready(route)
        if self._run:
            raise AllmodeError("A link test is running", "Wait for its verdict, or stop it.")
        self._awaited = None
        self._run = Run(self._radio, self._sender, mycall, route, self._signal)
        return self._run

    def wait_for(self, route: Route) -> None:
        """Answer until `stop`, even as a plain modem. Calling lets a far end tell we are deaf."""
        self._require_ready(route)
        self.stop()
        self._awaited, self._calls_until = route, self._clock.now + CALLING_SECONDS

    def attend(self, attended: bool) -> None:
        """While an operator expects tests, even a plain modem answers them."""
        self._attended = attended
        if not attended:
            self.stop()

    def stop(self) -> None:
        if self._run:
            self._run.end(Judgement(Verdict.STOPPED, ""))
        self._run = self._awaited = None
        self._sender.waiting.clear()

    def abort(self) -> None:
        awaited, self._calls_until = self._awaited, -inf
        self.stop()
        self._awaited = awaited

    def receive(self, samples: Samples) -> Samples:
        """A plain modem would pass test frames to its device, so it is given silence meanwhile."""
        mode, now = self._radio.mode, self._clock.now
        if self._channel or not mode.has(Ability.SERIAL_DATA):
            return samples
        if self._run:
            self._listens_until = now + _LATE_ANSWER_SECONDS
        is_testing = self._attended or bool(self._awaited) or now < self._listens_until
        if is_testing or (self._settings.linkanswer and not self._is_plain_modem):
            self._listen(samples)
        else:
            self._receiver = None
        return np.zeros_like(samples) if is_testing and self._is_plain_modem else samples

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard) and event.port is self._port:
            self._hear(event.frame, event.details, event.samples_ago)

    def mode_changed(self) -> None:
        self.stop()
        self._receiver = None

    def tick(self) -> None:
        if self._awaited:
            self._call(self._awaited)
        if not (self._run or self._sender.waiting):
            return
        channel = self._channel
        carrier = self._radio.mode.status().receiving or bool(
            self._receiver and self._receiver.carrier
        )
        if self._run:
            self._run.found.far_is_heard |= self._lately.holds(self._run.route, self._clock.now)
            self._run.tick(carrier=carrier)
            if self._run.report.verdict:
                self._run = None
        if self._sender.waiting:
            fec = self._settings.txfec[self._port] if channel else "OFF"
            self._sender.tick(self._signal, fec, carrier=carrier)

    @property
    def _channel(self) -> PacketChannel | None:
        channel = getattr(self._radio.mode, "channel", None)
        return channel if isinstance(channel, PacketChannel) else None

    @property
    def _is_plain_modem(self) -> bool:
        return self._radio.mode.has(Ability.UNFRAMED)

    @property
    def _signal(self) -> PacketSignal:
        if channel := self._channel:
            return channel.signal
        return BELL_202 if self._is_plain_modem else packet_signal(self._settings, self._port)

    def _require_ready(self, route: Route) -> Call:
        mode, name, channel = self._radio.mode, self._port.name, self._channel
        mycall = self._settings.mycall[self._port]
        if not mycall:
            raise AllmodeError("Your call sign is not set", "Type MYCALL and your call.")
        if route.destination == mycall:
            raise AllmodeError(f"{mycall} is this station", "Give the far end's call sign.")
        if not (channel or mode.has(Ability.SERIAL_DATA)):
            cause = f"The {name} port is in {mode.name.upper()} mode"
            raise AllmodeError(cause, "A link test needs packet or a serial data mode.")
        if channel and not channel.enabled:
            raise AllmodeError(f"The {name} port is off", "Give it streams by MAXUSERS.")
        if not self._radio.has_audio:
            raise AllmodeError(f"The {name} radio has no sound card", "Set up the radio first.")
        if not self._settings.xmitok:
            raise AllmodeError("Transmitting is turned off", "Type XMITOK ON.")
        return mycall

    def _listen(self, samples: Samples) -> None:
        if self._receiver is None or self._receiver_signal != self._signal:
            from modem.dsp.packet.receiver import PacketReceiver  # numba is slow to import

            self._receiver_signal, self._fed = self._signal, 0
            self._receiver = PacketReceiver(self._signal, Effort.LIGHT)
        self._fed += len(samples)
        for details in self._receiver.feed(samples):
            self._hear(Frame.parse(details.data), details, self._fed - details.sample)

    def _hear(self, frame: Frame | None, details: HeardFrame, samples_ago: int) -> None:
        if frame is None or details.repaired or not details.crc_ok:
            return
        is_test = frame.type is FrameType.TEST
        if not is_test or frame.role is Role.COMMAND or frame.info == WAITING:
            passed = frame.via[: frame.repeated]
            self._lately.add(Route(frame.source, passed[::-1]), self._clock.now)
        if self._run:
            self._run.hear(frame, self._reading(details, samples_ago))
        if is_test and self._answers(frame):
            self._responder.answer(frame, self._reading(details, samples_ago))

    def _answers(self, frame: Frame) -> bool:
        settings = self._settings
        return (
            frame.role is Role.COMMAND
            and frame.arrived
            and frame.destination == settings.mycall[self._port]
            and (settings.linkanswer or bool(self._awaited))
            and not is_locked_out(frame.source, settings)
            and not self._radio.keep(Clients).raw_only
        )

    def _reading(self, details: HeardFrame, samples_ago: int) -> Reading:
        signal = self._signal
        seconds = min(8 * len(details.data) / signal.baud, _LONGEST_MEASURED_SECONDS)
        audio = self._radio.meter.recent(seconds + samples_ago / RATE)[: round(seconds * RATE)]
        level_db, clipping, tilt_db = shape_of(audio, signal)
        figures = (details.snr_db, level_db, 100 * clipping, details.twist_db + tilt_db)
        return Reading(*map(round, figures))

    def _call(self, route: Route) -> None:
        """Not as a plain modem, whose far end would take the frame for data."""
        now, mycall = self._clock.now, self._settings.mycall[self._port]
        is_due = now - max(self._called_at, self._responder.answered_at) >= _SECONDS_BETWEEN_CALLS
        if mycall and is_due and self.is_calling and not self._is_plain_modem:
            self._called_at, (call, via) = now, route
            self._sender.send(
                Frame(mycall, call, FrameType.TEST, via, role=Role.RESPONSE, info=WAITING)
            )
