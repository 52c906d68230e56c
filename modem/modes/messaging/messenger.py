"""Sends APRS messages until they are acknowledged, and acknowledges those that come."""

import re
from collections import deque
from dataclasses import replace
from datetime import timedelta
from itertools import product
from math import inf
from string import ascii_uppercase, digits

from modem.ax25.aprs import DESTINATION, Kind, Message, Packet
from modem.ax25.aprs.message import ADDRESSEE_LENGTH, LONGEST_TEXT
from modem.ax25.frame import Frame
from modem.ax25.recent import Recent
from modem.declaration import Ability
from modem.errors import AllmodeError
from modem.events import Event, Notice
from modem.modes.messaging.conversations import Conversations
from modem.modes.messaging.events import WAITS_SECONDS, State, TextMessage, one_line
from modem.modes.packet.announcer import own_call
from modem.modes.packet.channel import PacketChannel
from modem.modes.packet.events import FrameHeard
from modem.modes.radio import Radio
from modem.ports import Pair, Port

MOST_SENDING = 10
ACKS_A_MINUTE = 12
ACK_AGAIN_SECONDS = 15  # copies that come sooner have only taken another path
_COPIES_COME_FOR = {True: timedelta(hours=3), False: timedelta(minutes=1)}  # numbered, or not
_JITTER = 0.1  # or two stations that collided once would do so at every try
_NUMBERS = tuple(map("".join, product(digits + ascii_uppercase, repeat=2)))
_ADDRESSEE = re.compile(f"[A-Z0-9][A-Z0-9-]{{0,{ADDRESSEE_LENGTH - 1}}}")
_RESERVED = "|~{"


