"""Hands each frame that is addressed to us to its link, and takes or refuses calls."""

from dataclasses import replace
from math import inf

from modem.ax25.digipeater import is_locked_out
from modem.ax25.faults import answer_without_link, reply
from modem.ax25.frame import Frame, FrameType, Role
from modem.ax25.link import Link
from modem.ax25.recent import Recent
from modem.ax25.states import Priority, Rules
from modem.codes.callsign import Call
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import ConnectRefused
from modem.modes.packet.mail import MailService
from modem.modes.packet.owners import Clients, StreamOwner
from modem.modes.packet.streams import Streams
from modem.modes.radio import Radio

HOSTED_SECONDS = 600
HOSTED_LINKS = 128
SECOND_CALL_SECONDS = 30
MAILBOX_BUSY = "PBBS BUSY"


class Answerer:
    def __init__(
        self, radio: Radio, channel: PacketChannel, streams: Streams, mail: MailService
    ) -> None:
        # Links that a KISS program runs itself, perhaps under our own call: not ours to refuse.
        self.hosted = Recent(HOSTED_SECONDS, HOSTED_LINKS)
        self.called_at = -inf
        self._context = radio.context
        self._settings = radio.context.settings
        self._port = radio.port
        self._rules = Rules(self._settings, radio.port)
        self._refused_2_2 = Recent(SECOND_CALL_SECONDS, HOSTED_LINKS)
        self._clients = radio.keep(Clients)
        self._channel = channel
        self._streams = streams
        self._mail = mail

    def receive(self, frame: Frame) -> None:
        if frame.type is FrameType.TEST and frame.destination == self._settings.mycall[self._port]:
            return  # the port's link tester answers, with or without a link
        ends = (frame.destination, frame.source)
        number = self._streams.find(*ends)
        if number is not None:
            self._streams.open[number].link.receive(frame)
            self._streams.settle(number)
        elif (
            self._answers_to(frame.destination)
            and not is_locked_out(frame.source, self._settings)
            and not self.hosted.holds(ends, self._context.clock.now)
        ):
            is_extended_call = frame.type is FrameType.SABME and self._rules.answers_2_2
            if frame.type is FrameType.SABM or is_extended_call:
                self._take_call(frame)
            elif answer := answer_without_link(frame):
                self._send(answer)

    def _answers_to(self, call: Call) -> bool:
        mycall = self._settings.mycall[self._port]
        return mycall is not None and (call == mycall or self._owner_of(call) is not None)

    def _owner_of(self, call: Call) -> StreamOwner | None:
        return self._clients.calls.get(call) or (self._mail if call == self._mail.call else None)

    def _take_call(self, frame: Frame) -> None:
        settings, streams = self._settings, self._streams
        owner = self._owner_of(frame.destination)
        for_callers = range(min(settings.users[self._port], streams.count))
        number = streams.free_for_program() if owner else streams.free(for_callers)
        by_list = settings.behaviour.cfrom_overrules_conok and owner in (None, self._mail)
        heeds_conok = not settings.cfrom.items if by_list else not owner
        self.called_at = self._context.clock.now
        if not settings.cfrom.allows(frame.source):
            self._refuse(frame, "CFROM")
        elif heeds_conok and not settings.conok[self._port]:
            self._refuse(frame, "CONOK")
        elif (by_list or owner is self._mail) and self._context.mailbox.session:
            self._refuse(frame, MAILBOX_BUSY)
        elif number is None:
            self._refuse(frame, "USERS")
        else:
            link = streams.add(number, frame.destination, frame.route_back, owner)
            link.receive(frame)
            if not owner and settings.cmsg[self._port]:
                self._greet(link)
            streams.settle(number)

    def _greet(self, link: Link) -> None:
        if self._settings.ctext:
            link.write(self._settings.ctext.encode(errors="replace") + b"\r")
        if self._settings.cmsg_hangs_up[self._port]:
            link.close(after_sending=True)

    def _refuse(self, frame: Frame, reason: str) -> None:
        refusal = reply(frame, FrameType.DM)
        self._send(refusal)
        # A version 2.2 caller follows its SABME with a SABM, and the two are one call.
        ends, now = (frame.destination, frame.source), self._context.clock.now
        if frame.type is FrameType.SABME:
            self._refused_2_2.add(ends, now)
        elif self._refused_2_2.holds(ends, now):
            self._refused_2_2.forget(ends)
            return
        if reason == MAILBOX_BUSY:
            role = Role.VERSION_1 if frame.role is Role.VERSION_1 else Role.COMMAND
            note = Frame(refusal.source, refusal.destination, via=refusal.via, role=role)
            self._send(replace(note, info=f"{reason}\r".encode()))
        self._context.emit(ConnectRefused(self._port, frame.route_back, frame.destination, reason))

    def _send(self, frame: Frame) -> None:
        self._channel.send(bytes(frame), priority=Priority.ACKNOWLEDGE)
