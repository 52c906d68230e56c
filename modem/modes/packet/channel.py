"""One port's packet modem, its queue of frames and its turn on the channel. No link layer."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from typing import NamedTuple

from modem.ax25.access import STEP_SECONDS, ChannelAccess
from modem.ax25.frame import Frame
from modem.ax25.moduli import Moduli
from modem.ax25.states import Priority, Rules
from modem.codes.hdlc import MAX_FRAME_BYTES, MIN_FRAME_BYTES
from modem.dsp.audio import RATE, KeyLine, Samples, Transmission, silence
from modem.dsp.cw.sender import MorseSender
from modem.dsp.packet.modulator import PacketModulator
from modem.dsp.packet.signal import PacketSignal
from modem.modes.base import ModeStatus
from modem.modes.packet.events import FrameHeard, FrameSent
from modem.modes.packet.listening import Reception
from modem.modes.packet.monitor import Relevance
from modem.modes.packet.signal import SIGNAL_SETTINGS, packet_signal, stream_count
from modem.modes.radio import Radio

MAX_QUEUED_FRAMES = 128
MAX_URGENT_FRAMES = 64  # relays and refusals
LONGEST_KEY_UP_SECONDS = 30  # no further frame is begun after this
LEAST_TONE_SECONDS = 0.1  # of the key-up, however long AUDELAY is
MORSE_WPM = 20
# After sending we wait until an answer could have been noticed, so that we do not talk over it.
COURTESY_SECONDS, COURTESY_SYMBOLS = 0.1, 96


class Traffic:
    """A link layer, as the channel sees it. This one has no links."""

    @property
    def priority(self) -> Priority | None:
        return None

    def next_frame(self) -> Frame | None:
        return None

    def relevance(self, frame: Frame) -> Relevance:
        return Relevance()


class _Queued(NamedTuple):
    data: bytes
    priority: Priority
    sent: Callable[[], None] | None
    expires: float = inf


class PacketChannel:
    """Its mode passes on `receive`, `tick`, `setting_changed` and, to `clear`, `abort`."""

    def __init__(self, radio: Radio) -> None:
        self.traffic = Traffic()
        self.on_sent: Callable[[bytes], None] = lambda data: None
        self._radio = radio
        self._context = radio.context
        self._settings = radio.context.settings
        self._rules = Rules(self._settings, radio.port)
        self._reception = Reception(radio, packet_signal(self._settings, radio.port))
        self._access = ChannelAccess(self._settings, radio.port, radio.context.random)
        self._moduli = Moduli()
        self._urgent: deque[_Queued] = deque()
        self._frames: deque[_Queued] = deque()
        self._links_turn = True
        self._morse = ""

    @property
    def signal(self) -> PacketSignal:
        return self._reception.signal

    @property
    def enabled(self) -> bool:
        return stream_count(self._settings, self._radio.port) > 0

    @property
    def carrier(self) -> bool:
        return self._reception.carrier

    @property
    def sending(self) -> bool:
        """Until the last sample has left the sound card."""
        transmitter = self._radio.transmitter
        on_air = transmitter.sample - self._radio.latency
        return transmitter.busy or bool(transmitter.spans and transmitter.spans[-1][1] > on_air)

    @property
    def busy(self) -> bool:
        """Whether an answer that we wait for could not be sent now."""
        return self.sending or (self.carrier and not self._rules.full_duplex)

    @property
    def queued(self) -> int:
        return len(self._frames)

    def room(self) -> int:
        """In frames."""
        return MAX_QUEUED_FRAMES - len(self._frames)

    def send(
        self,
        data: bytes,
        sent: Callable[[], None] | None = None,
        priority: Priority = Priority.NORMAL,
        within: float = inf,
    ) -> bool:
        """Queue a frame; False if there is no room or it is of an impossible size.

        `sent` is called when it has been sent. Relays and acknowledgements are not queued twice.
        A frame that cannot be begun `within` so many seconds is dropped.
        """
        is_urgent = priority < Priority.NORMAL
        queue = self._urgent if is_urgent else self._frames
        item = _Queued(bytes(data), priority, sent, self._context.clock.now + within)
        if is_urgent and item in queue:
            return True
        is_full = len(queue) >= (MAX_URGENT_FRAMES if is_urgent else MAX_QUEUED_FRAMES)
        if is_full or not (self.enabled and MIN_FRAME_BYTES <= len(data) <= MAX_FRAME_BYTES):
            return False
        queue.append(item)
        return True

    def holds(self, data: bytes) -> bool:
        return any(item.data == data for item in self._frames)

    def send_morse(self, text: str) -> None:
        """It goes ahead of the frames in the next transmission."""
        self._morse = text

    def hold_off(self, seconds: float) -> None:
        """Leave the channel to others for this long from now."""
        self._access.hold_off(self._context.clock.now + seconds)

    def clear(self) -> None:
        self._urgent.clear()
        self._frames.clear()
        self._morse = ""

    def receive(self, samples: Samples) -> list[FrameHeard]:
        """Announces every frame heard, and returns those that may be acted on."""
        if not self.enabled:
            return []
        events = []
        for details in self._reception.feed(samples):
            frame = self._moduli.parse(details.data)
            relevance = self.traffic.relevance(frame) if frame else Relevance()
            events.append(self._reception.announce(details, frame, relevance))
        if events or self.carrier:
            self._access.heard(self._context.clock.now)
        return [event for event in events if event.intact]

    def tick(self) -> None:
        now, transmitter = self._context.clock.now, self._radio.transmitter
        full_duplex = self._rules.full_duplex
        for queue in (self._urgent, self._frames):
            for item in [item for item in queue if item.expires < now]:
                queue.remove(item)
        if self.sending:
            self.hold_off(COURTESY_SECONDS + COURTESY_SYMBOLS / self.signal.baud)
        elif self.carrier:
            self._access.heard(now)
        if transmitter.busy or (self.busy and not full_duplex):
            return
        priority = self._priority()
        if priority is None or not (full_duplex or self._access.may_send(now, priority)):
            return
        if not transmitter.start(self._transmission(self._access.key_up_seconds(now))):
            self.clear()

    def setting_changed(self, name: str) -> None:
        if name in SIGNAL_SETTINGS:
            self._reception.tune(packet_signal(self._settings, self._radio.port))

    def retune(self, centre_hz: float) -> None:
        shift = centre_hz - (self.signal.mark + self.signal.space) / 2
        mark, space = self.signal.mark + shift, self.signal.space + shift
        self._reception.tune(replace(self.signal, mark=mark, space=space))

    def status(self) -> ModeStatus:
        signal = self.signal
        return ModeStatus(
            f"{signal.baud:g}",
            () if signal.is_g3ruh else (signal.mark, signal.space),
            signal.baud,
            state="" if self.enabled else "off",
            receiving=self.carrier,
            pending=bool(self._frames),
        )

    def _priority(self) -> Priority | None:
        waiting = [item.priority for item in (*self._urgent, *self._frames)]
        if self._morse:
            waiting.append(Priority.NORMAL)
        if (of_links := self.traffic.priority) is not None:
            waiting.append(of_links)
        return min(waiting, default=None)

    def _transmission(self, key_up_seconds: float) -> Transmission:
        most_quiet = max(0.0, key_up_seconds - LEAST_TONE_SECONDS)
        quiet = min(self._settings.audelay * STEP_SECONDS, most_quiet)
        yield silence(quiet)
        if self._morse:
            yield silence(key_up_seconds - quiet)
            yield from self._identification()
            if self._priority() is None:
                return
        transmitter, port = self._radio.transmitter, self._radio.port
        modulator = PacketModulator(self.signal, self._settings.txfec[port])
        yield modulator.preamble(key_up_seconds - quiet)
        deadline = transmitter.sample + LONGEST_KEY_UP_SECONDS * RATE
        while transmitter.sample < deadline and (item := self._next()):
            yield modulator.frame(item.data)
            time = self._context.clock.daytime()
            self._context.emit(FrameSent(port, self._moduli.parse(item.data), item.data, time))
            self.on_sent(item.data)
            if item.sent:
                item.sent()
        yield modulator.tail()

    def _identification(self) -> Iterator[Samples]:
        text, self._morse = self._morse, ""
        pieces = MorseSender(self.signal.mark, MORSE_WPM).text(text)
        return (piece for piece in pieces if not isinstance(piece, KeyLine))

    def _next(self) -> _Queued | None:
        """Links and queued frames take turns, so that neither can shut the other out."""
        if self._urgent:
            return self._urgent.popleft()
        self._links_turn = not (self._links_turn and self._frames)
        if self._links_turn and (frame := self.traffic.next_frame()):
            return _Queued(bytes(frame), Priority.NORMAL, None)
        return self._frames.popleft() if self._frames else None