class Messenger:
    def __init__(self, radios: Pair[Radio]) -> None:
        self._radios = radios
        self._context = radios.vhf.context
        self._settings, self._clock = self._context.settings, self._context.clock
        self.conversations = Conversations(self._context.emit)
        self.practice = False  # there it always acknowledges, and leaves APRSMSG alone
        self._last_number = ""
        self._due: dict[str, float] = {}  # by the message's number
        self._acknowledged = Recent(ACK_AGAIN_SECONDS, ACKS_A_MINUTE)
        self._ack_times = deque([-inf], maxlen=ACKS_A_MINUTE)
        self._owed: tuple[str, str] = ("", "")  # who last offered reply-acks, and for which number

    def send(self, to: str, text: str, port: Port = Port.VHF) -> None:
        """A conversation stays on the port where it last was."""
        to, text = to.strip().upper().removesuffix("-0"), text.strip()
        _check(to, text)
        port = earlier[-1].port if (earlier := self.conversations.of(to)) else port
        if to == str(own_call(self._radios[port])):
            raise AllmodeError(f"{to} is this station", "Give the other station's call sign.")
        if not self._channel(port):
            raise AllmodeError(f"The {port.name} port is not on packet", "Change its mode first.")
        if sum(each.state is State.SENDING for each in self.conversations.messages) >= MOST_SENDING:
            cause = f"{MOST_SENDING} messages are waiting for their acknowledgements"
            raise AllmodeError(cause, "Wait, or give them up with APRSCANCEL.")
        if not self._acknowledges:
            self._settings.aprsmsg = True
        message = TextMessage(to, text, self._clock.daytime(), State.SENDING, self._number(), port)
        self.conversations.add(message)
        self._try(message)

    def cancel(self, correspondent: str = "") -> int:
        """Stop trying, for one correspondent or for all; returns for how many messages."""
        return self.conversations.mark(correspondent, State.SENDING, State.CANCELLED)

    def on_event(self, event: Event) -> None:
        if isinstance(event, FrameHeard) and event.intact and (packet := Packet.of(event.frame)):
            self.receive(packet, event.port)

    def receive(self, packet: Packet, port: Port) -> None:
        """Whatever is not a message to MYCALL is passed over."""
        packet, mycall = packet.unwrapped, self._settings.mycall[port]
        message, sender = packet.message, packet.source.upper()
        if not (message and mycall and packet.kind is Kind.MESSAGE) or sender == str(mycall):
            return
        if message.addressee.removesuffix("-0") != str(mycall):
            return
        if message.response:
            state = State.DELIVERED if message.response == "ack" else State.REJECTED
            self._settle(sender, message.number, state)
            return
        if message.reply_ack:
            self._settle(sender, message.reply_ack, State.DELIVERED)
        if not self._is_copy(sender, message):
            self._file(sender, message, port)
        if message.number and self._acknowledges:
            self._acknowledge(sender, message, port)

    def tick(self) -> None:
        for number in [number for number, due in self._due.items() if due <= self._clock.now]:
            del self._due[number]
            for message in self.conversations.messages:
                if message.state is State.SENDING and message.number == number:
                    self._try(message)

    @property
    def _acknowledges(self) -> bool:
        return self._settings.aprsmsg or self.practice

    def _number(self) -> str:
        """They follow on across restarts, or a new message could be taken for a copy."""
        used = (each.number for each in reversed(self.conversations.messages) if each.is_ours)
        last = self._last_number or next(used, "")
        place = _NUMBERS.index(last) if last in _NUMBERS else self._context.random.getrandbits(16)
        self._last_number = _NUMBERS[(place + 1) % len(_NUMBERS)]
        return self._last_number

    def _try(self, message: TextMessage) -> None:
        to = message.correspondent
        if message.tries == len(WAITS_SECONDS):
            self.conversations.update(message, replace(message, state=State.UNANSWERED))
            cause = f"{to} did not acknowledge: {message.text}"
            self._context.emit(Notice(cause, "It may be out of range; try again later."))
            return
        reply_ack = self._owed[1] if self._owed[0] == to else ""
        self._transmit(Message(to, message.text, message.number, reply_ack), message.port)
        wait = WAITS_SECONDS[message.tries] * (1 + _JITTER * self._context.random.random())
        self._due[message.number] = self._clock.now + wait
        self.conversations.update(message, replace(message, tries=message.tries + 1))

    def _settle(self, sender: str, number: str, state: State) -> None:
        """An acknowledgement counts even after we have given up."""
        ours = [each for each in self.conversations.of(sender) if each.is_ours]
        message = next((each for each in reversed(ours) if each.number == number), None)
        if message and message.state not in (state, State.DELIVERED):
            self.conversations.update(message, replace(message, state=state))
            verb = "received" if state is State.DELIVERED else "rejected"
            self._context.emit(Notice(f"{sender} has {verb}: {message.text}", "", "information"))

    def _is_copy(self, sender: str, message: Message) -> bool:
        now, window = self._clock.daytime(), _COPIES_COME_FOR[bool(message.number)]
        return any(
            (each.number, each.text) == (message.number, message.text)
            and not each.is_ours
            and abs(now - each.time) < window
            for each in self.conversations.of(sender)
        )

    def _file(self, sender: str, message: Message, port: Port) -> None:
        time = self._clock.daytime()
        self.conversations.add(
            TextMessage(sender, message.text, time, State.UNREAD, message.number, port)
        )
        if message.reply_ack is not None:
            self._owed = (sender, message.number)
        unanswered = bool(message.number) and not self._acknowledges
        remedy = "APRSMSG ON would acknowledge it." * unanswered
        text = f"Message from {sender}: {one_line(message.text)}"
        self._context.emit(Notice(text, remedy, "information"))

    def _acknowledge(self, sender: str, message: Message, port: Port) -> None:
        now, key = self._clock.now, (sender, message.number)
        is_busy = len(self._ack_times) == ACKS_A_MINUTE and now - self._ack_times[0] < 60
        if not (is_busy or self._acknowledged.holds(key, now)):
            self._acknowledged.add(key, now)
            self._ack_times.append(now)
            self._transmit(replace(message, addressee=sender, text="", response="ack"), port)

    def _transmit(self, message: Message, port: Port) -> None:
        if (channel := self._channel(port)) and (mycall := self._settings.mycall[port]):
            path = self._settings.aprspath if port is Port.VHF else ()
            frame = bytes(Frame(mycall, DESTINATION, via=path, info=bytes(message)))
            if not channel.holds(frame):
                channel.send(frame)

    def _channel(self, port: Port) -> PacketChannel | None:
        mode = self._radios[port].mode
        channel = getattr(mode, "channel", None)
        is_usable = isinstance(channel, PacketChannel) and channel.enabled
        return channel if is_usable and not mode.has(Ability.SERIAL_DATA) else None


def _check(to: str, text: str) -> None:
    if not _ADDRESSEE.fullmatch(to):
        cause = f"{to!r} is no APRS address" if to else "The message has no address"
        raise AllmodeError(cause, "Give a call sign such as N0CALL-7.")
    if not text:
        raise AllmodeError("The message is empty", "Type its text after the call sign.")
    if (length := len(text.encode(errors="replace"))) > LONGEST_TEXT:
        cause = f"The message has {length} bytes, and APRS carries {LONGEST_TEXT}"
        raise AllmodeError(cause, "Shorten it, or send two.")
    if bad := next((each for each in text if each in _RESERVED or not each.isprintable()), ""):
        raise AllmodeError(f"An APRS message cannot hold {bad!r}", "Leave that character out.")
    if Packet("", "", (), bytes(Message(to, text))).kind is not Kind.MESSAGE:
        cause = "That is a bulletin or a telemetry definition, which nobody acknowledges"
        raise AllmodeError(cause, "Send it as unconnected text, with UNPROTO and CONVERS.")
