"""Joins a caller's link to the mailbox."""

from modem.ax25.states import Reason
from modem.codes.callsign import Call
from modem.mailbox.session import Session
from modem.modes.packet.events import LinkChanged, LinkData
from modem.modes.packet.owners import StreamOwner
from modem.modes.packet.streams import MAILBOX, Streams
from modem.modes.radio import Radio

IDLE_SECONDS = 210
BACKLOG_BYTES = 2048  # either way: beyond it, commands wait and then the caller is held by RNR


class MailService(StreamOwner):
    label = MAILBOX

    def __init__(self, radio: Radio, streams: Streams) -> None:
        self._context = radio.context
        self._port = radio.port
        self._streams = streams
        self._number: int | None = None
        self._session: Session | None = None
        self._said = bytearray()
        self._active_at = 0.0
        self._undelivered = 0

    @property
    def call(self) -> Call | None:
        settings = self._context.settings
        return (settings.mypbbs or settings.mycall[self._port]) if settings.pbbs else None

    def link_changed(self, event: LinkChanged) -> None:
        number, route = event.stream.number, event.status.route
        if event.status.idle:
            if number == self._number:
                self._end_session()
        elif self._has_started_again(event) and self._session and self._session.is_forwarding:
            # Data may have been lost, and the BBS would take a new greeting's prompt for a receipt.
            self._end_session()
            self._streams.open[number].link.close()
        elif route and (event.reason is Reason.ACCEPTED or self._has_started_again(event)):
            self._end_session()
            self._streams.open[number].link.outbound.start_empty()
            self._number, self._active_at = number, self._context.clock.now
            self._session = Session(
                self._context, route.destination, self._said.extend, may_speak=self._has_room
            )
            self.tick()

    def link_data(self, event: LinkData) -> None:
        if self._session and event.stream.number == self._number:
            self._active_at = self._context.clock.now
            self._session.feed(event.data)
            self._streams.open[self._number].link.inbound.set_busy(self._is_behind)

    def tick(self) -> None:
        if self._session is None or self._number is None:
            return
        link, now = self._streams.open[self._number].link, self._context.clock.now
        if link.outbound.size < self._undelivered:
            self._active_at = now
        if now - self._active_at >= IDLE_SECONDS:
            link.outbound.discard_unsent()
            self._session.close("NO ACTIVITY")
        self._session.resume()
        if self._said:
            link.write(bytes(self._said))
        self._said.clear()
        link.inbound.set_busy(self._is_behind)
        self._undelivered = link.outbound.size
        if self._session.closed:
            link.close(after_sending=True)
            self._end_session()

    @property
    def _is_behind(self) -> bool:
        return self._session is not None and self._session.backlog > BACKLOG_BYTES

    def _has_started_again(self, event: LinkChanged) -> bool:
        return event.reason is Reason.RESET and event.stream.number == self._number

    def _has_room(self) -> bool:
        return len(self._said) + self._undelivered < BACKLOG_BYTES

    def _end_session(self) -> None:
        if self._session:
            self._session.close()
        self._session = self._number = None
        self._undelivered = 0
        self._said.clear()
